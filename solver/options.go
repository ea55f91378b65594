package solver

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/antfloor/antfloor/solver/internal/aco"
	"github.com/antfloor/antfloor/solver/layout"
)

// Method is a way to search.
type Method string

// The methods.
const (
	// Auto is whatever gives the best layout in the time allowed.
	Auto Method = "auto"
	// ACO is the thesis's ant colony, unpolished.
	ACO Method = "aco"
	// Anneal is simulated annealing from Options.Start, or else the current layout, or else a short run of the colony.
	Anneal Method = "anneal"
)

// DefaultMaxMemory is the default of Options.MaxMemory.
const DefaultMaxMemory = 2_000_000_000

const (
	maxThreads    = 1024
	mostSnapshots = 12
)

// Options steer a search. The zero value is a good one.
type Options struct {
	// Method defaults to Auto.
	Method Method
	// Seed and Iterations together give one layout, at any number of threads and on any machine.
	Seed uint64
	// Threads defaults to GOMAXPROCS.
	Threads int
	// Time and Iterations each end the search, whichever comes first. With neither, the method decides.
	Time       time.Duration
	Iterations int
	// Start is a layout to anneal from. It may have faults. If it has none, the result is never worse.
	Start *layout.Layout
	// MaxMemory is the most bytes that the colony's trails may take.
	MaxMemory int64
	// Colony defaults to DefaultColony. If it is set, Auto and Anneal start from that colony's result.
	Colony *Colony
	// TrailsAt lists the iterations after which Result.Trails is taken. If the colony ends before the last of
	// them, its own last is taken too. Like Colony, it makes Auto and Anneal run the colony first.
	TrailsAt []int
	// Baseline asks for Result.Baseline. Where some machines are new, that takes a short search after the main one.
	Baseline bool
	// Progress, if set, is called as the search goes on, from one goroutine at a time.
	Progress func(Progress)
}

// Colony holds the ant colony's parameters. Start from DefaultColony.
type Colony struct {
	// R0Order and R0Place are the chances that an ant takes the best score instead of the roulette.
	R0Order, R0Place float64
	// Delta and Beta are the exponents in a score, trail^δ × heuristic^β.
	Delta, Beta float64
	// Tau0 is the trails' start and cap. Alpha is their rate of evaporation.
	Tau0, Alpha float64
	// Ants walk in each iteration. The best plan so far deposits as much as Elite of them.
	Ants  int
	Elite float64
	// U scales deposits, which are U / cost. At 0 it is the handling cost of the current layout or of the first plan.
	U float64
}

// DefaultColony has the thesis's parameters for a number of machines.
func DefaultColony(machines int) Colony { return Colony(aco.Defaults(machines)) }

// Validate reports the first option that is out of range.
func (o Options) Validate() error {
	switch {
	case !slices.Contains([]Method{"", Auto, ACO, Anneal}, o.Method):
		return fmt.Errorf("there is no method %q; use auto, aco or anneal", o.Method)
	case o.Threads < 0 || o.Threads > maxThreads:
		return fmt.Errorf("threads is %d, but must be from 1 to %d", o.Threads, maxThreads)
	case o.Time < 0 || o.Iterations < 0 || o.MaxMemory < 0:
		return errors.New("time, iterations and max-memory must not be negative")
	case len(o.TrailsAt) > 0 && (slices.Min(o.TrailsAt) < 1 || len(o.TrailsAt) > mostSnapshots):
		return fmt.Errorf("trails-at takes up to %d iterations, each at least 1", mostSnapshots)
	case o.Start != nil && o.Method == ACO:
		return errors.New("the colony takes no start layout; use the method auto or anneal")
	case o.Colony != nil:
		return aco.Params(*o.Colony).Validate()
	}
	return nil
}

func (o Options) withDefaults() Options {
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	if o.MaxMemory == 0 {
		o.MaxMemory = DefaultMaxMemory
	}
	return o
}

func (o Options) colonyParams(p *layout.Problem) aco.Params {
	if o.Colony == nil {
		return aco.Defaults(len(p.Machines))
	}
	return aco.Params(*o.Colony)
}

func (o Options) defaultIterations() int {
	return slices.Max(append(slices.Clone(o.TrailsAt), aco.DefaultIterations))
}

// asksForColony reports whether annealing must start from a full run of the colony.
func (o Options) asksForColony() bool { return o.Colony != nil || len(o.TrailsAt) > 0 }
