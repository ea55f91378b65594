package slicing

import (
	"math"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/rects"
	"github.com/antfloor/antfloor/solver/layout"
)

// The schedule. The temperatures are in Slicing.unit.
const (
	hot, cold = 0.2, 0.017
	// The share of the layouts visited that should be valid.
	hotValid, coldValid = 0.2, 0.55
)

// Worker implements anneal.Worker.
type Worker struct {
	_ crew.Gap
	*Slicing
	tree, kept, best tree
	// trial is the survey of tree, and settled that of kept. They differ below the recut cuts, in the refitted leaves.
	trial, settled  survey
	recut, refitted []int16
	// fault is how far the cells are from holding their leaves, in usual sides. One costs price.
	cost, fault, price, bestCost float64
	warmth                       float64
	random                       portable.Stream
	_                            crew.Gap
}

// NewWorker implements anneal.Engine.
func (s *Slicing) NewWorker() anneal.Worker {
	n := 2 * len(s.leaves)
	return &Worker{
		Slicing: s, tree: crew.Private[node](n), kept: crew.Private[node](n), best: crew.Private[node](n),
		trial: s.newSurvey(), settled: s.newSurvey(), recut: crew.Private[int16](n), refitted: crew.Private[int16](n),
	}
}

// Anneal implements anneal.Worker. A start without genes is of no use to it.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	if run.Genes == nil {
		run.Heat = 1
	}
	w.Begin(run)
	if !run.CoolUntilValid(w, 200, 20*len(w.leaves), func() bool { return !math.IsInf(w.bestCost, 1) }) {
		return nil
	}
	copy(w.tree, w.best)
	w.measureAll()
	w.cost, w.fault, w.price = w.bestCost, 0, 1e9*w.unit
	for round := 0; round < 10+int(run.Moves/float64(len(w.leaves))/1000) && !run.Overdue(); round++ {
		w.try(0, 20*len(w.leaves))
	}
	copy(w.tree, w.best)
	w.measureAll()
	l := model.NewLayout(w.problem)
	for m := range l.Periods[0] {
		l.Periods[0][m] = w.spot(m, &w.trial.cells[m])
	}
	if run.Genes = w.best.genes(); w.spare > 0 {
		return rects.Compact(w.problem, l, run.Overdue)
	}
	return l
}

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	w.random, w.bestCost, w.price = run.Random, math.Inf(1), w.unit
	w.warmth = anneal.Temperament(&w.random, len(w.problem.Machines), 3)
	if run.Genes != nil {
		w.tree.restore(run.Genes)
	} else {
		for i, l := range w.leaves {
			w.tree[i] = node{area: w.inGrains(l.area)}
		}
		for _, i := range w.roomy {
			w.tree[i].area += w.inGrains(w.spare / float64(len(w.roomy)))
		}
		w.tree.grow(&w.random, w.problem.Floor.Width, w.problem.Floor.Height)
	}
	w.fault, w.cost = w.measureAll()
}

// Move implements anneal.Worker. It steers the price of faults, so that a share of the layouts that it visits is valid.
func (w *Worker) Move(heat float64, moves int) {
	if w.try(w.unit*w.warmth*anneal.Between(cold, hot, heat), moves) < anneal.Between(coldValid, hotValid, heat) {
		w.price = min(w.price*1.15, 1e6*w.unit)
	} else {
		w.price = max(w.price/1.15, 0.01*w.unit)
	}
}

// try returns the share of the moves after which the layout was valid.
func (w *Worker) try(temperature float64, moves int) float64 {
	// No one move gains more than this in handling, so a fault that costs more needs no look at the flows.
	mostGain, valid, tolerances := 2*w.unit, 0, anneal.SharedTolerances()
	for range moves {
		if w.fault == 0 {
			valid++
		}
		if !w.change(max(temperature, cold*w.unit)) {
			continue
		}
		fault, cost := w.measureChange()
		allowed := float64(temperature*float64(tolerances.At(w.random.Uint64()))) + float64(w.price*(w.fault-fault))
		if allowed > -mostGain {
			if cost += w.handling(); fault == 0 && cost < w.bestCost {
				w.bestCost = cost
				copy(w.best, w.tree)
			}
			if cost-w.cost <= allowed {
				w.cost, w.fault = cost, fault
				w.settle()
				continue
			}
		}
		w.undo()
	}
	return float64(valid) / float64(max(1, moves))
}
