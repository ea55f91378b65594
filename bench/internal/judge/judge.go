// Package judge turns samples into verdicts. It is a pure function of them.
package judge

import (
	"math"
	"slices"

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
	// Head is Base changed by the estimate, and so free of the machine's drift.
	Base, Head float64
	// Change is head/base − 1. It is NaN where Base is 0.
	Change  stats.Estimate
	Verdict Verdict
	// Settled says that the whole interval agrees with the verdict, so more samples are not worth their time.
	Settled bool
	Exact   bool
	// NeedsLayouts says that the luck of the link layouts is most of the interval.
	NeedsLayouts bool
	// byLayout is how far each layout's pairs pull the change from its estimate.
	byLayout map[int]float64
}

func (r Result) isAlarm() bool { return r.Verdict == Worse || r.Verdict == Better }

// order gives the side with the lower value and that with the higher, where 0 is the base.
func (r Result) order() (lower, higher int) {
	if r.Head < r.Base {
		return 1, 0
	}
	return 0, 1
}

// withdrawn keeps the figures, but claims nothing from them.
func (r Result) withdrawn() Result {
	r.Exact = false
	return r.Given(stats.Unbounded(r.Head), stats.Unbounded(r.Head), r.Rule.Threshold)
}

// Harm is the share by which the result is worse. A rate that halves is 100% worse, like a time that doubles.
func (r Result) Harm() float64 { return r.Rule.harm(r.Base, r.Head) }

// MostHarm is that at the worse end of the interval.
func (r Result) MostHarm() float64 {
	if r.Base <= 0 || !r.Change.Bounded() {
		return math.Inf(1)
	}
	return max(r.Rule.harm(r.Base, r.Base*(1+r.Change.Low)), r.Rule.harm(r.Base, r.Base*(1+r.Change.High)))
}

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

// falseAlarms is the chance that a report calls any benchmark worse or better that is not, in one unit.
const falseAlarms = 0.02

// Alpha is the chance of a false alarm that one benchmark may spend at one look. Looks at growing sets of the
// same rounds mostly err together, so all of them cost no more than four would on their own.
func Alpha(benchmarks int) float64 { return falseAlarms / float64(4*benchmarks) }

// shownAlpha makes the intervals that are shown, and that decide "same", 95% ones.
const shownAlpha = 0.05

// MinPairs is the least that shows its own scatter.
const MinPairs = 3

// Unpaired judges samples that were taken at different times, with a 5% chance of error over all benchmarks.
func Unpaired(base, head []float64, rule Rule, benchmarks int) Result {
	centre, alpha := stats.Median(base), shownAlpha/float64(benchmarks)
	estimate := stats.Shift(base, head, alpha).Map(func(v float64) float64 { return centre + v })
	if min(slices.Min(base), slices.Min(head)) > 0 {
		estimate = stats.Shift(mapped(base, math.Log), mapped(head, math.Log), alpha).Map(func(v float64) float64 {
			return centre * math.Exp(v)
		})
	}
	if rule.Unit == "B/s" {
		// go test prints two decimals of MB/s, so a slow rate is known only roughly.
		const rounding = 0.01e6
		estimate.Low, estimate.High = estimate.Low-rounding, estimate.High+rounding
	}
	return conclude(base, head, rule, centre, estimate, estimate)
}

func mapped[T any](values []T, f func(T) float64) []float64 {
	result := make([]float64, len(values))
	for i, v := range values {
		result[i] = f(v)
	}
	return result
}

// conclude takes two estimates of the head's value: the one to show, and the wider one that an alarm must clear.
func conclude(base, head []float64, rule Rule, centre float64, shown, strict stats.Estimate) Result {
	r, threshold := Result{Rule: rule, Base: centre}, rule.Threshold
	switch {
	case rule.isExact(base) && rule.isExact(head):
		r.Base, r.Exact, shown, threshold = base[0], true, stats.Exactly(head[0]), rule.ExactThreshold
		strict = shown
	case rule.IsMemory() && stats.Median(base) == stats.Median(head) && (strict.Low <= centre || shown.Value-centre < strayBytes):
		// Stray allocations of the runtime make a count flicker.
		r.Base = stats.Median(base)
		shown, strict = stats.Exactly(r.Base), stats.Exactly(r.Base)
	}
	r = r.Given(shown, strict, threshold)
	if r.Verdict == Unsure && rule.Unit == "B/op" && rule.Direction != Unknown &&
		math.Abs(r.Head-r.Base) < strayBytes && shown.High-r.Base < 2*strayBytes {
		r.Verdict, r.Settled = Same, true
	}
	return r
}

// strayBytes is what the runtime's own allocations can add to an operation.
const strayBytes = 8

// Given fills in a result from its rule, its base, and estimates of the head's value.
func (r Result) Given(shown, strict stats.Estimate, threshold float64) Result {
	r.Head, r.Change = shown.Value, stats.Exactly(math.NaN())
	if r.Base != 0 {
		r.Change = shown.Map(func(v float64) float64 { return (v - r.Base) / math.Abs(r.Base) })
	}
	r.Verdict, r.Settled = r.Rule.verdict(r.Base, shown, strict, threshold)
	return r
}

// IsMemory reports whether the unit counts allocations.
func (r Rule) IsMemory() bool { return r.Unit == "B/op" || r.Unit == "allocs/op" }

// IsTimed reports whether the unit is a time or a rate. Any other is a count.
func (r Rule) IsTimed() bool { return isRate(r.Unit) || isDuration(r.Unit) }

// isExact is never so for a time or a rate, which repeat only by rounding.
func (r Rule) isExact(values []float64) bool {
	return slices.Min(values) == slices.Max(values) && (r.AssumeExact || !r.IsTimed() && (len(values) >= MinPairs || values[0] == 0))
}

func (r Rule) verdict(base float64, head, strict stats.Estimate, threshold float64) (verdict Verdict, settled bool) {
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
	case head.Value > high && strict.Low > base:
		return rose, head.Low > high
	case head.Value < low && strict.High < base:
		return fell, head.High < low
	}
	return Unsure, false
}
