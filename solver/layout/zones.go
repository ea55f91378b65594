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
