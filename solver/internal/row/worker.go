package row

import (
	"cmp"
	"math"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// The temperatures, in Row.unit.
const hot, cold = 10, 0.1

// Worker implements anneal.Worker.
type Worker struct {
	_ crew.Gap
	*Row
	order, best []int
	// lean is each machine's flow with those after it, less its flow with those before it.
	lean []float64
	// cost counts from the run's start.
	cost, bestCost float64
	random         portable.Stream
	tolerances     *anneal.Tolerances
	_              crew.Gap
}

// NewWorker implements anneal.Engine.
func (r *Row) NewWorker() anneal.Worker {
	n := len(r.lengths)
	return &Worker{
		Row: r, order: crew.Private[int](n), best: crew.Private[int](n),
		lean: crew.Private[float64](n), tolerances: anneal.SharedTolerances(),
	}
}

// Anneal implements anneal.Worker.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	w.Begin(run)
	for heat, moves := range run.Stages(100) {
		w.Move(heat, moves)
	}
	for before := math.Inf(1); w.cost < before-1e-9*w.unit && !run.Stopped(); {
		before = w.cost
		for i := range w.order {
			w.reinsert(i, 0)
		}
	}
	return w.layoutOf(w.best)
}

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	w.random, w.cost, w.bestCost = run.Random, 0, 0
	for i := range w.order {
		w.order[i] = i
	}
	if run.Start != nil {
		model.SortAlong(w.order, w.problem, run.Start, w.alongY)
	} else {
		portable.Shuffle(&w.random, w.order)
	}
	copy(w.best, w.order)
	clear(w.lean)
	for i, a := range w.order {
		for _, b := range w.order[i+1:] {
			w.lean[a] += w.flows[a][b]
			w.lean[b] -= w.flows[a][b]
		}
	}
}

// Move implements anneal.Worker.
func (w *Worker) Move(heat float64, moves int) {
	temperature := w.unit * anneal.Between(cold, hot, heat)
	for ; moves > 0; moves -= len(w.order) {
		w.reinsert(w.random.Below(len(w.order)), temperature)
	}
}

// reinsert prices every position of one machine, by passing its neighbours one by one, and takes the best after
// each has been given its tolerance.
func (w *Worker) reinsert(from int, temperature float64) {
	a, draw := w.order[from], w.random.Uint64()
	flows, length := w.flows[a], w.lengths[a]
	to, change, least := from, 0.0, -float64(temperature*float64(w.tolerances.At(draw)))
	for _, way := range [...]int{1, -1} {
		sign := float64(way)
		lean, delta := float64(sign*w.lean[a]), 0.0
		for i := from + way; uint(i) < uint(len(w.order)); i += way {
			// a moves ahead by b's length, and b back by a's. Their own distance stays.
			b := w.order[i]
			delta += float64(length*(float64(sign*w.lean[b])+flows[b])) - float64(w.lengths[b]*(lean-flows[b]))
			lean -= flows[b] + flows[b]
			draw++
			if felt := delta - float64(temperature*float64(w.tolerances.At(draw))); felt < least {
				to, change, least = i, delta, felt
			}
		}
	}
	w.insert(from, to)
	if w.cost += change; w.cost < w.bestCost {
		w.bestCost = w.cost
		copy(w.best, w.order)
	}
}

func (w *Worker) insert(from, to int) {
	a, way := w.order[from], cmp.Compare(to, from)
	for i := from; i != to; i += way {
		b := w.order[i+way]
		turned := float64(float64(2*way) * w.flows[a][b])
		w.order[i], w.lean[a], w.lean[b] = b, w.lean[a]-turned, w.lean[b]+turned
	}
	w.order[to] = a
}
