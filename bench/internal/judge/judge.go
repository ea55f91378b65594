// Package judge turns samples into verdicts. It is a pure function of them.
package judge

import (
	"math"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/internal/stats"
)

// Verdict is what became of a benchmark, in one unit.
type Verdict string

// The verdicts.
const (
	Worse   Verdict = "worse"
	Better  Verdict = "better"
	Same    Verdict = "same"
	Unsure  Verdict = "unsure"
	Added   Verdict = "added"
	Removed Verdict = "removed"
)

// Result is a verdict and its grounds.
type Result struct {
	Rule Rule
	// Base is the median. Head is Base changed by the estimate, and so free of the machine's drift.
	Base, Head float64
	// Change is head/base − 1. It is NaN where Base is 0.
	Change  stats.Estimate
	Verdict Verdict
	// Settled says that the whole interval agrees with the verdict, so more samples are not worth their time.
	Settled bool
	Exact   bool
}

// Harm is the share by which the result is worse. A rate that halves is 100% worse, like a time that doubles.
func (r Result) Harm() float64 { return r.Rule.harm(r.Base, r.Head) }

func (r Rule) harm(base, head float64) float64 {
	switch {
	case base == head:
		return 0
	case r.Direction == Higher && base > 0 && head > 0:
		return base/head - 1
	case r.Direction == Higher:
		return (base - head) / math.Abs(base)
	}
	return (head - base) / math.Abs(base)
}

// falseAlarms is the chance that any benchmark's interval misses the truth, at any look, in one unit.
const falseAlarms = 0.02

// Alpha is the chance of error that one benchmark may spend on its look-th look, from 1. The shares
// 1/(look·(look+1)) sum to 1, so the total holds however often one looks.
func Alpha(benchmarks, look int) float64 { return falseAlarms / float64(benchmarks*look*(look+1)) }

// MinPairs is the least that gives an interval.
const MinPairs = 3

// Unpaired judges samples that were taken at different times, with a 5% chance of error over all benchmarks.
func Unpaired(base, head []float64, rule Rule, benchmarks int) Result {
	return conclude(base, head, rule, func(scale func(float64) float64) stats.Estimate {
		scaled := func(values []float64) (result []float64) {
			for _, v := range values {
				result = append(result, scale(v))
			}
			return result
		}
		return stats.Shift(scaled(base), scaled(head), 0.05/float64(benchmarks))
	})
}

// conclude estimates the difference of the logarithms or, where a value is not positive, of the values.
func conclude(base, head []float64, rule Rule, difference func(scale func(float64) float64) stats.Estimate) Result {
	r := Result{Rule: rule, Base: stats.Median(base)}
	var estimate stats.Estimate // of the head's value
	threshold := rule.Threshold
	switch {
	case rule.isExact(base) && rule.isExact(head):
		r.Exact, estimate, threshold = true, stats.Exactly(head[0]), rule.ExactThreshold
	case rule.isMemory() && r.Base == stats.Median(head):
		// Stray allocations of the runtime make a count flicker.
		estimate = stats.Exactly(r.Base)
	case min(slices.Min(base), slices.Min(head)) > 0:
		estimate = difference(math.Log).Map(func(v float64) float64 { return r.Base * math.Exp(v) })
	default:
		estimate = difference(func(v float64) float64 { return v }).Map(func(v float64) float64 { return r.Base + v })
	}
	r.Head, r.Change = estimate.Value, stats.Exactly(math.NaN())
	if r.Base != 0 {
		r.Change = estimate.Map(func(v float64) float64 { return (v - r.Base) / math.Abs(r.Base) })
	}
	r.Verdict, r.Settled = rule.verdict(r.Base, estimate, threshold)
	return r
}

func (r Rule) isMemory() bool { return r.Unit == "B/op" || r.Unit == "allocs/op" }

// isExact is never so for a time or a rate, which repeat only by rounding.
func (r Rule) isExact(values []float64) bool {
	timed := isRate(r.Unit) || strings.Contains(r.Unit, "sec")
	return slices.Min(values) == slices.Max(values) && (r.AssumeExact || !timed && (len(values) >= MinPairs || values[0] == 0))
}

func (r Rule) verdict(base float64, head stats.Estimate, threshold float64) (verdict Verdict, settled bool) {
	if r.Direction == Unknown {
		return Unsure, true
	}
	low, high := base-threshold*math.Abs(base), base+threshold*math.Abs(base)
	rose, fell := Worse, Better
	if r.Direction == Higher {
		// A rate gets the mirror image of the limits on a time, so that the two agree.
		if rose, fell = Better, Worse; base > 0 {
			low, high = base/(1+threshold), base/max(1-threshold, 0)
		}
	}
	switch {
	case head.Low >= low && head.High <= high:
		return Same, true
	case head.Value > high && head.Low > base:
		return rose, head.Low > high
	case head.Value < low && head.High < base:
		return fell, head.High < low
	}
	return Unsure, false
}
