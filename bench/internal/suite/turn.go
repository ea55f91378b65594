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
}

// FullLength is go test's own default. Only tests change it.
var FullLength = time.Second

// mostOperations is the limit of package testing.
const mostOperations = 1e9

// AnyCore leaves the choice to the system.
const AnyCore = -1

// Timing is what one or more turns took.
type Timing struct {
	Operations int
	// Timed is the part of Wall that the benchmark's timer ran.
	Timed, Wall time.Duration

	// used is what the process had of the cores, and own what a turn in slices had. Both are 0 where the system does not tell.
	own, used time.Duration
	// workers are the goroutines of RunParallel.
	workers int
	// askedForTime says that the benchmark called b.Elapsed, and stalled that it gave up waiting for a shared core.
	askedForTime, stalled bool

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
		own: time.Duration(number(3)), used: time.Duration(number(4)), allocations: number(5), allocated: number(6), processed: number(7),
		procs: int(number(8)), workers: int(number(9)), askedForTime: m.field(10) == "true", stalled: m.field(11) == "true",
		metrics: map[string]float64{},
	}
	for i := 12; i+1 < len(m.fields); i += 2 {
		t.metrics[m.field(i+1)] = number(i) * float64(t.Operations)
	}
	return t
}

// Add counts more turns in.
func (t *Timing) Add(more Timing) {
	t.Operations, t.Timed, t.Wall = t.Operations+more.Operations, t.Timed+more.Timed, t.Wall+more.Wall
	t.allocations = t.allocations + more.allocations
	t.allocated = t.allocated + more.allocated
	t.processed = more.processed
	t.procs = more.procs
	t.askedForTime, t.stalled = more.askedForTime, more.stalled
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

// withSetUpSpread takes what a shorter turn shares with this one for set-up, and gives it the weight that it has at full length.
func (t Timing) withSetUpSpread(shorter Timing) Timing {
	if t.Operations <= shorter.Operations {
		return t
	}
	operations := float64(t.Operations)
	spread := func(longer, less float64) float64 {
		setUp := max(0, min(longer, longer-(longer-less)/(operations-float64(shorter.Operations))*operations))
		return longer - setUp*(1-min(1, t.Timed.Seconds()/FullLength.Seconds()))
	}
	t.allocations, t.allocated = spread(t.allocations, shorter.allocations), spread(t.allocated, shorter.allocated)
	return t
}

// IsParallel reports whether it kept more than one core busy, the collector included, or may have.
func (t Timing) IsParallel() bool { return t.used == 0 || t.workers > 1 || t.used > t.Wall*5/4 }

// Sample has the figures that go test would print for as many operations, before it rounds the time and the rate.
func (t Timing) Sample(id record.ID) record.Sample {
	operations := float64(t.Operations)
	values := map[string]float64{
		"ns/op": float64(t.Timed) / operations, "B/op": math.Floor(t.allocated / operations),
		"allocs/op": math.Floor(t.allocations / operations),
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
