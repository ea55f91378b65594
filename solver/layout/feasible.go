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
		if faults := p.Floor.spotFaults(m, *m.At); len(faults) > 0 {
			return "the fixed machine " + faults[0]
		}
		for _, other := range fixed {
			otherBox := other.Footprint(*other.At)
			if fault := pairFault(other, m, otherBox, box); fault != "" {
				return "the fixed machines " + fault
			}
			if fault := cmp.Or(stripFault(m, *m.At, other, otherBox), stripFault(other, *other.At, m, box)); fault != "" {
				return "the fixed machine " + fault + ", which is fixed too"
			}
		}
		fixed = append(fixed, m)
	}
	area := 0.0
	for i := range p.Machines {
		m := &p.Machines[i]
		if area += m.leastArea(); m.Area > 0 && !p.Floor.fitsSomeShape(m) {
			return fmt.Sprintf("no allowed shape of %q, with an area of %g and sides of at least %.6g, fits the %g × %g floor",
				m.Name, m.Area, m.LeastSide(), p.Floor.Width, p.Floor.Height)
		}
		if m.Area == 0 && !m.Fixed && !p.Floor.hasRoom(m, fixed) {
			return fmt.Sprintf("machine %q (%g × %g) fits nowhere on the %g × %g floor%s", m.Name, m.Width, m.Height,
				p.Floor.Width, p.Floor.Height, besideObstacles(len(fixed)+len(p.Floor.Blocked)))
		}
		if reason := p.Floor.lackOfGround(m); reason != "" {
			return reason
		}
	}
	if open := p.Floor.openArea(); area > open*(1+1e-9) {
		return fmt.Sprintf("the machines cover an area of %.10g, more than the %.10g of open "+
			"floor; it needs %.6g more, and room for the gaps and aisles", area, open, area-open)
	}
	return cmp.Or(p.lackOfZone(), p.lackOfDistance(), p.lackOfAccess())
}

// lackOfDistance puts each pair that must keep apart as far apart as the walls and its zones let it.
func (p *Problem) lackOfDistance() string {
	for _, rule := range p.Apart {
		a, b, widest := &p.Machines[rule.A], &p.Machines[rule.B], math.Inf(-1)
		others := p.Floor.extremes(b)
		for _, one := range p.Floor.extremes(a) {
			for _, other := range others {
				widest = max(widest, one.Gap(other))
			}
		}
		if widest < rule.Gap-slack {
			return fmt.Sprintf("%q and %q must keep %g apart, but %s a gap of %.6g at most; make it smaller, or give them more room",
				a.Name, b.Name, rule.Gap, confines(a, b), max(widest, 0))
		}
	}
	return ""
}

func confines(a, b *Machine) string {
	switch {
	case a.Zone != "" && b.Zone != "" && a.Zone != b.Zone:
		return fmt.Sprintf("the zones %q and %q leave", a.Zone, b.Zone)
	case a.Zone != "" || b.Zone != "":
		return fmt.Sprintf("the zone %q leaves", cmp.Or(a.Zone, b.Zone))
	}
	return "the floor leaves"
}

// extremes are a machine's At, and its thinnest footprints in two opposite corners of each of its grounds.
func (f *Floor) extremes(m *Machine) (boxes []Rect) {
	if m.At != nil {
		boxes = append(boxes, m.Footprint(*m.At))
	}
	for _, rotated := range m.Orientations() {
		if r := m.Footprint(Spot{Rotated: rotated, Width: m.LeastSide(), Height: m.LeastSide()}); !m.Fixed {
			for _, g := range f.Grounds(m) {
				boxes = append(boxes, Rect{g.X, g.Y, r.Width, r.Height}, Rect{
					g.X + g.Width - r.Width, g.Y + g.Height - r.Height, r.Width, r.Height,
				})
			}
		}
	}
	return boxes
}

// lackOfAccess tries the floor with nothing on it but what is fixed.
func (p *Problem) lackOfAccess() string {
	f := &p.Floor
	if f.Aisle > min(f.Width, f.Height) &&
		(len(f.Doors) > 0 || slices.ContainsFunc(p.Machines, func(m Machine) bool { return !m.NoAccess })) {
		return fmt.Sprintf("an aisle of %g is wider than the %g × %g floor", f.Aisle, f.Width, f.Height)
	}
	bare, spots := &Problem{Floor: p.Floor}, []Spot{}
	for _, m := range p.Machines {
		if m.Fixed {
			bare.Machines, spots = append(bare.Machines, m), append(spots, *m.At)
		}
	}
	if stops := bare.Unreached(spots); len(stops) > 0 {
		return fmt.Sprintf("walls, blocked areas and fixed machines leave no aisle of %g to %s", p.Floor.Aisle, bare.stopName(stops[0]))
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
	withObstacles := Floor{Width: f.Width, Height: f.Height, Cell: f.Cell, Blocked: obstacles, Zones: f.Zones}
	if m.At != nil && len(withObstacles.spotFaults(m, *m.At)) == 0 {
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
