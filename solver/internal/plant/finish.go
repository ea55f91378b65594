package plant

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// finisher makes an arrangement valid and as cheap as it can be. In each round, things that are near each other are
// parted along the axis on which they are further apart, and a program then places them all.
type finisher struct {
	*Plant
	program
	// margin is half the vehicle's side.
	margin    float64
	periods   []*floor
	outlines  []outline
	areas     []area
	stretches []stretch
	// lasting counts the rows that hold in every round.
	lasting int
	corners []spot
	boxes   []bounds
	// broken is the sum of the lengths by which the last round missed its rules.
	broken float64
	kept   []float64
}

const (
	manyVariables = 500
	// mostShaped bounds the variables of a program that chooses shapes. Its inverse has their square.
	mostShaped = 1200
)

func (e *Plant) newFinisher() finisher {
	c := finisher{Plant: e, margin: e.problem.Floor.Aisle / 2, boxes: make([]bounds, e.solids)}
	c.usual, c.step = e.lengthOf(e.length), max(e.problem.Floor.Cell, 1e-9, max(e.problem.Floor.Width, e.problem.Floor.Height)*1e-14)
	c.grain = cmp.Or(e.problem.Floor.Cell, max(c.step, model.RoundBelow(c.usual/20)))
	for range e.demands {
		c.outlines = append(c.outlines, outline{extents: make([][2]extent, len(e.bodies)), lines: make([]term, e.trunkCount), docks: make([]spot, len(e.bodies)), joints: make([][]term, e.trunkCount)})
	}
	return c
}

// finish reports whether there was room. It moves the floors' trunks and accesses to where they have gone.
func (c *finisher) finish(floors []*floor, run *anneal.Run) bool {
	c.periods = floors
	c.outlineAll()
	shapes := len(c.areas) > 0 && c.problem.Floor.Cell == 0 && len(c.values) <= mostShaped
	defer c.readBack()
	if shapes {
		if !c.improve(true, run) {
			return false
		}
		c.roundAreas()
	}
	return c.improve(false, run)
}

// improve goes through rounds until one gains nothing, and reports whether the layout is valid.
func (c *finisher) improve(shapes bool, run *anneal.Run) (isValid bool) {
	const mostRounds, leastGain = 40, 1e-5
	reach, forgiven := max(c.usual/2, c.step), model.Slack
	if shapes {
		forgiven = 1e-8 * c.usual
	}
	cost, breach := math.Inf(1), math.Inf(1)
	for round := 0; round < mostRounds && (!isValid || !run.Overdue()); round++ {
		c.rows = c.rows[:c.lasting]
		for t := range c.outlines {
			c.part(&c.outlines[t], round%2, 2*reach)
		}
		// Finding room alone is much quicker, which matters in a large program.
		if isValid || len(c.values) < manyVariables {
			c.addStretches()
		}
		var solved bool
		if shapes {
			c.boundAreas(reach)
			solved = c.solveAll(reach, c.refineAreas, run.Stopped)
		} else {
			solved = c.solvePoints(reach, run.Stopped)
		}
		worst, sum := c.breach()
		if shapes {
			worst, sum = max(worst, c.shortfall()), sum+c.shortfall()
		}
		now := c.cost()
		c.broken = sum
		switch holds := solved && worst <= forgiven; {
		case !holds && !isValid && solved && sum < 0.9*breach:
			breach = sum
		case !holds || now > cost:
			if isValid {
				copy(c.values, c.kept)
			}
			return isValid
		case now >= cost*(1-leastGain):
			return true
		default:
			isValid, cost, c.kept = true, now, append(c.kept[:0], c.values...)
		}
	}
	return isValid
}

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
	knots := []float64{0, along - float64(16*fine), along - float64(4*fine), along - fine, along, along + fine, along + float64(4*fine), along + float64(16*fine)}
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
func (c *finisher) draft() *anneal.Draft {
	l, straight := c.layout(), *c.problem
	straight.Distance = layout.Rectilinear
	return &anneal.Draft{Layout: l, Cost: c.handling() + straight.Cost(l).Rearrangement, Penalty: c.broken / c.usual * c.unit}
}

// layout follows a finish that has found room.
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
