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
	dense []float32
	// linked has a bit for each machine with which one has flow. Times place, its row of dense is the weight of its pulls:
	// they are scaled for each machine on its own, as prices are only compared within one choice.
	linked []bitset
	place  []float64
	// stay is the 1 in H_pos, and move is that plus the move cost.
	stay, move []float32
}

func newPrices(s *site, flows []layout.Flow, heuristics bool) prices {
	n := len(s.machines)
	if !heuristics {
		flows = nil
	}
	stride := choice.RoundUp(n, choice.OrderPadding)
	p := prices{
		make([][]choice.Link, n), make([]float32, n*stride), make([]bitset, n), make([]float64, n), make([]float32, n), make([]float32, n),
	}
	totals, heaviest := make([]float64, n), 0.0
	for _, f := range flows {
		totals[f.From] += f.Amount
		totals[f.To] += f.Amount
		heaviest = max(heaviest, totals[f.From], totals[f.To])
	}
	// A tile at the edge reaches past the walls.
	farthest := s.ruler.cell * float64(s.grid.Cols+s.grid.Rows+2*choice.TileSide)
	orderScale := scaleUnder(heaviest)
	for m, entry := range s.machines {
		p.dense[m*stride+m] = float32(math.Inf(-1))
		moving := 1.0
		if heuristics {
			moving += entry.moveCost
		}
		scale := scaleUnder(moving + float64(totals[m]*farthest))
		p.linked[m], p.place[m] = make(bitset, wordsFor(n)), s.ruler.cell*scale/orderScale
		p.stay[m] = float32(max(scale, choice.MinHeuristic))
		p.move[m] = float32(max(moving*scale, choice.MinHeuristic))
	}
	link := func(from, to int, amount float64) {
		p.order[from] = append(p.order[from], choice.Link{To: int32(to), Weight: float32(amount * orderScale)})
		p.dense[from*stride+to] = float32(amount * orderScale)
		p.linked[from].set(to)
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

type bitset []uint64

func wordsFor(bits int) int { return (bits + 63) / 64 }

func (b bitset) set(i int) { b[uint(i)/64] |= 1 << (uint(i) % 64) }

func (b bitset) has(i int) bool { return b[uint(i)/64]>>(uint(i)%64)&1 == 1 }
