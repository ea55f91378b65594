package plant

import (
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// readBack moves the floors' trunks and accesses to where the program has put them.
func (c *finisher) readBack() {
	for t, f := range c.periods {
		o := &c.outlines[t]
		for i := range f.trunks {
			f.trunks[i].across = c.ticks(c.value(o.lines[i]))
		}
		for _, m := range c.stops {
			a := &f.accesses[m]
			along := 1 - a.side.normal()
			if low, high := c.leeway(c.boxOf(c.footprint(t, m)), a.side); low < high {
				a.along = int32(clamp(2048*float64(c.ticks(c.value(o.docks[m][along]))-low)/float64(high-low), 0, 2048)) - 1024
			}
		}
	}
}

func (c *finisher) footprint(t, m int) layout.Rect {
	x := &c.outlines[t].extents[m]
	r := layout.Rect{X: model.Tidy(c.value(x[0].low)), Y: model.Tidy(c.value(x[1].low)), Width: x[0].length, Height: x[1].length}
	if x[0].size != none {
		r.Width, r.Height = c.values[x[0].size], c.values[x[1].size]
	}
	return r
}

// handling is the cost of the flows along the outline's ways, in the problem's own terms.
func (c *finisher) handling() float64 { return float64(c.cost() / c.usual * c.unit) }

// draft follows a finish that has found no room.
func (c *finisher) draft(l *layout.Layout) *anneal.Draft {
	straight := *c.problem
	straight.Distance = layout.Rectilinear
	return &anneal.Draft{Layout: l, Cost: c.handling() + straight.Cost(l).Rearrangement, Penalty: c.broken / c.usual * c.unit}
}

// layout is where the last finish has left the machines.
func (c *finisher) layout() *layout.Layout {
	l := model.NewLayout(c.problem)
	for t, spots := range l.Periods {
		for m := range spots {
			r, machine, spot := c.footprint(t, m), &c.problem.Machines[m], c.stanceOf(t, m)
			if spot.X, spot.Y = r.X, r.Y; machine.Area > 0 {
				spot.Rotated, spot.Width, spot.Height = false, r.Width, r.Height
			}
			if home := c.bodies[m].home; home != nil && home.pose == c.periods[t].places[m].pose && r.Same(c.homeOf(m)) {
				spot = *machine.At
			}
			spots[m] = spot
		}
	}
	return l
}
