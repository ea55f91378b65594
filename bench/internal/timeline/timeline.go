// Package timeline gives each instant in which a benchmark's timer ran a place, from an execution trace.
//
// An instant is shared among the goroutines that run, are in a system call, or wait for a lock. If there are none,
// it goes to the wait that ends next. What the collector takes goes to the lines that allocate.
package timeline

import (
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// Where is what a time was spent on.
type Where string

// The values of Where.
const (
	Computing Where = "computing"
	Collector Where = "allocating and collecting"
	System    Where = "system calls"
	Waiting   Where = "waiting"
	Unplaced  Where = "not placed"
)

// Wheres lists them all.
var Wheres = []Where{Computing, Collector, System, Waiting, Unplaced}

// Frame is one call.
type Frame struct {
	Function, File string
	Line           int
}

// Stack starts at its leaf.
type Stack struct {
	Frames []Frame
	// Own is the innermost frame outside the standard library, or nil. Callee is what that called.
	Own    *Frame
	Callee string

	allocates, locks, traces bool
	role                     role
}

// role is what a goroutine is for.
type role int

const (
	user role = iota
	collector
	housekeeper
)

func newStack(frames []Frame) *Stack {
	s := &Stack{Frames: slices.DeleteFunc(frames, func(f Frame) bool { return f.Function == "runtime.goexit" })}
	for i, f := range s.Frames {
		if !symbol.IsStandard(f.Function) {
			s.Own = &s.Frames[i]
			break
		}
		s.Callee = f.Function
		s.allocates = s.allocates || hasPrefix(f.Function, "runtime.mallocgc", "runtime.gcAssist",
			"runtime.gcWriteBarrier", "gcWriteBarrier", "runtime.wbBuf", "runtime.bulkBarrier", "runtime.GC")
		s.locks = s.locks || hasPrefix(strings.TrimPrefix(f.Function, "internal/"), "sync.(*Mutex)", "sync.(*RWMutex)")
		s.traces = s.traces || hasPrefix(f.Function, "runtime.trace", "runtime.(*trace", "runtime/trace.", "runtime.fpTraceback")
	}
	if len(s.Frames) > 0 {
		switch root := s.Frames[len(s.Frames)-1].Function; {
		case hasPrefix(root, "runtime.gcBgMarkWorker", "runtime.bgsweep", "runtime.bgscavenge"):
			s.role = collector
		case root != "runtime.main" && hasPrefix(root, "runtime.", "runtime/"):
			s.role = housekeeper
		}
	}
	return s
}

func hasPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

// Place is a stack, and what was done there.
type Place struct {
	*Stack
	Where Where
}

// Piece is the time of one place, in nanoseconds.
type Piece struct {
	Place
	Time float64
	// Hits are the profiler's samples behind it. There are none where it was timed.
	Hits int
}

// Timeline is the timed part of some turns. Its times are in nanoseconds.
type Timeline struct {
	// Timed leaves out what the tracer itself took. The pieces add up to it.
	Timed  float64
	Pieces []Piece
	Threads
}

// Threads splits the time of all threads.
type Threads struct {
	// Running is that in the benchmark's code, and Lines splits it. Collecting and Locked include the threads that
	// were idle for those reasons, and Idle is that of all idle ones.
	Running, Collecting, Locked, Idle, All float64
	Lines                                  map[*Stack]float64
	// Asleep is the time that goroutines slept, by where.
	Asleep map[*Stack]float64
	// Company is the share of the time in which two goroutines or more had work to do.
	Company float64
}

// Waiting is the idle time that the benchmark's own sleep explains. The rest of it is the system's delay in waking a thread.
func (t Threads) Waiting() float64 {
	var asleep float64
	for stack, time := range t.Asleep {
		if !stack.allocates && !stack.locks && !strings.HasPrefix(stack.Callee, "testing.") {
			asleep += time
		}
	}
	return min(asleep, t.All-t.Running-t.Locked-t.Collecting)
}

// conclude spreads the time in which goroutines ran over the profiler's samples.
func (l *ledger) conclude() *Timeline {
	t := &Timeline{
		Threads: Threads{
			Collecting: l.collecting, Locked: l.locked, Idle: l.idle, All: l.all, Asleep: l.asleep, Lines: map[*Stack]float64{},
		},
	}
	t.Company = l.company / max(1, l.timed)
	var weights, allocating, count float64
	for stack, h := range l.hits {
		if weights, count = weights+h.weight, count+float64(h.count); stack.allocates && !stack.traces {
			allocating += h.weight
		}
	}
	add := func(p Piece) {
		if p.Time > 0 {
			t.Pieces, t.Timed = append(t.Pieces, p), t.Timed+p.Time
		}
	}
	for stack, h := range l.hits {
		piece, threadTime := Piece{Place{stack, Computing}, l.running * h.weight / weights, h.count}, l.busy*float64(h.count)/count
		switch {
		case stack.traces:
			continue
		case stack.allocates:
			piece.Where, piece.Time, t.Collecting = Collector, piece.Time+l.collected*h.weight/allocating, t.Collecting+threadTime
		case stack.locks:
			t.Locked += threadTime
		default:
			t.Running, t.Lines[stack] = t.Running+threadTime, threadTime
		}
		add(piece)
	}
	for place, time := range l.timedPlaces {
		add(Piece{place, time, 0})
	}
	if weights == 0 {
		add(Piece{Place{&Stack{}, Unplaced}, l.running, 0})
	}
	if allocating == 0 {
		add(Piece{Place{&Stack{}, Unplaced}, l.collected, 0})
	}
	return t
}
