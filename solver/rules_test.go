package solver

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func ruled() *layout.Problem {
	p := testproblem.Shop(6, 40, 1)
	p.Floor.Aisle, p.Floor.Doors, p.Apart = 3, []layout.Point{{X: 0, Y: 20}}, []layout.Apart{{A: 0, B: 1, Gap: 6}}
	return p
}

// Package layout's tests set the checker against a plain one.
func TestAllRulesAtOnce(t *testing.T) {
	t.Parallel()
	solved := 0
	problems, searches := uint64(40), []Options{{Iterations: 3}, {Method: ACO, Iterations: 1}}
	if testing.Short() {
		problems, searches = 4, searches[:1]
	}
	for seed := range problems {
		p := testproblem.Ruled(seed)
		if p.CheckRoom() != nil {
			continue
		}
		solved++
		for _, options := range searches {
			if result, err := Solve(t.Context(), p, options); err != nil || len(p.Faults(result.Layout)) > 0 {
				t.Errorf("seed %d, %s: %v", seed, options.Method, err)
			}
		}
	}
	if solved < int(problems*3/4) {
		t.Errorf("only %d problems have room", solved)
	}
}

func TestMachinesShareTheirAisles(t *testing.T) {
	t.Parallel()
	cost := func(aisle, clearance float64) float64 {
		p := testproblem.Shop(14, 70, 2)
		p.Floor.Aisle, p.Floor.Doors = aisle, []layout.Point{{X: 0, Y: 30}}
		for i := range p.Machines {
			p.Machines[i].Clearance = clearance
		}
		return solve(t, p, Options{Iterations: 40}).Cost.Total()
	}
	if packed, shared, spaced := cost(0, 0), cost(3, 0), cost(0, 3); shared > (packed+spaced)/2 {
		t.Errorf("%g with aisles, %g without, and %g with a clearance", shared, packed, spaced)
	}
}

func TestAreasFillAFloorWholly(t *testing.T) {
	t.Parallel()
	// Four equal areas in a ring are nearest as strips of 1 × 4, and as squares if they must be so.
	for ratio, want := range map[float64]float64{4: 6, 1: 8} {
		p := &layout.Problem{Floor: layout.Floor{Width: 4, Height: 4}, Periods: make([]layout.Period, 2)}
		for i, name := range []string{"A", "B", "C", "D"} {
			p.Machines = append(p.Machines, layout.Machine{Name: name, Area: 4, MaxRatio: ratio})
			p.Periods[0].Flows = append(p.Periods[0].Flows, layout.Flow{From: i, To: (i + 1) % 4, Amount: 1, Cost: 1})
		}
		if got := solve(t, p, Options{Iterations: 5}).Cost.Total(); math.Abs(got-want) > 1e-6 {
			t.Errorf("at a ratio of %g: %g, want %g", ratio, got, want)
		}
	}
}

func TestWhatCannotBeMetIsNamed(t *testing.T) {
	for cause, change := range map[string]func(*layout.Problem){
		`no allowed shape of "M1"`: func(p *layout.Problem) { p.Machines[0] = layout.Machine{Name: "M1", Area: 100, MinSide: 41} },
		"to the door at 0, 20":     func(p *layout.Problem) { p.Floor.Blocked = []layout.Rect{{X: 1, Y: 15, Width: 1, Height: 10}} },
		"must keep 39 apart":       func(p *layout.Problem) { p.Apart[0].Gap = 39 },
		"wider than":               func(p *layout.Problem) { p.Floor.Aisle = 41 },
	} {
		p := ruled()
		change(p)
		_, err := Solve(t.Context(), p, Options{Iterations: 1})
		if !errors.Is(err, layout.ErrNoLayout) || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
}
