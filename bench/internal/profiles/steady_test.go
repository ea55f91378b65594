package profiles

import (
	"slices"
	"testing"

	"github.com/google/pprof/profile"
)

func allocated(objects int64, stack ...string) *profile.Sample {
	sample := &profile.Sample{Value: []int64{objects, 16 * objects}}
	for _, name := range stack {
		sample.Location = append(sample.Location, &profile.Location{Line: []profile.Line{{Function: &profile.Function{Name: name}}}})
	}
	return sample
}

func TestOnlySteadyAllocationsAreKept(t *testing.T) {
	var rounds []*profile.Profile
	for round, byChance := range []int64{3, -2, 1} {
		rounds = append(rounds, &profile.Profile{Sample: []*profile.Sample{
			allocated(100, "strings.Repeat", "example.com/m.work", "testing.(*B).runN"),
			allocated(7, slices.Repeat([]string{"example.com/m.recurse"}, 1+round)...),
			allocated(5, "net/http.readRequest"),
			allocated(byChance, "example.com/m.setUp"),
			allocated(2, "bytes.growSlice", "example.com/m.shifted"),
			allocated(-2, "strings.Clone", "example.com/m.shifted"),
			allocated(150, "fmt.Fprintf", "testing.(*B).Run", "example.com/m.BenchmarkWork"),
		}})
	}
	keepSteady(rounds)
	for _, round := range rounds {
		var got []int64
		for _, sample := range round.Sample {
			got = append(got, sample.Value[0])
		}
		if want := []int64{100, 7, 5}; !slices.Equal(got, want) {
			t.Errorf("kept %v, want %v", got, want)
		}
	}
}
