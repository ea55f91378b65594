// Package pieces hands pieces of the solver's work to benchmarks, on states taken from real runs. What a piece does
// inside may change from one release to the next.
package pieces

import (
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

// Op is a piece of work that can be repeated.
type Op struct {
	run   func()
	items float64
}

// Run does the work once, and allocates nothing.
func (o *Op) Run() { o.run() }

// Items counts the candidates, ants, cells or moves that one Run deals with.
func (o *Op) Items() float64 { return o.items }

// Shop invents a job shop on a square floor, with machines of 4 to 12 cells a side.
func Shop(machines, side int) *layout.Problem { return testproblem.Shop(machines, side, 1) }

// Plant invents a job shop with an aisle, and machines that have sides.
func Plant(machines, side int, distance layout.Distance) *layout.Problem {
	return testproblem.Plant(machines, side, distance)
}

// Slots invents equal machines that fill a floor.
func Slots(cols, rows, periods int) *layout.Problem { return testproblem.Slots(cols, rows, periods, 1) }

// Row invents machines that fill a single row.
func Row(machines int) *layout.Problem { return testproblem.Row(machines, 1) }
