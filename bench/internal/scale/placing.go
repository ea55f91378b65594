package scale

import (
	"cmp"
	"slices"

	"github.com/antfloor/antfloor/internal/stats"
)

// Placing is the rounds in which the cores were about equally far apart.
type Placing struct {
	// Crossing is the nanoseconds that a cache line took between two of them.
	Crossing   float64 `json:"crossing_ns"`
	Efficiency float64 `json:"efficiency"`
	Rounds     int     `json:"rounds"`
}

// placingsOf splits the rounds where their crossing times differ most, if the two parts then differ twofold.
func placingsOf(rounds []round) (placings []Placing) {
	const fewest, leastFactor = 3, 2.0
	rounds = slices.DeleteFunc(slices.Clone(rounds), func(r round) bool { return r.crossing == 0 })
	slices.SortFunc(rounds, func(a, b round) int { return cmp.Compare(a.crossing, b.crossing) })
	split, widest := 0, 0.0
	for i := fewest; i <= len(rounds)-fewest; i++ {
		if factor := float64(rounds[i].crossing) / float64(rounds[i-1].crossing); factor > widest {
			split, widest = i, factor
		}
	}
	if split > 0 && float64(rounds[(split+len(rounds))/2].crossing) < leastFactor*float64(rounds[split/2].crossing) {
		split = 0
	}
	for _, group := range [][]round{rounds[:split], rounds[split:]} {
		var crossings, efficiencies []float64
		for _, r := range group {
			crossings, efficiencies = append(crossings, float64(r.crossing)), append(efficiencies, r.manyThreads/r.manyProcesses)
		}
		if len(group) > 0 {
			placings = append(placings, Placing{stats.Median(crossings), stats.Median(efficiencies), len(group)})
		}
	}
	return placings
}
