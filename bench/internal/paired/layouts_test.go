package paired

import (
	"testing"
	"time"
)

func TestWhenAContestGetsFreshLayouts(t *testing.T) {
	for name, c := range map[string]struct {
		layouts, each          int
		luck                   float64
		spent                  time.Duration
		wantLayout, wantRounds int
	}{
		"the kept ones are used up":     {keptLayouts, 3, 0.1, time.Minute, keptLayouts, 3},
		"and some fresh ones":           {keptLayouts + 6, 4, 0.1, time.Minute, keptLayouts + 6, 4},
		"more can be kept":              {keptLayouts - 2, 3, 0.1, time.Minute, 0, 0},
		"each has had only one round":   {keptLayouts, 1, 0.1, time.Minute, 0, 0},
		"the rounds scatter, not those": {keptLayouts, 4, 0, time.Minute, 0, 0},
		"the run is short":              {keptLayouts, 3, 0.1, time.Second, 0, 0},
	} {
		var rounds []round
		for i := range c.layouts * c.each {
			layout, noise := i/c.each, 0.05*float64(1-i%2*2)
			rounds = append(rounds, scattered(1, c.luck*float64(1-layout%2*2)+noise, 0)...)
			rounds[i].layout = layout
		}
		r := newRun(time.Hour, c.spent)
		if layout, count := r.freshLayout(r.add(rounds, scattered(1, 0, 0), c.spent)); layout != c.wantLayout || count != c.wantRounds {
			t.Errorf("%s: %d rounds in layout %d", name, count, layout)
		}
	}
}
