package suite

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/perf/benchunit"

	"github.com/antfloor/antfloor/bench/internal/record"
)

// Turn asks for one call of a benchmark.
type Turn struct {
	Operations int
	// Pace is the time that an operation is expected to take, in seconds.
	Pace float64
	// Core is where to start, or AnyCore.
	Core int
	// Collects starts it on a collected heap, as go test starts each run.
	Collects bool
}

// mostOperations is the limit of package testing.
const mostOperations = 1e9

// AnyCore leaves the choice to the system.
const AnyCore = -1

// Timing is what one or more turns took.
type Timing struct {
	Operations int
	// Timed is the part of Wall that the benchmark's timer ran.
	Timed, Wall time.Duration

	allocations, allocated, processed float64
	procs                             int
	// metrics has what the benchmark reported itself, times the operations.
	metrics map[string]float64
}

func parseTiming(m message) (t Timing) {
	number := func(i int) float64 {
		v, _ := strconv.ParseFloat(m.field(i), 64)
		return v
	}
	t = Timing{
		Operations: max(1, int(number(0))), Timed: time.Duration(number(1)), Wall: time.Duration(number(2)),
		allocations: number(3), allocated: number(4), processed: number(5), procs: int(number(6)), metrics: map[string]float64{},
	}
	for i := 7; i+1 < len(m.fields); i += 2 {
		t.metrics[m.field(i+1)] = number(i) * float64(t.Operations)
	}
	return t
}

// Add counts more turns in.
func (t *Timing) Add(more Timing) {
	t.Operations, t.Timed, t.Wall = t.Operations+more.Operations, t.Timed+more.Timed, t.Wall+more.Wall
	t.allocations, t.allocated, t.processed, t.procs = t.allocations+more.allocations, t.allocated+more.allocated, more.processed, more.procs
	if t.metrics == nil {
		t.metrics = map[string]float64{}
	}
	for unit, sum := range more.metrics {
		t.metrics[unit] += sum
	}
}

// Pace is the timer's seconds for one operation.
func (t Timing) Pace() float64 { return t.Timed.Seconds() / float64(t.Operations) }

// Filling is how many operations take about that long, with what they do while the timer is stopped.
func (t Timing) Filling(length time.Duration) int {
	return int(max(1, min(math.Round(float64(t.Operations)*float64(length)/float64(max(1, t.Wall))), mostOperations)))
}

// Toward is the next step towards a turn of some length. It is at most a hundred times as large, as under go test.
func (t Timing) Toward(length time.Duration) Turn {
	return Turn{Operations: min(max(t.Filling(length), t.Operations+1), 100*t.Operations), Pace: t.Pace(), Core: AnyCore}
}

// Sample has the figures that go test would print for as many operations, before it rounds the time and the rate.
func (t Timing) Sample(id record.ID) record.Sample {
	operations := float64(t.Operations)
	values := map[string]float64{
		"ns/op": float64(t.Timed) / operations, "B/op": math.Floor(t.allocated / operations), "allocs/op": math.Floor(t.allocations / operations),
	}
	if t.processed > 0 {
		values["MB/s"] = t.processed / 1e6 / t.Pace()
	}
	for unit, sum := range t.metrics {
		// Twelve digits undo what summing has done to a metric that never varies.
		values[unit], _ = strconv.ParseFloat(fmt.Sprintf("%.12g", sum/operations), 64)
	}
	if values["ns/op"] == 0 {
		delete(values, "ns/op")
	}
	rank := map[string]int{"ns/op": -2, "MB/s": -1, "B/op": 1, "allocs/op": 2}
	units := slices.Sorted(maps.Keys(values))
	slices.SortStableFunc(units, func(a, b string) int { return rank[a] - rank[b] })
	result := &benchfmt.Result{Iters: t.Operations}
	for _, unit := range units {
		value, tidied := benchunit.Tidy(values[unit], unit)
		result.Values = append(result.Values, benchfmt.Value{Value: value, Unit: tidied, OrigValue: values[unit], OrigUnit: unit})
	}
	return record.NewSample(id, t.procs, result)
}
