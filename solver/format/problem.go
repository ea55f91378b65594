package format

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/antfloor/antfloor/solver/layout"
)

// In these types a pointer tells a field that is absent from one that is 0 or false.

type problemFile struct {
	Version  float64        `json:"version"`
	Name     string         `json:"name,omitzero"`
	Unit     string         `json:"unit,omitzero"`
	Distance string         `json:"distance,omitzero"`
	Floor    floorEntry     `json:"floor"`
	Machines []machineEntry `json:"machines"`
	Apart    []apartEntry   `json:"apart,omitzero"`
	Flows    *flowList      `json:"flows,omitzero"`
	Periods  []periodEntry  `json:"periods,omitzero"`
}

type floorEntry struct {
	Width   float64      `json:"width"`
	Height  float64      `json:"height"`
	Cell    *float64     `json:"cell,omitzero"`
	Blocked []areaEntry  `json:"blocked,omitzero"`
	Aisle   float64      `json:"aisle,omitzero"`
	Doors   []pointEntry `json:"doors,omitzero"`
	Zones   []areaEntry  `json:"zones,omitzero"`
}

type pointEntry struct {
	X *float64 `json:"x"`
	Y *float64 `json:"y"`
}

type apartEntry struct {
	A   string   `json:"a"`
	B   string   `json:"b"`
	Gap *float64 `json:"gap"`
}

type areaEntry struct {
	Name   string   `json:"name,omitzero"`
	X      *float64 `json:"x"`
	Y      *float64 `json:"y"`
	Width  float64  `json:"width"`
	Height float64  `json:"height"`
}

func (e areaEntry) rect() layout.Rect {
	return layout.Rect{X: *e.X, Y: *e.Y, Width: e.Width, Height: e.Height}
}

type machineEntry struct {
	Name        string       `json:"name"`
	Width       float64      `json:"width,omitzero"`
	Height      float64      `json:"height,omitzero"`
	Area        float64      `json:"area,omitzero"`
	MaxRatio    *float64     `json:"max_ratio,omitzero"`
	MinSide     *float64     `json:"min_side,omitzero"`
	Clearance   float64      `json:"clearance,omitzero"`
	Rotate      *bool        `json:"rotate,omitzero"`
	Access      *bool        `json:"access,omitzero"`
	Input       *pointEntry  `json:"input,omitzero"`
	Output      *pointEntry  `json:"output,omitzero"`
	KeepFree    *stripsEntry `json:"keep_free,omitzero"`
	AccessSides []string     `json:"access_sides,omitzero"`
	Zone        string       `json:"zone,omitzero"`
	At          *spotEntry   `json:"at,omitzero"`
	Fixed       bool         `json:"fixed,omitzero"`
	MoveCost    float64      `json:"move_cost,omitzero"`
}

type spotEntry struct {
	X       *float64 `json:"x"`
	Y       *float64 `json:"y"`
	Rotated *bool    `json:"rotated,omitzero"`
	Angle   *float64 `json:"angle,omitzero"`
	Width   float64  `json:"width,omitzero"`
	Height  float64  `json:"height,omitzero"`
}

type periodEntry struct {
	Name  string    `json:"name,omitzero"`
	Flows *flowList `json:"flows"`
}

func parseProblemFile(text []byte) (*layout.Problem, error) {
	var file problemFile
	if err := decodeStrict(text, &file); err != nil {
		return nil, err
	}
	floor, err := file.Floor.floor()
	if err != nil {
		return nil, fmt.Errorf("floor: %w", err)
	}
	problem := &layout.Problem{
		Name: file.Name, Unit: file.Unit, Distance: layout.Distance(file.Distance), Floor: floor, Periods: make([]layout.Period, 1),
	}
	for i, m := range file.Machines {
		machine, err := m.machine()
		if err != nil {
			return nil, fmt.Errorf("machines[%d] (%q): %w", i, m.Name, err)
		}
		problem.Machines = append(problem.Machines, machine)
	}
	// Before the flows, so that a duplicate or missing name is not reported as an unknown machine.
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	machines := indexMachines(problem.Machines)
	for i, entry := range file.Apart {
		a, errA := machines.find(entry.A)
		b, errB := machines.find(entry.B)
		if entry.Gap == nil {
			err = errors.New(`"gap" is missing`)
		}
		if err = cmp.Or(errA, errB, err); err != nil {
			return nil, fmt.Errorf("apart[%d]: %w", i, err)
		}
		problem.Apart = append(problem.Apart, layout.Apart{A: a, B: b, Gap: *entry.Gap})
	}
	problem.Periods, err = file.periods(machines)
	return problem, err
}

func (e machineEntry) machine() (layout.Machine, error) {
	m := layout.Machine{
		Name: e.Name, Width: e.Width, Height: e.Height, Area: e.Area, Clearance: e.Clearance, MoveCost: e.MoveCost,
		NoRotate: e.Rotate != nil && !*e.Rotate, NoAccess: e.Access != nil && !*e.Access, Fixed: e.Fixed, Zone: e.Zone,
	}
	var err error
	if m.Sides, err = e.sides(); err != nil {
		return m, err
	}
	if e.MaxRatio != nil {
		if m.MaxRatio = *e.MaxRatio; m.MaxRatio == 0 {
			return m, errors.New("max_ratio is 0, but must be at least 1")
		}
	}
	if e.MinSide != nil {
		// Any least side, even 0, lifts the default ratio.
		if m.MinSide = *e.MinSide; m.MinSide == 0 && e.Area > 0 && e.MaxRatio == nil {
			m.MinSide = math.SmallestNonzeroFloat32
		}
	}
	if e.At == nil {
		return m, nil
	}
	if e.At.X == nil || e.At.Y == nil {
		return m, errors.New("at.x or at.y is missing")
	}
	m.At = &layout.Spot{X: *e.At.X, Y: *e.At.Y, Width: e.At.Width, Height: e.At.Height}
	if e.Area > 0 {
		return m, nil
	}
	if *m.At, err = turned(*m.At, e.At.Rotated, e.At.Angle); err != nil {
		return m, fmt.Errorf("at: %w", err)
	}
	return m, nil
}

func (f floorEntry) floor() (layout.Floor, error) {
	floor := layout.Floor{Width: f.Width, Height: f.Height, Aisle: f.Aisle}
	if f.Cell != nil {
		if floor.Cell = *f.Cell; floor.Cell == 0 {
			return floor, errors.New("cell is 0, but must be positive; leave it out for free positions")
		}
	}
	for i, area := range f.Blocked {
		if area.X == nil || area.Y == nil {
			return floor, fmt.Errorf("blocked[%d]: x or y is missing", i)
		}
		floor.Blocked = append(floor.Blocked, area.rect())
		if area.Name != "" {
			floor.BlockedNames = append(floor.BlockedNames, make([]string, i+1-len(floor.BlockedNames))...)
			floor.BlockedNames[i] = area.Name
		}
	}
	for i, entry := range f.Doors {
		door, err := entry.point()
		if err != nil {
			return floor, fmt.Errorf("doors[%d]: %w", i, err)
		}
		floor.Doors = append(floor.Doors, *door)
	}
	for i, zone := range f.Zones {
		if zone.X == nil || zone.Y == nil {
			return floor, fmt.Errorf("zones[%d]: x or y is missing", i)
		}
		floor.Zones = append(floor.Zones, layout.Zone{Name: zone.Name, Rect: zone.rect()})
	}
	return floor, nil
}

func (f *problemFile) periods(machines machineIndex) ([]layout.Period, error) {
	switch {
	case f.Flows != nil && f.Periods != nil:
		return nil, errors.New(`both "flows" and "periods" are given; move the flows into a period`)
	case f.Flows != nil:
		flows, err := f.Flows.resolve(machines)
		return []layout.Period{{Flows: flows}}, err
	case f.Periods == nil:
		return nil, errors.New(`"flows" or "periods" is missing`)
	}
	var periods []layout.Period
	for t, period := range f.Periods {
		if period.Flows == nil {
			return nil, fmt.Errorf(`periods[%d]: "flows" is missing`, t)
		}
		flows, err := period.Flows.resolve(machines)
		if err != nil {
			return nil, fmt.Errorf("periods[%d].%w", t, err)
		}
		periods = append(periods, layout.Period{Name: period.Name, Flows: flows})
	}
	return periods, nil
}
