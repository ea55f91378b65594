//go:build ignore

// In package testing: //go:build amd64 || arm64

// The slices of RunParallel. Each worker has a core, which it passes on between two batches of operations. The system's
// clock says whose slice it is, so all workers of a side run together, and contend as they always do.

package testing

import (
	"runtime"
	"sync/atomic"
	"time"
)

type antbenchWorker struct {
	*antbenchBaton
	// joined is when it started, by the system's clock.
	joined int64
	// ends is when the slice is over, by antbenchUptime.
	ends time.Duration
}

func antbenchNewWorker(index, workers int) *antbenchWorker {
	s := &antbenchShared
	if !s.parallel || workers != len(s.batons) {
		return nil
	}
	w := &antbenchWorker{antbenchBaton: &s.batons[index]}
	w.joined = antbenchRead(antbenchWall)
	w.wait(false)
	return w
}

// betweenBatches keeps the core while the collector marks, which would go on for nothing in the other side's slice.
func (w *antbenchWorker) betweenBatches() {
	if antbenchUptime() >= w.ends && !antbenchIsMarking() {
		w.wait(true)
	}
}

// leave passes the core on, as this side's other workers may be waiting for the other side to get done.
func (w *antbenchWorker) leave() {
	if w != nil {
		now := w.now()
		antbenchWorked.Add((now.wall - w.joined - w.stolen(now)) / int64(len(antbenchShared.batons)))
		w.pass()
	}
}

// wait holds the thread to its core only meanwhile, so that the scheduler works as usual in a slice.
func (w *antbenchWorker) wait(passes bool) {
	s := &antbenchShared
	runtime.LockOSThread()
	now := w.now()
	if !passes {
		w.began = now
	}
	stolen, allowed := w.stolen(now), antbenchHoldTo(w.core)
	if passes {
		w.pass()
	}
	for !w.await(now.wall) {
		antbenchLetStop()
	}
	allowed.apply()
	w.began = w.now()
	runtime.UnlockOSThread()
	atomic.AddInt64(&antbench.lost, (stolen+w.began.wall-now.wall)/int64(len(s.batons)))
	// The sides' slices end in turn, at multiples of their length.
	w.ends = antbenchUptime() + 2*s.slice - (time.Duration(w.began.wall)+time.Duration(s.side)*s.slice)%(2*s.slice)
}

// antbenchLetStop is a place at which the runtime can stop a goroutine, as another worker's collection needs.
//
//go:noinline
func antbenchLetStop() { antbenchUptime() }
