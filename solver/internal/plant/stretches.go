package plant

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/layout"
)

// addStretches adds the cost of the flows to the program.
func (c *finisher) addStretches() {
	// Past this many, one round would take minutes.
	const most = 250_000
	for i := 0; i < len(c.stretches) && len(c.stretches) <= most; i++ {
		s := &c.stretches[i]
		for axis := range 2 {
			if c.problem.Distance == layout.Euclidean {
				c.pullAslant(s, axis)
			} else {
				c.pull(s.ends[0][axis], s.ends[1][axis], s.weight)
			}
		}
	}
}

// pullAslant follows the straight length of a stretch along one axis by chords, which are short near its present value.
func (c *finisher) pullAslant(s *stretch, axis int) {
	from, to := c.pointOf(s.ends[0]), c.pointOf(s.ends[1])
	along, across := to[axis]-from[axis], to[1-axis]-from[1-axis]
	length := func(v float64) float64 { return math.Sqrt(float64(v*v) + float64(across*across)) }
	fine := c.usual / 50
	knots := []float64{
		0, along - float64(16*fine), along - float64(4*fine), along - fine,
		along, along + fine, along + float64(4*fine), along + float64(16*fine),
	}
	slices.Sort(knots)
	knots = slices.CompactFunc(knots, func(a, b float64) bool { return math.Abs(a-b) < fine*faint })
	slope := -1.0
	for i, knot := range knots {
		next := 1.0
		if i+1 < len(knots) {
			next = (length(knots[i+1]) - length(knot)) / (knots[i+1] - knot)
		}
		if next > slope+faint {
			c.pull(s.ends[0][axis].plus(knot), s.ends[1][axis], s.weight*(next-slope)/2)
			slope = next
		}
	}
}

func (c *finisher) cost() (sum float64) {
	for _, s := range c.stretches {
		from, to := c.pointOf(s.ends[0]), c.pointOf(s.ends[1])
		if dx, dy := from[0]-to[0], from[1]-to[1]; c.problem.Distance == layout.Euclidean {
			sum += float64(s.weight * math.Sqrt(float64(dx*dx)+float64(dy*dy)))
		} else {
			sum += float64(s.weight * (math.Abs(dx) + math.Abs(dy)))
		}
	}
	return sum
}
