package solver

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

// solve relies on Solve's own check that the layout has no faults.
func solve(t *testing.T, p *layout.Problem, options Options) *Result {
	t.Helper()
	result, err := Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func ofEachKind() []*layout.Problem {
	return []*layout.Problem{
		testproblem.Shop(10, 40, 1), testproblem.Slots(4, 3, 1, 2),
		testproblem.Slots(3, 3, 3, 3), testproblem.Row(12, 4), testproblem.Mixed(5),
		testproblem.Areas(7, 1, 1), testproblem.Areas(7, 0.8, 2), testproblem.TwoRows(8, 2, 1), ruled(),
	}
}

func TestIterationsGiveOneAnswerAtAnyThreadCount(t *testing.T) {
	for i, p := range ofEachKind() {
		for _, method := range []Method{Auto, Anneal} {
			want := solve(t, p, Options{Method: method, Seed: 3, Iterations: 4, Threads: 1}).Layout
			for _, threads := range []int{2, 7} {
				diff := cmp.Diff(want, solve(t, p, Options{Method: method, Seed: 3, Iterations: 4, Threads: threads}).Layout)
				if diff != "" {
					t.Errorf("problem %d, %s on %d threads:\n%s", i, method, threads, diff)
				}
			}
		}
	}
}

func TestNamesAndOrderDoNotMatter(t *testing.T) {
	for i, p := range ofEachKind() {
		n := len(p.Machines)
		reversed := &layout.Problem{Floor: p.Floor, Machines: slices.Clone(p.Machines)}
		slices.Reverse(reversed.Machines)
		for m := range reversed.Machines {
			reversed.Machines[m].Name = p.Machines[m].Name
		}
		for _, rule := range p.Apart {
			reversed.Apart = append(reversed.Apart, layout.Apart{A: n - 1 - rule.A, B: n - 1 - rule.B, Gap: rule.Gap})
		}
		for _, period := range p.Periods {
			var flows []layout.Flow
			for _, f := range slices.Backward(period.Flows) {
				flows = append(flows, layout.Flow{From: n - 1 - f.To, To: n - 1 - f.From, Amount: f.Amount, Cost: f.Cost})
			}
			reversed.Periods = append(reversed.Periods, layout.Period{Flows: flows})
		}
		want, got := solve(t, p, Options{Iterations: 3}).Layout.Periods[0], solve(t, reversed, Options{Iterations: 3}).Layout.Periods[0]
		if slices.Reverse(got); !slices.Equal(got, want) {
			t.Errorf("problem %d: got %v, want %v", i, got, want)
		}
	}
}

func TestNeverWorseThanAValidStart(t *testing.T) {
	for i, p := range ofEachKind() {
		good := solve(t, p, Options{Iterations: 30})
		if got := solve(t, p, Options{Seed: 9, Time: time.Nanosecond, Start: good.Layout}); got.Cost.Total() > good.Cost.Total()+1e-9 {
			t.Errorf("problem %d: %v from a start of %v", i, got.Cost, good.Cost)
		}
	}
}

func TestAStartWithOverlapsEndsValid(t *testing.T) {
	for seed := range uint64(40) {
		p := testproblem.Mixed(seed)
		heap := &layout.Layout{Periods: slices.Repeat([][]layout.Spot{make([]layout.Spot, len(p.Machines))}, len(p.Periods))}
		if faults := p.Faults(solve(t, p, Options{Method: Anneal, Iterations: 1, Start: heap}).Layout); len(faults) > 0 {
			t.Errorf("seed %d: %v", seed, faults)
		}
	}
}

func TestTightFloors(t *testing.T) {
	shop, area := testproblem.Shop(20, 1, 1), 0.0
	for _, m := range shop.Machines {
		area += m.Width * m.Height
	}
	shop.Floor.Width = math.Floor(math.Sqrt(area / 0.9))
	shop.Floor.Height = math.Ceil(area / 0.9 / shop.Floor.Width)
	// With move costs over two periods, this full row is not for the fast path.
	row := testproblem.Row(12, 1)
	testproblem.AddFlows(row, 1, 0.5, new(portable.Stream))
	for m := range row.Machines {
		row.Machines[m].MoveCost = 30
	}
	for _, p := range []*layout.Problem{shop, row} {
		if history := solve(t, p, Options{Iterations: 20}).History; len(history) < 2 {
			t.Errorf("annealing never beat the shelves: %v", history)
		}
	}
}

func TestAnInterruptedSearchReturnsItsBest(t *testing.T) {
	for _, method := range []Method{Auto, ACO} {
		ctx, interrupt := context.WithCancel(t.Context())
		result, err := Solve(ctx, testproblem.Shop(12, 60, 1), Options{
			Method: method, Time: time.Hour, Progress: func(Progress) { interrupt() },
		})
		if err != nil || !result.Interrupted {
			t.Errorf("%s: %+v, %v", method, result, err)
		}
	}
}
