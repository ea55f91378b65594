package aco

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
)

const mostLanes = 16

// lanesFor is the ants that walk side by side. Each has a bit a cell for each slot, and three more. They should all
// stay in a level 2 cache.
func lanesFor(cells float64, slots int) int {
	const cacheBits = 8 * 256 << 10
	return int(max(1, min(mostLanes, cacheBits/cells/float64(slots+3))))
}

// walker is one worker's room for walking. Its ants go in step, so the kernels get their questions together.
type walker struct {
	_ crew.Gap
	*Colony
	chooser    choice.Chooser
	ants       []ant
	orders     []choice.Order
	placements []choice.Placement
	opening    opening
	_          crew.Gap
}

// opening is the first placement of a walk, which is the same question for all ants that start with one machine.
// On an empty floor many tiles tie, so it is by far the dearest. It has a chooser of its own, which keeps the scores.
type opening struct {
	chooser  choice.Chooser
	question [1]choice.Placement
	// The scores are those of this machine, for this version of the trails.
	machine, version int
}

func newWalker(c *Colony, chooser, opener choice.Chooser) *walker {
	n, lanes, exponent := len(c.machines), chooser.Lanes(), c.exponents.kernel
	w := &walker{
		Colony: c, chooser: chooser, ants: crew.Private[ant](lanes),
		orders: crew.Private[choice.Order](lanes), placements: crew.Private[choice.Placement](lanes),
	}
	plans := crew.PrivateRows[step](lanes, c.plans.length())
	centres := crew.PrivateRows[point](lanes, n)
	placed := crew.PrivateRows[int32](lanes, n)
	boxes, pulls := crew.PrivateRows[choice.Box](lanes+1, 2*n), crew.PrivateRows[choice.Pull](2*lanes+1, n)
	standing := crew.PrivateRows[uint64](lanes, wordsFor(n))
	for i := range w.ants {
		w.orders[i] = choice.Order{Placed: placed[i], Exponent: exponent}
		w.placements[i] = choice.Placement{Boxes: boxes[i], Pulls: pulls[2*i], Exponent: exponent}
		w.ants[i] = ant{
			plan: plans[i], standing: standing[i], centres: centres[i],
			pulls: pulls[2*i+1], order: &w.orders[i], placement: &w.placements[i],
		}
	}
	w.opening = opening{chooser: opener, machine: -1, question: [1]choice.Placement{{Boxes: boxes[lanes], Pulls: pulls[2*lanes]}}}
	return w
}

// walk builds the plans of some tasks, at most one for each lane.
func (w *walker) walk(first, end int) {
	ants, random := w.ants[:end-first], w.seed.Fork(w.iteration)
	for i := range ants {
		a, number := &ants[i], w.antOf[first+i]
		a.random, a.handling, a.moves, a.isStuck = random.Fork(number), 0, 0, false
		if len(w.movable) > 0 {
			a.first = int(w.movable[(w.iteration*w.params.Ants+number)%len(w.movable)])
		}
	}
	for t := range w.periods {
		w.walkPeriod(ants, t)
	}
	w.publish(ants, first)
}

func (w *walker) walkPeriod(ants []ant, t int) {
	site, period := w.site, &w.periods[t]
	for i := range ants {
		ants[i].startPeriod(site, t, period)
	}
	for turn := 0; turn < len(site.movable) && !allStuck(ants); turn++ {
		if turn == len(site.movable)-1 && turn > 0 {
			for i := range ants {
				ants[i].goOnTo(ants[i].unplaced)
			}
		} else if turn > 0 {
			w.chooseMachines(ants, period)
		}
		for i := range ants {
			ants[i].ask(site, period)
		}
		if t == 0 && turn == 0 {
			w.open(ants, period)
			continue
		}
		w.chooser.ScorePlaces(w.placements[:len(ants)])
		for i := range ants {
			w.choosePlace(&ants[i], period, w.chooser, i)
		}
	}
	for i := range ants {
		ants[i].addHandling(site.problem.Periods[t].Flows)
	}
}

func allStuck(ants []ant) bool {
	for i := range ants {
		if !ants[i].isStuck {
			return false
		}
	}
	return true
}

func (w *walker) open(ants []ant, period *period) {
	o, q := &w.opening, &w.opening.question[0]
	for i := range ants {
		a := &ants[i]
		if o.machine != a.machine || o.version != w.version {
			walk, boxes, pulls := q.Walk+1, append(q.Boxes[:0], a.placement.Boxes...), append(q.Pulls[:0], a.placement.Pulls...)
			*q = *a.placement
			q.Walk, q.Boxes, q.Pulls, o.machine, o.version = walk, boxes, pulls, a.machine, w.version
			o.chooser.ScorePlaces(o.question[:])
		}
		a.placement.Best = q.Best
		w.choosePlace(a, period, o.chooser, 0)
	}
}

// publish goes ant by ant, so the first one's steps claim all the cache lines. Other cores give up many as quickly as one.
func (w *walker) publish(ants []ant, first int) {
	steps, stride := w.plans.steps, w.plans.stride
	for i := range ants {
		a := &ants[i]
		for index := range a.plan {
			steps[index*stride+first+i] = a.plan[index].pack()
		}
		cost := a.handling + a.moves
		if a.isStuck {
			cost = math.Inf(1)
		}
		w.plans.costs[first+i], w.plans.handling[first+i], w.shares[first+i] = cost, a.handling, w.shareOf(cost, 1)
		if cost < w.bestCost || w.u == 0 {
			w.hasNews.Store(true)
		}
	}
}
