package rects

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/model"
)

// pair holds a value for x and one for y. It is no array, which the compiler would not keep in registers.
type pair struct{ x, y float64 }

// on is the value along axis 0 or 1, so that one piece of code serves both.
func (p pair) on(axis int) float64 {
	if axis == 0 {
		return p.x
	}
	return p.y
}

func (p pair) with(axis int, v float64) pair {
	if axis == 0 {
		return pair{v, p.y}
	}
	return pair{p.x, v}
}

func (p pair) distance(o pair) float64 { return math.Abs(p.x-o.x) + math.Abs(p.y-o.y) }

// place is where a machine stands, and an index into its shapes.
type place struct {
	corner pair
	shape  int
}

func (p place) same(o place) bool {
	return p.shape == o.shape && p.corner.distance(o.corner) <= 4*model.Slack
}

// onGrid is the multiple of the step that is nearest to v, from 0 to last.
func (r *Rects) onGrid(v, last float64) float64 {
	// Adding and taking away this much rounds to a whole number.
	const rounder = 0x1.8p52
	if v = float64((float64(v*r.perStep) + rounder - rounder) * r.step); v < 0 {
		return 0
	} else if v > last {
		return last
	}
	return v
}

// settle puts a corner on the grid, and inside the walls.
func (r *Rects) settle(m int, corner pair, index int) place {
	shapes := r.bodies[m].shapes
	if shapes[index].onlyAtHome {
		index = 0
	}
	last := shapes[index].last
	return place{corner: pair{r.onGrid(corner.x, last.x), r.onGrid(corner.y, last.y)}, shape: index}
}

func (r *Rects) size(m int, at place) pair { return r.bodies[m].shapes[at.shape].size }

func (r *Rects) centre(m int, at place) pair {
	size := r.size(m, at)
	return pair{at.corner.x + size.x/2, at.corner.y + size.y/2}
}

func (r *Rects) gap(a, b int) float64 {
	if x, y := &r.bodies[a], &r.bodies[b]; x.isMachine && y.isMachine {
		for _, rule := range x.apart {
			if rule.other == b {
				return max(x.clearance, y.clearance, rule.gap)
			}
		}
		return max(x.clearance, y.clearance)
	}
	return 0
}

// depth is how far two bodies would have to part along each axis. They collide if both are positive.
func (r *Rects) depth(a, b int, places []place) pair {
	from, to, sizeA, sizeB, gap := places[a].corner, places[b].corner, r.size(a, places[a]), r.size(b, places[b]), r.gap(a, b)
	return pair{min(from.x+sizeA.x-to.x, to.x+sizeB.x-from.x) + gap, min(from.y+sizeA.y-to.y, to.y+sizeB.y-from.y) + gap}
}
