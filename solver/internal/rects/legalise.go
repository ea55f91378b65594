package rects

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/tension"
)

// compactor works on one axis at a time, in whole steps. Its variables are stays: a machine through consecutive
// periods in which it pays not to move.
type compactor struct {
	*Rects
	places [][]place
	// stayOf is by period, then by body.
	stayOf  [][]int32
	stays   []stay
	spacing []spacing
	sorted  []int32
	program tension.Program
}

type stay struct {
	body, first, end int
	// pinned says that it keeps its place, which need not be on the grid.
	pinned bool
	// low and high bound its coordinate, in steps.
	low, high float64
}

// spacing keeps one stay's coordinate some steps before another's.
type spacing struct {
	before, after int32
	steps         float64
}

func (c *compactor) placeOf(s *stay) place { return c.places[s.first][s.body] }

// findStays pins what is fixed and, unless uproot is set, what gains by being at its home.
func (c *compactor) findStays(uproot bool) {
	c.stays = c.stays[:0]
	for m := range c.bodies {
		b := &c.bodies[m]
		for t, places := range c.places {
			if t == 0 || !places[m].same(c.places[t-1][m]) || b.moveCost == 0 && !b.fixed {
				atHome := b.home != nil && places[m].same(*b.home)
				pinned := b.fixed || b.shapes[places[m].shape].onlyAtHome ||
					atHome && !uproot && (t == 0 && b.moveCost > 0 || !places[m].same(c.settle(m, places[m].corner, places[m].shape)))
				c.stays = append(c.stays, stay{body: m, first: t, pinned: pinned})
			}
			c.stays[len(c.stays)-1].end, c.stayOf[t][m] = t+1, int32(len(c.stays)-1)
		}
	}
}

// constrain keeps, along an axis, the order of each pair that would otherwise collide. If spare is set, it
// leaves to the other axis the colliding pairs that part more easily there. It fails on two pinned stays that collide.
func (c *compactor) constrain(axis int, spare bool) (possible bool) {
	for i := range c.stays {
		s := &c.stays[i]
		s.low, s.high = 0, math.Round(c.bodies[s.body].shapes[c.placeOf(s).shape].last.on(axis)/c.step)
	}
	c.spacing, possible = c.spacing[:0], true
	for t, places := range c.places {
		c.eachPair(places, c.sorted, 1-axis, -2*model.Slack, func(a, b int, depth pair) {
			i, j := c.stayOf[t][a], c.stayOf[t][b]
			if t > max(c.stays[i].first, c.stays[j].first) ||
				spare && depth.on(axis) > 2*model.Slack && c.partsAlong(a, b, places, depth) != axis {
				return
			}
			if c.compare(i, j, axis) > 0 {
				a, b, i, j = b, a, j, i
			}
			before, after, apart := &c.stays[i], &c.stays[j], c.size(a, places[a]).on(axis)+c.gap(a, b)
			switch {
			case before.pinned && after.pinned:
				possible = possible && depth.on(axis) <= 2*model.Slack
			case before.pinned:
				after.low = max(after.low, c.stepsOver(places[a].corner.on(axis)+apart))
			case after.pinned:
				before.high = min(before.high, c.stepsUnder(places[b].corner.on(axis)-apart))
			default:
				c.spacing = append(c.spacing, spacing{i, j, c.stepsOver(apart)})
			}
		})
	}
	return possible
}

// compare orders stays by their centres. Every spacing follows this order, so spacings form no cycle.
func (c *compactor) compare(i, j int32, axis int) int {
	a, b := &c.stays[i], &c.stays[j]
	return cmp.Or(cmp.Compare(c.centre(a.body, c.placeOf(a)).on(axis), c.centre(b.body, c.placeOf(b)).on(axis)), int(i-j))
}

// partsAlong is the axis of the lesser depth, unless the floor is too narrow for the two that way.
func (c *compactor) partsAlong(a, b int, places []place, depth pair) int {
	axis := 0
	if depth.y < depth.x {
		axis = 1
	}
	if c.size(a, places[a]).on(axis)+c.size(b, places[b]).on(axis)+c.gap(a, b) > c.floor.on(axis)+model.Slack {
		return 1 - axis
	}
	return axis
}

func (c *compactor) move(s *stay, axis int, steps float64) {
	for _, places := range c.places[s.first:s.end] {
		places[s.body].corner = places[s.body].corner.with(axis, float64(steps*c.step))
	}
}

// legalise copies places, and pushes what collides apart. It reports whether there was room.
func (c *compactor) legalise(places [][]place, uproot bool) bool {
	for len(c.places) < len(places) {
		c.places, c.stayOf = append(c.places, make([]place, len(c.bodies))), append(c.stayOf, make([]int32, len(c.bodies)))
	}
	for first := range 2 {
		for t := range places {
			copy(c.places[t], places[t])
		}
		if c.findStays(uproot); c.push(first, true) && c.push(1-first, false) {
			return true
		}
	}
	return false
}

// push finds how late each stay may come, and then moves it no further than those before it demand.
func (c *compactor) push(axis int, spare bool) bool {
	if !c.constrain(axis, spare) {
		return false
	}
	order, rank := make([]int32, len(c.stays)), make([]int, len(c.stays))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int { return c.compare(i, j, axis) })
	for position, i := range order {
		rank[i] = position
	}
	slices.SortFunc(c.spacing, func(a, b spacing) int { return rank[a.before] - rank[b.before] })
	for _, s := range slices.Backward(c.spacing) {
		c.stays[s.before].high = min(c.stays[s.before].high, c.stays[s.after].high-s.steps)
	}
	rest := c.spacing
	for _, i := range order {
		s := &c.stays[i]
		if s.pinned {
			continue
		}
		if s.low > s.high {
			return false
		}
		steps := max(s.low, min(math.Round(c.placeOf(s).corner.on(axis)/c.step), s.high))
		c.move(s, axis, steps)
		for ; len(rest) > 0 && rest[0].before == i; rest = rest[1:] {
			c.stays[rest[0].after].low = max(c.stays[rest[0].after].low, steps+rest[0].steps)
		}
	}
	return true
}
