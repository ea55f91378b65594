package plant

import (
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// twoCells has the flows A→B and C→D. Its layouts have A and B at the left, C and D at the right, and these gaps between them.
func twoCells() (p *layout.Problem, withGaps func(left, right float64) *layout.Layout) {
	p = &layout.Problem{Floor: layout.Floor{Width: 40, Height: 20}, Distance: layout.Euclidean}
	for _, name := range []string{"A", "B", "C", "D"} {
		p.Machines = append(p.Machines, layout.Machine{Name: name, Width: 2, Height: 2})
	}
	p.Periods = []layout.Period{{Flows: []layout.Flow{{From: 0, To: 1, Amount: 1, Cost: 1}, {From: 2, To: 3, Amount: 1, Cost: 1}}}}
	return p, func(left, right float64) *layout.Layout {
		return &layout.Layout{Periods: [][]layout.Spot{{{X: 5}, {X: 5, Y: 2 + left}, {X: 30}, {X: 30, Y: 2 + right}}}}
	}
}

func TestAGraftJoinsTheGoodHalves(t *testing.T) {
	p, withGaps := twoCells()
	w := New(p, moves.Plain{}).newWorker()
	w.Begin(&anneal.Run{})
	genes := genesOf(w.floors)
	w.restore(withGaps(0, 0), genes)
	want := slices.Clone(w.floors[0].places)
	for seed := range uint64(10) {
		run := &anneal.Run{Start: withGaps(0, 9), Genes: genes, Kin: []anneal.Relative{{Layout: withGaps(7, 0), Genes: genes}}}
		w.dice = dice{Stream: portable.Stream(seed)}
		if w.restore(run.Start, genes); !w.graft(run) || !slices.Equal(w.floors[0].places, want) {
			t.Errorf("seed %d: %v, want %v", seed, w.floors[0].places, want)
		}
		// This relative has nothing to give but itself, so the start stays.
		run.Start, run.Kin[0].Layout = withGaps(0, 0), withGaps(0, 9)
		if w.restore(run.Start, genes); w.graft(run) || !slices.Equal(w.floors[0].places, want) {
			t.Errorf("seed %d: the start became %v", seed, w.floors[0].places)
		}
	}
}

func TestAValidSketchIsEstimatedAtItsCost(t *testing.T) {
	checked := 0
	eachWorker(60, func(seed uint64, w *Worker) {
		p := model.Summed(w.problem)
		p.Distance = layout.Rectilinear
		// A move that no layout can avoid is in no energy.
		for m := range p.Machines {
			p.Machines[m].MoveCost = 0
		}
		w = New(p, moves.Plain{}).newWorker()
		run := &anneal.Run{Heat: 1, Moves: 3000, Random: portable.Stream(seed)}
		if l := w.Anneal(run); l != nil {
			w.restore(l, run.Genes)
			got, want := w.estimate(w.floors[0].sketch(), 1e18)*w.unit, w.problem.Cost(l).Total()
			if checked++; got < want*0.99 || got > want*1.01+0.01*w.unit {
				t.Errorf("seed %d is estimated at %g, and costs %g", seed, got, want)
			}
		}
	})
	if checked < 30 {
		t.Errorf("only %d layouts were checked", checked)
	}
}

func TestTraitsTellAShiftOnlyWhereSomethingIsFixed(t *testing.T) {
	p, withGaps := twoCells()
	first, shifted := withGaps(0, 3), withGaps(0, 3)
	for m := range shifted.Periods[0] {
		shifted.Periods[0][m].X += 4
	}
	if e := New(p, moves.Plain{}); !slices.Equal(e.Traits(first), e.Traits(shifted)) ||
		slices.Equal(e.Traits(first), e.Traits(withGaps(3, 0))) {
		t.Errorf("on an empty floor: %v and %v", e.Traits(first), e.Traits(shifted))
	}
	p.Floor.Blocked = []layout.Rect{{Y: 18, Width: 1, Height: 1}}
	if e := New(p, moves.Plain{}); slices.Equal(e.Traits(first), e.Traits(shifted)) {
		t.Error("a pillar makes no difference")
	}
}
