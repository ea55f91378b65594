package impact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/heap"
	"github.com/antfloor/antfloor/bench/internal/object"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/trace"
	"github.com/antfloor/antfloor/internal/render/display"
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
		x.timeAll("initialisation differs, and " + display.FirstLine(err))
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
	// The own side runs twice, to show what differs by chance.
	dumps, ran := [3]dump{{code: x.code}, {code: x.otherCode}, {code: x.code}}, [3]trace.Evidence{}
	for i := range dumps {
		dumps[i].path = filepath.Join(dir, fmt.Sprint(i))
		// Before a collection, spare bytes in objects are zero. The odd values show if a side sets its own.
		env := []string{agent.DumpEnv + "=" + dumps[i].path, "GOGC=12345", "GOMEMLIMIT=1234567890"}
		run := x.trace(ctx, dumps[i].code, trace.Job{Steady: true, Env: env})
		if ran[i] = (trace.Evidence{Functions: run.Init.Functions, Named: run.All.Named}); run.Failure != nil {
			return nil, heap.Differences{}, fmt.Errorf("its memory cannot be seen: %w", run.Failure)
		}
	}
	diff := x.diff.With()
	found, err := x.compareDumps(dumps[0], dumps[1], diff)
	var chance heap.Differences
	if err == nil && len(found.Variables) > 0 {
		chance, err = x.compareDumps(dumps[0], dumps[2], object.Compare(x.code.program, x.code.program, x.code.linked))
	}
	if err != nil {
		return nil, found, err
	}
	return diff, found, x.markLeftByChange(diff, found.Variables, chance.Variables, [2]trace.Evidence(ran[:2]))
}

// markLeftByChange goes round until no more is marked, as a function that reads what differs is to blame in turn.
func (x *examination) markLeftByChange(diff *object.Diff, variables, byChance []object.ID, ran [2]trace.Evidence) error {
	for {
		b, marked := newBlame([2]*code{x.code, x.otherCode}, ran, diff), false
		for _, id := range slices.Concat(variables, b.leftToChance(diff)) {
			if !diff.Differs(id) && (!slices.Contains(byChance, id) || b.names(id)) {
				diff.Mark(id)
				marked = true
			}
		}
		if marked {
			continue
		}
		if door := b.door(); door != "" {
			return errors.New(throughDoor + door)
		}
		return unseen(diff)
	}
}

const throughDoor = "may leave more than memory behind, through "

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

// dump is where a process has written its memory.
type dump struct {
	code *code
	path string
}

// compareDumps may mark function literals in the diff.
func (x *examination) compareDumps(own, other dump, diff *object.Diff) (found heap.Differences, err error) {
	var read [2]*heap.Dump
	for i, d := range []dump{own, other} {
		if read[i], err = heap.Read(d.path, d.code.tracer.Image, d.code.side.Tree.Root, x.own.Tree.Root); err != nil {
			return found, fmt.Errorf("its memory cannot be seen: %w", err)
		}
		defer read[i].Close()
	}
	for _, path := range read[0].Open {
		if name := x.files.used(trace.Evidence{Opened: x.own.site.Names(path)}); name != "" {
			return found, errors.New(name + " is still open")
		}
	}
	return heap.Compare(read[0], read[1], diff)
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
