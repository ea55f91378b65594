// Package chart draws the plots of the reports.
package chart

import (
	"math"

	"github.com/antfloor/antfloor/internal/render/display"
)

// Axis describes one axis of a plot.
type Axis struct {
	Title string
	// Format spells a tick. It defaults to display.Amount.
	Format func(float64) string
	// FromZero includes 0, and Whole puts ticks on whole numbers only.
	FromZero, Whole bool
}

// scale maps values to pixels, between round ends.
type scale struct {
	Axis
	low, high, step float64
	from, to        float64
}

func newScale(axis Axis, values []float64, from, to float64) scale {
	low, high := math.Inf(1), math.Inf(-1)
	if axis.FromZero {
		low, high = 0, 0
	}
	for _, v := range values {
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			low, high = min(low, v), max(high, v)
		}
	}
	if low > high {
		low, high = 0, 1
	}
	if high-low <= 1e-9*math.Abs(high) {
		if high += max(math.Abs(high)*0.01, 1e-300); low == 0 {
			high = 1
		}
	}
	step := RoundStep((high - low) / 7)
	if axis.Whole {
		step = max(1, step)
	}
	if axis.Format == nil {
		axis.Format = display.Amount
	}
	return scale{axis, math.Floor(low/step+1e-9) * step, math.Ceil(high/step-1e-9) * step, step, from, to}
}

// RoundStep is the least of 1, 2, 5, 10, 20, … and their fractions that is not under least.
func RoundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, digit := range []float64{1, 2, 5} {
		if digit*power >= least {
			return digit * power
		}
	}
	return 10 * power
}

// at pins what lies beyond the ends to them.
func (s scale) at(v float64) float64 {
	return s.from + (s.to-s.from)*max(0, min((v-s.low)/(s.high-s.low), 1))
}

func (s scale) ticks() []float64 {
	var ticks []float64
	for i := math.Round(s.low / s.step); i <= math.Round(s.high/s.step); i++ {
		ticks = append(ticks, i*s.step+0)
	}
	return ticks
}
