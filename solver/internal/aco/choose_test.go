package aco

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/layout"
)

const draws = 12_000

// requireShares is a chi-squared test, at 0.1%, that outcome comes up in proportion to weights.
func requireShares(t *testing.T, p *layout.Problem, params Params, weights []float64, outcome func(plan) int) {
	t.Helper()
	for _, set := range kernels.All() {
		c, counts := start(t, p, params, set, 1), make([]float64, len(weights))
		for ant := range draws {
			// Every ant starts with the first machine that is not fixed.
			c.antOf[0] = ant * len(c.movable)
			c.Walk(0, 0, 1)
			counts[outcome(c.plan(0))]++
		}
		var sum, chi2, classes float64
		for _, weight := range weights {
			sum += weight
		}
		for i, weight := range weights {
			if expected := draws * weight / sum; expected > 0 {
				chi2, classes = chi2+(counts[i]-expected)*(counts[i]-expected)/expected, classes+1
			} else if counts[i] > 0 {
				t.Errorf("%s: outcome %d came up, but cannot win", set, i)
			}
		}
		if chance := (distuv.ChiSquared{K: classes - 1}).Survival(chi2); chance < 0.001 {
			t.Errorf("%s: counts %v do not fit weights %v (p = %g)", set, counts, weights, chance)
		}
	}
}

func unit(name string) layout.Machine { return layout.Machine{Name: name, Width: 1, Height: 1} }

func TestTiesForPlaceAreUniform(t *testing.T) {
	p := &layout.Problem{
		Floor: layout.Floor{Width: 10, Height: 9, Cell: 1}, Machines: []layout.Machine{unit("A")}, Periods: make([]layout.Period, 1),
	}
	// Staying is free, so it is one tie among the rest.
	p.Machines[0].At = &layout.Spot{X: 3, Y: 2}
	params := withAnts(1)
	params.R0Place = 1
	requireShares(t, p, params, slices.Repeat([]float64{1}, 90), func(p plan) int { return int(p.steps[0].at.Y*10 + p.steps[0].at.X) })
}

func TestRouletteForPlaceIsProportional(t *testing.T) {
	const length, home, moveCost = 12, 6, 0.75
	p := &layout.Problem{
		Floor: layout.Floor{Width: length, Height: 1, Cell: 1}, Machines: []layout.Machine{unit("post"), unit("A")},
		Periods: []layout.Period{{Flows: []layout.Flow{{From: 0, To: 1, Amount: 0.25, Cost: 1}}}},
	}
	p.Machines[0].At, p.Machines[0].Fixed = &layout.Spot{}, true
	p.Machines[1].At, p.Machines[1].MoveCost = &layout.Spot{X: home}, moveCost
	for _, beta := range []float64{3, 1.5, 0} {
		weights := make([]float64, length)
		for x := 1; x < length; x++ {
			weights[x] = math.Pow(1+0.25*float64(x)+moveCost, -beta)
		}
		weights[home] = math.Pow(1+0.25*home, -beta)
		params := withAnts(1)
		params.R0Place, params.Beta = 0, beta
		requireShares(t, p, params, weights, func(p plan) int { return int(p.steps[1].at.X) })
	}
}

func star(amounts ...float64) *layout.Problem {
	p := &layout.Problem{
		Floor: layout.Floor{Width: 3, Height: 2, Cell: 1}, Machines: []layout.Machine{unit("hub")}, Periods: make([]layout.Period, 1),
	}
	for i, amount := range amounts {
		p.Machines = append(p.Machines, unit("spoke"))
		p.Periods[0].Flows = append(p.Periods[0].Flows, layout.Flow{From: 0, To: i + 1, Amount: amount, Cost: 1})
	}
	return p
}

func second(p plan) int { return int(p.steps[0].next) - 1 }

func TestTiesForOrderAreUniform(t *testing.T) {
	params := withAnts(1)
	params.R0Order = 1
	requireShares(t, star(5, 4, 5, 5, 5), params, []float64{1, 0, 1, 1, 1}, second)
}

func TestRouletteForOrderIsProportional(t *testing.T) {
	for _, beta := range []float64{3, 0.5} {
		params := withAnts(1)
		params.R0Order, params.Beta = 0, beta
		requireShares(t, star(1, 2, 3, 4), params, []float64{1, math.Pow(2, beta), math.Pow(3, beta), math.Pow(4, beta)}, second)
	}
}
