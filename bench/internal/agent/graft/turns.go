//go:build ignore

package testing

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strconv"
	"time"
)

// antbenchTurn is the state at the start of a turn.
var antbenchTurn struct {
	began    time.Duration
	own, all int64
	// restore undoes what it changed.
	restore func()
	spare   [][]byte
}

func antbenchStartWatch() {
	t := &antbenchTurn
	t.own, t.all = antbenchUsed()
	t.began = antbenchWallClock()
	antbench.askedForTime.Store(false)
	antbenchWorkers.Store(0)
}

func (b *B) antbenchTakeTurns() {
	antbenchStartWatch()
	if !b.antbenchRun1() || antbench.looping == b {
		return
	}
	b.antbenchSayTurn("ready")
	// As package testing does, whatever a sibling has left.
	runtime.GOMAXPROCS(cpuList[0])
	go func() {
		defer func() { b.signal <- true }()
		for n := b.antbenchAwaitTurn(); n > 0; n = b.antbenchAwaitTurn() {
			b.output = b.output[:0]
			if b.runN(n); b.failed {
				antbenchEndSlices()
				return
			}
			b.antbenchSayTurn("turn")
		}
	}()
	<-b.signal
}

// antbenchAwaitTurn obeys commands until one asks for operations. It returns their number, or 0 to go on.
func (b *B) antbenchAwaitTurn() int {
	for {
		switch verb, rest := antbenchHear(); verb {
		case "run":
			return b.antbenchBeginTurn(rest)
		case "next", "finish":
			return 0
		case "share":
			antbenchShare(rest)
			continue
		case "warm":
			core, _ := strconv.Atoi(rest)
			antbenchMoveTo(core)
			antbenchWarmHeap()
		default:
			antbenchWatch(verb, rest)
		}
		antbenchSay("done")
	}
}

func (b *B) antbenchBeginTurn(order string) int {
	var core int
	var pace float64
	fmt.Sscan(order, &b.benchTime.n, &pace, &core)
	// RunParallel sizes its batches by the run before.
	b.previousN, b.previousDuration = 1000, time.Duration(1000*pace)
	antbenchMoveTo(core)
	if antbenchBeginSlices(); antbenchOnTimer != nil {
		antbenchOnTimer("turn")
	}
	antbenchStartWatch()
	return b.benchTime.n
}

// antbenchSuspendCollector leaves other threads with only the benchmark's own work, for a trial of slices.
func antbenchSuspendCollector() {
	const room = 256 << 20
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	percent, limit := debug.SetGCPercent(-1), debug.SetMemoryLimit(int64(stats.Sys)+room)
	antbenchTurn.restore = func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}
}

func (b *B) antbenchSayTurn(verb string) {
	t := &antbenchTurn
	wall := antbenchWallClock() - t.began
	own, all := antbenchUsed()
	if antbenchEndSlices(); t.restore != nil {
		t.restore()
		t.restore = nil
	}
	fields := []string{verb, fmt.Sprint(b.N, int64(b.duration), int64(wall), own-t.own, all-t.all, b.netAllocs, b.netBytes, b.bytes,
		runtime.GOMAXPROCS(0), antbenchWorkers.Load(), antbench.askedForTime.Load(), antbench.stalled)}
	for unit, value := range b.extra {
		fields = append(fields, strconv.FormatFloat(value, 'g', -1, 64), unit)
	}
	antbenchSay(fields...)
}

// antbenchWarmHeap pays for the pages of the smallest heap, which a long run pays for only once.
func antbenchWarmHeap() {
	const pieces, piece, page = 80, 64 << 10, 4096
	t := &antbenchTurn
	for i := 0; i < pieces; i++ {
		t.spare = append(t.spare, make([]byte, piece))
		for at := 0; at < piece; at += page {
			t.spare[i][at] = 1
		}
	}
	t.spare = nil
	runtime.GC()
}
