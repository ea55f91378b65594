package stats

import (
	"math/rand/v2"
	"testing"
)

// The two-sided 5% points of Mann and Whitney's U, as every table has them.
func TestCriticalU(t *testing.T) {
	for _, c := range [][3]int{{3, 3, -1}, {4, 4, 0}, {5, 5, 2}, {6, 9, 10}, {10, 10, 23}, {20, 20, 127}, {30, 30, 316}} {
		// The normal approximation, for the last, may be one short.
		if got := criticalU(c[0], c[1], 0.025); got != c[2] && (c[0] < 30 || got != c[2]+1) {
			t.Errorf("%v: got %d", c, got)
		}
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials, alpha = 2000, 0.1
	var random *rand.Rand
	sample := func(centre float64) (values []float64) {
		for range 14 {
			values = append(values, centre+random.NormFloat64())
		}
		return values
	}
	for name, estimate := range map[string]func() Estimate{
		"mean":   func() Estimate { return Mean(sample(3), alpha) },
		"median": func() Estimate { return MedianInterval(sample(3), alpha) },
		"shift":  func() Estimate { return Shift(sample(1), sample(4), alpha) },
	} {
		// Each case has its own source, as a map's order varies.
		random = rand.New(rand.NewPCG(1, 2))
		misses := 0.0
		for range trials {
			if e := estimate(); e.Low > 3 || e.High < 3 {
				misses++
			}
		}
		if share := misses / trials; share > 1.2*alpha || share < alpha/3 {
			t.Errorf("%s misses in %g of the trials", name, share)
		}
	}
}
