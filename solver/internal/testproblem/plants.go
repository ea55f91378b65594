package testproblem

import (
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// Sided is Ruled with sides, zones and any distance.
func Sided(seed uint64) *layout.Problem {
	p, random := Ruled(seed), portable.Stream(seed).Fork(2)
	f := &p.Floor
	if p.Distance = []layout.Distance{"", layout.Euclidean, layout.Driven}[random.Below(3)]; p.Distance == layout.Driven && f.Aisle == 0 {
		f.Aisle = 1.2
	}
	f.Zones = []layout.Zone{
		{Name: "Bay", Rect: layout.Rect{Y: 7, Width: 9.3, Height: f.Height}},
		{Name: "Bay", Rect: layout.Rect{X: 12.2, Y: 5.5, Width: 7, Height: 8}},
	}
	for i := range p.Machines {
		m := &p.Machines[i]
		if !m.Fixed && random.Below(4) == 0 {
			m.Zone = "Bay"
		}
		if m.Area == 0 && random.Below(4) > 0 {
			addSides(m, &random)
		}
	}
	for _, period := range p.Periods {
		for i := range period.Flows {
			if flow := &period.Flows[i]; random.Below(2) == 0 {
				flow.From, flow.To = flow.To, flow.From
			}
		}
	}
	return p
}

func addSides(m *layout.Machine, random *portable.Stream) {
	port := func() *layout.Point {
		if random.Below(4) == 0 {
			return nil
		}
		return &layout.Point{X: m.Width * float64(random.Below(5)) / 4, Y: m.Height * float64(random.Below(3)) / 2}
	}
	m.Sides = &layout.Sides{Input: port(), Output: port()}
	for side := 0; side < 4 && !m.Fixed; side++ {
		m.Sides.KeepFree[side], m.Sides.Access[side] = []float64{0, 0, 0.6, 1}[random.Below(4)], random.Below(4) == 0
	}
	if m.At != nil {
		m.At.Flipped = random.Below(2) == 0
	}
}

// Plant is a job shop with an aisle and a door, in which every other machine has sides.
func Plant(machines, side int, distance layout.Distance) *layout.Problem {
	p, random := Shop(machines, side, 1), portable.Stream(1)
	p.Floor.Cell, p.Floor.Aisle, p.Floor.Doors, p.Distance = 0, 3, []layout.Point{{Y: float64(side) / 2}}, distance
	for i := 0; i < machines; i += 2 {
		addSides(&p.Machines[i], &random)
	}
	return p
}
