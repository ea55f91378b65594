package slicing

import (
	"math"
	"testing"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func TestMovesKeepATreeWhoseCostIsTheLayouts(t *testing.T) {
	for seed := range uint64(12) {
		p := testproblem.Areas(9, []float64{1, 0.9, 0.7}[seed%3], seed)
		if seed%3 == 2 {
			p.Machines[0] = layout.Machine{Name: "Press", Width: 3, Height: 2}
			p.Machines[1].At, p.Machines[1].Fixed = &layout.Spot{Width: 2, Height: 3}, true
			p.Apart = []layout.Apart{{A: 2, B: 3, Gap: 2}}
		}
		p = model.Canonicalize(p).Problem
		w := Recognise(p).NewWorker().(*Worker)
		run := &anneal.Run{Heat: 1, Moves: 20_000}
		l := w.Anneal(run)
		if l == nil || len(p.Faults(l)) > 0 {
			t.Fatalf("seed %d: %v", seed, l)
		}
		// Sliding the machines together can only gain, and on a full floor there is no room for it.
		if cost := p.Cost(l).Total(); cost > w.bestCost+1e-4 || w.spare == 0 && math.Abs(cost-w.bestCost) > 1e-4 {
			t.Errorf("seed %d: %g, but the layout costs %g", seed, w.bestCost, cost)
		}
		want := w.bestCost
		if w.Begin(run); math.Abs(w.cost-want) > 1e-6 {
			t.Errorf("seed %d: the genes give %g, want %g", seed, w.cost, want)
		}
	}
}
