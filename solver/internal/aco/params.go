// Package aco is the ant colony of R. Andersen, "Solution methods to the machine layout problem" (DTU, 2006).
package aco

import (
	"cmp"
	"fmt"
	"math"
)

// Params are the colony's parameters, as solver.Colony describes them.
type Params struct {
	R0Order, R0Place float64
	Delta, Beta      float64
	Tau0, Alpha      float64
	Ants             int
	Elite            float64
	U                float64
}

// DefaultIterations is the thesis's run length.
const DefaultIterations = 180

const maxAnts = 100_000

// Defaults are the thesis's parameters for a number of machines.
func Defaults(machines int) Params {
	ants := 200
	switch {
	case machines <= 6:
		ants = 100
	case machines <= 11:
		ants = 150
	}
	return Params{R0Order: 0.5, R0Place: 0.9, Delta: 1, Beta: 3, Tau0: 2, Alpha: 0.025, Ants: ants, Elite: float64(ants) / 2}
}

// Validate reports the first parameter that is out of range.
func (p Params) Validate() error {
	within := func(name string, v, least, most float64) error {
		if math.IsNaN(v) || v < least || v > most {
			return fmt.Errorf("%s is %g, but must be from %g to %g", name, v, least, most)
		}
		return nil
	}
	return cmp.Or(within("r0-order", p.R0Order, 0, 1), within("r0-place", p.R0Place, 0, 1),
		within("delta", p.Delta, 0, 1000), within("beta", p.Beta, 0, 1000),
		within("tau0", p.Tau0, 1e-12, 1e12), within("alpha", p.Alpha, 0, 1),
		within("ants", float64(p.Ants), 1, maxAnts), within("elite", p.Elite, 0, 1e9), within("u", p.U, 0, 1e40))
}
