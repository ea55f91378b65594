package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Company is which other benchmarks run first in a process, for the state that they leave.
type Company int

// From least to most.
const (
	Alone Company = iota
	// Siblings are those before it in the same top-level function.
	Siblings
	// Everyone is all before it in the package.
	Everyone
)

// Job says how to start a process for one benchmark.
type Job struct {
	ID     record.ID
	Layout int
	// Procs is GOMAXPROCS, or 0 for the default.
	Procs   int
	Company Company
	// Counts has the operations for each benchmark of the company. Without one, it runs a single operation.
	Counts map[string]int
}

// Runner is a process that waits at a benchmark, and runs turns of it. Close ends it.
type Runner struct {
	*process
	id record.ID
	// First is the single operation with which package testing starts, and StartUp the time until that had ended.
	First   Timing
	StartUp time.Duration
	// Kept sums the turns since the last Forget.
	Kept             Timing
	paused, departed bool
}

// Start brings a new process to a benchmark. One that cannot run alone gets more company, from then on.
func (s *Side) Start(ctx context.Context, job Job) (*Runner, error) {
	benchmark := s.Find(job.ID)
	job.Company = max(job.Company, benchmark.company())
	var first error
	for ; job.Company <= Everyone; job.Company++ {
		r, err := s.start(ctx, job)
		if err == nil && first != nil {
			benchmark.needs.Store(int32(job.Company))
		}
		if f, failed := errors.AsType[*Failure](err); !failed || f.Hung {
			return r, err
		}
		if first == nil {
			first = err
		}
	}
	return nil, first
}

func (s *Side) start(ctx context.Context, job Job) (*Runner, error) {
	started := time.Now()
	p, err := s.launch(ctx, s.Package(job.ID), job.Layout, job.Procs)
	if err != nil {
		return nil, err
	}
	r := &Runner{process: p, id: job.ID}
	if err := r.reach(job); err != nil {
		r.Close()
		return nil, r.blame(err)
	}
	r.StartUp = time.Since(started)
	return r, nil
}

func (r *Runner) reach(job Job) error {
	// A name may hold slashes of its own, so what looks like a parent can be a sibling. Only that says "ready".
	siblings := map[string]bool{}
	for {
		m, err := r.hear()
		if m.verb == "ready" {
			siblings[r.entered[len(r.entered)-1]] = true
		}
		switch name := nameIn(m); {
		case err != nil:
			return err
		case m.verb == "enter" && job.admits(name, r.side):
			r.enter(name)
		case m.verb == "enter":
			r.tell("skip")
		case m.verb == "left" && !siblings[name] && strings.HasPrefix(job.ID.Name+"/", name+"/"):
			return cmp.Or(r.leave(m), errEnded)
		case m.verb == "left":
			_ = r.leave(m) // one of the company, which is reported under its own name
		case m.verb == "ready" && r.entered[len(r.entered)-1] == job.ID.Name:
			r.First = parseTiming(m)
			return nil
		case m.verb == "ready" && job.Counts[r.entered[len(r.entered)-1]] > 1:
			r.Begin(Turn{Operations: job.Counts[r.entered[len(r.entered)-1]], Core: AnyCore})
		case m.verb == "ready" || m.verb == "turn":
			r.tell("next")
		}
	}
}

func (j Job) admits(name string, side *Side) bool {
	if strings.HasPrefix(j.ID.Name+"/", name+"/") {
		return true
	}
	other := record.ID{Package: j.ID.Package, Name: name}
	return !side.Failed(other) && (j.Company == Everyone || j.Company == Siblings && other.Function() == j.ID.Function())
}

// blame lays a failure at this benchmark's door, wherever in the process it happened.
func (r *Runner) blame(err error) error {
	if errors.Is(err, errEnded) {
		r.entered = []string{r.id.Name}
		return r.failure("gave no result when run again; it must not skip, or change its name")
	}
	if f, failed := errors.AsType[*Failure](err); failed {
		f.ID = r.id
	}
	return err
}

// Begin starts a turn, and Await waits for its end.
func (r *Runner) Begin(t Turn) {
	r.send(fmt.Sprintf("run %d %g %d %t", t.Operations, t.Pace*1e9, t.Core, t.Collects))
}

func (r *Runner) send(command string) {
	if r.tell(command); r.paused {
		r.paused = false
		proc.Resume(r.cmd)
	}
}

// Await returns what the turn took.
func (r *Runner) Await() (Timing, error) {
	m, err := r.answer()
	timing := parseTiming(m)
	r.Kept.Add(timing)
	return timing, err
}

func (r *Runner) answer() (message, error) {
	m, err := r.hear()
	if err == nil && m.verb == "left" {
		err = cmp.Or(r.leave(m), errEnded)
	}
	return m, r.blame(err)
}

// Run runs one turn.
func (r *Runner) Run(t Turn) (Timing, error) {
	r.Begin(t)
	return r.Await()
}

// Ramp runs ever more operations, as go test does, until a turn takes over half of length. It keeps only that one.
func (r *Runner) Ramp(length time.Duration) (last Timing, err error) {
	for last = r.First; err == nil && (last.Wall < length/2 || last.Operations == 1 && last.Wall < 4*length) && last.Operations < mostOperations; {
		last, err = r.Run(last.Toward(length))
	}
	r.Forget()
	r.Kept.Add(last)
	return last, err
}

// Forget drops the turns so far.
func (r *Runner) Forget() { r.Kept = Timing{} }

// Pause stops the process until its next command, so that it does nothing off the clock.
func (r *Runner) Pause() {
	r.paused = true
	proc.Pause(r.cmd)
}

// Warm has the process pay for the pages of its heap.
func (r *Runner) Warm() error { return r.order("warm") }

// Watch starts a kind of profile: cpu, alloc, mutex or block. That of the CPU also leaves path.trace.
func (r *Runner) Watch(kind, path string) error { return r.order(kind + " " + path) }

// Save ends the profile, and writes it.
func (r *Runner) Save() error { return r.order("save") }

// Watched runs one turn under a profile.
func (r *Runner) Watched(kind, path string, t Turn) (Timing, error) {
	if err := r.Watch(kind, path); err != nil {
		return Timing{}, err
	}
	timing, err := r.Run(t)
	if err != nil {
		return timing, err
	}
	return timing, r.Save()
}

func (r *Runner) order(command string) error {
	r.send(command)
	_, err := r.answer()
	return err
}

// Used is what the process has had of the cores.
func (r *Runner) Used() time.Duration { return proc.Used(r.cmd.Process.Pid) }

// Confine keeps the process to some cores.
func (r *Runner) Confine(cores []int) { proc.Confine(r.cmd.Process.Pid, cores) }

// Finish lets the benchmark and TestMain clean up, and returns the turns that were kept as one sample.
func (r *Runner) Finish() (record.Sample, error) {
	err := r.depart()
	for err == nil {
		var m message
		if m, err = r.hear(); m.verb == "enter" {
			r.tell("finish")
		} else if m.verb == "left" {
			_ = r.leave(m) // a parent fails with any of the company
		}
	}
	// What fails after the benchmark has ended, discovery has reported already.
	if r.departed {
		err = r.parent.Err()
	}
	return r.Kept.Sample(r.id), r.blame(err)
}

// depart leaves the benchmark. One that took its turns inside b.Loop reports its metrics only now.
func (r *Runner) depart() error {
	for r.send("next"); ; {
		m, err := r.hear()
		switch {
		case err != nil:
			return err
		case m.verb == "metrics":
			last := parseTiming(m)
			r.Kept.processed, r.Kept.metrics = last.processed, last.metrics
			for unit := range last.metrics {
				last.metrics[unit] *= float64(r.Kept.Operations) / float64(last.Operations)
			}
		case m.verb == "left":
			err := r.leave(m)
			r.departed = err == nil
			return err
		}
	}
}

// Close kills the process, if Finish has not ended it.
func (r *Runner) Close() {
	if r != nil {
		r.close()
	}
}
