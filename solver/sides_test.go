package solver

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func TestSidesZonesAndDistancesUnderEachMethod(t *testing.T) {
	t.Parallel()
	problems := uint64(30)
	if testing.Short() {
		problems = 3
	}
	for seed := range problems {
		p := testproblem.Sided(seed)
		for _, options := range []Options{{Iterations: 4}, {Method: ACO, Iterations: 1, Colony: new(fewAnts())}} {
			if result, err := Solve(t.Context(), p, options); p.CheckRoom() == nil && (err != nil || len(p.Faults(result.Layout)) > 0) {
				t.Errorf("seed %d, %s: %v", seed, options.Method, err)
			}
		}
	}
}

func fewAnts() Colony {
	colony := DefaultColony(6)
	colony.Ants = 10
	return colony
}

// line has stations that take goods in at one end and give them out at the other, or at a side. None can be nearer to
// the next than their clearance of 1.
func line() *layout.Problem {
	p := &layout.Problem{Floor: layout.Floor{Width: 24, Height: 22}, Periods: make([]layout.Period, 1)}
	for i, width := range []float64{5, 4, 6, 3, 5, 4, 6} {
		sides := &layout.Sides{Input: &layout.Point{Y: 1}, Output: &layout.Point{X: width, Y: 1}, KeepFree: [4]float64{layout.Front: 1.5}}
		if i%3 == 2 {
			sides.Output = &layout.Point{X: width - 1, Y: 2}
		}
		p.Machines = append(p.Machines, layout.Machine{Name: fmt.Sprint("S", i), Width: width, Height: 2, Clearance: 1, Sides: sides})
		if i > 0 {
			p.Periods[0].Flows = append(p.Periods[0].Flows, layout.Flow{From: i - 1, To: i, Amount: 10, Cost: 1})
		}
	}
	return p
}

func TestALineIsJoinedPortToPort(t *testing.T) {
	t.Parallel()
	for _, distance := range []layout.Distance{layout.Rectilinear, layout.Euclidean} {
		p := line()
		p.Distance = distance
		if got := solve(t, p, Options{Iterations: 30}).Cost.Total(); math.Abs(got-60) > 0.01 {
			t.Errorf("%s: %g, want 60", distance, got)
		}
	}
}

func TestTheOrderOfMachinesWithSidesChangesNothing(t *testing.T) {
	t.Parallel()
	p, reversed := testproblem.Plant(7, 40, layout.Driven), testproblem.Plant(7, 40, layout.Driven)
	slices.Reverse(reversed.Machines)
	for i, f := range reversed.Periods[0].Flows {
		reversed.Periods[0].Flows[i].From, reversed.Periods[0].Flows[i].To = 6-f.From, 6-f.To
	}
	a, b := solve(t, p, Options{Iterations: 3}).Layout.Periods[0], solve(t, reversed, Options{Iterations: 3}).Layout.Periods[0]
	if slices.Reverse(b); !slices.Equal(a, b) {
		t.Errorf("%v and %v", a, b)
	}
}

func TestSearchingForTheDrivenDistanceLowersIt(t *testing.T) {
	t.Parallel()
	driven := testproblem.Plant(8, 40, layout.Driven)
	straight := solve(t, testproblem.Plant(8, 40, layout.Rectilinear), Options{Iterations: 20}).Layout
	if got, other := solve(t, driven, Options{Iterations: 20}).Cost.Total(), driven.Cost(straight).Total(); got > 0.9*other {
		t.Errorf("%g, against %g for the best by rectilinear distance", got, other)
	}
}

func TestTheColonyFindsRoomForAisles(t *testing.T) {
	t.Parallel()
	// It is 59% full, so there is no room for an aisle all round.
	p := testproblem.Areas(12, 0.59, 1)
	p.Floor.Aisle, p.Floor.Doors = 2, []layout.Point{{Y: 6}}
	result := solve(t, p, Options{Method: ACO, Iterations: 1, Colony: new(fewAnts())})
	if result.Method != ACO || len(p.Faults(result.Layout)) > 0 {
		t.Errorf("%+v", result)
	}
}

func TestTheColonyTakesFlowsBothWaysBetweenPorts(t *testing.T) {
	t.Parallel()
	p := line()
	p.Periods[0].Flows = nil
	for from := range p.Machines {
		for to := range p.Machines {
			if from != to {
				p.Periods[0].Flows = append(p.Periods[0].Flows, layout.Flow{From: from, To: to, Amount: 1, Cost: 1})
			}
		}
	}
	if result := solve(t, p, Options{Method: ACO, Iterations: 1, Colony: new(fewAnts())}); len(p.Faults(result.Layout)) > 0 {
		t.Errorf("%+v", result)
	}
}

func TestAFailureSaysWhatWouldHelp(t *testing.T) {
	// A and B fill the floor but for a strip of 1, which is less than their gap. C's gap is no obstacle.
	p := &layout.Problem{
		Floor: layout.Floor{Width: 12, Height: 4}, Periods: make([]layout.Period, 1),
		Machines: []layout.Machine{{Name: "A", Width: 4, Height: 4}, {Name: "B", Width: 4, Height: 4}, {Name: "C", Width: 3, Height: 4}},
		Apart:    []layout.Apart{{A: 0, B: 1, Gap: 3}, {A: 0, B: 2, Gap: 2}, {A: 1, B: 2, Gap: 2}},
	}
	_, err := Solve(t.Context(), p, Options{Iterations: 1})
	if !errors.Is(err, layout.ErrNoLayout) || !strings.Contains(err.Error(), "- without the gap of") ||
		!strings.Contains(err.Error(), "- on a floor of 15.6 × 5.2") {
		t.Error(err)
	}
}

func TestTheBaselineMovesNothing(t *testing.T) {
	t.Parallel()
	p := line()
	if got := solve(t, p, Options{Iterations: 1, Baseline: true}).Baseline; got != nil {
		t.Errorf("a baseline where all is new: %v", got)
	}
	p.Machines[0].At, p.Machines[6].At = &layout.Spot{X: 1, Y: 2}, &layout.Spot{X: 17, Y: 18, Flipped: true}
	got := solve(t, p, Options{Iterations: 1, Baseline: true}).Baseline
	if got == nil || len(p.Faults(got)) > 0 || got.Periods[0][0] != *p.Machines[0].At || got.Periods[0][6] != *p.Machines[6].At {
		t.Errorf("%v", got)
	}
}

func TestTheBaselineRepeatsItselfUnderIterations(t *testing.T) {
	t.Parallel()
	p := testproblem.Plant(16, 60, layout.Rectilinear)
	p.Machines[0].At = &layout.Spot{X: 25, Y: 25}
	first := solve(t, p, Options{Iterations: 3, Threads: 1, Baseline: true}).Baseline
	second := solve(t, p, Options{Iterations: 3, Threads: 2, Baseline: true}).Baseline
	if first == nil || !reflect.DeepEqual(first, second) {
		t.Errorf("%v, and then %v", first, second)
	}
}
