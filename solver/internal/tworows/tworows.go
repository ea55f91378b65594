// Package tworows anneals machines that must stand in two rows, as beside a corridor. A layout is an order for each
// row, and the best positions for two orders are found exactly.
package tworows

import (
	"cmp"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// TwoRows implements anneal.Engine.
type TwoRows struct {
	problem *layout.Problem
	alongY  bool
	rotated []bool
	// lengths includes the gap to the next machine, and so does room, which is a row's.
	lengths []float64
	room    float64
	// across has each machine's least coordinate across the rows, in either row.
	across [][2]float64
	flows  [][]float64
	// crossing is the distance between the middles of the rows.
	crossing float64
	// unit is about what it costs to move one machine past a neighbour.
	unit float64
}

// Recognise returns nil unless there is one period, any two machines fit abreast and no three do, each has one
// orientation and the same clearance, and nothing ties any to a place. A blocked area may run between the rows.
func Recognise(p *layout.Problem) *TwoRows {
	if !model.SuitsRows(p) || len(p.Floor.Blocked) > 1 || len(p.Machines) < 4 {
		return nil
	}
	r := cmp.Or(along(p, false), along(p, true))
	if r != nil {
		r.flows, r.unit = model.DenseFlows(p, r.lengths)
	}
	return r
}

func along(p *layout.Problem, alongY bool) *TwoRows {
	turned := func(r layout.Rect) layout.Rect {
		if alongY {
			return layout.Rect{X: r.Y, Y: r.X, Width: r.Height, Height: r.Width}
		}
		return r
	}
	gap, floor := p.Machines[0].Clearance, turned(layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height})
	r := &TwoRows{problem: p, alongY: alongY, room: floor.Width + gap}
	var depths []float64
	for _, m := range p.Machines {
		fitting := model.FittingOrientations(p, &m)
		if len(fitting) != 1 {
			return nil
		}
		box := turned(m.Footprint(layout.Spot{Rotated: fitting[0]}))
		r.rotated, r.lengths, depths = append(r.rotated, fitting[0]), append(r.lengths, box.Width+gap), append(depths, box.Height)
	}
	sorted := slices.Sorted(slices.Values(depths))
	deepest, thinnestTwo := sorted[len(sorted)-1], sorted[0]+sorted[1]+gap
	// The rows face each other across this strip.
	strip := layout.Rect{Y: deepest, Height: gap}
	fitsThree := thinnestTwo+gap+sorted[2] <= floor.Height+model.Slack
	if len(p.Floor.Blocked) == 1 {
		strip = turned(p.Floor.Blocked[0])
		fitsThree = thinnestTwo <= max(strip.Y, floor.Height-strip.Y-strip.Height)+model.Slack
		if strip.X > 0 || strip.Width < floor.Width || strip.Height < gap {
			return nil
		}
	}
	if fitsThree || deepest > min(strip.Y, floor.Height-strip.Y-strip.Height)+model.Slack {
		return nil
	}
	for _, depth := range depths {
		r.across = append(r.across, [2]float64{strip.Y - depth, strip.Y + strip.Height})
		r.crossing = r.crossing + (depth+strip.Height)/float64(len(depths))
	}
	return r
}

// IsExact reports whether every layout is one of two straight rows. Otherwise other arrangements may cost less.
func (r *TwoRows) IsExact() bool {
	slack := r.problem.Floor.Height
	if r.alongY {
		slack = r.problem.Floor.Width
	}
	return !slices.ContainsFunc(r.across, func(a [2]float64) bool { return a != r.across[0] }) &&
		(len(r.problem.Floor.Blocked) == 1 || r.across[0][1]+r.across[0][1]-r.problem.Machines[0].Clearance >= slack-model.Slack)
}

// RunLength implements anneal.Engine.
func (r *TwoRows) RunLength() float64 {
	return 6 * portable.Pow(float64(len(r.lengths)), 3)
}

func (r *TwoRows) layoutOf(s *state) *layout.Layout {
	l := model.NewLayout(r.problem)
	for row, order := range s.rows {
		for _, m := range order {
			spot := layout.Spot{X: model.Tidy(s.centres[m] - r.lengths[m]/2), Y: model.Tidy(r.across[m][row]), Rotated: r.rotated[m]}
			if r.alongY {
				spot.X, spot.Y = spot.Y, spot.X
			}
			l.Periods[0][m] = spot
		}
	}
	return l
}
