package plant

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/layout"
)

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
	o.reserves = append(o.reserves, reserve{[2]spot{from, o.onTrunk(a, trunk, along)}, c.margin})
	o.joints[trunk] = append(o.joints[trunk], along)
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
