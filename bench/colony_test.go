package bench

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/antfloor/antfloor/solver/layout"
	"github.com/antfloor/antfloor/solver/pieces"
)

// BenchmarkColony is one iteration, on the kernels that the build tags picked and on GOMAXPROCS workers.
func BenchmarkColony(b *testing.B) {
	for _, machines := range shopSizes {
		b.Run(fmt.Sprintf("machines=%d", machines), func(b *testing.B) {
			measure(b, "ants", newColony(b, shop(b, machines), runtime.GOMAXPROCS(0), 2).Iteration(bound(b)))
		})
	}
}

// BenchmarkSerial is the part of an iteration that one worker does alone.
func BenchmarkSerial(b *testing.B) {
	for _, machines := range shopSizes {
		b.Run(fmt.Sprintf("machines=%d", machines), func(b *testing.B) {
			measure(b, "ants", newColony(b, shop(b, machines), 1, 2).Tally())
		})
	}
}

// BenchmarkWorkers shows what more workers than cores do to the merge, to an iteration and to memory.
func BenchmarkWorkers(b *testing.B) {
	for _, workers := range []int{2, 16, 64} {
		b.Run(fmt.Sprintf("phase=merge/workers=%d", workers), func(b *testing.B) {
			measure(b, "cells", newColony(b, shop(b, 100), workers, 2).Update(bound(b)))
		})
		b.Run(fmt.Sprintf("phase=iteration/workers=%d", workers), func(b *testing.B) {
			measureWithHeap(b, shop(b, 100), workers)
		})
	}
}

// BenchmarkTraffic counts the bytes that a worker reads in an iteration and that another wrote. Its time is that of counting.
func BenchmarkTraffic(b *testing.B) {
	for _, machines := range shopSizes[1:] {
		for _, workers := range []int{2, 16, 64} {
			b.Run(fmt.Sprintf("machines=%d/workers=%d", machines, workers), func(b *testing.B) {
				colony, bytes := newColony(b, shop(b, machines), 1, warmIterations), 0.0
				for b.Loop() {
					bytes = colony.Traffic(workers)
				}
				b.ReportMetric(bytes, "B/worker")
			})
		}
	}
}

// BenchmarkGrowth is one iteration on one worker as shops grow, and on ten times their floor.
func BenchmarkGrowth(b *testing.B) {
	for _, size := range []struct{ machines, side int }{{10, 52}, {30, 90}, {100, 160}, {300, 280}, {30, 285}, {100, 506}} {
		b.Run(fmt.Sprintf("machines=%d/side=%d", size.machines, size.side), func(b *testing.B) {
			measureWithHeap(b, pieces.Shop(size.machines, size.side), 1)
		})
	}
}

// measureWithHeap also reports all that the set-up allocates. Nothing is allocated later, so that bounds the peak.
func measureWithHeap(b *testing.B, p *layout.Problem, workers int) {
	b.Helper()
	before := allocatedSoFar()
	op := newColony(b, p, workers, 2).Iteration(bound(b))
	held := allocatedSoFar() - before
	measure(b, "ants", op)
	b.ReportMetric(held, "heap-B")
}

func allocatedSoFar() float64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.TotalAlloc)
}
