package portable

import "math"

// Package math uses assembly or fused multiply-adds on some architectures. Here each product is rounded by a
// conversion, which forbids fusing. The relative error is about 1e-12.

// Log is the natural logarithm of x > 0.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = float64(fraction*2), exponent-1
	}
	z := (fraction - 1) / (fraction + 1)
	square, series := z*z, 0.0
	for _, c := range [...]float64{2. / 15, 2. / 13, 2. / 11, 2. / 9, 2. / 7, 2. / 5, 2. / 3, 2} {
		series = float64(series*square) + c
	}
	return float64(series*z) + float64(float64(exponent)*math.Ln2)
}

// Exp is e to the power x.
func Exp(x float64) float64 {
	x = max(-800, min(x, 800))
	twos := math.Round(x / math.Ln2)
	rest, series := x-float64(twos*math.Ln2), 0.0
	for _, c := range [...]float64{1. / 3628800, 1. / 362880, 1. / 40320, 1. / 5040, 1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1, 1} {
		series = float64(series*rest) + c
	}
	return math.Ldexp(series, int(twos))
}

// Pow is x to the power y, for x and y that are not negative. Small whole powers are multiplications.
func Pow(x, y float64) float64 {
	if y <= 8 && y == math.Trunc(y) {
		product := 1.0
		for range int(y) {
			product = float64(product * x)
		}
		return product
	}
	if x == 0 {
		return 0
	}
	return Exp(float64(y * Log(x)))
}
