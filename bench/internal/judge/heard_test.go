package judge

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// runs are pairs of full length, each with one of the head's values.
func runs(base float64, heads ...float64) (pairs []Pair) {
	for layout, head := range heads {
		pairs = append(pairs, Pair{layout, base, head, [2]int{1e6, 1e6}})
	}
	return pairs
}

// steadyRounds scatter by a hundredth around a change.
func steadyRounds(change float64) (pairs []Pair) {
	for i := range 32 {
		pairs = append(pairs, Pair{Layout: i % 8, Base: 1, Head: (1 + change) * (1 + 0.01*float64(i%3-1))})
	}
	return pairs
}

func TestRunsOfFullLengthAreHeard(t *testing.T) {
	everyThird := runs(1, slices.Repeat([]float64{1, 2, 1}, 30)...)
	for _, c := range []struct {
		name         string
		rounds, full []Pair
		want         Verdict
		ground       Ground
		// inside must be in the interval.
		inside float64
	}{
		{"both find nothing", steadyRounds(0), runs(1.2, 1.23), Same, OnRounds, 0},
		{"both find a tenth", steadyRounds(0.1), runs(1.2, 1.35), Worse, OnRounds, 0.1},
		{"one run finds a fivefold cost", steadyRounds(0), runs(1, 5), Worse, OnFull, 4},
		{"one run casts doubt", steadyRounds(0), runs(1, 1.15), Unsure, InDoubt, 0.149},
		{"more runs confirm it", steadyRounds(0), runs(1, 1.15, 1.16, 1.14, 1.15), Worse, OnFull, 0.15},
		{"more runs clear it", steadyRounds(0), runs(1, 1.15, 1), Same, OnRounds, 0},
		{"only the rounds find a cost", steadyRounds(0.3), runs(1, 1), Unsure, InDoubt, 0},
		{"the rounds time a set-up", steadyRounds(0), runs(0.1, 0.11, 0.111, 0.109, 0.11), Worse, OnFull, 0.1},
		{"the rounds meet a cost now and then", runs(1, 4, 1, 1), runs(1, 3.9, 4.1), Worse, OnFull, 3},
		{"a cost comes too late for most rounds", everyThird, runs(1, 2, 2), Worse, OnFull, 1},
		{"two runs happen to be of the processes that have it", everyThird, runs(1, 2, 2), Worse, OnFull, 0.33},
		{"a cost is in some processes only", everyThird, runs(1, 1, 1, 1), Worse, OnRounds, 0.33},
		{"both sides have it now and then",
			append(runs(1, 3, 1, 3, 1), append(runs(3, 1, 3), runs(3, 1)...)...), runs(1, 3, 3), Unsure, OnRounds, 0},
		{"one run is never enough for same", nil, runs(1, 1), Unsure, OnFull, 0},
	} {
		got, ground := Heard(Evidence{Rounds: c.rounds, Full: c.full, Slack: 0.06}, timeRule, Alpha(1))
		if got.Verdict != c.want || ground != c.ground || got.Change.Low > c.inside ||
			got.Change.High < c.inside || math.Abs(got.Base-c.full[0].Base) > 1e-9 {
			t.Errorf("%s: got %+v on ground %d", c.name, got, ground)
		}
	}
}

func TestCountsAreThoseOfFullLength(t *testing.T) {
	for _, c := range []struct {
		name, unit   string
		rounds, full []Pair
		want         Verdict
	}{
		{"a buffer made once", "B/op", runs(1, 200, 400, 300), runs(0, 0), Same},
		{"a set-up weighs in the rounds", "B/op", runs(3290, 2090, 2200, 2000, 2100), runs(1537, 1216), Better},
		{"one more allocation", "allocs/op", runs(4, 5, 5, 5, 5, 5), runs(4, 5), Worse},
		{"only a long run allocates", "B/op", runs(0, 0, 0, 0), runs(0, 64), Unsure},
		{"three long runs do", "B/op", runs(0, 0, 0, 0), runs(0, 64, 64, 64), Worse},
	} {
		got, ground := Heard(Evidence{Rounds: c.rounds, Full: c.full}, NewPolicy().Rule(c.unit, nil), Alpha(1))
		if got.Verdict != c.want || ground != OnFull || got.Base != c.full[0].Base || got.Head != c.full[0].Head {
			t.Errorf("%s: got %+v on ground %d", c.name, got, ground)
		}
	}
}

func TestOverallShowsManySmallChanges(t *testing.T) {
	m := machine{Rand: rand.New(rand.NewPCG(1, 2)), jitter: 0.03}
	var results []Result
	for range 30 {
		results = append(results, Paired(m.rounds(32, 0.015), timeRule, Alpha(30)))
	}
	if slices.ContainsFunc(results, func(r Result) bool { return r.Verdict == Worse && r.Settled }) {
		t.Fatal("a change shows by itself")
	}
	if got := Overall(results); got.Low <= 0 || got.Low > 0.015 || got.High < 0.015 {
		t.Errorf("got %+v", got)
	}
}

// All benchmarks of a package run in the same binaries, so more of them do not average a layout's luck out.
func TestOverallHoldsTheTruthUnderCommonLuck(t *testing.T) {
	const trials = 300
	random, inside := rand.New(rand.NewPCG(1, 2)), 0
	for range trials {
		var luck [8]float64
		for layout := range luck {
			luck[layout] = 0.02 * random.NormFloat64()
		}
		results := make([]Result, 20)
		for i := range results {
			var pairs []Pair
			for round := range 16 {
				pairs = append(pairs, Pair{Layout: round % 8, Base: 1, Head: 1 + luck[round%8] + 0.01*random.NormFloat64()})
			}
			results[i] = Paired(pairs, timeRule, Alpha(20))
		}
		if got := Overall(results); got.Low <= 0 && 0 <= got.High {
			inside++
		}
	}
	if inside < 0.92*trials || inside == trials {
		t.Errorf("%d of %d", inside, trials)
	}
}
