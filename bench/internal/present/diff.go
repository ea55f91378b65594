package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/timeline"
	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
)

// Diffs shows the verdicts, and then the functions that changed by more than noise, gravest benchmark first.
func Diffs(all findings.Diffs, most int) *report.Document {
	d := &report.Document{Title: fmt.Sprintf("antbench diff: %s against %s", short(all.Head), short(all.Base))}
	verdicts := findings.Comparison{Results: all.Verdicts, Failures: all.Failures, Skipped: all.Skipped}
	addVerdicts(d, all.Verdicts)
	addFailures(d, all.Failures)
	rowOf := func(diff profiles.Diff) findings.Row {
		return *cmp.Or(verdicts.Find(diff.ID, diff.Unit), &findings.Row{ID: diff.ID, Unit: diff.Unit, Judged: true, Verdict: judge.Same})
	}
	counts, told := map[judge.Verdict]int{}, map[record.ID]bool{}
	for _, diff := range slices.SortedStableFunc(slices.Values(all.Results), func(a, b profiles.Diff) int {
		return gravity(rowOf(a)) - gravity(rowOf(b))
	}) {
		row, blamed := rowOf(diff), diff.Blamed()
		if row.Reason == findings.Unchanged || len(blamed) == 0 && diff.Kind != profiles.CPU && tone(row.Verdict) == report.Neutral {
			continue
		}
		for _, c := range blamed {
			counts[c.Verdict]++
		}
		if s := statement(diff, row); s.Tone != report.Neutral && !told[diff.ID] && len(d.Lead) < mostStatements {
			d.Lead, told[diff.ID] = append(d.Lead, s), true
		}
		addDiff(d, diff, most)
	}
	conclusions := []string{"No function changed by more than noise."}
	if len(counts) > 0 {
		conclusions[0] = fmt.Sprintf("Beyond noise: %s for the worse, %d for the better.",
			display.Count(counts[judge.Worse], "change"), counts[judge.Better])
	}
	if all.Verdicts != nil || all.Failures != nil {
		conclusions = append(conclusions, conclusion(verdicts))
	}
	return finish(d, all.Header, conclusions...)
}

// mostStatements keeps a lead to a glance.
const mostStatements = 5

func addVerdicts(d *report.Document, rows []findings.Row) {
	if len(rows) > 0 {
		d.Heading("Verdicts")
	}
	if rows = fold(d, worthShowing(rows)); len(rows) > 0 {
		addRowTable(d, rows, true)
	}
}

// statement says what became of a benchmark, and through which function. Saved profiles have only the functions to go by.
func statement(diff profiles.Diff, row findings.Row) report.Statement {
	blamed, verdict := diff.Blamed(), row.Verdict
	text := fmt.Sprintf("%s is %s in %s", diff.Name, verdict, diff.Unit)
	if row.Base == nil && len(blamed) > 0 {
		verdict, text = blamed[0].Verdict, diff.Name+" has changed in "+diff.Unit
	}
	text = strings.TrimSuffix(text+", "+change(row.Change), ", ") +
		fmt.Sprintf(" (%s → %s)", amount(diff.Base, diff.Unit), amount(diff.Head, diff.Unit))
	if i := slices.IndexFunc(blamed, func(c profiles.Change) bool { return c.Verdict == verdict }); i < 0 {
		text += ". No function stands out"
	} else if text += ": " + signed(blamed[i].Delta, diff.Unit) + " in " + describe(blamed[i]); blamed[i].Line != nil {
		text += ", at " + place(blamed[i].Line.File, blamed[i].Line.Number, "")
	}
	return report.Statement{Tone: tone(verdict), Text: text + "."}
}

func addDiff(d *report.Document, diff profiles.Diff, most int) {
	const heading = "%s (%s), %s profile: %s → %s per operation"
	d.Heading(fmt.Sprintf(heading, diff.Name, diff.Package, diff.Kind, amount(diff.Base, diff.Unit), withUnit(diff.Head, diff.Unit)))
	if blamed := diff.Blamed(); len(blamed) == 0 {
		d.Paragraph("No function changed by more than noise.")
	} else {
		addChanges(d, blamed[:min(most, len(blamed))], diff.Unit)
		if len(blamed) > most {
			d.Paragraph(fmt.Sprintf("And %d more, which --top shows.", len(blamed)-most))
		}
	}
	addBars(d, diff, most)
	addParts(d, diff)
	d.Figures(report.Figure{
		Caption: "Callers are above, and width is the cost in the head. Red " +
			"frames gained and blue ones lost, noise included. Click a frame to zoom.",
		Picture: flameGraph(diff.Flame, diff.Unit, true),
	})
}

// addBars has the functions that are blamed, and a few of the largest changes within the noise to set them against.
func addBars(d *report.Document, diff profiles.Diff, most int) {
	const others = 4
	var bars []chart.Bar
	for _, c := range diff.Functions[:min(len(diff.Functions), most, len(diff.Blamed())+others)] {
		if c.Delta != 0 {
			bars = append(bars, chart.Bar{
				Label: function(c.Function), Figure: signed(c.Delta, diff.Unit),
				Colour: tone(c.Verdict).Colour(), Value: c.Delta, Noise: c.Noise,
			})
		}
	}
	if len(bars) > 1 {
		picture := chart.Bars(chart.Axis{Title: "change in " + diff.Unit, Format: tick}, bars)
		d.Figures(report.Figure{
			Caption: "What each function gained or lost. The shaded band is its noise, and grey ones are not blamed.", Picture: picture,
		})
	}
}

// tick spells a round number with a prefix.
func tick(v float64) string {
	return strings.ReplaceAll(humanize.SIWithDigits(v*(1+1e-9), 2, ""), " ", "")
}

// addParts is silent where all the time goes to one thing.
func addParts(d *report.Document, diff profiles.Diff) {
	parts := slices.DeleteFunc(slices.Clone(diff.Parts), func(p profiles.Part) bool { return max(p.Base, p.Head) < diff.Head/100 })
	if len(parts) < 2 {
		return
	}
	table := d.Table("lrrr", "time spent", "change", "base", "head")
	for _, part := range parts {
		table.Add(report.Neutral, string(part.Where), signed(part.Head-part.Base, diff.Unit),
			amount(part.Base, diff.Unit), amount(part.Head, diff.Unit))
	}
}

func addChanges(d *report.Document, changes []profiles.Change, unit string) {
	table := d.Table("rrrrll", "change", "noise", "base", "head", "function", "line")
	for _, c := range changes {
		where := ""
		if c.Line != nil {
			where = place(c.Line.File, c.Line.Number, c.Line.Text)
		}
		table.Add(tone(c.Verdict), signed(c.Delta, unit), "±"+amount(c.Noise, unit),
			amount(c.Base, unit), amount(c.Head, unit), describe(c), where)
	}
}

// describe is a function's name, with what a reader must know of its figures.
func describe(c profiles.Change) string {
	var notes []string
	if c.Was != "" {
		notes = append(notes, "was "+function(c.Was))
	}
	if c.Through != "" {
		notes = append(notes, "through "+function(c.Through))
	} else if c.WithCalls {
		notes = append(notes, "with its calls")
	}
	if c.Where != "" && c.Where != timeline.Computing && c.Where != timeline.Unplaced {
		notes = append(notes, string(c.Where))
	}
	if c.Code == profiles.Stays {
		notes = append(notes, "same code")
	}
	if c.Verdict == judge.Same {
		notes = append(notes, "within noise")
	}
	if len(notes) == 0 {
		return function(c.Function)
	}
	return function(c.Function) + " (" + strings.Join(notes, "; ") + ")"
}
