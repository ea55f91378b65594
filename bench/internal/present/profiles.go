package present

import (
	"fmt"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/profiles"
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
		d.Figures(report.Figure{
			Caption: "Callers are above, and width is cost. Click a frame to zoom.", Picture: flameGraph(top.Flame, top.Unit, false),
		})
	}
	return finish(d, p.Header,
		fmt.Sprintf(`The profiles are in %s, and "go tool pprof" opens them. Those that are not shown are empty.`, p.Folder))
}

func withUnit(v float64, unit string) string {
	if unit == "allocs/op" {
		return amount(v, unit) + " allocations"
	}
	return amount(v, unit)
}
