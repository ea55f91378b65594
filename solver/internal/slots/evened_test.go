package slots

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func never() bool { return false }

// hidden has machines on scattered sites, and flows of a constant less the product of their two vectors.
// The vectors sum to 0 in every column and row of one layout, so no layout costs less than that one.
func hidden(side, machines int, seed uint64) (p *layout.Problem, least float64) {
	random, cells := portable.Stream(seed), make([]int, side*side)
	for i := range cells {
		cells[i] = i
	}
	portable.Shuffle(&random, cells)
	p = &layout.Problem{Floor: layout.Floor{Width: float64(side), Height: float64(side), Cell: 1}, Periods: make([]layout.Period, 1)}
	var spots []layout.Spot
	for i, cell := range cells {
		if x, y := float64(cell%side), float64(cell/side); i < machines {
			p.Machines = append(p.Machines, layout.Machine{Name: string(rune('A' + i)), Width: 1, Height: 1})
			spots = append(spots, layout.Spot{X: x, Y: y})
		} else {
			p.Floor.Blocked = append(p.Floor.Blocked, layout.Rect{X: x, Y: y, Width: 1, Height: 1})
		}
	}
	vectors := make([][]float64, machines)
	for i := range vectors {
		for range machines / 2 {
			vectors[i] = append(vectors[i], random.Float()-0.5)
		}
	}
	for round := range 400 {
		lineOf := func(i int) int { return []int{cells[i] % side, cells[i] / side}[round%2] }
		// Equal lengths keep the eigenvalues level. The last rounds only make the sums exact.
		for i := 0; i < machines && round < 100; i++ {
			floats.Scale(1/(1e-9+floats.Norm(vectors[i], 2)), vectors[i])
		}
		sums, counts := newMatrix(machines, func(_, _ int) float64 { return 0 }), make([]float64, side)
		for i, vector := range vectors {
			floats.Add(sums[lineOf(i)][:len(vector)], vector)
			counts[lineOf(i)]++
		}
		for i, vector := range vectors {
			floats.AddScaled(vector, -1/counts[lineOf(i)], sums[lineOf(i)][:len(vector)])
		}
	}
	products := newMatrix(machines, func(i, j int) float64 { return floats.Dot(vectors[i], vectors[j]) })
	most := slices.Max(slices.Concat(products...))
	for i, row := range products {
		for j, product := range row[:i] {
			p.Periods[0].Flows = append(p.Periods[0].Flows, layout.Flow{From: j, To: i, Amount: most - product, Cost: 1})
		}
	}
	return model.Canonicalize(p).Problem, p.Cost(&layout.Layout{Periods: [][]layout.Spot{spots}}).Total()
}

func TestEveningFindsAHiddenBestLayoutThatAnnealingMisses(t *testing.T) {
	p, least := hidden(10, 40, 1)
	s := Recognise(p, moves.Plain{})
	finds := func() (count int) {
		for seed := range portable.Stream(8) {
			found := s.NewWorker().Anneal(&anneal.Run{Heat: 1, Random: seed, Moves: s.RunLength()})
			if p.Cost(found).Total() < least*(1+1e-9) {
				count++
			}
		}
		return count
	}
	with := finds()
	s.evening = nil
	if without := finds(); with < 2 || without > 0 {
		t.Errorf("%d of 8 runs find it, and %d without evening", with, without)
	}
}

func TestUsualFlowsAreNotEvened(t *testing.T) {
	if e := Recognise(model.Canonicalize(testproblem.Slots(6, 6, 1, 1)).Problem, moves.Plain{}).even(never); e != nil {
		t.Error("random flows have level eigenvalues")
	}
}

func TestASpectrumGivesItsMatrixBack(t *testing.T) {
	m := newMatrix(20, func(i, j int) float64 { return math.Sin(float64(i*j + i + j)) })
	spectrum := m.decompose(never)
	same, squared := spectrum.with(func(v float64) float64 { return v }), spectrum.with(func(v float64) float64 { return v * v })
	for i, row := range m {
		for j := range row {
			product := 0.0
			for k := range row {
				product += row[k] * m[k][j]
			}
			if math.Abs(same[i][j]-row[j]) > 0.01 || math.Abs(squared[i][j]-product) > 0.05 {
				t.Fatalf("at %d, %d: %g for %g, and %g for its square's %g", i, j, same[i][j], row[j], squared[i][j], product)
			}
		}
	}
}

func TestNextSwapEqualsALoopOverDeltas(t *testing.T) {
	p := testproblem.Slots(5, 4, 1, 1)
	p.Floor.Width = 7
	w := Recognise(model.Canonicalize(p).Problem, moves.Plain{}).newWorker()
	w.Begin(&anneal.Run{})
	for draw := range uint64(300) {
		w.Move(0.5, 20)
		table, a, want := &w.tables[0], int(draw)%len(w.movable), 0
		for b := len(table.at) - 1; b > a; b-- {
			if table.delta(a, b) < w.tolerances.at(draw, b) {
				want = b
			}
		}
		if b, delta := table.nextSwap(a, a+1, &w.tolerances, draw); b != want || b > 0 && delta != table.delta(a, b) {
			t.Fatalf("machine %d swaps with %d for %d, want %d", a, b, delta, want)
		}
	}
}
