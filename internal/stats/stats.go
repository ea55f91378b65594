// Package stats has the estimates that the suite and the studies share.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a value with its interval, whose ends are infinite where the samples are too few.
type Estimate struct {
	Value, Low, High float64
}

// Exactly has no spread.
func Exactly(v float64) Estimate { return Estimate{v, v, v} }

// Unbounded has no interval.
func Unbounded(v float64) Estimate { return Estimate{v, math.Inf(-1), math.Inf(1)} }

// Map applies a rising function.
func (e Estimate) Map(f func(float64) float64) Estimate {
	return Estimate{f(e.Value), f(e.Low), f(e.High)}
}

// Bounded reports whether there is an interval.
func (e Estimate) Bounded() bool { return !math.IsInf(e.High, 1) }

// Median needs at least one value.
func Median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// Mean has Student's interval, which misses the true mean with chance alpha.
func Mean(values []float64, alpha float64) Estimate {
	mean, deviation := stat.MeanStdDev(values, nil)
	n := float64(len(values))
	if n < 2 {
		return Unbounded(mean)
	}
	margin := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-alpha/2) * deviation / math.Sqrt(n)
	return Estimate{mean, mean - margin, mean + margin}
}

// MedianInterval is the median with the sign test's interval, which assumes nothing about the distribution.
func MedianInterval(values []float64, alpha float64) Estimate {
	sorted, coin := slices.Sorted(slices.Values(values)), distuv.Binomial{N: float64(len(values)), P: 0.5}
	estimate := Unbounded(Median(values))
	for k := 0; 2*coin.CDF(float64(k)) <= alpha; k++ {
		estimate.Low, estimate.High = sorted[k], sorted[len(sorted)-1-k]
	}
	return estimate
}

// Shift is the Hodges-Lehmann estimate of b − a for unpaired samples, with the Mann-Whitney test's interval.
func Shift(a, b []float64, alpha float64) Estimate {
	a, b = thin(a), thin(b)
	var differences []float64
	for _, x := range a {
		for _, y := range b {
			differences = append(differences, y-x)
		}
	}
	slices.Sort(differences)
	estimate := Unbounded(Median(differences))
	if k := criticalU(len(a), len(b), alpha/2); k >= 0 {
		estimate.Low, estimate.High = differences[k], differences[len(differences)-1-k]
	}
	return estimate
}

// thin bounds the quadratic work of Shift.
func thin(values []float64) []float64 {
	const most = 1000
	if len(values) <= most {
		return values
	}
	kept := make([]float64, most)
	for i := range kept {
		kept[i] = values[i*len(values)/most]
	}
	return kept
}

// criticalU is the greatest u for which Mann and Whitney's U is at most u with a chance of at most tail, or -1.
func criticalU(m, n int, tail float64) int {
	if m*n > 400 {
		size := float64(m * n)
		return max(-1, int(math.Floor(size/2-0.5+distuv.UnitNormal.Quantile(tail)*math.Sqrt(size*float64(m+n+1)/12))))
	}
	// The counts are the coefficients of the Gaussian binomial, the product of (1 − q^(n+i)) / (1 − q^i).
	counts, total := make([]float64, m*n+1), 1.0
	counts[0] = 1
	for i := 1; i <= m; i++ {
		for u := m * n; u >= n+i; u-- {
			counts[u] -= counts[u-n-i]
		}
		for u := i; u <= m*n; u++ {
			counts[u] += counts[u-i]
		}
		total *= float64(n+i) / float64(i)
	}
	u := -1
	for sum := counts[0]; sum <= tail*total; sum += counts[u+1] {
		u++
	}
	return u
}

// Finite is nil for NaN and the infinities, which JSON cannot hold.
func Finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}
