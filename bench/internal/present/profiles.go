package present

import (
	"fmt"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/timeline"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
)

// negligible says that a profile holds no more than stray allocations.
func negligible(kind profiles.Kind, total float64) bool {
	return total == 0 || kind == profiles.Alloc && total < 0.05
}

// Profiles shows the top functions and lines of each profile.
func Profiles(p findings.Profiles) *report.Document {
	d := &report.Document{Title: "antbench profile: " + short(p.Commit)}
	for _, top := range p.Results {
		if negligible(top.Kind, top.Total) {
			continue
		}
		d.Heading(fmt.Sprintf("%s (%s), %s profile: %s per operation", top.Name, top.Package, top.Kind, withUnit(top.Total, top.Unit)))
		functions := d.Table("rrrl", "own", "share", "with calls", "function")
		for _, f := range top.Functions {
			functions.Add(report.Neutral, amount(f.Own, top.Unit), percent(f.Own/top.Total), amount(f.Total, top.Unit), function(f.Name))
		}
		lines := d.Table("rrl", "own", "share", "line")
		for _, line := range top.Lines {
			lines.Add(report.Neutral, amount(line.Value, top.Unit), percent(line.Value/top.Total), place(line.File, line.Number, line.Text))
		}
		d.Figures(report.Figure{Caption: "Callers are above, and width is cost. Click a frame to zoom.", Picture: flameGraph(top.Flame, top.Unit, false)})
	}
	return finish(d, p.Header, fmt.Sprintf(`The profiles are in %s, and "go tool pprof" opens them. Those that are not shown are empty.`, p.Folder))
}

func withUnit(v float64, unit string) string {
	if unit == "allocs/op" {
		return amount(v, unit) + " allocations"
	}
	return amount(v, unit)
}

// Diffs shows the functions that changed by more than noise.
func Diffs(all findings.Diffs, most int) *report.Document {
	d := &report.Document{Title: fmt.Sprintf("antbench diff: %s against %s", short(all.Head), short(all.Base))}
	counts := map[judge.Verdict]int{}
	for _, diff := range all.Results {
		blamed := diff.Blamed()
		if len(blamed) == 0 && diff.Kind != profiles.CPU {
			continue
		}
		d.Heading(fmt.Sprintf("%s (%s), %s profile: %s → %s per operation", diff.Name, diff.Package, diff.Kind, amount(diff.Base, diff.Unit), withUnit(diff.Head, diff.Unit)))
		for _, c := range blamed {
			counts[c.Verdict]++
		}
		addParts(d, diff)
		if len(blamed) == 0 {
			d.Paragraph("No function changed by more than noise.")
		} else {
			addChanges(d, blamed[:min(most, len(blamed))], diff.Unit)
			rest := diff.Head - diff.Base
			for _, c := range blamed[:min(most, len(blamed))] {
				rest -= c.Delta
			}
			d.Paragraph(fmt.Sprintf("Of %s in all, %s is in other functions.", signed(diff.Head-diff.Base, diff.Unit), signed(rest, diff.Unit)))
		}
		d.Figures(report.Figure{
			Caption: "Width is the cost in the head. Red frames gained and blue ones lost, noise included. Click a frame to zoom.",
			Picture: flameGraph(diff.Flame, diff.Unit, true),
		})
	}
	if len(counts) == 0 {
		return finish(d, all.Header, "No function changed by more than noise.")
	}
	return finish(d, all.Header, fmt.Sprintf("Beyond noise: %s for the worse, %d for the better.", display.Count(counts[judge.Worse], "change"), counts[judge.Better]))
}

func addParts(d *report.Document, diff profiles.Diff) {
	if len(diff.Parts) == 0 {
		return
	}
	table := d.Table("lrrr", "time spent", "change", "base", "head")
	for _, part := range diff.Parts {
		if max(part.Base, part.Head) >= diff.Head/1000 {
			table.Add(report.Neutral, string(part.Where), signed(part.Head-part.Base, diff.Unit), amount(part.Base, diff.Unit), amount(part.Head, diff.Unit))
		}
	}
}

func addChanges(d *report.Document, changes []profiles.Change, unit string) {
	table := d.Table("rrrrll", "change", "noise", "base", "head", "function", "line")
	for _, c := range changes {
		name, where := function(c.Function), ""
		if c.Was != "" {
			name += " (was " + function(c.Was) + ")"
		}
		if c.Where != "" && c.Where != timeline.Computing && c.Where != timeline.Unplaced {
			name += " (" + string(c.Where) + ")"
		}
		if c.Verdict == judge.Same {
			name += " (within noise)"
		}
		if c.Line != nil {
			where = place(c.Line.File, c.Line.Number, c.Line.Text)
		}
		table.Add(tone(c.Verdict), signed(c.Delta, unit), "±"+amount(c.Noise, unit), amount(c.Base, unit), amount(c.Head, unit), name, where)
	}
}
