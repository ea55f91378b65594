package draw

import (
	"math"
	"strings"

	"github.com/antfloor/antfloor/internal/render/svg"
)

const (
	smallestFont, largestFont = 7, 14
	lineSpacing               = 1.15
)

type label struct {
	lines   []string
	size    float64
	upright bool
}

// fitLabel tries a name on one line and on two, level and upright, and takes the largest.
func fitLabel(name string, width, height float64) label {
	var best label
	merit := math.Inf(-1)
	for _, upright := range []bool{false, true} {
		along, across, handicap := width, height, 1.0
		if upright {
			along, across, handicap = height, width, 1.3
		}
		for _, lines := range [][]string{{name}, halves(name)} {
			longest := max(svg.TextWidth(lines[0], 1), svg.TextWidth(lines[len(lines)-1], 1))
			size := min(largestFont, along/longest, across/(lineSpacing*float64(len(lines))))
			if size/handicap > merit {
				best, merit = label{lines, size, upright}, size/handicap
			}
		}
	}
	return best
}

// halves breaks a name at the space nearest to its middle.
func halves(name string) []string {
	words, best := strings.Fields(name), []string{name}
	for i := 1; i < len(words) && i < 50; i++ {
		first, second := strings.Join(words[:i], " "), strings.Join(words[i:], " ")
		if max(len(first), len(second)) < max(len(best[0]), len(best[len(best)-1])) {
			best = []string{first, second}
		}
	}
	return best
}
