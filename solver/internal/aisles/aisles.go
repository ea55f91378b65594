// Package aisles makes room for a vehicle in problems that are for a method which knows of none.
package aisles

import (
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Bare is the problem without its aisle and its machines' sides, and with rectilinear distances. The ways between the
// doors and the fixed machines are blocked, and so are the strips of those.
func Bare(p *layout.Problem) *layout.Problem {
	bare, site, spots := *p, layout.Problem{Floor: p.Floor}, []layout.Spot{}
	bare.Machines, bare.Floor.Blocked = slices.Clone(p.Machines), slices.Clone(p.Floor.Blocked)
	for i, m := range p.Machines {
		if bare.Machines[i].Sides = nil; !m.Fixed {
			continue
		}
		site.Machines, spots = append(site.Machines, m), append(spots, *m.At)
		bare.Floor.Blocked = append(bare.Floor.Blocked, model.Strips(&m, *m.At)...)
	}
	bare.Floor.Blocked = append(bare.Floor.Blocked, site.Aisles(spots)...)
	bare.Floor.Aisle, bare.Distance = 0, layout.Rectilinear
	bare.Periods = model.MergedPeriods(&bare)
	return &bare
}

// Spaced is Bare with room all round each machine, for an aisle and for its deepest strip. Its layouts are likely,
// not sure, to be valid for p.
func Spaced(p *layout.Problem) *layout.Problem {
	spaced := Bare(p)
	for i, m := range p.Machines {
		clearance := max(m.Clearance, p.Floor.Aisle)
		if m.Sides != nil && !m.Fixed {
			clearance = max(clearance, slices.Max(m.Sides.KeepFree[:]))
		}
		spaced.Machines[i].Clearance = clearance
	}
	return spaced
}

// IsFaithful reports whether a layout of Spaced(p) in which the aisles reach everything is valid for p, at the same cost.
func IsFaithful(p *layout.Problem) bool {
	return !model.HasSides(p) && (p.Distance == "" || p.Distance == layout.Rectilinear)
}

// Face turns each machine that has sides, in a layout of a problem without them, the way that it faces today. It
// changes l, and nil stays nil.
func Face(p *layout.Problem, l *layout.Layout) *layout.Layout {
	for t := 0; l != nil && t < len(l.Periods); t++ {
		for i, m := range p.Machines {
			if m.Sides != nil && m.At != nil {
				l.Periods[t][i].Flipped = m.At.Flipped
			}
		}
	}
	return l
}
