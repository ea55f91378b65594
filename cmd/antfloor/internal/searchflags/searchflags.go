// Package searchflags has the flags that steer a search, which "solve" and "study" share.
package searchflags

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/antfloor/antfloor/solver"
)

// Flags holds their values.
type Flags struct {
	Set     *pflag.FlagSet
	options solver.Options
	colony  solver.Colony
}

var colonyFlagNames = []string{"r0-order", "r0-place", "delta", "beta", "tau0", "alpha", "ants", "elite", "u"}

// New has the defaults.
func New() *Flags {
	f := &Flags{Set: pflag.NewFlagSet("search", pflag.ContinueOnError), colony: solver.DefaultColony(0)}
	set, o, c := f.Set, &f.options, &f.colony
	set.SortFlags = false
	o.MaxMemory = solver.DefaultMaxMemory
	set.StringVar((*string)(&o.Method), "method", string(solver.Auto), "auto, aco or anneal; a colony flag without --method means aco")
	set.Var((*duration)(&o.Time), "time", "search this long, as in 10s or 2m")
	set.IntVar(&o.Iterations, "iterations", 0, "search for this many iterations: a seed then gives one answer (aco: 180)")
	set.Uint64Var(&o.Seed, "seed", 1, "seed of the random numbers")
	set.IntVar(&o.Threads, "threads", 0, "number of threads (default all cores)")
	set.Var((*byteSize)(&o.MaxMemory), "max-memory", "most memory for the colony's trails")
	set.Float64Var(&c.R0Order, "r0-order", c.R0Order, "colony: chance of taking the best next machine, not the roulette's")
	set.Float64Var(&c.R0Place, "r0-place", c.R0Place, "colony: chance of taking the best position, not the roulette's")
	set.Float64Var(&c.Delta, "delta", c.Delta, "colony: δ, the exponent of the trail")
	set.Float64Var(&c.Beta, "beta", c.Beta, "colony: β, the exponent of the heuristic")
	set.Float64Var(&c.Tau0, "tau0", c.Tau0, "colony: τ0, the start and the cap of the trails")
	set.Float64Var(&c.Alpha, "alpha", c.Alpha, "colony: α, the rate of evaporation")
	set.IntVar(&c.Ants, "ants", 0, "colony: ants an iteration (default 100 up to 6 machines, 150 up to 11, then 200)")
	set.Float64Var(&c.Elite, "elite", 0, "colony: e, the weight of the best plan (default 50 up to 6 machines, 75 up to 11, then 100)")
	set.Float64Var(&c.U, "u", 0, "colony: U, the scale of deposits (default the handling cost of the current layout or first plan)")
	return f
}

// Options fills in the defaults that depend on the number of machines.
func (f *Flags) Options(machines int) (solver.Options, error) {
	for _, name := range []string{"threads", "iterations", "u"} {
		if v, _ := strconv.ParseFloat(f.Set.Lookup(name).Value.String(), 64); f.Set.Changed(name) && v <= 0 {
			return solver.Options{}, fmt.Errorf("--%s is %g, but must be positive", name, v)
		}
	}
	options, colony, defaults := f.options, f.colony, solver.DefaultColony(machines)
	if !f.Set.Changed("ants") {
		colony.Ants = defaults.Ants
	}
	if !f.Set.Changed("elite") {
		colony.Elite = defaults.Elite
	}
	if slices.ContainsFunc(colonyFlagNames, f.Set.Changed) {
		options.Colony = &colony
		if !f.Set.Changed("method") {
			options.Method = solver.ACO
		}
	}
	return options, options.Validate()
}

// duration is a positive time. A bare number is seconds.
type duration time.Duration

func (d *duration) Type() string { return "duration" }

func (d *duration) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	parsed, err := time.ParseDuration(text)
	if err != nil {
		parsed, err = time.ParseDuration(text + "s")
	}
	if err != nil || parsed <= 0 {
		return errors.New("expected a positive time, such as 10s or 2m")
	}
	*d = duration(parsed)
	return nil
}

type byteSize int64

func (b *byteSize) Type() string   { return "size" }
func (b *byteSize) String() string { return humanize.SI(float64(*b), "B") }

func (b *byteSize) Set(text string) error {
	size, err := humanize.ParseBytes(text)
	if err != nil || size == 0 || size > math.MaxInt64 {
		return errors.New("expected a size, such as 500MB or 4GB")
	}
	*b = byteSize(size)
	return nil
}

// Spell is a flag's value in one spelling, from which Set gives the same value again.
func Spell(flag *pflag.Flag) string {
	if size, isSize := flag.Value.(*byteSize); isSize {
		return strconv.FormatInt(int64(*size), 10)
	}
	return flag.Value.String()
}
