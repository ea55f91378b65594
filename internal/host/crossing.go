package host

import (
	"runtime"
	"slices"
	"sync/atomic"
	"time"
)

// Crossing is how long a cache line takes to go from one core to another, or 0 if two threads did not run at once.
// A host moves a virtual machine's cores about, and that can change it fivefold. It takes about a millisecond.
func Crossing() time.Duration {
	const laps, tripsInLap, patience = 15, 64, 50 * time.Millisecond
	if min(runtime.NumCPU(), runtime.GOMAXPROCS(0)) < 2 {
		return 0
	}
	// The ball is odd while the other thread has it, and negative when the game is over.
	ball := &new(struct {
		_, _ [64]byte
		n    atomic.Int64
		_, _ [64]byte
	}).n
	over := make(chan struct{})
	go func() {
		defer close(over)
		for n := ball.Load(); n >= 0; n = ball.Load() {
			if n&1 == 1 {
				ball.CompareAndSwap(n, n+1)
			}
		}
	}()
	defer func() { ball.Store(-1); <-over }()
	var times []time.Duration
	for first := time.Now(); len(times) < laps; {
		started := time.Now()
		for range tripsInLap {
			for thrown, polls := ball.Add(1), 1; ball.Load() == thrown; polls++ {
				if polls%4096 == 0 && time.Since(first) > patience {
					return 0
				}
			}
		}
		times = append(times, time.Since(started)/(2*tripsInLap))
	}
	slices.Sort(times)
	return times[laps/2]
}
