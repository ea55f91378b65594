package judge

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// of gives each run so many operations.
func of(operations int, pairs []Pair) []Pair {
	for i := range pairs {
		pairs[i].Operations = [2]int{operations, operations}
	}
	return pairs
}

func TestASmallChangeInFewOperationsNeedsMoreRuns(t *testing.T) {
	for _, c := range []struct {
		name, unit   string
		rounds, full []Pair
		want         Verdict
	}{
		{"a timer in three runs of the head", "allocs/op", nil, of(2, runs(0, 1, 1, 1)), Unsure},
		{"a timer in three runs of the base", "allocs/op", nil, of(2, runs(1, 0, 0, 0)), Unsure},
		{"a thread in three runs", "B/op", nil, of(2, runs(48, 2708, 2716, 2708)), Unsure},
		{"a thread in some of many runs", "B/op", nil, of(2, runs(48, 48, 2708, 56, 48, 2716, 64, 2708, 56)), Unsure},
		{"only the lower side runs long", "allocs/op", nil, slices.Repeat([]Pair{{Head: 1, Operations: [2]int{1e6, 2}}}, 3), Unsure},
		{"rounds do not bear it out", "allocs/op", of(1, runs(0, 1, 0, 1, 1, 2, 0)), of(2, runs(0, 1, 1, 1)), Unsure},
		{"six rounds do", "allocs/op", of(1, runs(0, 1, 1, 1, 1, 1, 1)), of(2, runs(0, 1)), Worse},
		{"three long rounds do", "allocs/op", of(100, runs(0, 2, 2, 2)), of(2, runs(0, 2)), Worse},
		{"six runs do", "allocs/op", nil, of(2, runs(0, 1, 1, 1, 1, 1, 1)), Worse},
		{"more than the runtime allocates", "allocs/op", nil, of(2, runs(0, 50, 50, 50)), Worse},
		{"as much over many operations", "allocs/op", nil, of(100, runs(0, 2, 2, 2)), Worse},
		{"no change", "allocs/op", nil, of(2, runs(1, 1, 1, 1)), Same},
	} {
		got, _ := Heard(Evidence{Rounds: c.rounds, Full: c.full}, NewPolicy().Rule(c.unit, nil), Alpha(1))
		if got.Verdict != c.want || c.want == Unsure && (got.Settled || got.Exact) {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}

// The values are those of a benchmark that only sleeps, twice in a run.
func TestStraysRaiseFewAlarms(t *testing.T) {
	const trials = 2000
	random := rand.New(rand.NewPCG(1, 2))
	for unit, printed := range map[string][]float64{"allocs/op": {0, 0, 0, 0, 1, 1, 1, 3}, "B/op": {48, 48, 48, 48, 56, 56, 64, 2708}} {
		draw := func() float64 { return printed[random.IntN(len(printed))] }
		for count := MinPairs; count <= 2*straySamples; count++ {
			alarms := 0
			for range trials {
				var evidence Evidence
				for layout := range count {
					evidence.Full = append(evidence.Full, Pair{layout, draw(), draw(), [2]int{2, 2}})
				}
				if got, _ := Heard(evidence, NewPolicy().Rule(unit, nil), Alpha(1)); got.Verdict == Worse || got.Verdict == Better {
					alarms++
				}
			}
			if float64(alarms) > Alpha(1)*trials {
				t.Errorf("%s, %d pairs: %d alarms in %d", unit, count, alarms, trials)
			}
		}
	}
}
