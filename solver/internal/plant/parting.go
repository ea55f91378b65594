package plant

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/model"
)

// part orders each pair that is within margin of colliding. Where either axis would do, it takes the preferred one.
func (c *finisher) part(o *outline, preferred int, margin float64) {
	for m := range c.boxes {
		x := &o.extents[m]
		c.boxes[m] = c.boxBetween(spot{x[0].at(0), x[1].at(0)}, spot{x[0].at(1), x[1].at(1)}, 0)
	}
	axisOf := func(a, b *bounds) (axis int, gap float64) {
		if first, second := a.gap(b, preferred), a.gap(b, 1-preferred); second > first+model.Slack {
			return 1 - preferred, second
		}
		return preferred, a.gap(b, preferred)
	}
	for a := range c.problem.Machines {
		for b := a + 1; b < c.solids; b++ {
			axis, gap := axisOf(&c.boxes[a], &c.boxes[b])
			if needed := c.gap(a, b); gap < needed+margin {
				first, second := o.extents[a][axis], o.extents[b][axis]
				if c.boxes[a].centre[axis] > c.boxes[b].centre[axis] {
					first, second = second, first
				}
				c.order(first.at(1).plus(needed), second.at(0))
			}
		}
	}
	for _, r := range o.reserves {
		void := c.boxBetween(r.ends[0], r.ends[1], r.margin)
		for m := range c.boxes {
			if axis, gap := axisOf(&void, &c.boxes[m]); gap < margin {
				c.keepOut(o.extents[m][axis], &r, axis, c.boxes[m].centre[axis] < void.centre[axis], margin)
			}
		}
	}
}

// keepOut holds a solid on one side of both ends of a void.
func (c *finisher) keepOut(solid extent, r *reserve, axis int, isBefore bool, margin float64) {
	for i, end := range r.ends {
		a, b := solid.at(1), end[axis].plus(-r.margin)
		if !isBefore {
			a, b = end[axis].plus(r.margin), solid.at(0)
		}
		if c.value(b)-c.value(a) < margin && (i == 0 || end[axis] != r.ends[0][axis]) {
			c.order(a, b)
		}
	}
}

func (c *finisher) boxBetween(from, to spot, margin float64) (b bounds) {
	for axis := range 2 {
		first, second := c.value(from[axis]), c.value(to[axis])
		b.centre[axis], b.half[axis] = (first+second)/2, math.Abs(first-second)/2+margin
	}
	return b
}

// bounds is a rectangle in the problem's unit.
type bounds struct{ centre, half [2]float64 }

func (b *bounds) gap(o *bounds, axis int) float64 {
	return math.Abs(b.centre[axis]-o.centre[axis]) - b.half[axis] - o.half[axis]
}
