package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Side is a machine's side. At an angle of 0 the front is that of least y, and the right that of most x.
type Side int

// The sides, anticlockwise.
const (
	Front Side = iota
	Right
	Back
	Left
)

func (s Side) String() string { return [...]string{"front", "right", "back", "left"}[s&3] }

// Sides is what tells a machine's sides apart. A machine that has it can stand at four angles, and a new angle is a move.
type Sides struct {
	// Input and Output are where material enters and leaves, from the machine's least corner at an angle of 0.
	// Nil is its centre.
	Input, Output *Point
	// KeepFree has, by Side, the depth of a strip that must lie on the floor, free of machines and blocked areas.
	KeepFree [4]float64
	// Access marks, by Side, those of which the aisle must reach one. With none marked, any will do.
	Access [4]bool
}

// Angle is 0, 90, 180 or 270 degrees, anticlockwise.
func (s Spot) Angle() int {
	angle := 0
	if s.Rotated {
		angle += 90
	}
	if s.Flipped {
		angle += 180
	}
	return angle
}

// WithAngle takes any multiple of 90 degrees.
func (s Spot) WithAngle(degrees int) Spot {
	s.Rotated, s.Flipped = degrees/90&1 != 0, degrees/90&2 != 0
	return s
}

// Stances lists spots at the origin: one for each angle that m may have and that makes a difference.
func (m *Machine) Stances() []Spot {
	switch {
	case m.Sides != nil && !m.NoRotate && !m.Fixed:
		return []Spot{{}, {Rotated: true}, {Flipped: true}, {Rotated: true, Flipped: true}}
	case m.Sides != nil && m.At != nil:
		return []Spot{Spot{}.WithAngle(m.At.Angle())}
	}
	var stances []Spot
	for _, rotated := range m.Orientations() {
		stances = append(stances, Spot{Rotated: rotated})
	}
	return stances
}

// facing is the side of the footprint on which a side of the machine lies.
func (s Spot) facing(side Side) Side { return (side + Side(s.Angle()/90)) & 3 }

// Ports are the places on the floor where material enters and leaves m at s.
func (m *Machine) Ports(s Spot) (input, output Point) {
	centre := m.Footprint(s).centre()
	if m.Sides == nil {
		return centre, centre
	}
	place := func(port *Point) Point {
		if port == nil {
			return centre
		}
		x, y := port.X-m.Width/2, port.Y-m.Height/2
		for range s.Angle() / 90 {
			x, y = -y, x
		}
		return Point{centre.X + x, centre.Y + y}
	}
	return place(m.Sides.Input), place(m.Sides.Output)
}

// Strip is the floor that must stay free along a side of m at s, if there is any.
func (m *Machine) Strip(s Spot, side Side) (strip Rect, exists bool) {
	if m.Sides == nil || m.Sides.KeepFree[side] == 0 {
		return Rect{}, false
	}
	r, depth := m.Footprint(s), m.Sides.KeepFree[side]
	return [...]Rect{
		Front: {r.X, r.Y - depth, r.Width, depth},
		Right: {r.X + r.Width, r.Y, depth, r.Height},
		Back:  {r.X, r.Y + r.Height, r.Width, depth},
		Left:  {r.X - depth, r.Y, depth, r.Height},
	}[s.facing(side)], true
}

func (m *Machine) isOpenAt(side Side) bool {
	return m.Sides == nil || m.Sides.Access == [4]bool{} || m.Sides.Access[side]
}

// standsAlike reports whether going from one spot to the other is no move.
func (m *Machine) standsAlike(a, b Spot) bool {
	return m.Footprint(a).Same(m.Footprint(b)) && (m.Sides == nil || a.Angle() == b.Angle())
}

func (m *Machine) validateSides() error {
	if m.Sides == nil {
		return nil
	}
	if m.Area > 0 {
		return errors.New("input, output, keep_free and access_sides need a width and a height, in place of an area")
	}
	err := cmp.Or(m.validatePort("input", m.Sides.Input), m.validatePort("output", m.Sides.Output))
	for side, depth := range m.Sides.KeepFree {
		err = cmp.Or(err, checkRange("keep_free."+Side(side).String(), depth, maxLength))
	}
	return err
}

func (m *Machine) validatePort(field string, port *Point) error {
	if port == nil || math.Abs(port.X-m.Width/2) <= m.Width/2+slack && math.Abs(port.Y-m.Height/2) <= m.Height/2+slack {
		return nil
	}
	return fmt.Errorf("%s is at %g, %g, outside the %g × %g machine; measure it from the machine's own front left corner",
		field, port.X, port.Y, m.Width, m.Height)
}
