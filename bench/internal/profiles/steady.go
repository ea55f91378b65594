package profiles

import (
	"slices"
	"strings"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// site is the line that an allocation is charged to.
type site struct {
	function string
	line     int64
}

// siteOf returns the innermost line outside the standard library, or else the leaf. It fails for what package testing
// does itself, which would be charged to its caller.
func siteOf(sample *profile.Sample) (site, bool) {
	stack := frames(sample)
	for _, line := range stack {
		if strings.HasPrefix(line.Function.Name, "testing.") {
			return site{}, false
		}
		if !symbol.IsStandard(line.Function.Name) {
			return site{line.Function.Name, line.Line}, true
		}
	}
	if len(stack) == 0 {
		return site{}, false
	}
	return site{stack[0].Function.Name, stack[0].Line}, true
}

// keepSteady takes rounds that are each a longer run less a shorter one, and keeps the lines that gained in all of
// them. Set-up does not cancel exactly, as maps and pools allocate by chance, but its remainder comes and goes.
func keepSteady(rounds []*profile.Profile) {
	gainingRounds := map[site]int{}
	for _, round := range rounds {
		gain := map[site]int64{}
		for _, sample := range round.Sample {
			if at, ok := siteOf(sample); ok {
				gain[at] += sample.Value[0]
			}
		}
		for at, objects := range gain {
			if objects > 0 {
				gainingRounds[at]++
			}
		}
	}
	for _, round := range rounds {
		round.Sample = slices.DeleteFunc(round.Sample, func(sample *profile.Sample) bool {
			at, ok := siteOf(sample)
			return !ok || gainingRounds[at] < len(rounds) || sample.Value[0] <= 0 || sample.Value[1] <= 0
		})
	}
}
