package judge

import (
	"math"
	"slices"
)

// straysOfRun is what the runtime often allocates by itself in one run: a new thread takes 5 KiB in 7 allocations,
// and a timer or a goroutine less.
var straysOfRun = map[string]float64{"B/op": 8 << 10, "allocs/op": 10}

// straySamples of a side have one without a stray 63 times in 64, if half of all runs have one.
const straySamples = 6

// Runs are one side's values, from runs that are alike, and the most operations that one of them made.
type Runs struct {
	Values     []float64
	Operations int
}

// Sides are the runs of the base, then those of the head.
type Sides [2]Runs

func sidesOf(pairs []Pair) (s Sides) {
	for _, p := range pairs {
		for side, value := range []float64{p.Base, p.Head} {
			s[side] = Runs{append(s[side].Values, value), max(s[side].Operations, p.Operations[side])}
		}
	}
	return s
}

// AllowingForStrays withdraws an alarm that the runtime's own allocations could have raised in the runs that it rests
// on, unless those or the others bear it out. A few runs can repeat a stray by chance, and one thread can lift a mean.
func (r Result) AllowingForStrays(own Sides, others ...Sides) Result {
	if !r.isAlarm() || !r.Rule.IsMemory() {
		return r
	}
	lower, higher := r.order()
	exceedsStrays := func(rise float64, s Sides) bool {
		return rise*float64(s[higher].Operations) > straysOfRun[r.Rule.Unit]
	}
	bearsOut := func(s Sides) bool {
		count := min(len(s[0].Values), len(s[1].Values))
		if count == 0 {
			return false
		}
		// Strays only add, so the least of each side is nearest to the truth.
		rise := slices.Min(s[higher].Values) - slices.Min(s[lower].Values)
		return rise > 0 && count >= straySamples || exceedsStrays(rise, s)
	}
	if exceedsStrays(math.Abs(r.Head-r.Base), own) || bearsOut(own) || slices.ContainsFunc(others, bearsOut) {
		return r
	}
	return r.withdrawn()
}
