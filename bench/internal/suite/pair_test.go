package suite

import (
	"slices"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/proc"
)

func TestNoSideOwnsACore(t *testing.T) {
	cores := proc.Cores()
	if len(cores) < 2 {
		t.Skip("needs two cores")
	}
	const draws = 1000
	toBase := 0
	for range draws {
		drawn := halves()
		if !slices.Equal(slices.Sorted(slices.Values(slices.Concat(drawn[:]...))), cores) {
			t.Fatalf("%v does not divide %v", drawn, cores)
		}
		if slices.Contains(drawn[0], cores[0]) {
			toBase++
		}
	}
	// That allows twelve standard deviations.
	if toBase < draws*3/10 || toBase > draws*7/10 {
		t.Errorf("the base had the first core %d times in %d", toBase, draws)
	}
}
