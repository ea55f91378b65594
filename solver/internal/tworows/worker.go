package tworows

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/rects"
	"github.com/antfloor/antfloor/solver/layout"
)

// The temperatures, in TwoRows.unit.
const hot, cold = 2, 0.02

// Worker implements anneal.Worker.
type Worker struct {
	_ crew.Gap
	*TwoRows
	now, trial, best *state
	// A length by which the rows overrun the floor costs price.
	cost, bestCost, price float64
	usualLength           float64
	spare                 []int32
	random                portable.Stream
	_                     crew.Gap
}

// NewWorker implements anneal.Engine.
func (r *TwoRows) NewWorker() anneal.Worker {
	n := len(r.lengths)
	w := &Worker{TwoRows: r, now: newState(n), trial: newState(n), best: newState(n), spare: crew.Private[int32](n)}
	for _, length := range r.lengths {
		w.usualLength += length / float64(n)
	}
	return w
}

// Anneal implements anneal.Worker.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	w.Begin(run)
	if !run.CoolUntilValid(w, 100, 50*len(w.lengths), func() bool { return !math.IsInf(w.bestCost, 1) }) {
		return nil
	}
	run.Genes = w.best.genes()
	return rects.Compact(w.problem, w.layoutOf(w.best), run.Overdue)
}

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	s := w.now
	w.random, w.bestCost, w.price = run.Random, math.Inf(1), w.unit/w.usualLength
	s.rows[0], s.rows[1], s.offset = s.rows[0][:0], s.rows[1][:0], 0
	if clear(s.gaps); run.Genes != nil {
		s.restore(run.Genes)
	} else {
		for m := range w.spare {
			w.spare[m] = int32(m)
		}
		if portable.Shuffle(&w.random, w.spare); run.Start != nil {
			model.SortAlong(w.spare, w.problem, run.Start, w.alongY)
		}
		var lengths [2]float64
		for _, m := range w.spare {
			row := 0
			if lengths[1] < lengths[0] {
				row = 1
			}
			s.rows[row], lengths[row] = append(s.rows[row], m), lengths[row]+w.lengths[m]
		}
	}
	w.restart(s)
	w.cost = w.handling(s)
}

func (w *Worker) overrun(s *state) float64 { return max(0, s.extent-w.room-model.Slack) }

// Move implements anneal.Worker.
func (w *Worker) Move(heat float64, moves int) {
	temperature, tolerances, valid := w.unit*anneal.Between(cold, hot, heat), anneal.SharedTolerances(), 0
	for range moves {
		if w.trial.copyFrom(w.now); w.change(w.trial) {
			cost := w.handling(w.trial)
			if cost < w.bestCost && w.overrun(w.trial) == 0 {
				w.bestCost = cost
				w.best.copyFrom(w.trial)
			}
			if cost-w.cost+float64(w.price*(w.overrun(w.trial)-w.overrun(w.now))) <=
				float64(temperature*float64(tolerances.At(w.random.Uint64()))) {
				w.now, w.trial, w.cost = w.trial, w.now, cost
			}
		}
		if w.overrun(w.now) == 0 {
			valid++
		}
	}
	if 4*valid < moves {
		w.price = min(1.3*w.price, 1e9*w.unit/w.usualLength)
	} else {
		w.price = max(w.price/1.1, w.unit/w.usualLength)
	}
}

// opposite is the index in the other row of the first machine whose centre is not before that of m.
func (s *state) opposite(row int, m int32) int {
	i, _ := slices.BinarySearchFunc(s.rows[1-row], s.centres[m], func(other int32, centre float64) int {
		if s.centres[other] < centre {
			return -1
		}
		return 1
	})
	return i
}

// change makes a random move, or says that it found none.
func (w *Worker) change(s *state) bool {
	r, row := &w.random, 0
	i := r.Below(len(w.lengths))
	if i >= len(s.rows[0]) {
		row, i = 1, i-len(s.rows[0])
	}
	own, others, m := s.rows[row], s.rows[1-row], s.rows[row][i]
	reach := []int{1, 1, 2, 2, 3, 6, 12, len(own)}[r.Below(8)]
	step := r.Below(2*reach+1) - reach
	j, k := max(0, min(i+step, len(own)-1)), max(0, min(s.opposite(row, m)+step, len(others)))
	switch kind := r.Below(32); {
	case kind < 6:
		s.rows[row] = slices.Insert(slices.Delete(own, i, i+1), j, m)
		return i != j
	case kind < 9:
		own[i], own[j], s.gaps[m], s.gaps[own[j]] = own[j], m, s.gaps[own[j]], s.gaps[m]
		return i != j
	case kind < 17:
		w.trade(s, row, i, i+1, max(0, k-1), k)
	case kind < 20:
		w.trade(s, row, i, i+1, k, k)
	case kind < 27:
		w.trade(s, row, i, min(i+1+r.Below(3), len(own)), max(0, k-1-r.Below(3)), k)
	case kind < 28:
		w.trade(s, row, i, len(own), s.opposite(row, m), len(others))
	case kind < 30:
		s.offset += float64((r.Float() - 0.5) * w.usualLength)
	case s.gaps[m] > 0 && r.Below(2) == 0:
		s.gaps[m] = 0
	case i > 0:
		s.gaps[m] = max(0, s.gaps[m]+float64((r.Float()-0.5)*w.usualLength))
	}
	return true
}

// trade exchanges a stretch of one row with one of the other. The rows keep their heads, their tails, or neither in line.
func (w *Worker) trade(s *state, row, from, to, otherFrom, otherTo int) {
	own, others := s.rows[row], s.rows[1-row]
	given, taken, longer := append(w.spare[:0], own[from:to]...), others[otherFrom:otherTo], 0.0
	for _, sign := range [...]float64{1, -1} {
		moved, left, joined := given, [2][]int32{own[:from], own[to:]}, [2][]int32{others[:otherFrom], others[otherTo:]}
		if sign < 0 {
			moved, left, joined = taken, joined, left
		}
		s.crossed += w.between(moved, left[0]) + w.between(moved, left[1]) - w.between(moved, joined[0]) - w.between(moved, joined[1])
		for _, m := range moved {
			longer, s.gaps[m] = longer+float64(sign*(w.lengths[m]+s.gaps[m])), 0
		}
	}
	s.rows[row] = slices.Replace(own, from, to, taken...)
	s.rows[1-row] = slices.Replace(others, otherFrom, otherTo, given...)
	s.offset += float64(float64((2*row-1)*w.random.Below(3)) * longer)
}
