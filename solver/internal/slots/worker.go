package slots

import (
	"math"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// The temperatures, in Slots.unit.
const hot, cold = 1.1, 0.08

// The temperatures in Slots.barrier, where there is one. Such a layout finds its order only just above freezing.
const melting, freezing = 0.53, 0.32

// Worker implements anneal.Worker.
type Worker struct {
	_ crew.Gap
	*Slots
	tables []table
	best   [][]slot
	// cost counts from the run's start. unsaved says that the present permutations are the best.
	cost, bestCost int
	unsaved        bool
	next           int
	warmth         float64
	random         portable.Stream
	tolerances     tolerances
	swaps          int
	// helper works on the evened problem.
	helper *Worker
	_      crew.Gap
}

type tolerances [len(anneal.Tolerances{})]int

func (t *tolerances) at(draw uint64, b int) int { return t[(draw+uint64(b))%uint64(len(t))] }

// NewWorker implements anneal.Engine.
func (s *Slots) NewWorker() anneal.Worker { return s.newWorker() }

func (s *Slots) newWorker() *Worker {
	w := &Worker{Slots: s}
	for t := range s.flows {
		w.tables, w.best = append(w.tables, s.newTable(t)), append(w.best, crew.Private[slot](len(s.movable)))
	}
	return w
}

// Anneal implements anneal.Worker.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	w.Begin(run)
	if e := w.evenedFor(run); e != nil {
		w.set(e, run)
	} else {
		for heat, moves := range run.Stages(int(min(100, 5+run.Moves/5000))) {
			w.Move(heat, moves)
		}
	}
	w.descend(run.Stopped)
	w.save()
	return w.layoutOf(w.best)
}

func (w *Worker) descend(stopped func() bool) {
	clear(w.tolerances[:])
	for before := math.MaxInt; w.cost < before && !stopped(); {
		before = w.cost
		for i := 0; i < len(w.movable)*len(w.tables) && !stopped(); i++ {
			w.sweep()
		}
	}
}

func (w *Worker) layoutOf(periods [][]slot) *layout.Layout {
	l := model.NewLayout(w.problem)
	for t, spots := range l.Periods {
		for i, m := range w.problem.Machines {
			if m.Fixed {
				spots[i] = *m.At
			}
		}
		for i, m := range w.movable {
			spots[m] = w.spot(i, periods[t][i])
		}
	}
	return l
}

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	w.random, w.cost, w.bestCost, w.unsaved, w.next = run.Random, 0, 0, true, 0
	w.warmth = anneal.Temperament(&w.random, len(w.movable), 30)
	for t := range w.tables {
		switch at := w.tables[t].at; {
		case run.Start != nil:
			w.seat(at, run.Start.Periods[t])
		case t > 0:
			copy(at, w.tables[0].at)
		default:
			copy(at, w.slots)
			portable.Shuffle(&w.random, at)
		}
		w.tables[t].refill(w.anchored[t])
	}
}

// seat gives each machine the nearest slot that is still free.
func (w *Worker) seat(at []slot, spots []layout.Spot) {
	taken := make([]bool, len(w.slots))
	for i, m := range w.movable {
		nearest := w.nearest(spots[m], taken)
		at[i], taken[nearest] = w.slots[nearest], true
	}
	vacancies := at[len(w.movable):len(w.movable)]
	for i, s := range w.slots {
		if !taken[i] {
			vacancies = append(vacancies, s)
		}
	}
}

// Move implements anneal.Worker.
func (w *Worker) Move(heat float64, moves int) {
	temperature := w.unit * w.warmth * anneal.Between(cold/w.warmth, hot, heat)
	if w.barrier > 0 {
		temperature = w.barrier * anneal.Between(freezing, melting*w.warmth, heat)
	}
	w.moveAt(temperature, moves)
}

// moveAt returns the share of the swaps that it made.
func (w *Worker) moveAt(temperature float64, moves int) float64 {
	for i, tolerance := range anneal.SharedTolerances() {
		w.tolerances[i] = int(temperature * float64(tolerance))
	}
	priced := 0
	for w.swaps = 0; priced < moves; {
		priced += w.sweep()
	}
	return float64(w.swaps) / float64(max(1, priced))
}

// sweep tries the next machine against all after it, over one run of periods, and counts the swaps that it priced.
func (w *Worker) sweep() int {
	a, draw := w.next, w.random.Uint64()
	if w.next++; w.next == len(w.movable) {
		w.next = 0
	}
	if len(w.tables) == 1 && !w.hasMoves {
		t := &w.tables[0]
		for b, delta := t.nextSwap(a, a+1, &w.tolerances, draw); b > 0; b, delta = t.nextSwap(a, b+1, &w.tolerances, draw) {
			w.swap(a, b, 0, 1, delta)
		}
		return len(t.at) - a
	}
	// Mostly each pair gets the run of periods that suits it best. A random run keeps every plan within reach.
	from, upTo, priceAll := 0, len(w.tables), w.random.Float() < bestRunShare
	if !priceAll {
		from, upTo = anneal.PeriodRun(&w.random, len(w.tables))
	}
	for b := a + 1; b < len(w.slots); b++ {
		if delta, first, end := w.bestRun(a, b, from, upTo, priceAll); delta < w.tolerances.at(draw, b) {
			w.swap(a, b, first, end, delta)
		}
	}
	return (len(w.slots) - a) * (upTo - from)
}

const bestRunShare = 0.9

// bestRun is what it adds if a and b take each other's slots in the periods from..upTo or, if within is set,
// in the run among those where that adds the least. That is Kadane's scan for the least sum.
func (w *Worker) bestRun(a, b, from, upTo int, within bool) (delta, first, end int) {
	other := min(b, len(w.movable))
	costA, costB := int(w.moveCosts[a]), int(w.moveCosts[other])
	beforeA, beforeB := w.homes[a], w.homes[other]
	if from > 0 {
		beforeA, beforeB = w.tables[from-1].at[a], w.tables[from-1].at[b]
	}
	// sum is the least that a run adds which reaches up to t, and opened is where that run starts.
	delta, sum, opened := math.MaxInt, 0, from
	for t := from; ; t++ {
		if t == len(w.tables) {
			if sum < delta {
				return sum, opened, t
			}
			return delta, first, end
		}
		table := &w.tables[t]
		atA, atB := table.at[a], table.at[b]
		// At an end of a run, each meets the other's slot in place of its own. Inside, each makes the other's moves.
		ownA, ownB, crossA, crossB := differ(beforeA, atA), differ(beforeB, atB), differ(beforeA, atB), differ(beforeB, atA)
		closing := costA*(crossB-ownA) + costB*(crossA-ownB)
		if t > from && (within || t == upTo) && sum+closing < delta {
			delta, first, end = sum+closing, opened, t
		}
		if t == upTo {
			return delta, first, end
		}
		sum += (costA - costB) * (ownB - ownA)
		if opening := costA*(crossA-ownA) + costB*(crossB-ownB); t == from || within && opening < sum {
			sum, opened = opening, t
		}
		sum += table.delta(a, b)
		beforeA, beforeB = atA, atB
	}
}

func differ(a, b slot) int {
	if (a.col^b.col)|(a.row^b.row) == 0 {
		return 0
	}
	return 1
}

func (w *Worker) swap(a, b, first, end, delta int) {
	if w.swaps++; delta > 0 {
		w.save()
	}
	for t := first; t < end; t++ {
		w.tables[t].swap(a, b)
	}
	if w.cost += delta; w.cost < w.bestCost {
		w.bestCost, w.unsaved = w.cost, true
	}
}

func (w *Worker) save() {
	for t := 0; w.unsaved && t < len(w.tables); t++ {
		copy(w.best[t], w.tables[t].at)
	}
	w.unsaved = false
}
