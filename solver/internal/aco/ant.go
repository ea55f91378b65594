package aco

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// ant is a walk in progress. Its plan depends on nothing but the seed, its number and the trails.
type ant struct {
	random portable.Stream
	// first is the machine that it starts each period with, and machine the one that it is placing.
	first, machine int
	// unplaced sums the machines that it has yet to choose. At the last turn that is the one left.
	unplaced int
	// previous is where that stood before this period. Its position is Nowhere for a new machine.
	previous step
	// placed counts the boxes in the placement that are machines, and not fences.
	placed int

	// The plan has all periods, steps this one, and before the last one or nil.
	plan, steps, before []step
	handling, moves     float64
	// isStuck says that some machine found no free position. The ant keeps step with the others, to no end.
	isStuck bool

	// For each machine that stands: its centre in the problem's unit, and in cells.
	standing bitset
	centres  []point
	pulls    []choice.Pull

	order     *choice.Order
	placement *choice.Placement
}

func (a *ant) startPeriod(s *site, t int, period *period) {
	n := len(s.machines)
	if a.before, a.steps = nil, a.plan[t*n:][:n]; t > 0 {
		a.before = a.plan[(t-1)*n:][:n]
	}
	a.order.Walk++
	a.order.Placed, a.order.Links, a.order.Dense = a.order.Placed[:0], period.prices.order, period.prices.dense
	a.placement.Walk, a.placement.Boxes = a.placement.Walk+1, a.placement.Boxes[:0]
	a.machine, a.unplaced = a.first, n*(n-1)/2-a.first
	clear(a.standing)
	for _, m := range s.fixed {
		a.steps[m], a.unplaced = step{next: -1, atHome: true}, a.unplaced-int(m)
		a.stand(int(m), s.machines[m].home.centre, s.machines[m].home.pull)
	}
}

func (a *ant) goOnTo(m int) {
	a.steps[a.machine].next, a.machine, a.unplaced = int16(m), m, a.unplaced-m
}

func (a *ant) stand(m int, centre point, pull choice.Pull) {
	a.centres[m], a.pulls[m] = centre, pull
	a.standing.set(m)
	a.order.Placed = append(a.order.Placed, int32(m))
}

// ask fills in the question of where the machine goes.
func (a *ant) ask(s *site, period *period) {
	m, q := a.machine, a.placement
	entry := &s.machines[m]
	q.Kind, q.Table = entry.kind, &period.trails[m].Table
	q.Base, q.Stay, a.previous.at = period.prices.stay[m], choice.Nowhere, choice.Nowhere
	if a.before != nil || entry.home != nil {
		a.recall(entry, period)
	}
	pulls, count, flows, scale := q.Pulls[:cap(q.Pulls)], 0, period.prices.dense[m*period.edgeStride:], period.prices.place[m]
	for i, linked := range period.prices.linked[m] {
		for linked &= a.standing[i]; linked != 0; linked &= linked - 1 {
			other := 64*i + bits.TrailingZeros64(linked)
			pull := &pulls[count]
			pull.X, pull.Y, pull.Weight = a.pulls[other].X, a.pulls[other].Y, float32(float64(flows[other])*scale)
			count++
		}
	}
	q.Pulls, a.placed = pulls[:count], len(q.Boxes)
	for _, rule := range entry.apart {
		a.fenceOff(s, rule)
	}
}

// recall makes leaving the machine's previous place a move.
func (a *ant) recall(entry *machine, period *period) {
	if a.before != nil {
		a.previous = step{at: a.before[a.machine].at, next: -1, atHome: a.before[a.machine].atHome}
	} else {
		a.previous = step{at: entry.home.nearest, next: -1, atHome: true}
	}
	if a.placement.Base = period.prices.move[a.machine]; !a.previous.atHome || entry.home.onGrid {
		a.placement.Stay = a.previous.at
	}
}

// fenceOff adds, for one choice, a box with a wider clearance around a machine to keep away from.
func (a *ant) fenceOff(s *site, rule apart) {
	if a.standing.has(rule.other) {
		box := s.machines[rule.other].box(a.steps[rule.other])
		box.Clearance = rule.gap
		a.placement.Boxes = append(a.placement.Boxes, box)
	}
}

// place puts the machine down.
func (a *ant) place(s *site, chosen step) {
	m, q := a.machine, a.placement
	entry := &s.machines[m]
	if len(q.Boxes) > a.placed {
		q.Walk++
	}
	a.steps[m], q.Boxes = chosen, q.Boxes[:a.placed+1]
	if chosen.atHome {
		q.Boxes[a.placed] = entry.home.box
		a.stand(m, entry.home.centre, entry.home.pull)
		return
	}
	at := chosen.at
	shape, half := &entry.kind.Shapes[at.Shape], entry.halves[at.Shape&1]
	q.Boxes[a.placed].Put(shape, at)
	a.stand(m, point{float64(float64(at.X)*s.ruler.cell) + half.x, float64(float64(at.Y)*s.ruler.cell) + half.y}, shape.Centre(at))
}

func (a *ant) addHandling(flows []layout.Flow) {
	sum, centres := 0.0, a.centres
	for i := range flows {
		f := &flows[i]
		from, to := &centres[f.From], &centres[f.To]
		sum += float64(f.Amount * (math.Abs(from.x-to.x) + math.Abs(from.y-to.y)))
	}
	a.handling += sum
}
