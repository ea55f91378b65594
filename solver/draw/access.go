package draw

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/stats"
	"github.com/antfloor/antfloor/solver/layout"
)

// driven is the sum of amount × route, or +Inf if some flow has no way. Ratings, and flows with a machine that no aisle
// reaches, are not driven.
func driven(p *layout.Problem, l *layout.Layout, routes router) (sum float64) {
	for _, s := range stagesOf(p, l) {
		flows := slices.DeleteFunc(slices.Clone(s.flows(p)), func(f layout.Flow) bool {
			return f.Rating || f.Amount == 0 || p.Machines[f.From].NoAccess || p.Machines[f.To].NoAccess
		})
		for i, route := range drivenRoutes(p, l.Periods[s.first], flows, routes) {
			sum += flows[i].Amount * route.Length
		}
	}
	return sum
}

// accessSentence gives the distance that is driven or, without an aisle, the machines that are walled in. It may be "",
// and baseline may be nil.
func accessSentence(p *layout.Problem, l, baseline *layout.Layout) string {
	if p.Floor.Aisle == 0 {
		return walledIn(p, l)
	}
	length := func(v float64) string {
		return strings.TrimSpace(display.Amount(math.Round(v)) + " " + display.Printable(p.Unit))
	}
	after := driven(p, l, (*layout.Problem).FlowRoutes)
	if math.IsInf(after, 1) {
		return "Some flows have no way along the aisles."
	} else if after == 0 {
		return ""
	}
	sentence, before := "Along the aisles, the flows are driven "+length(after)+" in all", 0.0
	if baseline != nil {
		before = driven(p, baseline, (*layout.Problem).FlowRoutes)
	}
	switch {
	case baseline == nil:
		sentence += "."
	case math.IsInf(before, 1):
		sentence += ". Today some have no way that wide."
	case hasNewMachines(p):
		sentence += ", against " + length(before) + " without moves."
	default:
		sentence += ", against " + length(before) + " today."
	}
	if p.Distance != layout.Driven {
		sentence += ` To have the search lower that, make the distance "driven".`
	}
	if detour := driven(p, l, takenRoutes) - after; math.Round(detour) > 0 {
		sentence += " Some of those ways lie in pockets that no vehicle can enter, and going round adds " + length(detour) + "."
	}
	return sentence
}

func walledIn(p *layout.Problem, l *layout.Layout) string {
	const mostNamed = 6
	var sides []float64
	for _, m := range p.Machines {
		sides = append(sides, m.LeastSide())
	}
	probed := *p
	probed.Floor.Aisle, probed.Floor.Doors = stats.Median(sides)/20, nil
	stops := probed.Unreached(l.Periods[0])
	if len(stops) == 0 {
		return ""
	}
	var names []string
	for _, m := range stops[:min(len(stops), mostNamed)] {
		names = append(names, display.Printable(p.Machines[m].Name))
	}
	if len(stops) > mostNamed {
		names = append(names, fmt.Sprintf("and %d more", len(stops)-mostNamed))
	}
	return fmt.Sprintf("Walled in, with no way from the others: %s. Give the floor an aisle (--aisle) to keep every machine within reach.",
		strings.Join(names, ", "))
}

func blockedName(f *layout.Floor, i int) string {
	if i < len(f.BlockedNames) {
		return f.BlockedNames[i]
	}
	return ""
}

// boxesOf lists the footprints in one period.
func boxesOf(p *layout.Problem, spots []layout.Spot) (boxes []layout.Rect) {
	for i, spot := range spots {
		boxes = append(boxes, p.Machines[i].Footprint(spot))
	}
	return boxes
}

// grown is r with a margin all round, inside the walls.
func grown(r layout.Rect, by float64, f *layout.Floor) layout.Rect {
	x, y := max(0, r.X-by), max(0, r.Y-by)
	return layout.Rect{X: x, Y: y, Width: min(f.Width, r.X+r.Width+by) - x, Height: min(f.Height, r.Y+r.Height+by) - y}
}
