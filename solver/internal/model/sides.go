package model

import (
	"slices"

	"github.com/antfloor/antfloor/solver/layout"
)

// HasSides reports whether some machine's angle matters.
func HasSides(p *layout.Problem) bool {
	return slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Sides != nil })
}

// HasPorts reports whether material enters or leaves a machine elsewhere than at its centre.
func HasPorts(m layout.Machine) bool {
	return m.Sides != nil && (m.Sides.Input != nil || m.Sides.Output != nil)
}

// HasStrips reports whether a machine keeps floor free at some side.
func HasStrips(m layout.Machine) bool { return m.Sides != nil && m.Sides.KeepFree != [4]float64{} }

// HasAccessSides reports whether the aisle must reach one of certain sides.
func HasAccessSides(m layout.Machine) bool { return m.Sides != nil && m.Sides.Access != [4]bool{} }

// Strips lists the floor that a machine keeps free.
func Strips(m *layout.Machine, spot layout.Spot) (strips []layout.Rect) {
	for side := range layout.Left + 1 {
		if strip, exists := m.Strip(spot, side); exists {
			strips = append(strips, strip)
		}
	}
	return strips
}
