package model

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// Slack forgives rounding in a search, and is well inside what package layout forgives.
const Slack = 1e-7

// Tidy rounds away the noise of binary fractions, so that 3 × 0.1 is written as 0.3.
func Tidy(length float64) float64 {
	if math.Abs(length) > 1e6 {
		return length
	}
	return math.Round(length*1e9)/1e9 + 0
}

// RoundBelow is the greatest power of ten that is no more than a length.
func RoundBelow(length float64) float64 {
	return math.Pow10(int(math.Floor(portable.Log(length) / math.Ln10)))
}

// CommonDivisor is the greatest length, in whole millionths, that divides all lengths, or 0 if there is none.
func CommonDivisor(lengths []float64) float64 {
	const millionths = 1e6
	var divisor int64
	for _, length := range lengths {
		whole := math.Round(length * millionths)
		if math.Abs(whole/millionths-length) > 1e-10*max(1, length/1e5) {
			return 0
		}
		for n := int64(whole); n != 0; {
			divisor, n = n, divisor%n
		}
	}
	return float64(divisor) / millionths
}

// FittingOrientations lists those of m that fit between the walls.
func FittingOrientations(p *layout.Problem, m *layout.Machine) []bool {
	return slices.DeleteFunc(m.Orientations(), func(rotated bool) bool {
		box := m.Footprint(layout.Spot{Rotated: rotated})
		return box.Width > p.Floor.Width+Slack || box.Height > p.Floor.Height+Slack
	})
}
