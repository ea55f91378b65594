package aco

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/solver/layout"
)

// prices are one period's flows as the kernels take them: scaled by powers of two, which round nothing,
// so that every heuristic lies between choice.MinHeuristic and choice.MaxHeuristic.
type prices struct {
	order [][]choice.Link
	// place is scaled for each machine on its own, as prices are only compared within one choice.
	place [][]choice.Link
	// stay is the 1 in H_pos, and move is that plus the move cost.
	stay, move []float32
}

func newPrices(s *site, flows []layout.Flow, heuristics bool) prices {
	n := len(s.machines)
	if !heuristics {
		flows = nil
	}
	p := prices{make([][]choice.Link, n), make([][]choice.Link, n), make([]float32, n), make([]float32, n)}
	totals, heaviest := make([]float64, n), 0.0
	for _, f := range flows {
		totals[f.From] += f.Amount
		totals[f.To] += f.Amount
		heaviest = max(heaviest, totals[f.From], totals[f.To])
	}
	// A tile at the edge reaches past the walls.
	farthest := s.ruler.cell * float64(s.grid.Cols+s.grid.Rows+2*choice.TileSide)
	orderScale, placeScales := scaleUnder(heaviest), make([]float64, n)
	for m, entry := range s.machines {
		moving := 1.0
		if heuristics {
			moving += entry.moveCost
		}
		placeScales[m] = scaleUnder(moving + float64(totals[m]*farthest))
		p.stay[m] = float32(max(placeScales[m], choice.MinHeuristic))
		p.move[m] = float32(max(moving*placeScales[m], choice.MinHeuristic))
	}
	link := func(from, to int, amount float64) {
		p.order[from] = append(p.order[from], choice.Link{To: int32(to), Weight: float32(amount * orderScale)})
		p.place[from] = append(p.place[from], choice.Link{To: int32(to), Weight: float32(amount * s.ruler.cell * placeScales[from])})
	}
	for _, f := range flows {
		link(f.From, f.To, f.Amount)
		link(f.To, f.From, f.Amount)
	}
	return p
}

// scaleUnder is the largest power of two that keeps most under choice.MaxHeuristic.
func scaleUnder(most float64) float64 {
	_, exponent := math.Frexp(max(most, 1e-300))
	return math.Ldexp(choice.MaxHeuristic, -exponent)
}
