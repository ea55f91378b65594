package impact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/heap"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/trace"
)

// Code that differs may run before a benchmark and not in it: while packages are initialised, or in an earlier
// sibling. That matters only through what it leaves behind. So both sides write out their memory, and each variable
// that leads to a difference counts as data that differs.

// weighInit is why a new variable, or a test's table, times nothing.
func (x *examination) weighInit(ctx context.Context) {
	program, first := x.code.program, cmp.Or(x.evidence.first, &trace.Run{})
	tasksDiffer := slices.ContainsFunc(x.diff.Differing(), func(id object.ID) bool { return object.IsInitTask(program.Name(id)) })
	if len(x.pending()) == 0 || !tasksDiffer && len(executed(x.diff, first.Init)) == 0 {
		return
	}
	diff, found, err := x.stateAfterInit(ctx)
	if err != nil {
		x.timeAll("initialisation differs, and " + firstLine(err))
		return
	}
	x.setDiff(diff)
	x.weighRun(first)
	for _, b := range x.pending() {
		if found.HeapSize && allocates(b) {
			x.time(b.Name, Effect{Why: "initialisation leaves a heap of another size, which sets the collector's pace"})
		}
	}
}

func allocates(b *suite.Benchmark) bool {
	bytes, known := b.Value("B/op")
	return !known || bytes > 0
}

func (x *examination) stateAfterInit(ctx context.Context) (*object.Diff, heap.Differences, error) {
	dir, err := x.prepareDumps(ctx)
	if err != nil {
		return nil, heap.Differences{}, err
	}
	defer disk.Remove(dir)
	var paths [2]string
	for i, c := range []*code{x.code, x.otherCode} {
		paths[i] = filepath.Join(dir, fmt.Sprint(i))
		// Before a collection, spare bytes in objects are zero. The odd values show if a side sets its own.
		run := x.trace(ctx, c, trace.Job{Steady: true, Env: []string{agent.DumpEnv + "=" + paths[i], "GOGC=12345", "GOMEMLIMIT=1234567890"}})
		if err := leavesOnlyMemory(run, run.Init); err != nil {
			return nil, heap.Differences{}, err
		}
	}
	return x.compareDumps(paths)
}

func leavesOnlyMemory(run *trace.Run, evidence ...trace.Evidence) error {
	if run.Failure != nil {
		return fmt.Errorf("its memory cannot be seen: %w", run.Failure)
	}
	for _, e := range evidence {
		if e.Door != "" {
			return fmt.Errorf("may leave more than memory behind, through %s", e.Door)
		}
	}
	return nil
}

// prepareDumps links the other side, and makes a folder.
func (x *examination) prepareDumps(ctx context.Context) (string, error) {
	if x.otherCode == nil && x.code.tracer != nil {
		// The two sides may share their compiled code, but each has its own binary.
		x.otherCode = x.link(ctx, x.other, x.counterpart, x.diff.Other)
	}
	if err := cmp.Or(x.code.untraced, cmp.Or(x.otherCode, x.code).untraced); err != nil {
		return "", fmt.Errorf("cannot be traced: %w", err)
	}
	return os.MkdirTemp(x.session.Scratch.Dir, "dumps")
}

// compareDumps returns a copy of the diff that has the variables which differ.
func (x *examination) compareDumps(paths [2]string) (diff *object.Diff, found heap.Differences, err error) {
	var dumps [2]*heap.Dump
	for i, c := range []*code{x.code, x.otherCode} {
		root := []*Subject{x.own, x.other}[i].Tree.Root
		if dumps[i], err = heap.Read(paths[i], c.tracer.Image, root, x.own.Tree.Root); err != nil {
			return nil, found, fmt.Errorf("its memory cannot be seen: %w", err)
		}
		defer dumps[i].Close()
	}
	for _, path := range dumps[0].Open {
		if name := x.files.used(trace.Evidence{Opened: x.own.site.Names(path)}); name != "" {
			return nil, found, errors.New(name + " is still open")
		}
	}
	diff = x.diff.Clone()
	if found, err = heap.Compare(dumps[0], dumps[1], diff); err != nil {
		return nil, found, err
	}
	for _, id := range found.Variables {
		diff.Mark(id)
	}
	return diff, found, unseen(diff)
}

// stateCause is "" unless a trace has a function that differs by what was left behind.
func (x *examination) stateCause(diff *object.Diff, t *trace.Trace, culprit string) string {
	program, ids := x.code.program, executed(diff, t.Own...)
	for _, id := range slices.DeleteFunc(slices.Clone(ids), func(id object.ID) bool { return id == object.None }) {
		for r := range program.Relocs(id) {
			if diff.Differs(r.Target) && !program.IsFunction(r.Target) && !program.IsAnonymous(r.Target) {
				return fmt.Sprintf("uses %s, which %s leaves different", symbol.Short(program.Name(r.Target)), culprit)
			}
		}
	}
	if len(ids) == 0 {
		return ""
	}
	return "uses memory that " + culprit + " leaves different"
}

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
				x.time(b.Name, Effect{Why: afterSibling + firstLine(err)})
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
		if why := x.followerCause(b, runs, [2]string{pathOf(0, b), pathOf(1, b)}); why != "" {
			x.time(b.Name, Effect{Why: why})
		}
	}
	return nil
}

// alike has both sides do the same work: as much as go test would, for a benchmark that is timed.
func (x *examination) alike(name string) suite.Visit {
	if b := named(x.benchmarks, name); b != nil && x.isTimed(b) {
		return suite.Visit{Operations: b.Rough.Filling(fullLength)}
	}
	return suite.Visit{Operations: 1}
}

// limit is for a side that is far slower, and would take as much longer over the same work.
func (x *examination) limit(batch []*suite.Benchmark) time.Duration {
	const slack = 10
	limit := slack * fullLength
	for _, b := range x.benchmarks {
		if b.Function() == batch[0].Function() {
			limit += slack * b.Rough.Wall
			if x.isTimed(b) {
				limit += slack * fullLength
			}
		}
	}
	return limit
}

func (x *examination) followerCause(b *suite.Benchmark, runs [2]*trace.Run, dumps [2]string) string {
	for _, run := range runs {
		t := run.Traces[b.Name]
		if t == nil {
			return afterSibling + "its memory cannot be seen" + causeOf(run)
		}
		if err := leavesOnlyMemory(&trace.Run{}, t.Before); err != nil {
			return afterSibling + err.Error()
		}
	}
	switch diff, found, err := x.compareDumps(dumps); {
	case err != nil:
		return afterSibling + firstLine(err)
	case found.Captured:
		return "its function holds memory that an earlier sibling leaves different"
	case found.HeapSize && allocates(b):
		return "an earlier sibling leaves a heap of another size, which sets the collector's pace"
	default:
		return x.stateCause(diff, x.traces[b.Name], "an earlier sibling")
	}
}
