// Package present lays out findings as documents for people.
package present

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/perf/benchunit"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
)

// finish ends a document with the warnings, the machine and the conclusion, where a terminal leaves the eye.
// The last conclusion also ends the lead.
func finish(d *report.Document, header findings.Header, conclusions ...string) *report.Document {
	lead := conclusions[len(conclusions)-1]
	if len(header.Warnings) > 0 {
		lead += " See " + display.Count(len(header.Warnings), "warning") + " at the end."
	}
	d.Lead = append(d.Lead, report.Statement{Text: lead})
	d.Heading("Summary")
	d.Warnings(header.Warnings)
	if m := header.Machine; m.Go != "" {
		d.Paragraph(fmt.Sprintf("%s on %s (%s)", m.Go, m.CPU, m.Caches))
	}
	for _, conclusion := range conclusions {
		d.Paragraph(conclusion)
	}
	return d
}

// amount spells a value with a prefix, as benchstat does. Times and bytes get their symbol.
func amount(v float64, unit string) string {
	class, suffix := benchunit.ClassOf(unit), ""
	switch measured, _, _ := strings.Cut(unit, "/"); {
	case strings.HasSuffix(measured, "sec"):
		suffix = "s"
	case measured == "B":
		suffix = "B"
	}
	if size := math.Abs(v); v == 0 || suffix != "s" && size < 1000 && size >= 0.001 {
		return strconv.FormatFloat(v, 'g', 4, 64) + suffix
	}
	return benchunit.Scale(v, class) + suffix
}

func signed(v float64, unit string) string {
	if v > 0 {
		return "+" + amount(v, unit)
	}
	return amount(v, unit)
}

// change spells a large one as a factor.
func change(share *float64) string {
	switch {
	case share == nil:
		return ""
	case *share >= 9:
		return fmt.Sprintf("×%.1f", 1+*share)
	}
	return chart.Percent(*share)
}

func interval(low, high *float64) string {
	if low == nil || high == nil || *low == *high {
		return ""
	}
	return fmt.Sprintf("[%s, %s]", change(low), change(high))
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

func short(commit string) string {
	if hash, dirty := strings.CutSuffix(commit, "-dirty"); dirty {
		return "the work tree"
	} else if len(hash) >= 40 && strings.Trim(hash, "0123456789abcdef") == "" {
		return hash[:10]
	}
	return commit
}

func tone(verdict judge.Verdict) report.Tone {
	return map[judge.Verdict]report.Tone{judge.Worse: report.Bad, judge.Better: report.Good}[verdict]
}

func function(name string) string {
	if name == profiles.Background || !strings.Contains(name, ".") {
		return name
	}
	return symbol.Short(name)
}

func place(file string, line int, text string) string {
	const mostText = 70
	if runes := []rune(text); len(runes) > mostText {
		text = string(runes[:mostText]) + "…"
	}
	return strings.TrimSpace(fmt.Sprintf("%s:%d  %s", file, line, text))
}
