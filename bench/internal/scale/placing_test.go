package scale

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func TestRoundsAreSplitOnlyWhereTheCoresMoved(t *testing.T) {
	for name, c := range map[string]struct {
		crossings []time.Duration
		want      []Placing
	}{
		"moved":        {[]time.Duration{50, 240, 60, 250, 55, 230, 0}, []Placing{{55, 1, 3}, {240, 0.5, 3}}},
		"steady":       {[]time.Duration{50, 52, 54, 70, 72, 74, 76}, []Placing{{70, 1, 7}}},
		"one outlier":  {[]time.Duration{50, 52, 54, 56, 58, 60, 900}, []Placing{{56, 1, 7}}},
		"not measured": {[]time.Duration{0, 0}, nil},
	} {
		var rounds []round
		for _, crossing := range c.crossings {
			rounds = append(rounds, round{1, 2, 2 + 2*min(1, float64(crossing/200)), crossing})
		}
		if diff := cmp.Diff(c.want, placingsOf(rounds)); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}
