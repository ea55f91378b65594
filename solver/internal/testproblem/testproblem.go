// Package testproblem invents seeded problems for tests and benchmarks.
package testproblem

import (
	"fmt"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

func named(i int, width, height float64) layout.Machine {
	return layout.Machine{Name: fmt.Sprint("M", i+1), Width: width, Height: height}
}

// Shop is a job shop on a square floor: machines of 4 to 12 cells a side, and one route for each.
func Shop(machines, side int, seed uint64) *layout.Problem {
	random := portable.Stream(seed)
	p := &layout.Problem{Floor: layout.Floor{Width: float64(side), Height: float64(side), Cell: 1}, Periods: make([]layout.Period, 1)}
	volumes := []float64{5, 10, 10, 20, 20, 40, 100}
	for i := range machines {
		p.Machines = append(p.Machines, named(i, float64(4+random.Below(9)), float64(4+random.Below(9))))
		at, volume := i, volumes[random.Below(len(volumes))]
		for range 3 + random.Below(5) {
			next := (at + 4*machines + random.Below(9) - 4) % machines
			if random.Float() < 0.3 {
				next = random.Below(machines)
			}
			p.Periods[0].Flows = append(p.Periods[0].Flows, layout.Flow{From: at, To: next, Amount: volume, Cost: 1})
			at = next
		}
	}
	return p
}

// AddFlows gives p periods in which each pair of machines has a flow with the given chance.
func AddFlows(p *layout.Problem, periods int, chance float64, random *portable.Stream) {
	for range periods {
		var period layout.Period
		for a := range p.Machines {
			for b := range a {
				if random.Float() < chance {
					period.Flows = append(period.Flows, layout.Flow{From: a, To: b, Amount: float64(1 + random.Below(20)), Cost: 1})
				}
			}
		}
		p.Periods = append(p.Periods, period)
	}
}

// Slots has 1 × 1 machines that fill a floor, with move costs if there are several periods.
func Slots(cols, rows, periods int, seed uint64) *layout.Problem {
	random := portable.Stream(seed)
	p := &layout.Problem{Floor: layout.Floor{Width: float64(cols), Height: float64(rows)}}
	for i := range cols * rows {
		p.Machines = append(p.Machines, named(i, 1, 1))
		if periods > 1 {
			p.Machines[i].MoveCost = float64(1 + random.Below(15))
		}
	}
	AddFlows(p, periods, 0.6, &random)
	return p
}

// Row has machines of unequal lengths that fill a floor one unit deep.
func Row(machines int, seed uint64) *layout.Problem {
	random := portable.Stream(seed)
	p := &layout.Problem{Floor: layout.Floor{Height: 1}}
	for i := range machines {
		p.Machines = append(p.Machines, named(i, float64(1+random.Below(12)), 1))
		p.Floor.Width += p.Machines[i].Width
	}
	AddFlows(p, 1, 0.6, &random)
	return p
}

// Mixed is a small, roomy problem that draws on the whole model: periods, move costs, a current layout off the
// grid, fixed machines, blocked areas, clearance, bans on rotation, and sizes that are not whole cells.
func Mixed(seed uint64) *layout.Problem {
	random := portable.Stream(seed).Fork(0)
	tenths := func(least, most int) float64 { return float64(least+random.Below(most-least+1)) / 10 }
	p := &layout.Problem{
		Floor: layout.Floor{Width: tenths(200, 330), Height: tenths(140, 200), Cell: []float64{0, 0.3, 0.5, 1}[random.Below(4)]},
	}
	if p.Floor.Cell == 0 {
		// The colony's own grid is then half a unit, which the scalar kernels walk quickly.
		tenths = func(least, most int) float64 { return float64(least/5+random.Below((most-least)/5+1)) / 2 }
	}
	for range random.Below(3) {
		p.Floor.Blocked = append(p.Floor.Blocked, layout.Rect{
			X: tenths(0, 180), Y: tenths(70, 130), Width: tenths(5, 30), Height: tenths(5, 30),
		})
	}
	for i := range 2 + random.Below(6) {
		m := named(i, tenths(10, 45), tenths(10, 45))
		m.NoRotate, m.MoveCost = random.Below(4) == 0, float64(20*random.Below(4))
		if random.Below(3) == 0 {
			m.Clearance = tenths(5, 10)
		}
		if i < 3 && random.Below(3) > 0 {
			m.At = &layout.Spot{X: float64(7*i) + tenths(0, 10), Y: tenths(0, 20), Rotated: random.Below(2) == 0}
			m.Fixed = random.Below(3) == 0
		}
		p.Machines = append(p.Machines, m)
	}
	AddFlows(p, 1+random.Below(3), 0.6, &random)
	return p
}

// Ruled is Mixed with all the further rules at once: areas, an aisle, doors and pairs that keep apart.
func Ruled(seed uint64) *layout.Problem {
	p, random := Mixed(seed), portable.Stream(seed).Fork(1)
	p.Floor.Aisle = []float64{0, 1, 1.5, 2.2}[random.Below(4)]
	for i := range random.Below(3) {
		p.Floor.Doors = append(p.Floor.Doors, layout.Point{X: p.Floor.Width * float64(i), Y: p.Floor.Height})
	}
	for i := range p.Machines {
		m := &p.Machines[i]
		if m.NoAccess = random.Below(6) == 0; random.Below(2) == 0 {
			continue
		}
		if m.At != nil {
			box := m.Footprint(*m.At)
			m.At = &layout.Spot{X: box.X, Y: box.Y, Width: box.Width, Height: box.Height}
		}
		m.Area, m.Width, m.Height = m.Width*m.Height+float64(random.Below(2)), 0, 0
		m.MaxRatio, m.MinSide = []float64{0, 1, 2.5}[random.Below(3)], []float64{0, 0, 1.5}[random.Below(3)]
	}
	if last := len(p.Machines) - 1; !p.Machines[last].Fixed {
		p.Apart = []layout.Apart{{A: last, B: random.Below(last), Gap: float64(2 + random.Below(5))}}
	}
	return p
}

// Areas has departments that fill a share of the floor.
func Areas(departments int, fill float64, seed uint64) *layout.Problem {
	random := portable.Stream(seed)
	p := &layout.Problem{Floor: layout.Floor{Height: 12}}
	for i := range departments {
		p.Machines = append(p.Machines, named(i, 0, 0))
		p.Machines[i].Area = float64(6 + random.Below(30))
		p.Floor.Width += p.Machines[i].Area / p.Floor.Height / fill
	}
	AddFlows(p, 1, 0.4, &random)
	return p
}

// TwoRows has machines of one depth on either side of a corridor.
func TwoRows(machines int, corridor float64, seed uint64) *layout.Problem {
	p := Row(machines, seed)
	for i := range p.Machines {
		p.Machines[i].Height, p.Machines[i].NoRotate = 3, true
	}
	if p.Floor.Height = 6 + corridor; corridor > 0 {
		p.Floor.Blocked = []layout.Rect{{Y: 3, Width: p.Floor.Width, Height: corridor}}
	}
	return p
}
