package plant

import (
	"math"
	"testing"
)

func TestOverlapGetsDearerAsRunsFindNoRoom(t *testing.T) {
	roomy, tight := tariffFor(0), tariffFor(1)
	if tariffFor(0.4) != roomy || tariffFor(0.86) != tight || math.Abs(tight.hot/roomy.hot-4.6) > 0.05 {
		t.Errorf("from %v to %v, want steady ends that are 4.6 times apart while hot", roomy, tight)
	}
	for failing, last := 0.45, roomy; failing < 0.85; failing += 0.05 {
		next := tariffFor(failing)
		if next.hot <= last.hot || next.cold <= last.cold || next.cold <= next.hot {
			t.Errorf("%v at %g, after %v", next, failing, last)
		}
		last = next
	}
}
