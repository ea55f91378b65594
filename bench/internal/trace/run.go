package trace

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/watch"
)

// Job is what one process is to do.
type Job struct {
	Visit func(name string) suite.Visit
	Env   []string
	// Steady makes its memory as alike from one run to the next as can be.
	Steady bool
	// Limit ends it as one that hangs, unless it is 0.
	Limit time.Duration
}

// Run returns what was seen until the process ended, well or not.
func (t *Tracer) Run(ctx context.Context, job Job) *Run {
	run := &Run{Traces: map[string]*Trace{}}
	dir, err := os.MkdirTemp(t.scratch, "trace")
	if err != nil {
		run.Failure = err
		return run
	}
	defer disk.Remove(dir)
	r := &recorder{Tracer: t, run: run, ledger: newLedger(), path: filepath.Join(dir, filepath.Base(t.pkg.Dir))}
	defer r.close()
	if run.Failure = r.start(job.Steady); run.Failure != nil {
		return run
	}
	if job.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, job.Limit)
		defer cancel()
	}
	err = t.side.Pass(ctx,
		suite.Pass{Package: t.pkg, Binary: r.path + ".test", Env: job.Env, Left: r.left, Enter: func(name string) suite.Visit {
			r.collect()
			visit := job.Visit(name)
			if visit.Operations > 0 || visit.Length > 0 {
				r.ledger.enter()
			}
			return visit
		}})
	if errors.Is(err, context.DeadlineExceeded) {
		err = &suite.Failure{Message: t.side.Name + " takes too long over the same work", Hung: true}
	}
	r.collect()
	run.All, run.Failure = r.ledger.all.Evidence, cmp.Or(r.err, run.Failure, err)
	return run
}

// recorder is antbench's end of one traced process.
type recorder struct {
	*Tracer
	run    *Run
	ledger *ledger
	// path is that of the binary and the shared files, less their endings.
	path             string
	slotFile, names  *os.File
	buffer           []byte
	watch            *watch.Watch
	afterInitialised bool
	// err says that evidence was lost, so that no trace holds from then on.
	err error
}

func (r *recorder) start(steady bool) error {
	binary, err := r.Image.Traced(r.path, steady)
	if err != nil {
		return err
	}
	// A process that is forked meanwhile would hold the file open for writing, and it could not be executed.
	syscall.ForkLock.RLock()
	err = os.WriteFile(r.path+".test", binary, 0o700)
	syscall.ForkLock.RUnlock()
	if err = cmp.Or(err, os.WriteFile(r.path+".slots", r.slots, 0o600)); err != nil {
		return err
	}
	if r.slotFile, err = os.OpenFile(r.path+".slots", os.O_RDWR, 0); err != nil {
		return err
	}
	if r.names, err = os.Create(r.path + ".names"); err != nil {
		return err
	}
	r.buffer = make([]byte, len(r.slots))
	r.watch, err = watch.Start(r.watched)
	return err
}

func (r *recorder) close() {
	r.slotFile.Close()
	r.names.Close()
	if r.watch != nil {
		r.watch.Close()
	}
}

func (r *recorder) left(name string, skipped bool, failure error) {
	r.collect()
	if trace := r.ledger.leave(); trace != nil && failure == nil && r.err == nil {
		r.run.Traces[name], trace.Skipped = trace, skipped
	}
	r.run.Failure = cmp.Or(r.run.Failure, failure)
}

// collect takes in what happened since the last call.
func (r *recorder) collect() {
	var e Evidence
	_, err := r.slotFile.ReadAt(r.buffer, 0)
	r.err = cmp.Or(r.err, err)
	// Later on, it is a child of the process that initialises packages.
	if r.afterInitialised {
		r.takeSprung(agent.RanInInit, &e)
	} else {
		r.takeSprung(agent.RanInInit, &r.run.Init)
	}
	r.takeSprung(agent.RanLater, &e)
	opened, watchErr := r.watch.Take()
	for _, path := range slices.Sorted(maps.Keys(opened)) {
		e.Opened = append(e.Opened, r.side.Tree.Relative(path))
	}
	names, namesErr := io.ReadAll(r.names)
	for path := range bytes.FieldsFuncSeq(names, func(c rune) bool { return c == 0 }) {
		e.Named = append(e.Named, r.Names(string(path))...)
	}
	r.ledger.add(e)
	r.afterInitialised, r.err = true, cmp.Or(r.err, watchErr, namesErr)
}

// takeSprung clears each flag by itself, as the process may be setting others.
func (r *recorder) takeSprung(flag int, e *Evidence) {
	for _, t := range r.traps {
		if r.buffer[t.slot+flag] != 0 {
			_, err := r.slotFile.WriteAt([]byte{0}, int64(t.slot+flag))
			e.Functions, r.err = append(e.Functions, t.keys...), cmp.Or(r.err, err)
			e.Door, e.Programs = cmp.Or(e.Door, t.door), e.Programs || t.door == startsProgram
		}
	}
}

// Names has a path as Evidence would: as it is spelt, and with its links resolved.
func (s *Site) Names(path string) []string {
	names := []string{filepath.Clean(path), resolved(path)}
	for i, name := range names {
		if rest, inTree := strings.CutPrefix(name, s.realRoot); inTree {
			name = s.side.Tree.Root + rest
		}
		names[i] = cmp.Or(s.side.Tree.Relative(name), name)
	}
	return slices.Compact(names)
}

// resolved follows links as far as the path exists.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if path = filepath.Clean(path); path == filepath.Dir(path) {
		return path
	}
	return filepath.Join(resolved(filepath.Dir(path)), filepath.Base(path))
}
