package profiles

import (
	"math"

	"github.com/google/pprof/profile"
	"gonum.org/v1/gonum/stat"

	"github.com/antfloor/antfloor/bench/internal/judge"
)

// A profiler tells shares well, and totals badly: its rounds are few, and it disturbs them. A comparison has the totals.

// anchor scales each round of two profiles to a comparison's times, and returns the standard error of their ratio.
// It leaves them alone if their own ratio is too far from it, as they then hold other work than was timed.
func anchor(base, head *Profile, metric Metric, timed judge.Result) (standardError float64) {
	before, after := base.roundTotals(metric), head.roundTotals(metric)
	if len(before) != len(after) || len(before) < 2 || !timed.Change.Bounded() || timed.Base <= 0 || timed.Change.Low <= -1 {
		return 0
	}
	ratios := make([]float64, len(before))
	for i := range ratios {
		if min(before[i], after[i]) <= 0 {
			return 0
		}
		ratios[i] = math.Log(after[i] / before[i])
	}
	change, seen := timed.Change.Map(math.Log1p), math.Log(stat.Mean(after, nil)/stat.Mean(before, nil))
	standardError = (change.High - change.Low) / 4
	const farOff = 3
	level := timed.Base / stat.Mean(before, nil)
	chance := standardErrors * math.Sqrt(varianceOfMean(ratios)+standardError*standardError)
	if math.Abs(seen-change.Value) > chance+math.Abs(change.Value)/2 || max(level, 1/level) > farOff {
		return 0
	}
	for i := range before {
		base.weights, head.weights = append(base.weights, timed.Base/before[i]), append(head.weights, timed.Head/after[i])
	}
	return standardError
}

func (p *Profile) roundTotals(metric Metric) []float64 {
	totals := make([]float64, p.Rounds)
	p.each(metric, func(sample *profile.Sample, value float64) {
		if round := p.roundOf(sample); round >= 0 {
			totals[round] += value * float64(p.Rounds)
		}
	})
	return totals
}

// varianceOfMean allows for few values, whose spread is itself uncertain, as Student's distribution has it.
func varianceOfMean(values []float64) float64 {
	if len(values) < 2 {
		return 0
	}
	return stat.Variance(values, nil) / float64(len(values)) * (1 + 4/float64(len(values)-1))
}
