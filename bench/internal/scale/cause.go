package scale

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/timeline"
)

// Cause is why more threads do not help as they should.
type Cause string

// The causes.
const (
	OneGoroutine  Cause = "one goroutine"
	Lock          Cause = "lock"
	Collector     Cause = "collector"
	SlowerThreads Cause = "slower threads"
	Waiting       Cause = "waiting"
)

// Site is a line of the benchmark's code.
type Site struct {
	Function string `json:"function"`
	File     string `json:"file"`
	Line     int    `json:"line"`
	Text     string `json:"text,omitempty"`
}

// Wait is a line at which goroutines slept.
type Wait struct {
	Site
	// Reason is the call in the standard library that slept.
	Reason string `json:"reason"`
	// Share is the time that they slept there, over the time of all threads.
	Share float64 `json:"share"`
}

// Slowed is a line's seconds on a core in one operation, with one thread and with many.
type Slowed struct {
	Site
	One  float64 `json:"one"`
	Many float64 `json:"many"`
}

// watched is a traced run.
type watched struct {
	timeline.Threads
	operations float64
}

// causeOf names what takes more of the threads' time in an operation than it does on one thread.
func causeOf(one, many watched) Cause {
	const leastCompany, leastGrowth = 0.15, 0.04
	growth := func(part func(timeline.Threads) float64) float64 {
		return part(many.Threads)/many.operations - part(one.Threads)/one.operations
	}
	grown := map[Cause]float64{
		Lock:          growth(func(t timeline.Threads) float64 { return t.Locked }),
		Collector:     growth(func(t timeline.Threads) float64 { return t.Collecting }),
		SlowerThreads: growth(func(t timeline.Threads) float64 { return t.Running }),
		Waiting:       growth(timeline.Threads.Waiting),
	}
	if many.Company < leastCompany {
		return OneGoroutine
	}
	cause := slices.MaxFunc(slices.Sorted(maps.Keys(grown)), func(a, b Cause) int { return cmp.Compare(grown[a], grown[b]) })
	// Running time is the noisy one. It may seem to shrink, and must not leave the blame to a trifle.
	if grown[cause] < leastGrowth*many.All/many.operations {
		return SlowerThreads
	}
	return cause
}

const mostSites = 5

func siteOf(stack *timeline.Stack, sources *profiles.Sources) Site {
	file, text := sources.Locate(stack.Own.File, stack.Own.Line)
	return Site{sources.Function(stack.Own.Function, stack.Own.File, stack.Own.Line), file, stack.Own.Line, text}
}

func waitsOf(many watched, sources *profiles.Sources) (waits []Wait) {
	shares := map[Wait]float64{}
	for stack, time := range many.Asleep {
		// What package testing waits for is no doing of the benchmark's.
		if !strings.HasPrefix(stack.Callee, "testing.") {
			shares[Wait{Site: siteOf(stack, sources), Reason: stack.Callee}] += time / many.All
		}
	}
	for wait, share := range shares {
		if wait.Share = share; share >= 0.002 {
			waits = append(waits, wait)
		}
	}
	// Waiting for the workers is what a coordinator is for, so it comes last.
	rank := map[string]int{"sync.(*WaitGroup).Wait": 1}
	slices.SortFunc(waits, func(x, y Wait) int { return cmp.Or(rank[x.Reason]-rank[y.Reason], cmp.Compare(y.Share, x.Share)) })
	return waits[:min(len(waits), mostSites)]
}

func slowedOf(one, many watched, sources *profiles.Sources) (lines []Slowed) {
	times := map[Site][2]float64{}
	for i, run := range []watched{one, many} {
		for stack, time := range run.Lines {
			if stack.Own != nil {
				site := siteOf(stack, sources)
				both := times[site]
				both[i] += time / 1e9 / run.operations
				times[site] = both
			}
		}
	}
	const leastShare = 0.03
	for site, both := range times {
		if both[1]-both[0] > leastShare*many.Running/1e9/many.operations {
			lines = append(lines, Slowed{site, both[0], both[1]})
		}
	}
	slices.SortFunc(lines, func(a, b Slowed) int { return cmp.Compare(b.Many-b.One, a.Many-a.One) })
	return lines[:min(len(lines), mostSites)]
}
