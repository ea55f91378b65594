package solver

import (
	"errors"
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

var tinyProblems = flag.Int("tiny", 120, "how many tiny problems to set against exhaustive search")

// tiny draws on the whole model. Where it has no cell, all its lengths are whole, so an optimum lies on halves.
func tiny(seed int) *layout.Problem {
	random := portable.Stream(seed).Fork(1)
	whole := func(least, most int) float64 { return float64(least + random.Below(most-least+1)) }
	p := &layout.Problem{Floor: layout.Floor{Width: whole(3, 5), Height: whole(2, 4), Cell: 1}}
	size := func() (float64, float64) { return whole(1, 3), whole(1, 2) }
	machines := 2 + random.Below(3)
	periods := []int{1, 1, 2, 3}[random.Below(4)]
	switch seed % 6 {
	case 0: // slots
		p.Floor, size = layout.Floor{Width: 3, Height: 2, Cell: whole(0, 1)}, func() (float64, float64) { return 1, 1 }
	case 1: // a row
		p.Floor, size = layout.Floor{Width: whole(6, 9), Height: 1, Cell: whole(0, 1)}, func() (float64, float64) { return whole(1, 3), 1 }
	case 2: // free positions
		p.Floor.Cell, machines = 0, min(machines, 3)
	case 3: // sizes that are not whole cells
		size = func() (float64, float64) { return whole(5, 25) / 10, whole(5, 20) / 10 }
	}
	if random.Below(3) == 0 {
		p.Floor.Blocked = []layout.Rect{{X: whole(0, 2), Y: whole(0, int(p.Floor.Height)-1), Width: 1, Height: 1}}
	}
	plain := random.Below(3) == 0
	for i := range machines {
		m := layout.Machine{Name: string(rune('A' + i)), NoRotate: random.Below(4) == 0}
		if m.Width, m.Height = size(); !plain {
			m.MoveCost, m.Clearance = 8*whole(0, 3), max(0, whole(-6, 1))
		}
		if !plain && random.Below(2) == 0 {
			m.At = &layout.Spot{
				X: whole(0, int(p.Floor.Width-m.Width)), Y: whole(0, int(p.Floor.Height-m.Height)), Rotated: random.Below(5) == 0,
			}
			m.Fixed = random.Below(4) == 0
			if p.Floor.Cell > 0 && random.Below(3) == 0 {
				m.At.X += 0.3
			}
		}
		p.Machines = append(p.Machines, m)
	}
	testproblem.AddFlows(p, periods, 0.8, &random)
	return p
}

// allPlacements lists every valid way to place the machines in one period.
func allPlacements(p *layout.Problem) [][]layout.Spot {
	step := p.Floor.Cell
	if step == 0 {
		step = 0.5
	}
	placements := [][]layout.Spot{nil}
	for i, m := range p.Machines {
		var spots []layout.Spot
		for _, rotated := range m.Orientations() {
			for x := 0.0; x < p.Floor.Width; x += step {
				for y := 0.0; y < p.Floor.Height; y += step {
					spots = append(spots, layout.Spot{X: x, Y: y, Rotated: rotated})
				}
			}
		}
		if m.At != nil && !slices.Contains(spots, *m.At) {
			spots = append(spots, *m.At)
		}
		soFar, longer := &layout.Problem{Floor: p.Floor, Machines: p.Machines[:i+1], Periods: p.Periods[:1]}, [][]layout.Spot{}
		for _, placement := range placements {
			for _, spot := range spots {
				if next := append(slices.Clone(placement), spot); len(soFar.Faults(&layout.Layout{Periods: [][]layout.Spot{next}})) == 0 {
					longer = append(longer, next)
				}
			}
		}
		placements = longer
	}
	return placements
}

// optimum goes through the periods by dynamic programming. It is +Inf if there is no layout.
func optimum(p *layout.Problem, placements [][]layout.Spot) float64 {
	var cheapest []float64
	for t := range p.Periods {
		next := make([]float64, len(placements))
		for i, spots := range placements {
			cost := p.PeriodCost(&layout.Layout{Periods: slices.Repeat([][]layout.Spot{spots}, t+1)}, t)
			way := 0.0
			if t > 0 {
				way = math.Inf(1)
			}
			for j, earlier := range cheapest {
				for m, spot := range spots {
					if spot != placements[j][m] {
						earlier += p.Machines[m].MoveCost
					}
				}
				way = min(way, earlier)
			}
			next[i] = cost.Total() + way
		}
		cheapest = next
	}
	return slices.Min(append(cheapest, math.Inf(1)))
}

func TestTinyProblemsEqualExhaustiveSearch(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	// The problems that have no layout would spend most of the time on advice, which has tests of its own.
	usual := adviceTime
	adviceTime = 0
	defer func() { adviceTime = usual }()
	for seed := range *tinyProblems {
		p := tiny(seed)
		placements := allPlacements(p)
		if len(placements) > 1500 {
			p.Periods = p.Periods[:1]
		}
		want, got := optimum(p, placements), math.Inf(1)
		var err error
		// The last is about a third of the work that the default time allows. Few problems need it.
		for _, iterations := range []int{20, 600} {
			var result *Result
			if result, err = Solve(t.Context(), p, Options{Iterations: iterations}); err == nil {
				got = result.Cost.Total()
			} else if !errors.Is(err, layout.ErrNoLayout) {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if got <= want+1e-6 {
				break
			}
		}
		if math.Abs(got-want) > 1e-6 {
			t.Errorf("seed %d: got %g, want %g (%v)", seed, got, want, err)
		}
	}
}
