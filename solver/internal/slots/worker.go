package slots

import (
	"math"

	"github.com/antfloor/antfloor/internal/crew"
	"github.com/antfloor/antfloor/internal/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// The temperatures, in Slots.unit.
var hot, cold = anneal.Tune("HOT", 1.5), anneal.Tune("COLD", 0.07)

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
	random         portable.Stream
	tolerances     [len(anneal.Tolerances{})]int
	_              crew.Gap
}

// NewWorker implements anneal.Engine.
func (s *Slots) NewWorker() anneal.Worker {
	w := &Worker{Slots: s}
	for t := range s.flows {
		w.tables, w.best = append(w.tables, s.newTable(t)), append(w.best, crew.Private[slot](len(s.movable)))
	}
	return w
}

// Anneal implements anneal.Worker.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	w.Begin(run)
	for heat, moves := range run.Stages(int(min(100, 5+run.Moves/5000))) {
		w.Move(heat, moves)
	}
	clear(w.tolerances[:])
	for before := math.MaxInt; w.cost < before && !run.Stopped(); {
		before = w.cost
		for i := 0; i < len(w.movable)*len(w.tables) && !run.Stopped(); i++ {
			w.sweep()
		}
	}
	w.save()
	return w.layoutOf(w.best)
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
	temperature := w.unit * anneal.Between(cold, hot, heat)
	for i, tolerance := range anneal.SharedTolerances() {
		w.tolerances[i] = int(temperature * float64(tolerance))
	}
	for moves > 0 {
		moves -= w.sweep()
	}
}

// sweep tries the next machine against all after it, over one run of periods, and counts the swaps that it priced.
func (w *Worker) sweep() int {
	a, draw := w.next, w.random.Uint64()
	if w.next++; w.next == len(w.movable) {
		w.next = 0
	}
	if len(w.tables) == 1 && !w.hasMoves {
		t := &w.tables[0]
		for b := a + 1; b < len(t.at); b++ {
			if delta := t.delta(a, b); delta < w.tolerances[(draw+uint64(b))%uint64(len(w.tolerances))] {
				w.swap(a, b, 0, 1, delta)
			}
		}
		return len(t.at) - a
	}
	first, end := anneal.PeriodRun(&w.random, len(w.tables))
	for b := a + 1; b < len(w.slots); b++ {
		if delta := w.runDelta(a, b, first, end); delta < w.tolerances[(draw+uint64(b))%uint64(len(w.tolerances))] {
			w.swap(a, b, first, end, delta)
		}
	}
	return (len(w.slots) - a) * (end - first)
}

// runDelta is what it adds if a and b take each other's slots from period first up to end.
func (w *Worker) runDelta(a, b, first, end int) int {
	other := min(b, len(w.movable))
	costA, costB := int(w.moveCosts[a]), int(w.moveCosts[other])
	pays := func(from, to slot) int {
		if from == to {
			return 0
		}
		return 1
	}
	// At each end of the run, a and b meet each other's slot in place of their own.
	crossing := func(outerA, outerB, innerA, innerB slot) int {
		return costA*(pays(outerA, innerB)-pays(outerA, innerA)) + costB*(pays(outerB, innerA)-pays(outerB, innerB))
	}
	at, delta := w.tables[first].at, 0
	if first == 0 {
		delta = crossing(w.homes[a], w.homes[other], at[a], at[b])
	} else {
		delta = crossing(w.tables[first-1].at[a], w.tables[first-1].at[b], at[a], at[b])
	}
	for t := first; t < end; t++ {
		table := &w.tables[t]
		// Inside it, each takes over the other's moves.
		delta += table.delta(a, b) + (costA-costB)*(pays(at[b], table.at[b])-pays(at[a], table.at[a]))
		at = table.at
	}
	if end < len(w.tables) {
		delta += crossing(w.tables[end].at[a], w.tables[end].at[b], at[a], at[b])
	}
	return delta
}

func (w *Worker) swap(a, b, first, end, delta int) {
	if delta > 0 {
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
