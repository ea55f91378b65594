package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/scale"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
)

// Comparison shows each package's table, then the causes of what is worse.
func Comparison(c findings.Comparison) *report.Document {
	d := &report.Document{Title: fmt.Sprintf("antbench compare: %s against %s", short(c.Head), short(c.Base))}
	addRows(d, c.Results, c.Paired)
	addEffects(d, c.Results)
	addUncovered(d, c.Uncovered)
	addFailures(d, c.Failures)
	return finish(d, c.Header, append(overall(c), conclusion(c))...)
}

func addFailures(d *report.Document, failures []*suite.Failure) {
	if len(failures) > 0 {
		d.Heading("What failed")
	}
	for _, failure := range failures {
		d.Paragraph(strings.Join(strings.Fields(failure.Message), " "))
	}
}

func conclusion(c findings.Comparison) string {
	text := tally(c.Results)
	if len(c.Failures) > 0 {
		text += " " + display.Count(len(c.Failures), "failure") + "."
	}
	if len(c.Skipped) > 0 {
		text += " " + display.Count(len(c.Skipped), "skip") + "."
	}
	if len(c.NotReached) > 0 {
		text += fmt.Sprintf(" %d not reached.", len(c.NotReached))
	}
	return text
}

// overall has a line unless nothing was timed.
func overall(c findings.Comparison) []string {
	o := c.Overall
	if o == nil || !slices.ContainsFunc(c.Results, func(r findings.Row) bool { return r.Benchstat != nil }) {
		return nil
	}
	figure := strings.TrimSpace(change(&o.Change) + " " + interval(o.Low, o.High))
	return []string{
		fmt.Sprintf("overall: %s in sec/op, the geometric mean of %s.", figure, display.Count(len(findings.Times(c.Results)), "benchmark")),
	}
}

// fold keeps a long report to what changed or is in doubt, gravest first, and counts the rest.
func fold(d *report.Document, rows []findings.Row) []findings.Row {
	const longReport = 20
	if len(rows) <= longReport {
		return rows
	}
	counts := map[string]int{}
	rows = slices.DeleteFunc(rows, func(row findings.Row) bool {
		quiet := row.Verdict == judge.Same || row.Reason == findings.Unchanged
		if quiet && row.Unit == record.Seconds {
			counts[cmp.Or(row.Reason, string(row.Verdict))]++
		}
		return quiet
	})
	slices.SortStableFunc(rows, func(a, b findings.Row) int { return gravity(a) - gravity(b) })
	if len(counts) > 0 {
		d.Paragraph(fmt.Sprintf("Not shown: %d unchanged, and %d measured as the same. --json has all.",
			counts[findings.Unchanged], counts[string(judge.Same)]))
	}
	return rows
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
			return timed && row.Unit != record.Seconds && row.Reason == findings.Unchanged
		}
		lone := verdict == judge.Added || verdict == judge.Removed
		repeats := row.Unit == "B/s" || strings.HasSuffix(row.Unit, "/s") && row.Verdict == verdict
		return row.Verdict == judge.Same ||
			row.Verdict == verdict && (repeats || row.Verdict == judge.Unsure || lone && (row.Change == nil || *row.Change == 0)) ||
			repeats && row.Verdict == judge.Unsure
	})
}

func addRows(d *report.Document, rows []findings.Row, paired bool) {
	rows = fold(d, worthShowing(rows))
	var packages []string
	for _, row := range rows {
		if !slices.Contains(packages, row.Package) {
			packages = append(packages, row.Package)
		}
	}
	for _, pkg := range packages {
		d.Heading(strings.TrimSpace("Package " + pkg))
		own := slices.DeleteFunc(slices.Clone(rows), func(row findings.Row) bool { return row.Package != pkg })
		addRowTable(d, own, paired)
		addIntervals(d, own)
	}
	for _, row := range rows {
		if row.Causes != nil {
			d.Heading(fmt.Sprintf("Why %s is worse in %s", row.Name, row.Unit))
			addChanges(d, row.Causes, row.Unit)
		}
	}
}

func addRowTable(d *report.Document, rows []findings.Row, paired bool) {
	table := d.Table("lllrrrrr", "verdict", "benchmark", "unit", "change", "interval", "base", "head", "benchstat")
	for _, row := range rows {
		cells := []string{verdictWord(row), row.Name, row.Unit, change(row.Change), interval(row.Low, row.High)}
		table.Add(rowTone(row), append(cells, figures(row, paired)...)...)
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

// figures are each side's value, and what benchstat makes of the samples. Saved results get its medians.
func figures(row findings.Row, paired bool) []string {
	value := func(v *float64) string {
		if v == nil {
			return ""
		}
		return amount(*v, row.Unit)
	}
	cells := []string{value(row.Base), value(row.Head), ""}
	switch b := row.Benchstat; {
	case row.Reason == findings.Unchanged:
		return []string{"", "", "unchanged, not timed"}
	case row.Exact:
		cells[2] = "exact"
	case b != nil && !paired:
		cells[0], cells[1] = value(&b.Base.Median)+" ±"+b.Base.Range, value(&b.Head.Median)+" ±"+b.Head.Range
		fallthrough
	case b != nil:
		cells[2] = fmt.Sprintf("p=%.3f n=%d", b.P, b.Samples)
		if row.FullLength {
			cells[2] += ", full length"
		}
	}
	return cells
}

func addIntervals(d *report.Document, rows []findings.Row) {
	var intervals []chart.Interval
	band, title := 0.0, "change in time per operation"
	if rows[0].Unit == scale.SpeedupUnit {
		title = "change in speed-up"
	}
	for _, row := range rows {
		if row.Change != nil && row.Reason == "" && (row.Unit == record.Seconds || row.Unit == scale.SpeedupUnit) {
			intervals = append(intervals, chart.Interval{Label: row.Name, Colour: rowTone(row).Colour(), Estimate: row.Estimate()})
			band = row.Threshold
		}
	}
	if intervals != nil {
		d.Figures(report.Figure{
			Caption: "Each change with its interval. The shaded band is the threshold.", Picture: chart.Intervals(title, band, intervals),
		})
	}
}

// verdictWords run from the gravest. The last line always counts the first few.
var verdictWords = []string{"worse", "better", "unsure", "same", "accepted", "added", "removed", "not judged"}

const alwaysCounted = 4

func gravity(row findings.Row) int {
	return slices.Index([]string{"worse", "accepted", "better", "unsure", "same", "added", "removed", "not judged"}, verdictWord(row))
}

// tally counts each benchmark once, under its gravest verdict.
func tally(rows []findings.Row) string {
	gravest := map[record.ID]findings.Row{}
	for _, row := range worthShowing(rows) {
		if earlier, seen := gravest[row.ID]; !seen || gravity(row) < gravity(earlier) {
			gravest[row.ID] = row
		}
	}
	counts := map[string]int{}
	for _, row := range gravest {
		counts[verdictWord(row)]++
		counts[row.Reason]++
	}
	var parts []string
	for i, word := range verdictWords {
		if i < alwaysCounted || counts[word] > 0 {
			parts = append(parts, fmt.Sprint(counts[word], " ", word))
		}
		if word == "same" && counts[findings.Unchanged] > 0 {
			parts[i] += fmt.Sprintf(" (%d unchanged)", counts[findings.Unchanged])
		}
	}
	sentence := display.Count(len(gravest), "benchmark") + ": " + strings.Join(parts, ", ") + "."
	if counts["unsure"] > 0 {
		sentence += " More samples may settle what is unsure."
	}
	return sentence
}
