package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/stats"
)

// alpha is each interval's chance of error, and that of all comparisons between settings together.
const alpha = 0.05

// Summary is a finished study.
type Summary struct {
	plan    *Plan
	results []Result
	ranking []standing
}

// standing is one setting's place.
type standing struct {
	settings Settings
	// gaps has, for each seed, the mean gap over the problems. It is NaN where a run found no layout.
	gaps     []float64
	failures int
	seconds  float64
	gap      stats.Estimate
	// behind is the gap less the leader's, seed by seed.
	behind stats.Estimate
	// tied says that the setting cannot be told apart from the leader.
	tied bool
}

// Summarise needs a result for each of the plan's runs.
func Summarise(plan *Plan, store *Store) (*Summary, error) {
	if missing, err := store.Missing(plan.Runs); err != nil || len(missing) > 0 {
		return nil, cmp.Or(err, fmt.Errorf("%d runs have no result", len(missing)))
	}
	s := &Summary{plan: plan}
	for _, run := range plan.Runs {
		result := store.results[run.Key()]
		result.Run = run
		s.results = append(s.results, result)
	}
	s.ranking = rank(s.results, plan.settings, len(plan.problems))
	return s, nil
}

func bestCosts(results []Result) map[string]float64 {
	best := map[string]float64{}
	for _, r := range results {
		if earlier, found := best[r.Problem]; r.Cost != nil && (!found || *r.Cost < earlier) {
			best[r.Problem] = *r.Cost
		}
	}
	return best
}

// gapOf is NaN without a layout. Against a best of 0, any cost is a gap of 100%.
func gapOf(r Result, best map[string]float64) float64 {
	switch {
	case r.Cost == nil:
		return math.NaN()
	case best[r.Problem] == 0:
		return math.Ceil(min(*r.Cost, 1))
	}
	return *r.Cost/best[r.Problem] - 1
}

func meanOfKnown(values []float64, alpha float64) stats.Estimate {
	return stats.Mean(slices.DeleteFunc(slices.Clone(values), math.IsNaN), alpha)
}

// rank takes results in the order of Plan.Runs. A setting that fails more often comes later, whatever its gap.
func rank(results []Result, settings []Settings, problems int) []standing {
	best, ranking, perSeed := bestCosts(results), make([]standing, len(settings)), len(settings)*problems
	for i := range ranking {
		ranking[i] = standing{settings: settings[i], gaps: make([]float64, len(results)/perSeed)}
	}
	for i, r := range results {
		s := &ranking[i%len(settings)]
		s.gaps[i/perSeed] += gapOf(r, best) / float64(problems)
		if s.seconds += r.Seconds * float64(len(settings)) / float64(len(results)); r.Cost == nil {
			s.failures++
		}
	}
	for i := range ranking {
		ranking[i].gap = meanOfKnown(ranking[i].gaps, alpha)
	}
	slices.SortStableFunc(ranking, func(a, b standing) int { return cmp.Or(a.failures-b.failures, cmp.Compare(a.gap.Value, b.gap.Value)) })
	// The leader was chosen by these very numbers, so the correction covers every pair that it could have been in.
	pairs := max(1, len(ranking)*(len(ranking)-1)/2)
	for i := range ranking {
		s, differences := &ranking[i], slices.Clone(ranking[i].gaps)
		for seed, gap := range ranking[0].gaps {
			differences[seed] -= gap
		}
		s.behind = meanOfKnown(differences, alpha/float64(pairs))
		s.tied = s.behind.Low <= 1e-12 && s.failures == ranking[0].failures
	}
	return ranking
}
