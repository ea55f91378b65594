package model

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// HasAreas reports whether the search has shapes to choose.
func HasAreas(p *layout.Problem) bool {
	return slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Area > 0 })
}

// IsPlain reports whether the problem has no areas and no pairs that keep apart.
func IsPlain(p *layout.Problem) bool { return !HasAreas(p) && len(p.Apart) == 0 }

// Shapes lists spots at the origin, one for each footprint that a search may give a machine between the walls. For an
// area they have round sides where that wastes little, and the squarest comes first.
func Shapes(p *layout.Problem, m *layout.Machine) (shapes []layout.Spot) {
	if m.Area == 0 {
		for _, rotated := range FittingOrientations(p, m) {
			shapes = append(shapes, layout.Spot{Rotated: rotated})
		}
		return shapes
	}
	f, square := &p.Floor, max(math.Sqrt(m.Area), m.LeastSide())
	thinnest := max(m.LeastSide(), m.Area/max(f.Width, f.Height))
	grain := RoundBelow(square / 30)
	add := func(short, long float64) (added bool) {
		for _, s := range []layout.Spot{{Width: long, Height: short}, {Width: short, Height: long}} {
			if s.Width <= f.Width+Slack && s.Height <= f.Height+Slack && Allows(m, s) {
				if added = true; !slices.Contains(shapes, s) {
					shapes = append(shapes, s)
				}
			}
		}
		return added
	}
	const steps = 6
	for step := range steps + 1 {
		short := min(float64(square*portable.Pow(min(1, thinnest/square), float64(step)/steps)), f.Width, f.Height)
		roundUp := func(length, to float64) float64 { return Tidy(math.Ceil(length/to-1e-9) * to) }
		rounded := roundUp(short, max(grain, min(f.Cell, short/4)))
		if !add(rounded, roundUp(max(m.Area/rounded, m.LeastSide()), grain)) {
			add(short, max(m.Area/short, short))
		}
	}
	return shapes
}

// Allows reports whether a machine with an area may take a spot's shape.
func Allows(m *layout.Machine, s layout.Spot) bool {
	free := *m
	free.At, free.Fixed, free.Zone = nil, false, ""
	alone := layout.Problem{
		Floor: layout.Floor{Width: s.Width, Height: s.Height}, Machines: []layout.Machine{free}, Periods: make([]layout.Period, 1),
	}
	return len(alone.Faults(&layout.Layout{Periods: [][]layout.Spot{{{Width: s.Width, Height: s.Height}}}})) == 0
}

// Rigid is a problem in which each area has become a machine of one size.
type Rigid struct {
	*layout.Problem
	// Reshaping is the move cost of the areas that do not keep today's shape.
	Reshaping float64
	original  *layout.Problem
}

// Stiffen gives each area the shape that it has in spots or, without them, today's if it may keep that, or else the squarest.
func Stiffen(p *layout.Problem, spots []layout.Spot) Rigid {
	rigid, reshaping := *p, 0.0
	rigid.Machines = slices.Clone(p.Machines)
	for i, m := range p.Machines {
		if m.Area == 0 {
			continue
		}
		var shape layout.Spot
		if spots != nil {
			shape = spots[i]
		} else if shapes := Shapes(p, &m); m.At != nil && (m.Fixed || Allows(&m, *m.At) || len(shapes) == 0) {
			shape = *m.At
		} else if len(shapes) > 0 {
			shape = shapes[0]
		}
		r := &rigid.Machines[i]
		r.Width, r.Height, r.Area, r.MaxRatio, r.MinSide, r.NoRotate, r.At = shape.Width, shape.Height, 0, 0, 0, false, nil
		if m.At != nil && m.At.Width == shape.Width && m.At.Height == shape.Height {
			r.At, r.Fixed = &layout.Spot{X: m.At.X, Y: m.At.Y}, m.Fixed || !Allows(&m, shape)
		} else if m.At != nil {
			reshaping += m.MoveCost
		}
	}
	return Rigid{&rigid, reshaping, p}
}

// Soften turns a layout of the rigid problem, in place, into one of the original. Nil stays nil.
func (r Rigid) Soften(l *layout.Layout) *layout.Layout {
	if l == nil {
		return nil
	}
	for _, spots := range l.Periods {
		for i, spot := range spots {
			if box := r.Machines[i].Footprint(spot); r.original.Machines[i].Area > 0 && spot.Width == 0 {
				spots[i] = layout.Spot{X: box.X, Y: box.Y, Width: box.Width, Height: box.Height}
			}
		}
	}
	return l
}
