//go:build ignore

package testing

import (
	"sync/atomic"
	"time"
)

// antbenchSteadily reads a clock, and returns the time that was lost until then. A slice may end in between.
func antbenchSteadily(read func()) time.Duration {
	for {
		lost := atomic.LoadInt64(&antbench.lost)
		if read(); lost == atomic.LoadInt64(&antbench.lost) {
			return time.Duration(lost)
		}
	}
}

// antbenchNow and antbenchSince stand in for the clock of the benchmark's timer.
func antbenchNow() (now highPrecisionTime) {
	antbench.lostAtStart = antbenchSteadily(func() { now = highPrecisionTimeNow() })
	return now
}

func antbenchSince(start highPrecisionTime) (passed time.Duration) {
	lost := antbenchSteadily(func() { passed = highPrecisionTimeSince(start) })
	return max(0, passed-(lost-antbench.lostAtStart))
}

func antbenchUptime() time.Duration { return time.Since(antbench.started) }

// antbenchWallClock is the uptime less what was lost.
func antbenchWallClock() (passed time.Duration) {
	lost := antbenchSteadily(func() { passed = antbenchUptime() })
	return passed - lost
}

func (b *B) Elapsed() time.Duration {
	antbench.askedForTime.Store(true)
	return b.antbenchElapsed()
}
