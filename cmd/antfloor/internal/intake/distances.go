package intake

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/solver/layout"
)

var distanceWord = regexp.MustCompile(`(?i)distan[cztç]|\bdist\b|separation|entfernung|abstand|afstand|avstand|odległo|etäisyy|mesafe|` +
	`расстоян|距离|距離|거리|[(\[] *(m|ft|km|metres|meters|feet) *[)\]]|^(metres|meters|feet|(path |route )?length)$`)

func saysDistance(text string) bool { return distanceWord.MatchString(text) && !saysAmount(text) }

func saysAmount(text string) bool {
	known := words(amountWords + `, parts`)
	return slices.ContainsFunc(tokens(text), func(word string) bool {
		return slices.Contains(known, word) || slices.Contains(known, strings.TrimSuffix(word, "s"))
	})
}

// holdsDistances leaves of a reading only its refusal.
func (t *tally) holdsDistances(why string, ways ...Way) {
	t.isDistances, t.err = true, refuse(fmt.Errorf("%s: this holds distances and no flows, as %s", t.table.source(), why), ways...)
}

func amountsOf(flows []layout.Flow, n int) [][]float64 {
	amounts := slices.Collect(slices.Chunk(make([]float64, n*n), max(1, n)))
	for _, f := range flows {
		amounts[f.From][f.To] = f.Amount
	}
	return amounts
}

func isMirrored(amounts [][]float64) bool {
	for a, row := range amounts {
		for b, amount := range row[:a] {
			if amount != amounts[b][a] {
				return false
			}
		}
	}
	return true
}

// isMetric looks at the machines that are sources. It is false for amounts so even that no detour could be shorter.
func isMetric(flows []layout.Flow) bool {
	const fewest, rounding = 5, 1.02
	place := map[int]int{}
	for _, f := range flows {
		if _, found := place[f.From]; !found {
			place[f.From] = len(place)
		}
	}
	amounts := amountsOf(nil, len(place))
	for _, f := range flows {
		if b, found := place[f.To]; found {
			amounts[place[f.From]][b] = f.Amount
		}
	}
	least, greatest := math.Inf(1), 0.0
	for a, row := range amounts {
		for b, direct := range row[:a] {
			least, greatest = min(least, direct), max(greatest, direct)
			for via := range row {
				if direct > rounding*(row[via]+amounts[via][b]) {
					return false
				}
			}
		}
	}
	return len(place) >= fewest && least > 0 && greatest >= 3*least && isMirrored(amounts)
}
