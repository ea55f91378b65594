package study

import (
	"math"
	"testing"
)

func TestRankingIsPairedBySeed(t *testing.T) {
	settings := []Settings{{{"x", "slightly worse"}}, {{"x", "best"}}, {{"x", "noisy"}}, {{"x", "fails"}}}
	var results []Result
	for seed := range 10 {
		// The seeds differ far more than the settings do.
		base := 100 + 10*float64(seed)
		for i, cost := range []*float64{new(base + 1), new(base), new(base + 0.5 + 8*float64(seed%2*2-1)), nil} {
			results = append(results, Result{Run: Run{Problem: "p", Settings: settings[i]}, Cost: cost})
		}
	}
	ranking := rank(results, settings, 1)
	for i, want := range []struct {
		name string
		tied bool
	}{{"best", true}, {"noisy", true}, {"slightly worse", false}, {"fails", false}} {
		if got := ranking[i]; got.settings[0].Value != want.name || got.tied != want.tied {
			t.Errorf("rank %d: %+v", i+1, got)
		}
	}
	if want := 145/92.5 - 1; math.Abs(ranking[0].gap.Value-want) > 1e-12 {
		t.Errorf("the gap is %g, want %g", ranking[0].gap.Value, want)
	}
}
