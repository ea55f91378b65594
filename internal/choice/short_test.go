package choice

import (
	"math"
	"testing"
)

func TestShortsKeepOrderAndElevenBits(t *testing.T) {
	last := Short(math.MinInt16)
	for v := float32(MinShort); v <= MaxShort; v *= 1.0003 {
		s := Shorten(v)
		if back := s.Float(); s < last || back > v || back*(1+0x1p-10) < v {
			t.Fatalf("%g became %g", v, back)
		}
		last = s
	}
	if got := Shorten(MaxShort).Float(); got != MaxShort {
		t.Errorf("the greatest became %g", got)
	}
}
