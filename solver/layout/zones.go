package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Zone is a named part of the floor. Several may have one name.
type Zone struct {
	Name string
	Rect
}

// Grounds lists the rectangles of which m must lie wholly inside one: its zones as far as they are on the floor, or
// else the whole floor.
func (f *Floor) Grounds(m *Machine) (grounds []Rect) {
	if m.Zone == "" {
		return []Rect{f.whole()}
	}
	for _, z := range f.Zones {
		if z.Name == m.Zone {
			grounds = append(grounds, Rect{z.X, z.Y, max(0, min(z.Width, f.Width-z.X)), max(0, min(z.Height, f.Height-z.Y))})
		}
	}
	return grounds
}

func (f *Floor) isInZone(m *Machine, box Rect) bool {
	return m.Zone == "" || slices.ContainsFunc(f.Zones, func(z Zone) bool { return z.Name == m.Zone && z.holds(box) })
}

func (f *Floor) validateZones() error {
	if len(f.Zones) > maxZones {
		return fmt.Errorf("%d zones are over the limit of %d", len(f.Zones), maxZones)
	}
	for i, z := range f.Zones {
		err := z.validate()
		if strings.TrimSpace(z.Name) == "" {
			err = errors.New("name is empty")
		}
		if err != nil {
			return fmt.Errorf("zones[%d]: %w", i, err)
		}
	}
	return nil
}

func (f *Floor) validateZoneOf(m *Machine) error {
	if len(f.Grounds(m)) > 0 {
		return nil
	}
	var names []string
	for _, z := range f.Zones {
		if name := fmt.Sprintf("%q", z.Name); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return fmt.Errorf("the floor has no zone %q; it has %s", m.Zone, cmp.Or(strings.Join(names, ", "), "none"))
}

// Rooms lists the parts of m's grounds that hold it at an angle, with its strips inside the walls.
func (f *Floor) Rooms(m *Machine, stance Spot) (rooms []Rect) {
	var depths [4]float64
	for side := Front; side <= Left && m.Sides != nil; side++ {
		depths[stance.facing(side)] = m.Sides.KeepFree[side]
	}
	size := m.Footprint(stance)
	for _, g := range f.Grounds(m) {
		x, y := max(g.X, depths[Left]), max(g.Y, depths[Front])
		r := Rect{x, y, min(g.X+g.Width, f.Width-depths[Right]) - x, min(g.Y+g.Height, f.Height-depths[Back]) - y}
		if min(r.Width-size.Width, r.Height-size.Height, min(r.Width, r.Height)-m.LeastSide()) >= -slack &&
			r.Width*r.Height >= m.Area*(1-slack) {
			rooms = append(rooms, r)
		}
	}
	return rooms
}

// lackOfGround tries a machine alone in its zones, and with its strips.
func (f *Floor) lackOfGround(m *Machine) string {
	if m.Zone == "" && m.Sides == nil || m.At != nil && len(f.spotFaults(m, *m.At)) == 0 ||
		slices.ContainsFunc(m.Stances(), func(stance Spot) bool { return len(f.Rooms(m, stance)) > 0 }) {
		return ""
	}
	size := fmt.Sprintf("%g × %g", m.Width, m.Height)
	if m.Area > 0 {
		size = fmt.Sprintf("an area of %g, with sides of at least %.6g", m.Area, m.LeastSide())
	} else if m.Sides != nil && m.Sides.KeepFree != [4]float64{} {
		free := m.Sides.KeepFree
		size += fmt.Sprintf(", or %.6g × %.6g with its free strips", m.Width+free[Left]+free[Right], m.Height+free[Front]+free[Back])
	}
	if m.Zone == "" {
		return fmt.Sprintf("machine %q (%s) does not fit the %g × %g floor; make the strips narrower, or the floor larger",
			m.Name, size, f.Width, f.Height)
	}
	largest := slices.MaxFunc(f.Grounds(m), func(a, b Rect) int { return cmp.Compare(a.Width*a.Height, b.Width*b.Height) })
	return fmt.Sprintf("machine %q (%s) does not fit its zone %q (%g × %g); make the zone larger, or let the machine leave it",
		m.Name, size, m.Zone, largest.Width, largest.Height)
}

// lackOfZone sets the area of each zone against that of its machines.
func (p *Problem) lackOfZone() string {
	const mostNamed = 5
	for _, z := range p.Floor.Zones {
		var needed, room float64
		var names []string
		for i := range p.Machines {
			if m := &p.Machines[i]; m.Zone == z.Name {
				needed, names = needed+m.leastArea(), append(names, fmt.Sprintf("%q", m.Name))
			}
		}
		for _, g := range p.Floor.Grounds(&Machine{Zone: z.Name}) {
			room += g.Width * g.Height
		}
		if len(names) > mostNamed {
			names = append(names[:mostNamed], "…")
		}
		if needed > room*(1+1e-9) {
			return fmt.Sprintf("the zone %q has an area of %.6g, but its machines "+
				"(%s) cover %.6g; make it larger, or let one of them leave it",
				z.Name, room, strings.Join(names, ", "), needed)
		}
	}
	return ""
}
