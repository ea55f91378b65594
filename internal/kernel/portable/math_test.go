package portable

import (
	"math"
	"testing"
)

func TestPowIsCloseToTheStandardOne(t *testing.T) {
	var random Stream
	for range 10_000 {
		x, y := math.Exp(40*random.Float()-30), 12*random.Float()
		if got, want := Pow(x, y), math.Pow(x, y); math.Abs(got/want-1) > 1e-10 {
			t.Fatalf("Pow(%g, %g) = %g, want %g", x, y, got, want)
		}
	}
}
