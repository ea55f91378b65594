package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/layout"
)

// SuitsRows reports whether a plain problem has one period and one clearance, and ties no machine to a place.
func SuitsRows(p *layout.Problem) bool {
	tied := slices.ContainsFunc(p.Machines, func(m layout.Machine) bool {
		return m.Fixed || m.Clearance != p.Machines[0].Clearance || m.At != nil && m.MoveCost > 0
	})
	return !tied && IsPlain(p) && len(p.Periods) <= 1
}

// DenseFlows is the first period's flows as a symmetric matrix. Unit is about what it costs to move one machine past a
// neighbour, in a row of these lengths.
func DenseFlows(p *layout.Problem, lengths []float64) (flows [][]float64, unit float64) {
	n := len(lengths)
	flows = slices.Collect(slices.Chunk(make([]float64, n*n), n))
	squares, length := 0.0, 0.0
	for _, f := range p.Periods[0].Flows {
		flows[f.From][f.To], flows[f.To][f.From] = f.Amount, f.Amount
		squares += float64(2 * f.Amount * f.Amount)
	}
	for _, l := range lengths {
		length += l
	}
	return flows, max(1e-300, math.Sqrt(squares/float64(n))*length/float64(n))
}

// SortAlong orders machines by their centres in the first period.
func SortAlong[T int | int32](order []T, p *layout.Problem, l *layout.Layout, alongY bool) {
	centre := func(m T) float64 {
		box := p.Machines[m].Footprint(l.Periods[0][m])
		if alongY {
			return box.Y + box.Height/2
		}
		return box.X + box.Width/2
	}
	slices.SortStableFunc(order, func(a, b T) int { return cmp.Compare(centre(a), centre(b)) })
}
