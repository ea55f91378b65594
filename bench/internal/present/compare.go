package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/chart"
	"github.com/antfloor/antfloor/internal/display"
	"github.com/antfloor/antfloor/internal/report"
)

// Comparison shows each package's table, then the causes of what is worse.
func Comparison(c findings.Comparison) *report.Document {
	d := &report.Document{Title: fmt.Sprintf("antbench compare: %s against %s", short(c.Head), short(c.Base))}
	addRows(d, c.Results)
	return finish(d, c.Header, tally(c.Results))
}

// worthShowing hides what only repeats the time's row, or says that nothing changed beside it.
func worthShowing(rows []findings.Row) []findings.Row {
	timeVerdict := map[record.ID]judge.Verdict{}
	for _, row := range rows {
		if row.Unit == record.Seconds {
			timeVerdict[row.ID] = row.Verdict
		}
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row findings.Row) bool {
		verdict, timed := timeVerdict[row.ID]
		if !timed || row.Unit == record.Seconds || !row.Judged {
			return false
		}
		lone := verdict == judge.Added || verdict == judge.Removed
		return row.Verdict == judge.Same || row.Verdict == judge.Unsure || row.Verdict == verdict && (lone || strings.HasSuffix(row.Unit, "/s"))
	})
}

func addRows(d *report.Document, rows []findings.Row) {
	rows = worthShowing(rows)
	var packages []string
	for _, row := range rows {
		if !slices.Contains(packages, row.Package) {
			packages = append(packages, row.Package)
		}
	}
	for _, pkg := range packages {
		d.Heading(strings.TrimSpace("Package " + pkg))
		table := d.Table("lllrrrrr", "verdict", "benchmark", "unit", "change", "interval", "base", "head", "benchstat")
		own := slices.DeleteFunc(slices.Clone(rows), func(row findings.Row) bool { return row.Package != pkg })
		for _, row := range own {
			table.Add(rowTone(row), append([]string{verdictWord(row), row.Name, row.Unit, change(row.Change), interval(row.Low, row.High)}, figures(row)...)...)
		}
		addIntervals(d, own)
	}
	for _, row := range rows {
		if row.Causes != nil {
			d.Heading(fmt.Sprintf("Why %s is worse in %s", row.Name, row.Unit))
			addChanges(d, row.Causes, row.Unit)
		}
	}
}

func rowTone(row findings.Row) report.Tone {
	if row.Accepted {
		return report.Neutral
	}
	return tone(row.Verdict)
}

func verdictWord(row findings.Row) string {
	switch {
	case !row.Judged:
		return "not judged"
	case row.Accepted:
		return "accepted"
	}
	return string(row.Verdict)
}

// figures are benchstat's: each side's median, and the p-value.
func figures(row findings.Row) []string {
	switch b := row.Benchstat; {
	case row.Verdict == judge.Added:
		return []string{"", amount(*row.Head, row.Unit), ""}
	case row.Verdict == judge.Removed:
		return []string{amount(*row.Base, row.Unit), "", ""}
	case row.Result.Exact:
		return []string{amount(b.Base.Median, row.Unit), amount(b.Head.Median, row.Unit), "exact"}
	default:
		return []string{
			amount(b.Base.Median, row.Unit) + " ±" + b.Base.Range, amount(b.Head.Median, row.Unit) + " ±" + b.Head.Range,
			fmt.Sprintf("p=%.3f n=%d", b.P, b.Samples),
		}
	}
}

func addIntervals(d *report.Document, rows []findings.Row) {
	var intervals []chart.Interval
	band := 0.0
	for _, row := range rows {
		if row.Change != nil && row.Unit == record.Seconds {
			intervals, band = append(intervals, chart.Interval{Label: row.Name, Colour: rowTone(row).Colour(), Estimate: row.Result.Change}), row.Result.Rule.Threshold
		}
	}
	if intervals != nil {
		d.Figures(report.Figure{Caption: "Each change with its interval. The shaded band is the threshold.", Picture: chart.Intervals("change in time per operation", band, intervals)})
	}
}

// tally counts each benchmark once, under its gravest verdict.
func tally(rows []findings.Row) string {
	words := []string{"worse", "accepted", "better", "unsure", "same", "added", "removed", "not judged"}
	gravest := map[record.ID]int{}
	for _, row := range worthShowing(rows) {
		rank := slices.Index(words, verdictWord(row))
		if earlier, seen := gravest[row.ID]; !seen || rank < earlier {
			gravest[row.ID] = rank
		}
	}
	counts := make([]int, len(words))
	for _, rank := range gravest {
		counts[rank]++
	}
	var parts []string
	for rank, count := range counts {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, " ", words[rank]))
		}
	}
	sentence := display.Count(len(gravest), "benchmark") + ": " + strings.Join(parts, ", ") + "."
	if counts[slices.Index(words, "unsure")] > 0 {
		sentence += " More samples may settle what is unsure."
	}
	return sentence
}
