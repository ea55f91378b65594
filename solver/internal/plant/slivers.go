package plant

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Each try checks and prices a whole layout, so only problems of up to mostTidied machines, over all periods, are tidied.
const mostTidied = 150

// WithoutSlivers lets the areas of a valid layout take in the strips of floor beside them that are too narrow for an
// aisle. The result is valid and, unless it is unchanged, no dearer than ceiling. A pocket that it closes counts too.
func WithoutSlivers(p *layout.Problem, found *layout.Layout, ceiling float64, stopped func() bool) *layout.Layout {
	if len(p.Machines)*len(p.Periods) > mostTidied {
		return found
	}
	l := model.NewLayout(p)
	for t, spots := range l.Periods {
		copy(spots, found.Periods[t])
	}
	// The light ones go first, as they move their centres at the least cost.
	weights, order := make([]float64, len(p.Machines)), make([]int, len(p.Machines))
	for _, f := range model.Summed(p).Periods[0].Flows {
		weights[f.From], weights[f.To] = weights[f.From]+f.Amount, weights[f.To]+f.Amount
	}
	for m := range order {
		order[m] = m
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[a], weights[b]) })
	firstCost, firstWorth := priced(p, found)
	isGood := func() bool {
		if len(p.Faults(l)) > 0 {
			return false
		}
		cost, worth := priced(p, l)
		return max(cost, worth-(firstWorth-firstCost)) <= ceiling
	}
	for range 2 {
		for _, m := range order {
			for first := 0; first < len(l.Periods) && p.Machines[m].Area > 0 && !p.Machines[m].Fixed && !stopped(); {
				end := first + 1
				for end < len(l.Periods) && l.Periods[end][m] == l.Periods[first][m] {
					end++
				}
				growStay(p, m, l.Periods[first:end], isGood)
				first = end
			}
		}
	}
	return l
}

// growStay tries each side of an area that stands still through some periods. One that stays at its home is left so.
func growStay(p *layout.Problem, m int, periods [][]layout.Spot, isGood func() bool) {
	set := func(spot layout.Spot) {
		for _, spots := range periods {
			spots[m] = spot
		}
	}
	for s := range side(4) {
		old, width := periods[0][m], math.Inf(1)
		for _, spots := range periods {
			width = min(width, spaceBeside(p, spots, m, s))
		}
		if at := p.Machines[m].At; width <= model.Slack || width >= p.Floor.Aisle-model.Slack || at != nil && *at == old {
			continue
		}
		grown := grownBy(old, s, width)
		if !model.Allows(&p.Machines[m], grown) {
			continue
		}
		if set(grown); !isGood() {
			set(old)
		}
	}
}

func grownBy(spot layout.Spot, s side, length float64) layout.Spot {
	corner, size := &spot.X, &spot.Width
	if s.normal() == 1 {
		corner, size = &spot.Y, &spot.Height
	}
	if *size = model.Tidy(*size + length); s.sign() < 0 {
		*corner = model.Tidy(*corner - length)
	}
	return spot
}

// spaceBeside is how far a side of an area can go before it meets a wall, a blocked area or another machine's clearance.
func spaceBeside(p *layout.Problem, spots []layout.Spot, m int, s side) float64 {
	// Turned has the side at its greatest x.
	turned := func(r layout.Rect) layout.Rect {
		if s.normal() == 1 {
			r = layout.Rect{X: r.Y, Y: r.X, Width: r.Height, Height: r.Width}
		}
		if s.sign() < 0 {
			r.X = -r.X - r.Width
		}
		return r
	}
	own, floor := turned(p.Machines[m].Footprint(spots[m])), turned(layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height})
	edge := own.X + own.Width
	space := floor.X + floor.Width - edge
	meet := func(r layout.Rect, gap float64) {
		if r = turned(r); r.X >= edge-model.Slack && max(r.Y-own.Y-own.Height, own.Y-r.Y-r.Height) < gap-model.Slack {
			space = min(space, r.X-gap-edge)
		}
	}
	for _, r := range p.Floor.Blocked {
		meet(r, 0)
	}
	for other := range p.Machines {
		meet(p.Machines[other].Footprint(spots[other]), max(p.Machines[m].Clearance, p.Machines[other].Clearance))
	}
	return space
}
