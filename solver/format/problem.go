package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/antfloor/antfloor/solver/layout"
)

// In these types a pointer tells a field that is absent from one that is 0 or false.

type problemFile struct {
	Version  float64        `json:"version"`
	Name     string         `json:"name,omitzero"`
	Unit     string         `json:"unit,omitzero"`
	Floor    floorEntry     `json:"floor"`
	Machines []machineEntry `json:"machines"`
	Flows    []flowEntry    `json:"flows,omitzero"`
	Periods  []periodEntry  `json:"periods,omitzero"`
}

type floorEntry struct {
	Width   float64     `json:"width"`
	Height  float64     `json:"height"`
	Cell    *float64    `json:"cell,omitzero"`
	Blocked []areaEntry `json:"blocked,omitzero"`
}

type areaEntry struct {
	X      *float64 `json:"x"`
	Y      *float64 `json:"y"`
	Width  float64  `json:"width"`
	Height float64  `json:"height"`
}

type machineEntry struct {
	Name      string     `json:"name"`
	Width     float64    `json:"width"`
	Height    float64    `json:"height"`
	Clearance float64    `json:"clearance,omitzero"`
	Rotate    *bool      `json:"rotate,omitzero"`
	At        *spotEntry `json:"at,omitzero"`
	Fixed     bool       `json:"fixed,omitzero"`
	MoveCost  float64    `json:"move_cost,omitzero"`
}

type spotEntry struct {
	X       *float64 `json:"x"`
	Y       *float64 `json:"y"`
	Rotated bool     `json:"rotated,omitzero"`
}

type periodEntry struct {
	Name  string      `json:"name,omitzero"`
	Flows []flowEntry `json:"flows"`
}

type flowEntry struct {
	From   string   `json:"from"`
	To     string   `json:"to"`
	Amount *float64 `json:"amount"`
	Cost   *float64 `json:"cost,omitzero"`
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
	problem := &layout.Problem{Name: file.Name, Unit: file.Unit, Floor: floor, Periods: make([]layout.Period, 1)}
	for i, m := range file.Machines {
		problem.Machines = append(problem.Machines, layout.Machine{
			Name: m.Name, Width: m.Width, Height: m.Height, Clearance: m.Clearance, MoveCost: m.MoveCost,
			NoRotate: m.Rotate != nil && !*m.Rotate, Fixed: m.Fixed,
		})
		if m.At == nil {
			continue
		}
		if m.At.X == nil || m.At.Y == nil {
			return nil, fmt.Errorf("machines[%d] (%q): at.x or at.y is missing", i, m.Name)
		}
		problem.Machines[i].At = &layout.Spot{X: *m.At.X, Y: *m.At.Y, Rotated: m.At.Rotated}
	}
	// Before the flows, so that a duplicate or missing name is not reported as an unknown machine.
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	problem.Periods, err = file.periods(indexMachines(problem.Machines))
	return problem, err
}

func (f floorEntry) floor() (layout.Floor, error) {
	floor := layout.Floor{Width: f.Width, Height: f.Height}
	if f.Cell != nil {
		if floor.Cell = *f.Cell; floor.Cell == 0 {
			return floor, errors.New("cell is 0, but must be positive; leave it out for free positions")
		}
	}
	for i, area := range f.Blocked {
		if area.X == nil || area.Y == nil {
			return floor, fmt.Errorf("blocked[%d]: x or y is missing", i)
		}
		floor.Blocked = append(floor.Blocked, layout.Rect{X: *area.X, Y: *area.Y, Width: area.Width, Height: area.Height})
	}
	return floor, nil
}

func (f *problemFile) periods(machines machineIndex) ([]layout.Period, error) {
	switch {
	case f.Flows != nil && f.Periods != nil:
		return nil, errors.New(`both "flows" and "periods" are given; move the flows into a period`)
	case f.Flows != nil:
		flows, err := resolveFlows(f.Flows, machines)
		return []layout.Period{{Flows: flows}}, err
	case f.Periods == nil:
		return nil, errors.New(`"flows" or "periods" is missing`)
	}
	var periods []layout.Period
	for t, period := range f.Periods {
		if period.Flows == nil {
			return nil, fmt.Errorf(`periods[%d]: "flows" is missing`, t)
		}
		flows, err := resolveFlows(period.Flows, machines)
		if err != nil {
			return nil, fmt.Errorf("periods[%d].%w", t, err)
		}
		periods = append(periods, layout.Period{Name: period.Name, Flows: flows})
	}
	return periods, nil
}

func resolveFlows(entries []flowEntry, machines machineIndex) ([]layout.Flow, error) {
	flows := make([]layout.Flow, len(entries))
	for i, entry := range entries {
		from, err := machines.find(entry.From)
		if err != nil {
			return nil, fmt.Errorf("flows[%d].from: %w", i, err)
		}
		to, err := machines.find(entry.To)
		if err != nil {
			return nil, fmt.Errorf("flows[%d].to: %w", i, err)
		}
		if entry.Amount == nil {
			return nil, fmt.Errorf(`flows[%d]: "amount" is missing`, i)
		}
		flows[i] = layout.Flow{From: from, To: to, Amount: *entry.Amount, Cost: 1}
		if entry.Cost != nil {
			flows[i].Cost = *entry.Cost
		}
	}
	return flows, nil
}

// WriteProblem writes a valid problem as a problem file.
func WriteProblem(w io.Writer, p *layout.Problem) error {
	file := problemFile{Version: version, Name: p.Name, Unit: p.Unit, Floor: floorEntry{Width: p.Floor.Width, Height: p.Floor.Height}}
	if p.Floor.Cell != 0 {
		file.Floor.Cell = &p.Floor.Cell
	}
	for _, r := range p.Floor.Blocked {
		file.Floor.Blocked = append(file.Floor.Blocked, areaEntry{X: &r.X, Y: &r.Y, Width: r.Width, Height: r.Height})
	}
	for _, m := range p.Machines {
		entry := machineEntry{
			Name: m.Name, Width: m.Width, Height: m.Height, Clearance: m.Clearance,
			Fixed: m.Fixed, MoveCost: m.MoveCost,
		}
		if m.At != nil {
			entry.At = &spotEntry{X: &m.At.X, Y: &m.At.Y, Rotated: m.At.Rotated}
		}
		if m.NoRotate {
			entry.Rotate = new(false)
		}
		file.Machines = append(file.Machines, entry)
	}
	for _, period := range p.Periods {
		flows := make([]flowEntry, len(period.Flows))
		for i, f := range period.Flows {
			flows[i] = flowEntry{From: p.Machines[f.From].Name, To: p.Machines[f.To].Name, Amount: &f.Amount}
			if f.Cost != 1 {
				flows[i].Cost = &f.Cost
			}
		}
		file.Periods = append(file.Periods, periodEntry{Name: period.Name, Flows: flows})
	}
	if len(file.Periods) == 1 && file.Periods[0].Name == "" {
		file.Flows, file.Periods = file.Periods[0].Flows, nil
	}
	return encode(w, &file)
}
