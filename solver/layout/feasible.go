package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// ErrNoLayout is wrapped by every error that says that no layout exists, or that none was found.
var ErrNoLayout = errors.New("no layout")

// CheckRoom looks for plain proof that a valid problem has no layout: fixed machines in each other's way,
// a machine that fits nowhere, or more area than floor. A nil result does not prove that there is one.
func (p *Problem) CheckRoom() error {
	if reason := p.lackOfRoom(); reason != "" {
		return fmt.Errorf("%w exists: %s", ErrNoLayout, reason)
	}
	return nil
}

func (p *Problem) lackOfRoom() string {
	var fixed []*Machine
	for i := range p.Machines {
		m := &p.Machines[i]
		if !m.Fixed {
			continue
		}
		box := m.Footprint(*m.At)
		if faults := p.Floor.spotFaults(m, box); len(faults) > 0 {
			return "the fixed machine " + faults[0]
		}
		for _, other := range fixed {
			if fault := pairFault(other, m, other.Footprint(*other.At), box); fault != "" {
				return "the fixed machines " + fault
			}
		}
		fixed = append(fixed, m)
	}
	area := 0.0
	for i := range p.Machines {
		m := &p.Machines[i]
		area += m.Width * m.Height
		if !m.Fixed && !p.Floor.hasRoom(m, fixed) {
			return fmt.Sprintf("machine %q (%g × %g) fits nowhere on the %g × %g floor%s", m.Name, m.Width, m.Height,
				p.Floor.Width, p.Floor.Height, besideObstacles(len(fixed)+len(p.Floor.Blocked)))
		}
	}
	if open := p.Floor.openArea(); area > open*(1+1e-9) {
		return fmt.Sprintf("the machines cover an area of %.10g, more than the %.10g of open floor", area, open)
	}
	return ""
}

func besideObstacles(count int) string {
	if count == 0 {
		return ""
	}
	return ", beside its blocked areas and fixed machines"
}

func (f *Floor) hasRoom(m *Machine, fixed []*Machine) bool {
	obstacles := slices.Clone(f.Blocked)
	for _, other := range fixed {
		r, c := other.Footprint(*other.At), max(m.Clearance, other.Clearance)
		obstacles = append(obstacles, Rect{r.X - c, r.Y - c, r.Width + 2*c, r.Height + 2*c})
	}
	withObstacles := Floor{Width: f.Width, Height: f.Height, Cell: f.Cell, Blocked: obstacles}
	if m.At != nil && len(withObstacles.spotFaults(m, m.Footprint(*m.At))) == 0 {
		return true
	}
	slices.SortFunc(obstacles, func(a, b Rect) int { return cmp.Compare(a.Y, b.Y) })
	for _, rotated := range m.Orientations() {
		// A footprint that fits can slide left until it meets the wall or an obstacle.
		if withObstacles.fitsInColumn(m.Footprint(Spot{Rotated: rotated})) {
			return true
		}
		for _, o := range obstacles {
			if withObstacles.fitsInColumn(m.Footprint(Spot{X: f.roundUp(o.X + o.Width), Rotated: rotated})) {
				return true
			}
		}
	}
	return false
}

// fitsInColumn slides r along y past the blocked areas, which are sorted by Y.
func (f *Floor) fitsInColumn(r Rect) bool {
	for _, o := range f.Blocked {
		if o.Y >= r.Y+r.Height || !f.contains(r) {
			break
		}
		if r.Gap(o) < -slack {
			r.Y = f.roundUp(o.Y + o.Height)
		}
	}
	return f.contains(r)
}

func (f *Floor) roundUp(v float64) float64 {
	if f.Cell == 0 {
		return v
	}
	return math.Ceil((v-slack)/f.Cell) * f.Cell
}

// openArea is the floor less the union of its blocked areas, summed over the strips between their edges.
func (f *Floor) openArea() float64 {
	blocked := slices.SortedFunc(slices.Values(f.Blocked), func(a, b Rect) int { return cmp.Compare(a.Y, b.Y) })
	var edges []float64
	for _, r := range blocked {
		edges = append(edges, min(r.X, f.Width), min(r.X+r.Width, f.Width))
	}
	slices.Sort(edges)
	open := f.Width * f.Height
	for i := 1; i < len(edges); i++ {
		reached := 0.0
		for _, r := range blocked {
			if top := min(r.Y+r.Height, f.Height); r.X <= edges[i-1] && r.X+r.Width >= edges[i] && top > max(reached, r.Y) {
				open -= (top - max(reached, r.Y)) * (edges[i] - edges[i-1])
				reached = top
			}
		}
	}
	return open
}
