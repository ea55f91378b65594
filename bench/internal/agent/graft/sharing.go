//go:build ignore

package testing

import (
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// antbenchSharing is the command "share", which holds until the benchmark is left.
type antbenchSharing struct {
	slice    time.Duration
	parallel bool
	side     int
	// pipes is their folder. Without one it is a trial, with no other side.
	pipes string
	cores []int
}

var antbenchShared struct {
	antbenchSharing
	batons []antbenchBaton
}

func antbenchShare(order string) {
	antbenchStopSharing()
	var s antbenchSharing
	var cores string
	fmt.Sscanf(order, "%d %t %d %q %s", &s.slice, &s.parallel, &s.side, &s.pipes, &cores)
	for _, text := range strings.Split(cores, ",") {
		core, _ := strconv.Atoi(text)
		s.cores = append(s.cores, core)
	}
	if s.pipes == "" {
		antbenchSuspendCollector()
	}
	antbenchShared.antbenchSharing, antbenchShared.batons = s, antbenchOpenBatons(s)
}

func antbenchStopSharing() {
	antbenchEndSlices()
	for i := range antbenchShared.batons {
		antbenchShared.batons[i].close()
	}
	antbenchShared.antbenchSharing, antbenchShared.batons = antbenchSharing{}, nil
}

// antbenchWorkers is how many goroutines RunParallel has started in this turn's last call of it.
var antbenchWorkers atomic.Int64

// antbenchWorked is the mean time from a worker's start to its end, if it ran in slices.
var antbenchWorked atomic.Int64

// RunParallel stops the clock for the time that workers take to wake, and to be waited for. That is up to a few
// milliseconds, at random, and weighs nothing in a long run.
func (b *B) RunParallel(body func(*PB)) {
	began := antbenchUptime()
	b.antbenchRunParallel(body)
	if worked := antbenchWorked.Swap(0); worked > 0 {
		atomic.AddInt64(&antbench.lost, int64(antbenchUptime()-began)-worked)
	}
}

// antbenchJoin starts a worker of RunParallel.
func (pb *PB) antbenchJoin(index, workers int) {
	antbenchWorkers.Store(int64(workers))
	if pb.antbench = antbenchNewWorker(index, workers); pb.antbench != nil {
		// A batch is meant to take 100 µs, and a slice needs several.
		pb.grain = max(1, pb.grain*uint64(min(antbenchShared.slice/8, 100*time.Microsecond))/uint64(100*time.Microsecond))
	}
}

// Next stays small enough to be inlined, as the original is.
func (pb *PB) Next() bool {
	if pb.cache == 0 {
		return pb.antbenchNextBatch()
	}
	pb.cache--
	return true
}

func (pb *PB) antbenchNextBatch() bool {
	if pb.antbench != nil {
		pb.antbench.betweenBatches()
	}
	return pb.antbenchNext()
}
