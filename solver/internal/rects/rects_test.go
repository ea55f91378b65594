package rects

import (
	"math"
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
)

func newWorker(seed uint64) *Worker {
	return New(model.Canonicalize(testproblem.Mixed(seed)).Problem, moves.Plain{}).NewWorker().(*Worker)
}

// recompute is the whole energy from the model's own cost, and the price of each overlap.
func (w *Worker) recompute() float64 {
	total := w.problem.Cost(w.layoutOf(w.places)).Total() / w.unit
	for _, places := range w.places {
		for a := range places {
			for b := range a {
				depth := w.depth(a, b, places)
				total += max(depth.x, 0) * max(depth.y, 0) / (w.length * w.length) * w.price * (w.weights[a] + w.weights[b])
			}
		}
	}
	return total
}

func TestDeltasEqualRecomputation(t *testing.T) {
	for seed := range uint64(30) {
		w := newWorker(seed)
		if seed%2 == 0 {
			w.dense = nil
		}
		w.Begin(&anneal.Run{Heat: 1, Random: portable.Stream(seed)})
		w.Move(1, 500)
		for i := range 100 {
			m, other := int(w.movable[i%len(w.movable)]), int(w.movable[(i+1)%len(w.movable)])
			s, before := w.chooseSpan(m), w.recompute()
			w.lift(m, s)
			present, to := w.presentEnergy(m, s), w.jump(m, s, new(dice(w.random.Uint64()>>16)))
			predicted := w.energy(m, s, to)
			if i%2 == 0 && other != m {
				otherTo := w.anywhere(other, 3*w.length)
				predicted = w.exchangeEnergy(m, other, s, to, otherTo)
				w.set(other, s, otherTo)
				w.setDown(other, s)
			}
			w.set(m, s, to)
			w.setDown(m, s)
			if got := w.recompute() - before; math.Abs(got-float64(predicted-present)) > 1e-3 {
				t.Fatalf("seed %d, move %d adds %g, not %g", seed, i, got, predicted-present)
			}
		}
	}
}

// A layout is compact along an axis if no set of machines gains by one step along it.
func TestResultsAreValidAndCompact(t *testing.T) {
	for seed := range uint64(40) {
		w := newWorker(seed)
		p, l := w.problem, w.Anneal(&anneal.Run{Heat: 1, Moves: 2000})
		if l == nil || len(p.Faults(l)) > 0 {
			t.Fatalf("seed %d: no valid layout", seed)
		}
		cost := p.Cost(l).Total()
		for set := range 1 << len(p.Machines) {
			for _, by := range []pair{{w.step, 0}, {-w.step, 0}, {0, w.step}, {0, -w.step}} {
				moved := model.NewLayout(p)
				for t := range moved.Periods {
					moved.Periods[t] = slices.Clone(l.Periods[t])
					for m := range p.Machines {
						if set>>m&1 == 1 && (p.Machines[m].At == nil) {
							moved.Periods[t][m].X += by.x
							moved.Periods[t][m].Y += by.y
						}
					}
				}
				if len(p.Faults(moved)) == 0 && p.Cost(moved).Total() < cost-1e-6 {
					t.Fatalf("seed %d: moving the set %b by %v gains", seed, set, by)
				}
			}
		}
	}
}
