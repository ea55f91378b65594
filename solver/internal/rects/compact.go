package rects

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/tension"
	"github.com/antfloor/antfloor/solver/layout"
)

// Compact returns a valid layout with its machines, in the shapes that they have, slid to where they cost least.
func Compact(p *layout.Problem, l *layout.Layout, stopped func() bool) *layout.Layout {
	rigid := model.Stiffen(p, l.Periods[0])
	r := New(rigid.Problem, nil)
	c, places := compactor{Rects: r, sorted: make([]int32, len(r.bodies))}, make([]place, len(r.bodies))
	for m, b := range r.bodies {
		if c.sorted[m] = int32(m); b.fixed {
			places[m] = *b.home
		} else {
			places[m] = r.placeOf(m, l.Periods[0][m])
		}
	}
	if !c.legalise([][]place{places}, false) {
		return l
	}
	c.compact(stopped)
	return rigid.Soften(r.layoutOf(c.places))
}

// compact solves each axis of a valid layout exactly, in turn, until neither gains. Each turn keeps it valid.
func (c *compactor) compact(stopped func() bool) {
	// Past mostFlows one turn would take minutes, and several times the memory of the flows.
	const mostTurns, mostFlows = 200, 250_000
	flows := 0
	for _, period := range c.problem.Periods {
		flows += len(period.Flows)
	}
	if flows > mostFlows {
		return
	}
	for turn, idle := 0, 0; idle < 2 && turn < mostTurns && !stopped(); turn++ {
		if idle++; !c.constrain(turn%2, false) {
			continue
		}
		if c.solve(turn%2, stopped) {
			idle = 1
		}
	}
}

// solve meets the constraints at the least handling, and reports whether that moved anything.
func (c *compactor) solve(axis int, stopped func() bool) (moved bool) {
	c.program.Reset()
	points, present := make([]int, len(c.stays)), make([]int64, len(c.stays))
	for i := range c.stays {
		if s := &c.stays[i]; !s.pinned {
			points[i], present[i] = c.program.AddPoint(int64(s.low), int64(s.high)), int64(math.Round(c.placeOf(s).corner.on(axis)/c.step))
			// The faintest pull keeps in place what gains nothing by moving.
			c.program.Pull(tension.Origin, points[i], present[i], 1)
		}
	}
	for _, s := range c.spacing {
		c.program.Separate(points[s.before], points[s.after], int64(s.steps))
	}
	c.addFlows(axis, points)
	if !c.program.Solve(stopped) {
		return false
	}
	for i, point := range points {
		if point != tension.Origin && c.program.X[point] != present[i] {
			c.move(&c.stays[i], axis, float64(c.program.X[point]))
			moved = true
		}
	}
	return moved
}

func (c *compactor) addFlows(axis int, points []int) {
	// The weights sum to about 2^56, which leaves the flow in any arc within an int64.
	scale := 0x1p56 / (c.unit / c.length * float64(max(1, len(c.movable))*len(c.places)))
	for t, period := range c.problem.Periods {
		// toCentre leads from a stay's point to its centre. A pinned one's point is the origin.
		toCentre := func(m int) float64 {
			if points[c.stayOf[t][m]] == tension.Origin {
				return c.centre(m, c.places[t][m]).on(axis)
			}
			return c.size(m, c.places[t][m]).on(axis) / 2
		}
		for _, f := range period.Flows {
			a, b := points[c.stayOf[t][f.From]], points[c.stayOf[t][f.To]]
			if a == b {
				continue
			}
			// Where the centres line up between two steps, the flow is shared between them. That is exact on whole steps.
			offset := (toCentre(f.From) - toCentre(f.To)) / c.step
			whole := math.Floor(offset + 1e-6)
			share := offset - whole
			if share < 1e-6 {
				share = 0
			}
			c.program.Pull(a, b, int64(whole), int64(f.Amount*scale*(1-share)))
			c.program.Pull(a, b, int64(whole)+1, int64(f.Amount*scale*share))
		}
	}
}
