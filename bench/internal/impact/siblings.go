package impact

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/trace"
	"github.com/antfloor/antfloor/internal/render/display"
)

// weighSiblings decides on the benchmarks that follow one which met the change, in the same function.
func (x *examination) weighSiblings(ctx context.Context) {
	followers := slices.DeleteFunc(x.pending(), func(b *suite.Benchmark) bool {
		return x.traces[b.Name] == nil || !x.meets(x.traces[b.Name].Before)
	})
	for _, function := range x.functions {
		batch := slices.DeleteFunc(slices.Clone(followers), func(b *suite.Benchmark) bool { return b.Function() != function })
		if len(batch) == 0 {
			continue
		}
		if err := x.weighFollowers(ctx, batch); err != nil {
			for _, b := range batch {
				x.time(b.Name, Effect{Why: afterSibling + display.FirstLine(err)})
			}
		}
	}
}

const afterSibling = "an earlier sibling meets the change, and "

func (x *examination) weighFollowers(ctx context.Context, batch []*suite.Benchmark) error {
	dir, err := x.prepareDumps(ctx)
	if err != nil {
		return err
	}
	defer disk.Remove(dir)
	pathOf := func(side int, b *suite.Benchmark) string {
		return filepath.Join(dir, fmt.Sprint(side, "-", slices.Index(batch, b)))
	}
	var runs [2]*trace.Run
	var group sync.WaitGroup
	for side, c := range []*code{x.code, x.otherCode} {
		job := trace.Job{Steady: true, Visit: x.upTo(batch, func(name string) suite.Visit {
			if b := named(batch, name); b != nil {
				return suite.Visit{Operations: 1, Dump: pathOf(side, b)}
			}
			return x.alike(name)
		})}
		job.Limit = x.limit(batch)
		group.Go(func() { runs[side] = x.trace(ctx, c, job) })
	}
	group.Wait()
	for _, b := range batch {
		if why := x.followerCause(b, runs, dump{x.code, pathOf(0, b)}, dump{x.otherCode, pathOf(1, b)}); why != "" {
			x.time(b.Name, Effect{Why: why})
		}
	}
	return nil
}

// alike has both sides do the same work: as much as go test would, for a benchmark that is timed.
func (x *examination) alike(name string) suite.Visit {
	if b := named(x.benchmarks, name); b != nil && x.isTimed(b) {
		return suite.Visit{Operations: b.Rough.Filling(suite.FullLength)}
	}
	return suite.Visit{Operations: 1}
}

// limit is for a side that is far slower, and would take as much longer over the same work.
func (x *examination) limit(batch []*suite.Benchmark) time.Duration {
	const slack = 10
	limit := slack * suite.FullLength
	for _, b := range x.benchmarks {
		if b.Function() == batch[0].Function() {
			limit += slack * b.Rough.Wall
			if x.isTimed(b) {
				limit += slack * suite.FullLength
			}
		}
	}
	return limit
}

func (x *examination) followerCause(b *suite.Benchmark, runs [2]*trace.Run, own, other dump) string {
	for _, run := range runs {
		if run.Traces[b.Name] == nil || run.Failure != nil {
			return afterSibling + "its memory cannot be seen" + causeOf(run)
		}
		if door := x.doorBefore(b, run); door != "" {
			return afterSibling + throughDoor + door
		}
	}
	diff := x.diff.With()
	found, err := x.compareDumps(own, other, diff)
	diff = diff.With(found.Variables...)
	switch err := cmp.Or(err, unseen(diff)); {
	case err != nil:
		return afterSibling + display.FirstLine(err)
	case found.Captured:
		return "its function holds memory that an earlier sibling leaves different"
	case found.HeapSize && allocates(b):
		return "an earlier sibling leaves a heap of another size, which sets the collector's pace"
	default:
		return x.stateCause(diff, x.traces[b.Name], "an earlier sibling")
	}
}

// doorBefore names one that an earlier sibling went through which is timed, or is "".
func (x *examination) doorBefore(b *suite.Benchmark, run *trace.Run) string {
	for _, earlier := range x.benchmarks[:slices.Index(x.benchmarks, b)] {
		if t := run.Traces[earlier.Name]; t != nil && x.isTimed(earlier) {
			if i := slices.IndexFunc(t.Own, func(e trace.Evidence) bool { return e.Door != "" }); i >= 0 {
				return t.Own[i].Door
			}
		}
	}
	return ""
}
