// Package layout is the model: a problem, a layout, its cost and its faults.
package layout

// Problem asks for a place for each machine in each period.
type Problem struct {
	Name string
	// Unit labels lengths in pictures and tables. Nothing is converted.
	Unit     string
	Floor    Floor
	Machines []Machine
	Periods  []Period
	Apart    []Apart
	Distance Distance
}

// Apart is a clearance for one pair of machines, which are indexes into Problem.Machines.
type Apart struct {
	A, B int
	Gap  float64
}

// Floor is the rectangle from (0, 0) to (Width, Height).
type Floor struct {
	Width, Height float64
	// Cell, unless 0, divides every x and y of a machine that does not stay at its At.
	Cell    float64
	Blocked []Rect
	// BlockedNames labels the blocked areas in pictures. It may be shorter than Blocked.
	BlockedNames []string
	// Aisle, unless 0, is the side of a square that must be able to slide to every machine and every door.
	Aisle float64
	Doors []Point
	Zones []Zone
}

// Machine is a rectangle to place.
type Machine struct {
	Name          string
	Width, Height float64
	// Area, unless 0, stands in place of Width and Height, and each Spot gives a shape. Its longer side is at most
	// MaxRatio times the shorter, which is at least MinSide. Either may be 0; if both are, the ratio is 4.
	Area, MaxRatio, MinSide float64
	// Clearance is the least gap to another machine. Of two machines' values the larger counts.
	Clearance float64
	// MoveCost is paid each time that the footprint differs from the one before it.
	MoveCost float64
	// NoRotate keeps the orientation of At, or the unrotated one where At is nil.
	NoRotate bool
	// Fixed keeps the machine at At.
	Fixed bool
	// NoAccess says that no aisle need reach it.
	NoAccess bool
	// At is where the machine stands today, or nil for a new one.
	At *Spot
	// Sides is nil for a machine whose sides are all alike.
	Sides *Sides
	// Zone, unless empty, names the zones of which it must lie wholly inside one.
	Zone string
}

// Period is a stretch of time with flows of its own.
type Period struct {
	Name  string
	Flows []Flow
}

// Flow is material moved between two machines, which are indexes into Problem.Machines.
// It costs Amount × Cost × the problem's Distance.
type Flow struct {
	From, To     int
	Amount, Cost float64
	// Rating marks a wish for closeness. It costs as any flow does, but reports show nothing moving.
	Rating bool
}

// Spot is a machine's least x and y, and whether its width and height are swapped.
type Spot struct {
	X, Y    float64
	Rotated bool
	// Width and Height are the shape of a machine that has an Area. They are 0 for any other.
	Width, Height float64
	// Flipped turns it by a further 180°, which matters only to a machine that has Sides.
	Flipped bool
}

// Layout holds one spot for each machine in each period, in the problem's order.
type Layout struct {
	Periods [][]Spot
}

// Footprint is the rectangle that m covers at s.
func (m *Machine) Footprint(s Spot) Rect {
	if m.Area > 0 {
		return Rect{s.X, s.Y, s.Width, s.Height}
	}
	if s.Rotated {
		return Rect{s.X, s.Y, m.Height, m.Width}
	}
	return Rect{s.X, s.Y, m.Width, m.Height}
}

// Orientations lists the values of Spot.Rotated that are allowed and give different footprints.
func (m *Machine) Orientations() []bool {
	if m.NoRotate || m.Fixed || m.Width == m.Height {
		return []bool{m.At != nil && m.At.Rotated}
	}
	return []bool{false, true}
}

// Current is the layout that leaves each machine at its At. It is nil if a machine has none.
func (p *Problem) Current() *Layout {
	current := &Layout{Periods: make([][]Spot, len(p.Periods))}
	for _, m := range p.Machines {
		if m.At == nil {
			return nil
		}
		for t := range current.Periods {
			current.Periods[t] = append(current.Periods[t], *m.At)
		}
	}
	return current
}
