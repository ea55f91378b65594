package format

import (
	"errors"
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver/layout"
)

var sideNames = []string{layout.Front.String(), layout.Right.String(), layout.Back.String(), layout.Left.String()}

type stripsEntry struct {
	Front float64 `json:"front,omitzero"`
	Right float64 `json:"right,omitzero"`
	Back  float64 `json:"back,omitzero"`
	Left  float64 `json:"left,omitzero"`
}

// sides is nil if the entry has none of the four fields.
func (e machineEntry) sides() (*layout.Sides, error) {
	if e.Input == nil && e.Output == nil && e.KeepFree == nil && e.AccessSides == nil {
		return nil, nil
	}
	sides := &layout.Sides{}
	var err error
	if sides.Input, err = e.Input.point(); err != nil {
		return nil, fmt.Errorf("input: %w", err)
	}
	if sides.Output, err = e.Output.point(); err != nil {
		return nil, fmt.Errorf("output: %w", err)
	}
	if s := e.KeepFree; s != nil {
		sides.KeepFree = [4]float64{s.Front, s.Right, s.Back, s.Left}
	}
	if e.AccessSides != nil && len(e.AccessSides) == 0 {
		return nil, errors.New(`access_sides is empty; for a machine that no aisle need reach, give "access": false`)
	}
	for _, name := range e.AccessSides {
		side := slices.Index(sideNames, name)
		if side < 0 {
			return nil, fmt.Errorf("access_sides: %q is none of front, right, back and left%s", name, suggest.Hint(name, sideNames))
		}
		sides.Access[side] = true
	}
	return sides, nil
}

func (e *machineEntry) setSides(sides *layout.Sides) {
	if sides == nil {
		return
	}
	e.Input, e.Output = pointEntryOf(sides.Input), pointEntryOf(sides.Output)
	for side, open := range sides.Access {
		if open {
			e.AccessSides = append(e.AccessSides, sideNames[side])
		}
	}
	// With nothing else to say, an empty keep_free still makes its angle count.
	if depths := sides.KeepFree; depths != [4]float64{} || *sides == (layout.Sides{}) {
		e.KeepFree = &stripsEntry{depths[0], depths[1], depths[2], depths[3]}
	}
}

func (e *pointEntry) point() (*layout.Point, error) {
	switch {
	case e == nil:
		return nil, nil
	case e.X == nil || e.Y == nil:
		return nil, errors.New("x or y is missing")
	}
	return &layout.Point{X: *e.X, Y: *e.Y}, nil
}

func pointEntryOf(p *layout.Point) *pointEntry {
	if p == nil {
		return nil
	}
	return &pointEntry{&p.X, &p.Y}
}

// turned gives a spot the angle of its entry. Either field may be absent.
func turned(spot layout.Spot, rotated *bool, angle *float64) (layout.Spot, error) {
	if angle == nil {
		spot.Rotated = rotated != nil && *rotated
		return spot, nil
	}
	if !slices.Contains([]float64{0, 90, 180, 270}, *angle) {
		return spot, fmt.Errorf("angle is %g, but must be 0, 90, 180 or 270", *angle)
	}
	if spot = spot.WithAngle(int(*angle)); rotated != nil && *rotated != spot.Rotated {
		return spot, fmt.Errorf("an angle of %g needs rotated to be %t", *angle, spot.Rotated)
	}
	return spot, nil
}

// angleOf is nil where rotated says all.
func angleOf(m *layout.Machine, spot layout.Spot) *float64 {
	if m.Sides == nil {
		return nil
	}
	return new(float64(spot.Angle()))
}
