// Package row anneals machines that must stand in a single row, where a layout is their order.
package row

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Row implements anneal.Engine.
type Row struct {
	problem *layout.Problem
	alongY  bool
	rotated []bool
	// lengths includes the gap to the next machine. across centres a machine on the row's axis.
	lengths, across []float64
	flows           [][]float64
	// unit is about what it costs to move one machine past a neighbour.
	unit float64
}

// Recognise returns nil unless the best layout is an order, closed up. That holds in one period where no two machines
// fit side by side, each has one orientation and the same clearance, and nothing ties any to a place.
func Recognise(p *layout.Problem) *Row {
	if !model.SuitsRows(p) || len(p.Floor.Blocked) > 0 || len(p.Machines) < 2 {
		return nil
	}
	r := cmp.Or(along(p, false), along(p, true))
	if r != nil {
		r.flows, r.unit = model.DenseFlows(p, r.lengths)
	}
	return r
}

func along(p *layout.Problem, alongY bool) *Row {
	size := func(width, height float64) (length, depth float64) {
		if alongY {
			return height, width
		}
		return width, height
	}
	r, gap := &Row{problem: p, alongY: alongY}, p.Machines[0].Clearance
	floorLength, floorDepth := size(p.Floor.Width, p.Floor.Height)
	var depths []float64
	for _, m := range p.Machines {
		fitting := model.FittingOrientations(p, &m)
		if len(fitting) != 1 {
			return nil
		}
		box := m.Footprint(layout.Spot{Rotated: fitting[0]})
		length, depth := size(box.Width, box.Height)
		r.rotated, r.lengths, depths = append(r.rotated, fitting[0]), append(r.lengths, length+gap), append(depths, depth)
		floorLength -= length + gap
	}
	sorted := slices.Sorted(slices.Values(depths))
	for _, depth := range depths {
		r.across = append(r.across, (sorted[len(sorted)-1]-depth)/2)
	}
	offGrid := func(v float64) bool { return p.Floor.Cell > 0 && math.Abs(math.Remainder(v, p.Floor.Cell)) > 1e-10 }
	if sorted[0]+sorted[1]+gap <= floorDepth+model.Slack || floorLength+gap < -model.Slack ||
		slices.ContainsFunc(slices.Concat(r.lengths, r.across), offGrid) {
		return nil
	}
	return r
}

// RunLength implements anneal.Engine. A move is one position that a machine is tried at.
func (r *Row) RunLength() float64 {
	return 5 * portable.Pow(float64(len(r.lengths)+10), 3)
}

func (r *Row) layoutOf(order []int) *layout.Layout {
	l, at := model.NewLayout(r.problem), 0.0
	for _, m := range order {
		spot := layout.Spot{X: model.Tidy(at), Y: model.Tidy(r.across[m]), Rotated: r.rotated[m]}
		if r.alongY {
			spot.X, spot.Y = spot.Y, spot.X
		}
		l.Periods[0][m], at = spot, at+r.lengths[m]
	}
	return l
}
