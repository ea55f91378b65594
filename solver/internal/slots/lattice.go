// Package slots anneals equal machines on a lattice, where a layout is a permutation in each period.
package slots

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// lattice has the slots that walls, blocked areas and fixed machines leave open.
type lattice struct {
	problem        *layout.Problem
	movable        []int
	size           layout.Rect
	pitchX, pitchY float64
	cols, rows     int
	slots          []slot
}

// slot holds its two lines of the cost table: its column, and its row after all the columns.
type slot struct{ col, row int32 }

func (l *lattice) corner(s slot) (x, y float64) {
	return model.Tidy(float64(s.col) * l.pitchX), model.Tidy(float64(int(s.row)-l.cols) * l.pitchY)
}

func (l *lattice) spot(machine int, s slot) layout.Spot {
	m := &l.problem.Machines[l.movable[machine]]
	x, y := l.corner(s)
	if m.At != nil && m.Footprint(*m.At).Same(layout.Rect{X: x, Y: y, Width: l.size.Width, Height: l.size.Height}) {
		return *m.At
	}
	return layout.Spot{X: x, Y: y, Rotated: model.FittingOrientations(l.problem, m)[0]}
}

// findLattice returns nil unless some best layout has every machine on a slot.
func findLattice(p *layout.Problem) *lattice {
	if !model.IsPlain(p) {
		return nil
	}
	l, clearance := &lattice{problem: p}, 0.0
	for i := range p.Machines {
		m := &p.Machines[i]
		if m.Fixed {
			continue
		}
		fitting := model.FittingOrientations(p, m)
		if len(fitting) != 1 {
			return nil
		}
		size := m.Footprint(layout.Spot{Rotated: fitting[0]})
		if len(l.movable) > 0 && (size != l.size || m.Clearance != clearance) {
			return nil
		}
		l.movable, l.size, clearance = append(l.movable, i), size, m.Clearance
	}
	l.pitchX, l.pitchY = l.size.Width+clearance, l.size.Height+clearance
	if cell := p.Floor.Cell; cell > 0 {
		l.pitchX, l.pitchY = math.Ceil((l.pitchX-model.Slack)/cell)*cell, math.Ceil((l.pitchY-model.Slack)/cell)*cell
	}
	if len(l.movable) == 0 || !l.anchorsFit(clearance) || !l.listSlots(clearance) {
		return nil
	}
	return l
}

// anchorsFit reports whether all that ties machines to a place lies on the lattice. Spacing constraints in whole
// pitches then have an optimum in whole pitches.
func (l *lattice) anchorsFit(clearance float64) bool {
	onLattice := func(x, y float64) bool {
		return max(math.Abs(math.Remainder(x, l.pitchX)), math.Abs(math.Remainder(y, l.pitchY))) <= model.Slack
	}
	p := l.problem
	everyPosition := l.pitchX == p.Floor.Cell && l.pitchY == p.Floor.Cell
	for _, m := range p.Machines {
		switch {
		case m.At == nil || m.Fixed && everyPosition:
		case !onLattice(m.At.X, m.At.Y) && (m.Fixed || m.MoveCost > 0 || p.Floor.Cell > 0):
			return false
		case m.Fixed && (m.Footprint(layout.Spot{Rotated: m.At.Rotated}) != l.size || m.Clearance != clearance):
			return false
		}
	}
	return everyPosition || !slices.ContainsFunc(p.Floor.Blocked, func(r layout.Rect) bool {
		return l.pitchX != l.size.Width || l.pitchY != l.size.Height || !onLattice(r.X, r.Y) || !onLattice(r.Width, r.Height)
	})
}

// listSlots fails where there are too few, or so many that most moves would be wasted.
func (l *lattice) listSlots(clearance float64) bool {
	p, n := l.problem, len(l.movable)
	cols := math.Floor((p.Floor.Width-l.size.Width+model.Slack)/l.pitchX) + 1
	rows := math.Floor((p.Floor.Height-l.size.Height+model.Slack)/l.pitchY) + 1
	if cols*rows > float64(max(100, 8*len(p.Machines))) {
		return false
	}
	l.cols, l.rows = int(cols), int(rows)
	fixed := slices.DeleteFunc(slices.Clone(p.Machines), func(m layout.Machine) bool { return !m.Fixed })
	for i := range l.cols * l.rows {
		s, box := slot{int32(i % l.cols), int32(l.cols + i/l.cols)}, l.size
		box.X, box.Y = l.corner(s)
		crowds := func(m layout.Machine) bool {
			return box.Gap(m.Footprint(*m.At)) < max(clearance, m.Clearance)-model.Slack
		}
		if !slices.ContainsFunc(p.Floor.Blocked, func(r layout.Rect) bool { return box.Gap(r) < -model.Slack }) &&
			!slices.ContainsFunc(fixed, crowds) {
			l.slots = append(l.slots, s)
		}
	}
	// The flows are dense in each period.
	const mostFlows = 1 << 26
	return len(l.slots) >= max(n, 2) && len(p.Periods)*n*(n+l.cols+l.rows) <= mostFlows
}
