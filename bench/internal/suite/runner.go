package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Runner is a process that waits at a benchmark, and runs turns of it. Close ends it.
type Runner struct {
	*process
	id     record.ID
	length time.Duration
	// First is the single operation with which package testing starts, and StartUp the time until that had ended.
	First   Timing
	StartUp time.Duration
	// Kept sums the turns since the last Forget.
	Kept   Timing
	paused bool
}

// Start brings a new process to a benchmark.
func (s *Side) Start(ctx context.Context, job Job) (r *Runner, err error) {
	err = s.tryRoutes(job, func(way route) (err error) {
		r, err = s.start(ctx, way)
		return err
	})
	return r, err
}

func (s *Side) start(ctx context.Context, way route) (*Runner, error) {
	started := time.Now()
	p, err := s.launch(ctx, s.Package(way.ID), way.Layout, way.Procs)
	if err != nil {
		return nil, err
	}
	r := &Runner{process: p, id: way.ID, length: way.Length}
	if err := r.follow(way); err != nil {
		r.Close()
		return nil, r.blame(err)
	}
	r.StartUp = time.Since(started)
	return r, nil
}

func (r *Runner) follow(way route) error {
	for {
		m, err := r.hear()
		switch name := nameIn(m); {
		case err != nil:
			return err
		case m.verb == "enter" && name == way.ID.Name && way.Length > 0:
			return nil
		case m.verb == "enter" && way.admits(name, r.side):
			r.enter(name, "go")
		case m.verb == "enter":
			r.tell("skip")
		case m.verb == "left" && slices.Contains(way.path, name):
			return cmp.Or(r.leave(m), errEnded)
		case m.verb == "left":
			_ = r.leave(m) // one of the company, which is reported under its own name
		case m.verb == "ready" && r.current() == way.ID.Name:
			r.First = parseTiming(m)
			return nil
		case m.verb == "ready" && way.counts[r.current()] > 1:
			r.Begin(Turn{Operations: way.counts[r.current()], Core: AnyCore})
		case m.verb == "ready" || m.verb == "turn":
			r.tell("next")
		}
	}
}

// RunAsUsual lets package testing run the benchmark for the job's length, with its own growing b.N, in a new process.
// The sample is what go test would print.
func (s *Side) RunAsUsual(ctx context.Context, job Job) (sample record.Sample, err error) {
	if s.Package(job.ID).Ungrafted() != nil {
		return s.runPlainly(ctx, job)
	}
	err = s.tryRoutes(job, func(way route) error {
		r, err := s.start(ctx, way)
		if err == nil {
			defer r.Close()
			sample, err = r.runAsUsual()
		}
		return err
	})
	return sample, err
}

func (r *Runner) runAsUsual() (record.Sample, error) {
	r.enter(r.id.Name, fmt.Sprintf("full 0 %d", r.length))
	timing, err := r.Await()
	if err == nil {
		err = r.awaitDeparture()
	}
	return timing.Sample(r.id), r.blame(err)
}

const noResult = "gave no result when run again; it must not skip, or change its name"

// blame lays a failure at this benchmark's door, wherever in the process it happened.
func (r *Runner) blame(err error) error {
	if errors.Is(err, errEnded) {
		return r.side.failure(r.id, noResult)
	}
	if f, failed := errors.AsType[*Failure](err); failed {
		f.ID = r.id
	}
	return err
}

// Begin starts a turn, and Await waits for its end.
func (r *Runner) Begin(t Turn) {
	r.send(fmt.Sprintf("run %d %g %d", t.Operations, t.Pace*1e9, t.Core))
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

// Forget drops the turns so far.
func (r *Runner) Forget() { r.Kept = Timing{} }

// Pause stops the process until its next command, so that it does nothing off the clock.
func (r *Runner) Pause() {
	r.paused = true
	proc.Pause(r.cmd)
}

// Warm has the process pay for the pages of its heap.
func (r *Runner) Warm() error { return r.warmOn(AnyCore) }

func (r *Runner) warmOn(core int) error { return r.order(fmt.Sprint("warm ", core)) }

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

// Finish lets the benchmark clean up, and returns the turns that were kept as one sample.
func (r *Runner) Finish() (record.Sample, error) {
	err := r.depart()
	return r.Kept.Sample(r.id), r.blame(err)
}

func (r *Runner) depart() error {
	r.send("next")
	return r.awaitDeparture()
}

// awaitDeparture also takes the metrics of a benchmark that took its turns inside b.Loop, which come only now.
func (r *Runner) awaitDeparture() error {
	for {
		m, err := r.hear()
		switch {
		case err != nil:
			return err
		case m.verb == "metrics":
			last := parseTiming(m)
			r.Kept.processed, r.Kept.metrics, r.Kept.askedForTime = last.processed, last.metrics, last.askedForTime
			for unit := range last.metrics {
				last.metrics[unit] *= float64(r.Kept.Operations) / float64(last.Operations)
			}
		case m.verb == "left":
			return r.leave(m)
		}
	}
}

// Close ends the process. What fails after the benchmark has ended, discovery has reported already.
func (r *Runner) Close() {
	if r != nil {
		r.close()
	}
}
