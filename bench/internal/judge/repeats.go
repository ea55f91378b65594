package judge

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/stats"
)

// allowingForRepeats withdraws an alarm on a count that may vary, unless its bytes or its ranks bear it out. Student's
// interval is no guide to a few whole numbers: if each run draws one of two, three pairs differ alike once in 32 times.
func (e Evidence) allowingForRepeats(r Result, alpha float64) Result {
	if !r.isAlarm() || !e.mayVary(r) || e.Bytes == r.Verdict {
		return r
	}
	lower, higher := r.order()
	for _, s := range []Sides{sidesOf(e.Full), sidesOf(slices.Concat(e.Full, e.Rounds))} {
		if stats.Shift(s[lower].Values, s[higher].Values, alpha).Low > 0 {
			return r
		}
	}
	return r.withdrawn()
}

// mayVary reports whether one side alone could have printed both of a result's values.
func (e Evidence) mayVary(r Result) bool {
	// go test rounds memory down, so a step of one can be 4.99 against 5.01. The rest allows for the last bits of a mean.
	const oneStep = 1 + 1e-9
	if r.Rule.IsMemory() && math.Abs(r.Head-r.Base) < oneStep {
		return true
	}
	// A set-up lifts the rounds of the lower side past the middle, but nothing other than chance takes the higher below it.
	_, higher := r.order()
	rounds, middle := sidesOf(e.Rounds)[higher].Values, (r.Base+r.Head)/2
	return len(rounds) > 0 && slices.Min(rounds) < middle && middle < slices.Max(rounds)
}
