package aco

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func fastest() kernels.Set { return kernels.All()[len(kernels.All())-1] }

func kernelSet(name string) kernels.Set {
	return kernels.All()[slices.IndexFunc(kernels.All(), func(s kernels.Set) bool { return s.String() == name })]
}

func withAnts(ants int) Params {
	params := Defaults(1)
	params.Ants, params.Elite = ants, float64(ants)/2
	return params
}

func start(t *testing.T, p *layout.Problem, params Params, set kernels.Set, workers int) *Colony {
	t.Helper()
	c, err := New(p, Config{Params: params, Seed: 7, Workers: workers, MaxMemory: 1 << 30, Kernels: set.Open})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func canonical(p *layout.Problem) *layout.Problem { return model.Canonicalize(p).Problem }

// plan is one ant's walk.
type plan struct {
	steps []step
	cost  float64
}

func (c *Colony) plan(task int) plan {
	p := plan{cost: c.plans.costs[task]}
	for index := range c.plans.length() {
		p.steps = append(p.steps, c.plans.stepsAt(index)[task].unpack())
	}
	return p
}

// everyPlan runs some iterations, and returns each ant's plan.
func everyPlan(t *testing.T, c *Colony, iterations int) []string {
	t.Helper()
	var plans []string
	for range iterations {
		c.Iterate(t.Context())
		for task := range c.antOf {
			if p := c.plan(task); math.IsInf(p.cost, 1) {
				plans = append(plans, "unfinished")
			} else {
				plans = append(plans, fmt.Sprint(p))
			}
		}
	}
	return plans
}

func TestEverySetAndThreadCountWalksTheSame(t *testing.T) {
	problems := []*layout.Problem{
		testproblem.Shop(9, 70, 1), testproblem.Shop(8, 27, 2), testproblem.Slots(9, 8, 1, 3), testproblem.Row(30, 4),
	}
	seeds := uint64(16)
	if testing.Short() {
		seeds = 2
	}
	for seed := range seeds {
		problems = append(problems, testproblem.Mixed(seed))
	}
	wide := testproblem.Shop(4, 140, 5)
	wide.Floor.Height, wide.Machines[0].Width, wide.Machines[0].Height = 75, 70, 37
	exponents := [][2]float64{{1, 3}, {1, 1}, {2, 6}, {1, 3}, {0.5, 2.5}, {1, 0}, {0, 2}, {1, 20}, {3, 0.3}}
	for i, p := range append(problems, wide) {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			params := withAnts(4)
			params.Delta, params.Beta = exponents[i%len(exponents)][0], exponents[i%len(exponents)][1]
			params.R0Place, params.Alpha = 0.7, 0.3
			want := everyPlan(t, start(t, canonical(p), params, kernels.All()[0], 1), 3)
			for _, set := range kernels.All()[1:] {
				for _, workers := range []int{1, 2, 7} {
					if diff := cmp.Diff(want, everyPlan(t, start(t, canonical(p), params, set, workers), 3)); diff != "" {
						t.Fatalf("%s on %d workers differs from scalar:\n%s", set, workers, diff)
					}
				}
			}
		})
	}
}

// Bounds prune the most late in a run, which scalar is too slow to reach. Blocked scores every candidate too.
func TestPruningKeepsEveryWinnerOnUnevenTrails(t *testing.T) {
	if testing.Short() {
		t.Skip("has one worker, and takes long under the race detector")
	}
	p := canonical(testproblem.Shop(20, 75, 1))
	var want []string
	for _, set := range kernels.All()[1:] {
		c := start(t, p, withAnts(20), fastest(), 1)
		everyPlan(t, c, 150)
		c.UseKernels(set.Open)
		if got := everyPlan(t, c, 3); want == nil {
			want = got
		} else if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s differs from blocked:\n%s", set, diff)
		}
	}
}

func TestLayoutsAreValidAndPricedRight(t *testing.T) {
	seeds := uint64(150)
	if testing.Short() {
		seeds = 10
	}
	for seed := range seeds {
		p := canonical(testproblem.Mixed(seed))
		c := start(t, p, withAnts(10), fastest(), 1)
		everyPlan(t, c, 3)
		best := c.Best()
		if best == nil {
			t.Fatalf("seed %d: no ant finished", seed)
		}
		if faults := p.Faults(best); len(faults) > 0 {
			t.Errorf("seed %d: %v", seed, faults)
		}
		if cost := p.Cost(best).Total(); math.Abs(cost-c.BestCost()) > 1e-6 {
			t.Errorf("seed %d: the ant priced its plan at %g, but it costs %g", seed, c.BestCost(), cost)
		}
	}
}

func TestOpenCornersAreExactlyTheValidOnes(t *testing.T) {
	for seed := range uint64(25) {
		p := testproblem.Mixed(seed)
		p.Floor.Cell = 0.3
		s := newSite(p, p.Floor.Cell)
		alone, spots := &layout.Problem{Floor: p.Floor, Periods: make([]layout.Period, 1)}, []layout.Spot{}
		for _, m := range s.fixed {
			alone.Machines, spots = append(alone.Machines, p.Machines[m]), append(spots, *p.Machines[m].At)
		}
		m := s.movable[0]
		alone.Machines = append(alone.Machines, p.Machines[m])
		for y := range s.grid.Rows {
			for x := range s.grid.Cols {
				spot := layout.Spot{X: float64(x) * 0.3, Y: float64(y) * 0.3, Rotated: s.machines[m].rotated[0]}
				valid := len(alone.Faults(&layout.Layout{Periods: [][]layout.Spot{append(spots, spot)}})) == 0
				if open := s.machines[m].kind.IsOpen(&s.grid, choice.Position{X: int32(x), Y: int32(y)}); open != valid {
					t.Fatalf("seed %d: %+v is open: %t, valid: %t", seed, spot, open, valid)
				}
			}
		}
	}
}

func TestIterationAllocatesNothing(t *testing.T) {
	for _, set := range kernels.All() {
		c, ctx := start(t, canonical(testproblem.Mixed(3)), withAnts(3), set, 1), t.Context()
		if allocations := testing.AllocsPerRun(3, func() { c.Iterate(ctx) }); allocations != 0 {
			t.Errorf("%s: %g allocations", set, allocations)
		}
	}
}

func TestOversizedGridIsRefused(t *testing.T) {
	p := testproblem.Shop(10, 1000, 1)
	p.Floor.Cell = 0.01
	_, err := New(p, Config{Params: Defaults(10), Workers: 1, MaxMemory: 2e9, Kernels: fastest().Open})
	if err == nil || !strings.Contains(err.Error(), "--max-memory") {
		t.Errorf("got %v", err)
	}
}

func TestOwnGrid(t *testing.T) {
	for _, c := range []struct{ width, want float64 }{{4.5, 1.5}, {4.2, 0.6}, {4.2001, 0.1}} {
		p := &layout.Problem{
			Floor: layout.Floor{Width: 30, Height: 20}, Periods: make([]layout.Period, 1),
			Machines: []layout.Machine{{Width: c.width, Height: 3}},
		}
		if got := chooseCell(p, func(float64) bool { return true }); got != c.want {
			t.Errorf("a machine of %g × 3 gets a cell of %g, want %g", c.width, got, c.want)
		}
	}
}

func TestTrafficCountsOnlyWhatOthersWrote(t *testing.T) {
	// Each of two machines has one tile, 8 tops and 16 edges. Each worker has one of them, and two ants.
	c := start(t, canonical(testproblem.Slots(2, 1, 1, 1)), withAnts(4), fastest(), 1)
	if alone, two := c.Traffic(1), c.Traffic(2); alone != 0 || two != 128+4*(8+16)+2*(8+8) {
		t.Errorf("%g bytes alone, and %g for each of two", alone, two)
	}
}

func TestAStepSurvivesPacking(t *testing.T) {
	for _, s := range []step{
		{next: -1}, {choice.Position{X: choice.MaxSide - 1, Y: 5, Shape: 1}, math.MaxInt16, false},
		{choice.Position{Y: choice.MaxSide - 1}, 0, true},
	} {
		if got := s.pack().unpack(); got != s {
			t.Errorf("%+v came back as %+v", s, got)
		}
	}
}
