package plant

import (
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
	*extents = [2]extent{
		along(at.low.x, size.Width, room.exact.X, room.exact.Width), along(at.low.y, size.Height, room.exact.Y, room.exact.Height),
	}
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
