package scale

import (
	"slices"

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
	// Waits and Serial are taken at the most threads.
	Waits      []Wait      `json:"waits"`
	Serial     float64     `json:"serial"`
	Projection []Projected `json:"projection"`
}

// round holds the operations per second of three neighbouring measurements.
type round struct {
	oneThread, manyThreads, manyProcesses float64
}

func newPoint(threads int, rounds []round, alpha float64) Point {
	var speedups, efficiencies []float64
	for _, r := range rounds {
		speedups, efficiencies = append(speedups, r.manyThreads/r.oneThread), append(efficiencies, r.manyThreads/r.manyProcesses)
	}
	p := Point{Threads: threads, Speedup: stats.Median(speedups), Rounds: len(rounds), Interval: stats.MedianInterval(efficiencies, alpha)}
	p.Efficiency, p.Ceiling = p.Interval.Value, p.Speedup/p.Interval.Value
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
	// Karp and Flatt's serial share, from the speed-up that a machine without a ceiling would give.
	last := r.Points[len(r.Points)-1]
	r.Serial = max(0, min((1/last.Efficiency-1)/float64(last.Threads-1), 1))
	for threads := 2 * last.Threads; threads <= max(64, 4*last.Threads); threads *= 2 {
		r.Projection = append(r.Projection, Projected{threads, 1 / (r.Serial + (1-r.Serial)/float64(threads))})
	}
}

// leastCeiling is the least gain from more cores at which efficiency means anything.
const leastCeiling = 1.2
