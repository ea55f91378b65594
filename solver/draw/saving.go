package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

func hasNewMachines(p *layout.Problem) bool {
	return slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.At == nil })
}

// savingSentence sets a layout against a baseline, which may be nil. It is "" if there is nothing to set it against.
func savingSentence(p *layout.Problem, l, baseline *layout.Layout) string {
	sentence := "The current layout costs "
	switch {
	case baseline == nil:
		if p, l = todaysPart(p, l); p == nil {
			return ""
		}
		before, after := p.Cost(p.Current()).Handling, p.Cost(l).Handling
		return fmt.Sprintf("Between the machines that have a place today, handling by %s distance costs %s now",
			cmp.Or(p.Distance, layout.Rectilinear), display.Amount(before)) +
			saved(before, after)
	case hasNewMachines(p):
		sentence = "With today's machines left in place and the new ones around them, it would cost "
	}
	before := p.Cost(baseline).Total()
	if math.IsInf(before, 1) {
		return "In the current layout some flows have no way along the aisles, so it has no cost to compare."
	}
	if sentence += display.Amount(before); len(p.Faults(baseline)) > 0 {
		sentence += ", and has faults"
	}
	return sentence + saved(before, p.Cost(l).Total())
}

func saved(before, after float64) string {
	if saving := before - after; saving > 0 {
		return fmt.Sprintf(": this saves %s (%.1f%%).", display.Amount(saving), 100*saving/before)
	}
	return ": this saves nothing."
}

// todaysPart has only the machines that have a place today, and the flows between them. It is nil if none of those flows
// could change.
func todaysPart(p *layout.Problem, l *layout.Layout) (*layout.Problem, *layout.Layout) {
	part, kept, number := *p, &layout.Layout{Periods: make([][]layout.Spot, len(p.Periods))}, make([]int, len(p.Machines))
	part.Machines, part.Apart, part.Periods = nil, nil, make([]layout.Period, len(p.Periods))
	for i, m := range p.Machines {
		if number[i] = len(part.Machines); m.At != nil {
			part.Machines = append(part.Machines, m)
			for t, spots := range l.Periods {
				kept.Periods[t] = append(kept.Periods[t], spots[i])
			}
		}
	}
	canChange := false
	for t, period := range p.Periods {
		for _, f := range period.Flows {
			if from, to := &p.Machines[f.From], &p.Machines[f.To]; from.At != nil && to.At != nil {
				f.From, f.To, canChange = number[f.From], number[f.To], canChange || !from.Fixed || !to.Fixed
				part.Periods[t].Flows = append(part.Periods[t].Flows, f)
			}
		}
	}
	// The new machines are in the way of these flows too, so the ways would not be like for like.
	if part.Distance == layout.Driven {
		part.Distance = layout.Rectilinear
	}
	if !canChange {
		return nil, nil
	}
	return &part, kept
}
