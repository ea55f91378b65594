package scale

import (
	"math"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/stats"
)

// Verdict says whether a benchmark scales.
type Verdict string

// The verdicts.
const (
	Linear    Verdict = "linear"
	Sublinear Verdict = "sublinear"
	Unsure    Verdict = "unsure"
)

// Point is one thread count.
type Point struct {
	Threads int     `json:"threads"`
	Speedup float64 `json:"speedup"`
	// Ceiling is the speed-up of that many independent one-thread processes, and Efficiency is Speedup over it.
	Ceiling    float64 `json:"ceiling"`
	Efficiency float64 `json:"efficiency"`
	// Idle is the share of thread time in which no goroutine ran.
	Idle     float64        `json:"idle"`
	Rounds   int            `json:"rounds"`
	Interval stats.Estimate `json:"-"`
	// Placings has one entry, or two if the cores were at times much further apart.
	Placings []Placing `json:"placings,omitzero"`
}

// Projected is a speed-up that Amdahl's law predicts, and that nothing has measured.
type Projected struct {
	Threads int     `json:"threads"`
	Speedup float64 `json:"speedup"`
}

// Result is one benchmark.
type Result struct {
	record.ID
	Verdict Verdict `json:"verdict"`
	Points  []Point `json:"points"`
	// Cause is why it is not linear. It, and all below, is taken at the most threads.
	Cause Cause `json:"cause,omitzero"`
	// Slower has the lines that take longer on many threads than on one.
	Slower     []Slowed    `json:"slower,omitzero"`
	Waits      []Wait      `json:"waits"`
	Serial     float64     `json:"serial"`
	Projection []Projected `json:"projection"`
}

// round holds the operations per second of three neighbouring measurements.
type round struct {
	oneThread, manyThreads, manyProcesses float64
	crossing                              time.Duration
}

func newPoint(threads int, rounds []round, alpha float64) Point {
	var speedups, efficiencies []float64
	for _, r := range rounds {
		speedups, efficiencies = append(speedups, r.manyThreads/r.oneThread), append(efficiencies, r.manyThreads/r.manyProcesses)
	}
	p := Point{Threads: threads, Speedup: stats.Median(speedups), Rounds: len(rounds), Interval: stats.MedianInterval(efficiencies, alpha)}
	p.Efficiency, p.Ceiling = p.Interval.Value, p.Speedup/p.Interval.Value
	p.Placings = placingsOf(rounds)
	return p
}

func (r *Result) conclude(minEfficiency float64) {
	r.Verdict = Linear
	// Where even independent processes gain nothing, a lock costs nothing either, and proves nothing.
	if slices.ContainsFunc(r.Points, func(p Point) bool { return p.Interval.Low < minEfficiency || p.Ceiling < leastCeiling }) {
		r.Verdict = Unsure
	}
	if slices.ContainsFunc(r.Points, func(p Point) bool { return p.Interval.High < minEfficiency }) {
		r.Verdict = Sublinear
	}
	// Karp and Flatt's serial share, with which Amdahl's curve passes through the last point.
	last := r.Points[len(r.Points)-1]
	r.Serial = max(0, min((float64(last.Threads)/last.Speedup-1)/float64(last.Threads-1), 1))
	amdahl := func(threads int) float64 { return 1 / (r.Serial + (1-r.Serial)/float64(threads)) }
	// A curve that misses a measured point predicts nothing.
	const tolerance = 0.1
	if last.Speedup < 1+tolerance || slices.ContainsFunc(r.Points, func(p Point) bool {
		return math.Abs(amdahl(p.Threads)/p.Speedup-1) > tolerance
	}) {
		return
	}
	for threads := 2 * last.Threads; threads <= max(64, 4*last.Threads); threads *= 2 {
		r.Projection = append(r.Projection, Projected{threads, amdahl(threads)})
	}
}

// leastCeiling is the least gain from more cores at which efficiency means anything.
const leastCeiling = 1.2
