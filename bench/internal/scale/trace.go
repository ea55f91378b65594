package scale

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"golang.org/x/exp/trace"

	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// Wait is a line at which goroutines slept.
type Wait struct {
	Function string `json:"function"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Text     string `json:"text,omitempty"`
	// Reason is the call in the standard library that slept, or the runtime's word for it.
	Reason string `json:"reason"`
	// Share is the time that they slept there, over the time of all threads.
	Share float64 `json:"share"`
}

type activity struct {
	idle  float64
	waits []Wait
}

// span is a goroutine's stay in one state: running if wait is nil, or asleep there.
type span struct {
	from, to trace.Time
	wait     *Wait
}

// readTrace covers the timed part of a benchmark, which it takes to end with the goroutine that ran it.
func readTrace(file io.Reader, timed time.Duration, threads int, root string) (activity, error) {
	spans, end, err := readSpans(file, root)
	if err != nil {
		return activity{}, err
	}
	start, all := end-trace.Time(timed), float64(timed)*float64(threads)
	a, slept := activity{idle: 1}, map[Wait]float64{}
	for _, s := range spans {
		if share := float64(max(0, min(s.to, end)-max(s.from, start))) / all; s.wait == nil {
			a.idle -= share
		} else {
			slept[*s.wait] += share
		}
	}
	a.idle = max(0, a.idle)
	for wait, share := range slept {
		if wait.Share = share; share >= 0.002 {
			a.waits = append(a.waits, wait)
		}
	}
	// Waiting for the workers is what a coordinator is for, so it comes last.
	rank := map[string]int{"sync.(*WaitGroup).Wait": 1}
	slices.SortFunc(a.waits, func(x, y Wait) int { return cmp.Or(rank[x.Reason]-rank[y.Reason], cmp.Compare(y.Share, x.Share)) })
	a.waits = a.waits[:min(len(a.waits), 5)]
	return a, nil
}

func readSpans(file io.Reader, root string) (spans []span, end trace.Time, err error) {
	reader, err := trace.NewReader(bufio.NewReader(file))
	if err != nil {
		return nil, 0, err
	}
	timed := trace.NoGoroutine // the last one to start a run
	open, stacks := map[trace.GoID]span{}, map[trace.Stack]sleep{}
	for {
		event, err := reader.ReadEvent()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, 0, err
		}
		if event.Kind() != trace.EventStateTransition || event.StateTransition().Resource.Kind != trace.ResourceGoroutine {
			continue
		}
		transition, now := event.StateTransition(), event.Time()
		id := transition.Resource.Goroutine()
		if s, found := open[id]; found {
			spans = append(spans, span{s.from, now, s.wait})
			delete(open, id)
		}
		switch _, state := transition.Goroutine(); state {
		case trace.GoRunning, trace.GoSyscall:
			open[id] = span{from: now}
		case trace.GoWaiting:
			at, known := stacks[transition.Stack]
			if !known {
				at = sleepAt(transition, root)
				stacks[transition.Stack] = at
			}
			if at.startsRun {
				timed = id
			} else if at.wait != nil {
				open[id] = span{from: now, wait: at.wait}
			}
		case trace.GoNotExist:
			if id == timed {
				end = now
			}
		default:
		}
	}
	if end == 0 {
		return nil, 0, errors.New("it does not show the benchmark's goroutine")
	}
	for _, s := range open {
		if s.wait != nil {
			spans = append(spans, span{s.from, end, s.wait})
		}
	}
	return spans, end, nil
}

// sleep is what a stack says of a goroutine that goes to sleep.
type sleep struct {
	// wait is nil where the runtime or the test harness sleeps for reasons of its own.
	wait *Wait
	// startsRun marks the garbage collection with which package testing starts each run of a benchmark.
	startsRun bool
}

func sleepAt(transition trace.StateTransition, root string) sleep {
	callee := ""
	for frame := range transition.Stack.Frames() {
		switch {
		case strings.HasPrefix(frame.Func, "testing."):
			return sleep{startsRun: callee == "runtime.GC" && frame.Func == "testing.(*B).runN"}
		case !symbol.IsStandard(frame.Func):
			if callee == "" || strings.HasPrefix(callee, "runtime.") {
				callee = transition.Reason
			}
			return sleep{wait: &Wait{Function: symbol.Declared(frame.Func), File: strings.TrimPrefix(frame.File, root), Line: int(frame.Line), Reason: callee}}
		}
		callee = frame.Func
	}
	return sleep{}
}
