package findings

import (
	"slices"
	"testing"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
)

func TestSavedCountsAllowForStrays(t *testing.T) {
	for _, c := range []struct {
		operations, count int
		want              judge.Verdict
	}{{2, 3, judge.Unsure}, {2, 6, judge.Worse}, {1000, 3, judge.Worse}} {
		saved := func(allocations float64) *record.File {
			sample := record.Sample{
				ID: record.ID{Name: "A"}, Iterations: c.operations, Values: []benchfmt.Value{{Value: allocations, Unit: "allocs/op"}},
			}
			return &record.File{Samples: slices.Repeat([]record.Sample{sample}, c.count)}
		}
		if rows, _ := Saved(saved(0), saved(1), judge.NewPolicy()); len(rows) != 1 || rows[0].Verdict != c.want {
			t.Errorf("%+v: got %+v", c, rows)
		}
	}
}
