package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"
)

// The most that a problem may hold.
const (
	MaxMachines = 2000
	MaxPeriods  = 100
	MaxBlocked  = 2000
	MaxDoors    = 200
	MaxApart    = 20_000
	maxZones    = 200
	maxDriven   = 300
)

// Lengths stay where float64 resolves slack, and costs where their products stay finite.
const (
	minLength = 1e-4
	maxLength = 1e8
	maxAmount = 1e15
)

// Validate reports the first value of p that is out of range or contradicts another.
func (p *Problem) Validate() error {
	switch {
	case len(p.Machines) == 0:
		return errors.New("machines: there are none; list at least one")
	case len(p.Machines) > MaxMachines:
		return fmt.Errorf("machines: %d are over the limit of %d; group them into departments", len(p.Machines), MaxMachines)
	case len(p.Periods) == 0:
		return errors.New("periods: there are none; give flows, or at least one period")
	case len(p.Periods) > MaxPeriods:
		return fmt.Errorf("periods: %d are over the limit of %d; merge some", len(p.Periods), MaxPeriods)
	}
	if err := p.Floor.validate(); err != nil {
		return fmt.Errorf("floor: %w", err)
	}
	first := make(map[string]int, len(p.Machines))
	for i := range p.Machines {
		m := &p.Machines[i]
		if j, twice := first[m.Name]; twice {
			return fmt.Errorf("machines[%d]: duplicate name %q, which machines[%d] has too", i, m.Name, j)
		}
		first[m.Name] = i
		if err := cmp.Or(m.Validate(), p.Floor.validateZoneOf(m)); err != nil {
			return fmt.Errorf("machines[%d] (%q): %w", i, m.Name, err)
		}
	}
	return cmp.Or(p.validateDistance(), p.validateApart(), p.validateFlows())
}

func (p *Problem) validateApart() error {
	if len(p.Apart) > MaxApart {
		return fmt.Errorf("apart: %d pairs are over the limit of %d; use a clearance", len(p.Apart), MaxApart)
	}
	for i, rule := range p.Apart {
		err := checkRange("gap", rule.Gap, maxLength)
		if min(rule.A, rule.B) < 0 || max(rule.A, rule.B) >= len(p.Machines) {
			err = fmt.Errorf("%d or %d names no machine", rule.A, rule.B)
		} else if rule.A == rule.B {
			err = fmt.Errorf("%q cannot keep apart from itself", p.Machines[rule.A].Name)
		}
		if err != nil {
			return fmt.Errorf("apart[%d]: %w", i, err)
		}
	}
	return nil
}

func (f *Floor) validate() error {
	if err := cmp.Or(checkSize("width", f.Width), checkSize("height", f.Height)); err != nil {
		return err
	}
	if err := cmp.Or(checkOptional("cell", f.Cell), checkOptional("aisle", f.Aisle)); err != nil {
		return err
	}
	if len(f.Doors) > MaxDoors {
		return fmt.Errorf("%d doors are over the limit of %d", len(f.Doors), MaxDoors)
	}
	for i, door := range f.Doors {
		if err := cmp.Or(checkRange("x", door.X, maxLength), checkRange("y", door.Y, maxLength)); err != nil {
			return fmt.Errorf("doors[%d]: %w", i, err)
		}
	}
	if len(f.Blocked) > MaxBlocked {
		return fmt.Errorf("%d blocked areas are over the limit of %d; merge some", len(f.Blocked), MaxBlocked)
	}
	for i, r := range f.Blocked {
		if err := r.validate(); err != nil {
			return fmt.Errorf("blocked[%d]: %w", i, err)
		}
	}
	return f.validateZones()
}

func (r Rect) validate() error {
	return cmp.Or(checkRange("x", r.X, maxLength), checkRange("y", r.Y, maxLength),
		checkSize("width", r.Width), checkSize("height", r.Height))
}

// Validate reports the first value of m that is out of range or contradicts another.
func (m *Machine) Validate() error {
	switch {
	case strings.TrimSpace(m.Name) == "":
		return errors.New("name is empty")
	case m.Fixed && m.At == nil:
		return errors.New("a fixed machine needs a position (at)")
	}
	err := cmp.Or(m.validateShape(), m.validateSides(),
		checkRange("clearance", m.Clearance, maxLength), checkRange("move_cost", m.MoveCost, maxAmount))
	if err != nil || m.At == nil {
		return err
	}
	return cmp.Or(checkRange("at.x", m.At.X, maxLength), checkRange("at.y", m.At.Y, maxLength))
}

func (m *Machine) validateShape() error {
	switch {
	case m.Area == 0 && (m.MaxRatio != 0 || m.MinSide != 0):
		return errors.New("max_ratio and min_side need an area, in place of width and height")
	case m.Area == 0 && m.At != nil && (m.At.Width != 0 || m.At.Height != 0):
		return errors.New("at.width and at.height are only for a machine that has an area")
	case m.Area == 0:
		return cmp.Or(checkSize("width", m.Width), checkSize("height", m.Height))
	case m.Width != 0 || m.Height != 0:
		return errors.New("give either an area, or a width and a height")
	case m.MaxRatio > 0 && m.MaxRatio < 1:
		return fmt.Errorf("max_ratio is %g, but is the longer side over the shorter, and so at least 1", m.MaxRatio)
	case m.Area > 0 && m.Area < minLength*minLength:
		return fmt.Errorf("area is %g, under the limit of %g; use a smaller unit", m.Area, minLength*minLength)
	}
	err := cmp.Or(checkRange("area", m.Area, maxLength*maxLength),
		checkRange("max_ratio", m.MaxRatio, maxAmount), checkRange("min_side", m.MinSide, maxLength))
	if err != nil || m.At == nil {
		return err
	}
	return cmp.Or(checkSize("at.width", m.At.Width), checkSize("at.height", m.At.Height))
}

func (p *Problem) validateFlows() error {
	for t, period := range p.Periods {
		for i, f := range period.Flows {
			var err error
			if !(min(f.Amount, f.Cost) >= 0 && max(f.Amount, f.Cost) <= maxAmount) {
				err = cmp.Or(checkRange("amount", f.Amount, maxAmount), checkRange("cost", f.Cost, maxAmount))
			}
			if min(f.From, f.To) < 0 || max(f.From, f.To) >= len(p.Machines) {
				err = fmt.Errorf("from %d to %d names no machine", f.From, f.To)
			}
			switch {
			case err != nil && len(p.Periods) == 1:
				return fmt.Errorf("flows[%d]: %w", i, err)
			case err != nil:
				return fmt.Errorf("periods[%d].flows[%d]: %w", t, i, err)
			}
		}
	}
	return nil
}

func checkRange(field string, v, most float64) error {
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return fmt.Errorf("%s is %g, not a finite number", field, v)
	case v < 0:
		return fmt.Errorf("%s is %g, but must not be negative", field, v)
	case v > most:
		return fmt.Errorf("%s is %g, over the limit of %g; use a larger unit", field, v, most)
	}
	return nil
}

func checkOptional(field string, v float64) error {
	if v == 0 {
		return nil
	}
	return checkSize(field, v)
}

func checkSize(field string, v float64) error {
	switch {
	case v == 0:
		return fmt.Errorf("%s is missing or 0, but must be positive", field)
	case v > 0 && v < minLength:
		return fmt.Errorf("%s is %g, under the limit of %g; use a smaller unit", field, v, minLength)
	}
	return checkRange(field, v, maxLength)
}
