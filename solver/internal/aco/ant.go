package aco

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// step is what a plan says of one machine in one period.
type step struct {
	at choice.Position
	// next is the machine that was placed after this one, or -1.
	next int16
	// atHome says that the machine stands exactly at its At, and at is only the nearest position.
	atHome bool
}

// plan is one ant's walk. Its steps go period by period, machine by machine.
type plan struct {
	steps []step
	// cost is +Inf if the ant found no free position.
	cost, handling float64
}

// opening is the first placement of a walk, which is the same question for all ants that start with one machine.
// On an empty floor many tiles tie, so it is by far the dearest. It has a chooser of its own, which keeps the scores.
type opening struct {
	chooser   choice.Chooser
	placement choice.Placement
	// The scores are those of this machine, for this version of the trails.
	machine, version int
	best             float32
}

// ant is one worker's room for walking.
type ant struct {
	_ crew.Gap
	*Colony
	chooser   choice.Chooser
	order     choice.Order
	placement choice.Placement
	opening   opening
	random    portable.Stream
	// warmedAt is the last iteration for which warm ran, and warmth only keeps its loads from being optimised away.
	warmedAt int
	warmth   uint32
	// For each machine: its centre in the problem's unit and in cells, and 1 once it stands.
	centres []point
	pulls   []choice.Pull
	stands  []uint8
	_       crew.Gap
}

func newAnt(c *Colony, chooser, opener choice.Chooser) *ant {
	n := len(c.machines)
	return &ant{
		Colony: c, chooser: chooser,
		opening:   opening{chooser: opener, machine: -1, placement: choice.Placement{Pulls: crew.Private[choice.Pull](n), Exponent: c.exponents.kernel}},
		order:     choice.Order{Placed: crew.Private[int32](n), Exponent: c.exponents.kernel},
		placement: choice.Placement{Boxes: crew.Private[choice.Box](2 * n), Pulls: crew.Private[choice.Pull](n), Exponent: c.exponents.kernel},
		centres:   crew.Private[point](n), pulls: crew.Private[choice.Pull](n), stands: crew.Private[uint8](n),
	}
}

// walk builds a plan that depends on nothing but the seed, the ant's number and the trails.
func (a *ant) walk(number int, p *plan) {
	if a.warmedAt != a.iteration && a.worthWarming() {
		a.warm()
	}
	a.random = a.seed.Fork(a.iteration).Fork(number)
	turn, n := a.iteration*a.params.Ants+number, len(a.machines)
	var handling, rearrangement float64
	var before []step
	for t := range a.periods {
		steps := p.steps[t*n:][:n]
		moves, finished := a.walkPeriod(&a.periods[t], turn, before, steps)
		if !finished {
			p.cost = math.Inf(1)
			return
		}
		handling, rearrangement, before = handling+a.handling(t), rearrangement+moves, steps
	}
	p.cost, p.handling = handling+rearrangement, handling
}

func (a *ant) walkPeriod(period *period, turn int, before, steps []step) (moves float64, finished bool) {
	a.order.Walk++
	a.order.Placed, a.order.Links = a.order.Placed[:0], period.prices.order
	a.placement.Walk, a.placement.Boxes = a.placement.Walk+1, a.placement.Boxes[:0]
	clear(a.stands)
	for _, m := range a.fixed {
		steps[m] = step{next: -1, atHome: true}
		a.stand(int(m), a.machines[m].home.centre)
	}
	last := -1
	for range a.movable {
		var m int
		if last < 0 {
			m = int(a.movable[turn%len(a.movable)])
		} else {
			m = a.chooseMachine(period.edgeTable(last))
			steps[last].next = int16(m)
		}
		previous, placed := a.previous(m, before), len(a.placement.Boxes)
		a.fenceOff(m, steps)
		chosen, stays := a.choosePlace(period, m, previous, before == nil && len(a.placement.Boxes) == 0)
		if len(a.placement.Boxes) > placed {
			a.placement.Walk, a.placement.Boxes = a.placement.Walk+1, a.placement.Boxes[:placed]
		}
		if chosen.at.Shape < 0 {
			return 0, false
		}
		if previous.at.Shape >= 0 && !stays {
			moves += a.machines[m].moveCost
		}
		steps[m], last = chosen, m
		a.placement.Boxes = append(a.placement.Boxes, a.box(m, chosen))
		a.stand(m, a.centre(m, chosen))
	}
	return moves, true
}

// fenceOff adds, for one choice, a box with a wider clearance around each machine that m must keep away from.
func (a *ant) fenceOff(m int, steps []step) {
	for _, rule := range a.machines[m].apart {
		if a.stands[rule.other] == 1 {
			box := a.box(rule.other, steps[rule.other])
			box.Clearance = rule.gap
			a.placement.Boxes = append(a.placement.Boxes, box)
		}
	}
}

// previous is where a machine stood before this period. Its position is Nowhere for a new machine.
func (s *site) previous(m int, before []step) step {
	switch home := s.machines[m].home; {
	case before != nil:
		return step{at: before[m].at, next: -1, atHome: before[m].atHome}
	case home != nil:
		return step{at: home.nearest, next: -1, atHome: true}
	}
	return step{at: choice.Nowhere, next: -1}
}

func (s *site) box(m int, at step) choice.Box {
	if at.atHome {
		return s.machines[m].home.box
	}
	return s.machines[m].shapes[at.at.Shape].At(int(at.at.X), int(at.at.Y))
}

func (s *site) centre(m int, at step) point {
	if at.atHome {
		return s.machines[m].home.centre
	}
	half := s.machines[m].halves[at.at.Shape]
	return point{float64(float64(at.at.X)*s.ruler.cell) + half.x, float64(float64(at.at.Y)*s.ruler.cell) + half.y}
}

func (s *site) inCells(centre point) choice.Pull {
	return choice.Pull{X: float32(centre.x / s.ruler.cell), Y: float32(centre.y / s.ruler.cell)}
}

func (a *ant) stand(m int, centre point) {
	a.centres[m], a.pulls[m], a.stands[m] = centre, a.inCells(centre), 1
	a.order.Placed = append(a.order.Placed, int32(m))
}

func (a *ant) handling(period int) float64 {
	sum, centres := 0.0, a.centres
	for _, f := range a.problem.Periods[period].Flows {
		from, to := centres[f.From], centres[f.To]
		sum += float64(f.Amount * (math.Abs(from.x-to.x) + math.Abs(from.y-to.y)))
	}
	return sum
}
