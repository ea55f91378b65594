package plant

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// An outline is an arrangement in the variables of a program: which side of what each way leaves, but not where.

// spot is a point on the floor.
type spot [2]term

// extent is a body along one axis.
type extent struct {
	low term
	// size is a variable for an area that may change its shape, and else none. length is then the size.
	size   int32
	length float64
}

// at is the coordinate that lies a share of the way across.
func (x extent) at(share float64) term {
	if x.size == none {
		return x.low.plus(float64(share * x.length))
	}
	return term{x.low.point, x.size, share, x.low.offset}
}

func (x extent) edge(s side) term { return x.at(float64(s.sign()+1) / 2) }

// reserve is a void: the rectangle between two spots, with a margin all round.
type reserve struct {
	ends   [2]spot
	margin float64
}

// stretch is a part of a flow's way, and its weight.
type stretch struct {
	ends   [2]spot
	weight float64
}

// outline is one period's.
type outline struct {
	extents  [][2]extent
	reserves []reserve
	// lines has each trunk's coordinate, and docks each stop's.
	lines []term
	docks []spot
	// joints has, for each trunk, the coordinates along it at which ways join it.
	joints [][]term
}

// outlineAll starts the program anew.
func (c *finisher) outlineAll() {
	c.reset()
	c.areas, c.stretches = c.areas[:0], c.stretches[:0]
	for t, f := range c.periods {
		o := &c.outlines[t]
		o.reserves = o.reserves[:0]
		for m := range c.bodies {
			c.outlineBody(t, m)
			c.outlineStrips(t, m)
		}
		c.outlineAccesses(o, &f.arrangement)
		for i := range c.demands[t].flows {
			c.outlineFlow(t, i)
		}
		c.outlineTrunks(o, &f.arrangement)
	}
	c.lasting = len(c.rows)
}

// outlineBody shares a machine's variables with the period before, where it pays to stay. It gives none to one that
// is fixed, or gains by being at its home.
func (c *finisher) outlineBody(t, m int) {
	b, at, extents := &c.bodies[m], c.periods[t].places[m], &c.outlines[t].extents[m]
	if t > 0 && at == c.periods[t-1].places[m] && b.moveCost > 0 {
		*extents = c.outlines[t-1].extents[m]
		return
	}
	if b.fixed || b.home != nil && at == *b.home && (t == 0 && b.moveCost > 0 || !c.canLeave(m)) {
		r := c.homeOf(m)
		*extents = [2]extent{{low: term{offset: r.X}, length: r.Width}, {low: term{offset: r.Y}, length: r.Height}}
		return
	}
	_, room := c.settle(m, at)
	size := c.problem.Machines[m].Footprint(b.poses[at.pose].spot)
	if b.area > 0 {
		size.Width, size.Height = c.shapeNear(m, at.size())
	}
	along := func(corner int32, length, low, room float64) extent {
		x := extent{low: term{point: c.addPoint(c.lengthOf(corner)).point}, length: length}
		if b.area > 0 {
			x.size = c.addSize(length)
		}
		c.order(term{offset: low}, x.at(0))
		c.order(x.at(1), term{offset: low + room})
		return x
	}
	*extents = [2]extent{along(at.low.x, size.Width, room.exact.X, room.exact.Width), along(at.low.y, size.Height, room.exact.Y, room.exact.Height)}
	if b.area > 0 {
		c.addArea(m, *extents)
	}
}

func (c *finisher) homeOf(m int) layout.Rect {
	if machines := c.problem.Machines; m < len(machines) {
		return machines[m].Footprint(*machines[m].At)
	}
	return c.fixtures[m-len(c.problem.Machines)]
}

// canLeave reports whether a machine's home is a place like any other: on the grid, and of an allowed shape.
func (c *finisher) canLeave(m int) bool {
	home, machine := *c.bodies[m].home, &c.problem.Machines[m]
	settled, _ := c.settle(m, home)
	return settled == home && (machine.Area == 0 || model.Allows(machine, *machine.At))
}

// stanceOf has a machine's angle in a period.
func (c *finisher) stanceOf(t, m int) layout.Spot {
	return c.bodies[m].poses[c.periods[t].places[m].pose].spot
}

func (c *finisher) outlineStrips(t, m int) {
	if m >= len(c.problem.Machines) {
		return
	}
	o := &c.outlines[t]
	x := &o.extents[m]
	for i, depth := range stripsOf(&c.problem.Machines[m], c.stanceOf(t, m)) {
		if s, n := side(i), side(i).normal(); depth > 0 {
			ends := [2]spot{{x[0].at(0), x[1].at(0)}, {x[0].at(1), x[1].at(1)}}
			ends[0][n], ends[1][n] = x[n].edge(s), x[n].edge(s).plus(float64(float64(s.sign())*depth))
			o.reserves = append(o.reserves, reserve{ends: ends})
		}
	}
}

// outlineDock lets the vehicle slide along a side. On a grid it moves with the body instead, as no step may be in range.
func (c *finisher) outlineDock(x *[2]extent, s side, present vec) (dock spot) {
	n, t := s.normal(), 1-s.normal()
	dock[n] = x[n].edge(s).plus(float64(float64(s.sign()) * c.margin))
	first, last := x[t].at(0).plus(c.margin), x[t].at(1).plus(-c.margin)
	if c.value(first) > c.value(last) {
		first, last = last, first
	}
	if c.problem.Floor.Cell > 0 {
		dock[t] = first.plus(c.lengthOf(present.on(t)) - c.value(first))
	} else {
		dock[t] = c.addPoint(c.lengthOf(present.on(t)))
		c.order(first, dock[t])
		c.order(dock[t], last)
	}
	c.holdInside(dock[0], 0)
	c.holdInside(dock[1], 1)
	return dock
}

func (c *finisher) holdInside(coordinate term, axis int) {
	c.order(term{offset: c.margin}, coordinate)
	c.order(coordinate, term{offset: [...]float64{c.problem.Floor.Width, c.problem.Floor.Height}[axis] - c.margin})
}

func (o *outline) onTrunk(a *arrangement, i int, along term) (s spot) {
	s[a.trunks[i].axis], s[1-a.trunks[i].axis] = along, o.lines[i]
	return s
}

func (c *finisher) outlineAccesses(o *outline, a *arrangement) {
	for i, t := range a.trunks {
		o.lines[i], o.joints[i] = c.addPoint(c.lengthOf(t.across)), o.joints[i][:0]
		c.holdInside(o.lines[i], 1-t.axis)
	}
	for _, m := range c.stops {
		o.docks[m] = c.outlineDock(&o.extents[m], a.accesses[m].side, a.accesses[m].start)
		c.outlineFeeder(o, a, o.docks[m], int(a.accesses[m].trunk))
	}
}

func (c *finisher) outlineFeeder(o *outline, a *arrangement, from spot, trunk int) {
	along := from[a.trunks[trunk].axis]
	o.reserves, o.joints[trunk] = append(o.reserves, reserve{[2]spot{from, o.onTrunk(a, trunk, along)}, c.margin}), append(o.joints[trunk], along)
}

// outlineTrunks leaves out those, and those parts, that lead to nothing.
func (c *finisher) outlineTrunks(o *outline, a *arrangement) {
	served, all := make([]int, len(a.trunks)), 0
	for i, joints := range o.joints {
		served[i], all = len(joints), all+len(joints)
	}
	for i, t := range slices.Backward(a.trunks) {
		if served[i] > 0 && served[i] < all {
			served[t.parent] += served[i]
			o.joints[i], o.joints[t.parent] = append(o.joints[i], o.lines[t.parent]), append(o.joints[t.parent], o.lines[i])
		}
		if len(o.joints[i]) > 1 {
			low, high := c.around(o.joints[i])
			o.reserves = append(o.reserves, reserve{[2]spot{o.onTrunk(a, i, low), o.onTrunk(a, i, high)}, c.margin})
		}
	}
}

// around adds two points that keep as close as they can on either side of some coordinates.
func (c *finisher) around(coordinates []term) (low, high term) {
	least, most := math.Inf(1), math.Inf(-1)
	for _, t := range coordinates {
		least, most = min(least, c.value(t)), max(most, c.value(t))
	}
	low, high = c.addPoint(least), c.addPoint(most)
	for _, t := range coordinates {
		c.order(low, t)
		c.order(t, high)
	}
	c.pull(low, high, 16*faint)
	return low, high
}

func (c *finisher) port(t, m, which int) spot {
	x, machine := &c.outlines[t].extents[m], &c.problem.Machines[m]
	if machine.Sides == nil {
		return spot{x[0].at(0.5), x[1].at(0.5)}
	}
	var ports [2]layout.Point
	ports[input], ports[output] = machine.Ports(c.stanceOf(t, m))
	return spot{x[0].low.plus(ports[which].X), x[1].low.plus(ports[which].Y)}
}

func (c *finisher) outlineFlow(t, i int) {
	o, a, f := &c.outlines[t], &c.periods[t].arrangement, &c.demands[t].flows[i]
	way := append(c.corners[:0], c.port(t, f.from, output))
	end := c.port(t, f.to, input)
	switch s := a.shortcuts[i]; {
	case !f.isDriven:
	case s.isUsed:
		first, last := c.outlineDock(&o.extents[f.from], s.from, s.start), c.outlineDock(&o.extents[f.to], s.to, s.end)
		turn := first
		turn[s.axis] = last[s.axis]
		o.reserves = append(o.reserves, reserve{[2]spot{first, turn}, c.margin}, reserve{[2]spot{turn, last}, c.margin})
		c.outlineFeeder(o, a, first, int(s.trunk))
		way = append(way, first, last)
	default:
		way = o.appendByTrunks(way, a, f.from, f.to)
	}
	c.corners = append(way, end)
	for k, to := range c.corners[1:] {
		c.stretches = append(c.stretches, stretch{[2]spot{c.corners[k], to}, f.amount * float64(c.length)})
	}
}

// appendByTrunks adds the corners of the way from one stop's dock to another's.
func (o *outline) appendByTrunks(way []spot, a *arrangement, from, to int) []spot {
	trunks := [2]int{int(a.accesses[from].trunk), int(a.accesses[to].trunk)}
	var halves [2][]spot
	for end, m := range [...]int{from, to} {
		halves[end] = []spot{o.docks[m], o.onTrunk(a, trunks[end], o.docks[m][a.trunks[trunks[end]].axis])}
	}
	for trunks[0] != trunks[1] {
		end := 0
		if trunks[1] > trunks[0] {
			end = 1
		}
		parent := a.trunks[trunks[end]].parent
		halves[end], trunks[end] = append(halves[end], o.onTrunk(a, trunks[end], o.lines[parent])), parent
	}
	slices.Reverse(halves[1])
	return append(append(way, halves[0]...), halves[1]...)
}

func (c *finisher) pointOf(s spot) [2]float64 { return [2]float64{c.value(s[0]), c.value(s[1])} }
