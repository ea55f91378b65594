package main

import (
	"context"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/stats"
	"github.com/antfloor/antfloor/scripts/internal/gaps"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/layout"
	"github.com/antfloor/antfloor/solver/pieces"
)

func qualityFigures(data string) []figure {
	// Plants have a page and a method of their own.
	measured := sync.OnceValues(func() ([]gaps.Instance, error) {
		return gaps.Usual.Measure(data, func(file string) bool { return !strings.HasPrefix(file, "plants/") })
	})
	show := func(table func([]gaps.Instance) *display.Table) func() (string, error) {
		return func() (string, error) {
			instances, err := measured()
			return markdown(table(instances)), err
		}
	}
	const summary, details = "docs/annealing.md", "docs/instances.md"
	return []figure{
		{summary, "machine", machine}, {summary, "kinds", show(byKind)}, {summary, "extremes", extremes},
		{details, "machine", machine}, {details, "instances", show(gaps.Table)},
	}
}

// byKind has a row for each run of instances that share a folder.
func byKind(instances []gaps.Instance) *display.Table {
	// A gap counts as met if it is written as 0.000%.
	const met = 0.5e-5
	table := display.NewTable("lrrrrlr", "kind", "instances",
		"median run meets the target", "lowest median gap", "highest", "on", "worst run")
	for len(instances) > 0 {
		folder := path.Dir(instances[0].File)
		var medians []float64
		meeting, worst := 0, math.Inf(-1)
		for _, in := range instances {
			if path.Dir(in.File) != folder {
				break
			}
			if medians, worst = append(medians, stats.Median(in.Gaps)), max(worst, slices.Max(in.Gaps)); stats.Median(in.Gaps) < met {
				meeting++
			}
		}
		highest, hardest := slices.Max(medians), ""
		if highest >= met {
			hardest = path.Base(instances[slices.Index(medians, highest)].File)
		}
		table.Add(path.Base(folder), fmt.Sprint(len(medians)), fmt.Sprint(meeting),
			gaps.Percent(slices.Min(medians)), gaps.Percent(highest), hardest, gaps.Percent(worst))
		instances = instances[len(medians):]
	}
	return table
}

// extremes runs a very large shop and a very full one, in the default time.
func extremes() (string, error) {
	full := pieces.Shop(30, 90)
	full.Floor.Width = math.Ceil(math.Sqrt(areaOf(full) / 0.91))
	full.Floor.Height = math.Ceil(areaOf(full) / 0.91 / full.Floor.Width)
	table := display.NewTable("rrrrrr", "machines", "floor", "filled",
		"seconds to a first layout", "seconds in all", "cost against the first")
	for _, p := range []*layout.Problem{pieces.Shop(1000, 480), full} {
		result, err := solver.Solve(context.Background(), p, solver.Options{Seed: 1, Threads: gaps.Usual.Threads})
		if err != nil {
			return "", err
		}
		first, f := result.History[0], p.Floor
		table.Add(fmt.Sprint(len(p.Machines)), fmt.Sprintf("%g × %g", f.Width, f.Height),
			fmt.Sprintf("%.0f%%", 100*areaOf(p)/f.Width/f.Height),
			fmt.Sprintf("%.2f", first.Elapsed.Seconds()), fmt.Sprintf("%.1f",
				result.Elapsed.Seconds()), fmt.Sprintf("%+.0f%%", 100*(result.Cost.Total()/first.Cost-1)))
	}
	return markdown(table), nil
}

func areaOf(p *layout.Problem) (area float64) {
	for _, m := range p.Machines {
		area += m.Width * m.Height
	}
	return area
}
