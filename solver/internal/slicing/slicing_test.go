package slicing

import (
	"math"
	"testing"

	"github.com/antfloor/antfloor/internal/moves"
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
		w := Recognise(p, moves.Plain{}).NewWorker().(*Worker)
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

func TestMeasuringAChangeEqualsMeasuringAll(t *testing.T) {
	for seed := range uint64(4) {
		p := testproblem.Areas(20, []float64{1, 0.8}[seed%2], seed)
		p.Machines[2].Area, p.Machines[3].Area = (p.Machines[2].Area+p.Machines[3].Area)/2, (p.Machines[2].Area+p.Machines[3].Area)/2
		for pair := 0; pair < 400 && seed > 1; pair += 3 {
			if from, to := pair/20, pair%20; from != to {
				p.Periods[0].Flows = append(p.Periods[0].Flows, layout.Flow{From: from, To: to, Amount: float64(pair), Cost: 1})
			}
		}
		s := Recognise(model.Canonicalize(p).Problem, moves.Plain{})
		w, fresh := s.NewWorker().(*Worker), s.NewWorker().(*Worker)
		if w.Begin(&anneal.Run{}); seed > 1 && s.dense == nil {
			t.Fatal("the flows are not dense")
		}
		for move := range 3000 {
			if !w.change(w.unit) {
				continue
			}
			fault, cost := w.measureChange()
			cost += w.handling()
			copy(fresh.tree, w.tree)
			fresh.Slicing = new(*s)
			fresh.dense = nil
			if wantFault, wantCost := fresh.measureAll(); fault != wantFault || math.Abs(cost-wantCost) > 1e-6*wantCost {
				t.Fatalf("seed %d, move %d: %g and %g, want %g and %g", seed, move, fault, cost, wantFault, wantCost)
			}
			if move%3 == 0 {
				w.settle()
			} else {
				w.undo()
			}
		}
	}
}
