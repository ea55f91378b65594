package judge

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/stats"
)

// Run is one process's value in some unit, and its time, by which a disturbed run is known.
type Run struct {
	Value, Seconds float64
}

// Pair is two neighbouring runs of binaries with one link layout.
type Pair struct {
	Layout     int
	Base, Head Run
}

// Paired judges pairs of runs. Pairs that share a layout share its luck, so each layout is one observation.
func Paired(pairs []Pair, luck Luck, rule Rule, alpha float64) Result {
	var base, head []float64
	for _, p := range pairs {
		base, head = append(base, p.Base.Value), append(head, p.Head.Value)
	}
	return conclude(base, head, rule, func(scale func(float64) float64) stats.Estimate {
		var observations []float64
		var layouts []int
		for _, p := range withoutDisturbed(quietRuns(pairs)) {
			observations, layouts = append(observations, scale(p.Head.Value)-scale(p.Base.Value)), append(layouts, p.Layout)
		}
		if len(observations) < MinPairs {
			return stats.Unbounded(stats.Median(observations))
		}
		return meanWithoutLuck(observations, layouts, luck, alpha)
	})
}

// fewLayouts leave so few degrees of freedom that each one counts.
const fewLayouts = 8

// quietRuns has one pair for each layout: each side's run a quarter of the way from its fastest. Both sides ran
// at the same moments, so their quiet runs met the same machine.
func quietRuns(pairs []Pair) []Pair {
	sides := map[int][2][]Run{}
	for _, p := range pairs {
		sides[p.Layout] = [2][]Run{append(sides[p.Layout][0], p.Base), append(sides[p.Layout][1], p.Head)}
	}
	quiet := func(runs []Run) Run {
		slices.SortStableFunc(runs, func(a, b Run) int { return cmp.Compare(a.Seconds, b.Seconds) })
		return runs[len(runs)/4]
	}
	var chosen []Pair
	for _, layout := range slices.Sorted(maps.Keys(sides)) {
		// A layout that time ran out on has no second pair to fall back on, so it counts only while layouts are few.
		if runs := sides[layout]; len(runs[0]) > 1 || len(sides) <= fewLayouts {
			chosen = append(chosen, Pair{layout, quiet(runs[0]), quiet(runs[1])})
		}
	}
	return chosen
}

// withoutDisturbed drops the few layouts whose two runs together took far longer than is usual. That says nothing
// of which side was slower, so it favours neither.
func withoutDisturbed(pairs []Pair) []Pair {
	const spreads, leastExcess = 3, 0.12
	var lengths, deviations []float64
	for _, p := range pairs {
		lengths = append(lengths, math.Log(p.Base.Seconds*p.Head.Seconds)/2)
	}
	if len(pairs) < fewLayouts || math.IsInf(slices.Min(lengths), 0) {
		return pairs
	}
	usual := stats.Median(lengths)
	for _, length := range lengths {
		deviations = append(deviations, math.Abs(length-usual))
	}
	limit := max(usual+max(spreads*stats.Median(deviations), leastExcess), slices.Sorted(slices.Values(lengths))[len(pairs)-1-len(pairs)/4])
	var kept []Pair
	for i, p := range pairs {
		if lengths[i] <= limit {
			kept = append(kept, p)
		}
	}
	return kept
}
