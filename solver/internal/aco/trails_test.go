package aco

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

// On a 5 × 1 floor, with τ0 = 2, α = 1/2, U = 12 and e = 1/2, a trail becomes min(2, 1 + Δ/2).
// One ant puts A (2 long) at 0 and then B at 2, for a cost of 12. It deposits 1, and 1/2 more as the best.
// The other puts B at 4 and then A at 1, for a cost of 16. It deposits 3/4. Edges get a third of that.
func TestUpdateMatchesAWorkedCase(t *testing.T) {
	p := &layout.Problem{
		Floor:    layout.Floor{Width: 5, Height: 1, Cell: 1},
		Machines: []layout.Machine{{Name: "A", Width: 2, Height: 1, NoRotate: true}, {Name: "B", Width: 1, Height: 1}},
		Periods:  make([]layout.Period, 1),
	}
	want := [][]float32{
		{1.75, 2, 1.375, 1, 1}, // A; its second cell is capped, from 2.125
		{1, 1, 1.75, 1, 1.375}, // B
		{1, 1.25},              // edges from A
		{1.125, 1},             // edges from B
	}
	for _, set := range kernels.All() {
		c := start(t, p, Params{Delta: 1, Beta: 3, Tau0: 2, Alpha: 0.5, Ants: 2, Elite: 0.5, U: 12}, set, 1)
		for task, p := range []plan{
			{cost: 12, steps: []step{{at: choice.Position{X: 0}, next: 1}, {at: choice.Position{X: 2}, next: -1}}},
			{cost: 16, steps: []step{{at: choice.Position{X: 1}, next: -1}, {at: choice.Position{X: 4}, next: 0}}},
		} {
			c.plans.costs[task], c.plans.stepsAt(0)[task], c.plans.stepsAt(1)[task] = p.cost, p.steps[0].pack(), p.steps[1].pack()
		}
		c.hasNews.Store(true)
		c.Tally()
		c.UpdateTrails()
		got := [][]float32{c.Trail(0, 0)[0], c.Trail(0, 1)[0], c.periods[0].edgeRow(0)[:2], c.periods[0].edgeRow(1)[:2]}
		for _, row := range got {
			for i := range row {
				row[i] *= 2
			}
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Errorf("%s:\n%s", set, diff)
		}
	}
}

func TestEvaporatedTrailsStillGiveAChoice(t *testing.T) {
	p := canonical(testproblem.Slots(2, 2, 1, 1))
	for _, set := range kernels.All() {
		params := withAnts(20)
		params.Beta, params.R0Place = choice.MaxPower, 0.5
		c := start(t, p, params, set, 1)
		for range 100_000 {
			c.UpdateTrails()
		}
		if got := c.Trail(0, 0)[0][0]; got != choice.MinTrail {
			t.Errorf("%s: the trail is %g, want its floor", set, got)
		}
		c.Iterate(t.Context())
		for _, cost := range c.plans.costs {
			if math.IsInf(cost, 1) {
				t.Fatalf("%s: an ant found no position", set)
			}
		}
		if faults := p.Faults(c.Best()); len(faults) > 0 {
			t.Errorf("%s: %v", set, faults)
		}
	}
}
