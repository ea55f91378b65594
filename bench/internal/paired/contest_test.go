package paired

import (
	"slices"
	"testing"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

func TestThreeRunsShowOneMoreAllocationOnlyWithItsBytes(t *testing.T) {
	sample := func(bytes, allocations float64) record.Sample {
		return record.Sample{
			Iterations: 1e6, Values: []benchfmt.Value{{Value: bytes, Unit: "B/op"}, {Value: allocations, Unit: "allocs/op"}},
		}
	}
	for bytes, want := range map[float64]judge.Verdict{64: judge.Unsure, 80: judge.Worse} {
		pair := round{samples: [2]record.Sample{sample(64, 4), sample(bytes, 5)}}
		c := Contest{Sides: [2]*suite.Side{{}, {}}, plan: &plan{}}
		c.full = slices.Repeat([]round{pair}, judge.MinPairs)
		c.conclude(judge.NewPolicy(), 1)
		if got := c.Result("allocs/op").Verdict; got != want {
			t.Errorf("from 64 to %v B/op: got %s, want %s", bytes, got, want)
		}
	}
}
