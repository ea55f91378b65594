package tworows

import (
	"math"
	"testing"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
)

func TestTheRunningCostIsTheLayouts(t *testing.T) {
	for seed := range uint64(10) {
		p := model.Canonicalize(testproblem.TwoRows(12, float64(seed%3), seed)).Problem
		r := Recognise(p)
		if r == nil || !r.IsExact() {
			t.Fatalf("seed %d is not recognised", seed)
		}
		w := r.NewWorker().(*Worker)
		w.Begin(&anneal.Run{})
		w.Move(0.7, 3000)
		if l := r.layoutOf(w.best); math.Abs(p.Cost(l).Total()-w.bestCost) > 1e-4 || len(p.Faults(l)) > 0 {
			t.Errorf("seed %d: %g, but the layout costs %g: %v", seed, w.bestCost, p.Cost(l).Total(), p.Faults(l))
		}
	}
}

func TestRoomForAThirdRowIsNotTwoRows(t *testing.T) {
	p := testproblem.TwoRows(8, 0, 1)
	if p.Floor.Height = 9; Recognise(p) != nil {
		t.Error("it is recognised")
	}
}
