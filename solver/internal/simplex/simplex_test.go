package simplex

import (
	"math"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
)

func (p *Program) cost() (sum float64) {
	for i := range p.hinges {
		h := &p.hinges[i]
		sum += max(h.low*p.excess(h), h.high*p.excess(h))
	}
	return sum
}

// leastAtCrossings is the plain twin for two variables: an optimum lies where two kinks cross.
func (p *Program) leastAtCrossings() float64 {
	lines := make([][3]float64, len(p.hinges))
	for i, h := range p.hinges {
		for _, e := range p.entries[h.first:h.end] {
			lines[i][e.Variable] += e.Factor
		}
		lines[i][2] = h.limit
	}
	least := math.Inf(1)
	for _, a := range lines {
		for _, b := range lines {
			if det := a[0]*b[1] - a[1]*b[0]; det != 0 {
				p.X = []float64{(a[2]*b[1] - a[1]*b[2]) / det, (a[0]*b[2] - a[2]*b[0]) / det}
				least = min(least, p.cost())
			}
		}
	}
	return least
}

func addAny(p *Program, count int, random *portable.Stream) {
	whole := func() float64 { return float64(random.Below(9) - 4) }
	for range count {
		form := []Entry{{int32(random.Below(len(p.X))), whole()}, {int32(random.Below(len(p.X))), whole() / 2}}
		p.Add(form, whole(), -float64(random.Below(3)), float64(1+random.Below(20)))
	}
}

func never() bool { return false }

func TestSolveEqualsTheBestCrossing(t *testing.T) {
	var p Program
	for seed := range 300 {
		random := portable.Stream(seed)
		p.Reset()
		p.AddVariable(random.Float(), 0.01)
		p.AddVariable(random.Float(), 0.02)
		// The second round goes on from the first.
		for range 2 {
			if addAny(&p, 1+seed%8, &random); !p.Solve(never) {
				t.Fatalf("seed %d is not solved", seed)
			}
		}
		if got, want := p.cost(), p.leastAtCrossings(); math.Abs(got-want) > 1e-8 {
			t.Fatalf("seed %d: %g, want %g", seed, got, want)
		}
	}
}

// Slopes that cancel for every variable, and lie at the bound that each hinge's excess asks for, prove an optimum.
func TestLargeProgramsEndWithAProof(t *testing.T) {
	for seed := range 30 {
		var p Program
		random := portable.Stream(seed)
		for range 40 {
			p.AddVariable(random.Float(), 0.01)
		}
		addAny(&p, 300, &random)
		solved, sums, bound := p.Solve(never), make([]float64, len(p.X)), 0.0
		for _, h := range p.hinges {
			for _, e := range p.entries[h.first:h.end] {
				sums[e.Variable] += h.slope * e.Factor
			}
			solved, bound = solved && h.low-1e-7 <= h.slope && h.slope <= h.high+1e-7, bound-h.slope*h.limit
		}
		for _, sum := range sums {
			solved = solved && math.Abs(sum) < 1e-6
		}
		if !solved || math.Abs(p.cost()-bound) > 1e-5 {
			t.Fatalf("seed %d: a cost of %g, and a bound of %g", seed, p.cost(), bound)
		}
	}
}
