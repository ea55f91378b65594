// Package scale measures how benchmarks speed up with threads, against what this machine can give at best.
package scale

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Runs are long enough for processes that start together to overlap, and for threads to get going.
const (
	shortestRun = 60 * time.Millisecond
	longestRun  = 500 * time.Millisecond
	tracedRun   = 300 * time.Millisecond
	// fewestRounds gives the sign test an interval at 95%.
	fewestRounds = 6
)

// Study measures one side.
type Study struct {
	Session       *suite.Session
	Side          *suite.Side
	Cores         int
	MinEfficiency float64
	// Samples gathers the runs of one process, at one thread and at many.
	Samples []record.Sample
}

// Run shares the budget equally, and spends all of it: the figures matter as much as the verdict.
func (s *Study) Run(ctx context.Context, budget time.Duration) ([]Result, error) {
	var results []Result
	for i, benchmark := range s.Side.Benchmarks {
		s.Session.Progress.Bar(float64(i)/float64(len(s.Side.Benchmarks)), "scaling "+benchmark.Name)
		result, err := s.benchmark(ctx, benchmark.ID, budget/time.Duration(len(s.Side.Benchmarks)))
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}

func (s *Study) benchmark(ctx context.Context, id record.ID, budget time.Duration) (Result, error) {
	result, counts := Result{ID: id}, threadCounts(s.Cores)
	if s.Side.Find(id).Seconds() == 0 {
		return result, fmt.Errorf("%s reports no time, so it has no speed-up", id)
	}
	pace, err := s.Side.Pace(ctx, id, 1)
	if err != nil {
		return result, err
	}
	for _, threads := range counts {
		deadline := time.Now().Add(budget / time.Duration(len(counts)))
		// Many operations for each thread, or the last one would leave the others idle.
		iterations := pace.Iterations(max(shortestRun, min(2*pace.Overhead, longestRun)) * time.Duration(threads) / 2)
		job := suite.Job{ID: id, Iterations: max(4, (iterations+threads-1)/threads) * threads, Procs: threads}
		activity, err := s.trace(ctx, job, pace)
		if err != nil {
			return result, err
		}
		var rounds []round
		for len(rounds) < fewestRounds || time.Now().Before(deadline) {
			r, err := s.round(ctx, job)
			if err != nil {
				return result, err
			}
			rounds = append(rounds, r)
		}
		point := newPoint(threads, rounds, 0.05)
		point.Idle, result.Waits = activity.idle, activity.waits
		result.Points = append(result.Points, point)
	}
	result.conclude(s.MinEfficiency)
	sources := profiles.NewSources(s.Side)
	for i := range result.Waits {
		wait := &result.Waits[i]
		wait.File, wait.Text = sources.Locate(wait.File, wait.Line)
	}
	return result, nil
}

func (s *Study) round(ctx context.Context, job suite.Job) (round, error) {
	var r round
	single := job
	single.Procs = 1
	parts := []struct {
		rate      *float64
		job       suite.Job
		processes int
	}{{&r.oneThread, single, 1}, {&r.manyThreads, job, 1}, {&r.manyProcesses, single, job.Procs}}
	for _, i := range rand.Perm(len(parts)) {
		outcomes := make([]suite.Outcome, parts[i].processes)
		var group errgroup.Group
		for process := range outcomes {
			group.Go(func() (err error) {
				outcomes[process], err = s.Side.Run(ctx, parts[i].job)
				return err
			})
		}
		if err := group.Wait(); err != nil {
			return r, err
		}
		for _, outcome := range outcomes {
			*parts[i].rate += 1 / outcome.Seconds()
		}
		if len(outcomes) == 1 {
			s.Samples = append(s.Samples, outcomes[0].Sample)
		}
	}
	return r, nil
}

// trace is a run of its own, as the tracer slows what it watches.
func (s *Study) trace(ctx context.Context, job suite.Job, pace suite.Pace) (activity, error) {
	path := filepath.Join(s.Session.Scratch, "trace")
	job.Flags, job.Iterations = []string{"-test.trace=" + path}, max(job.Iterations, pace.Iterations(tracedRun)/job.Procs*job.Procs)
	outcome, err := s.Side.Run(ctx, job)
	if err != nil {
		return activity{}, err
	}
	file, err := os.Open(path)
	if err != nil {
		return activity{}, err
	}
	defer file.Close()
	a, err := readTrace(file, outcome.Timed(), job.Procs, filepath.ToSlash(s.Side.Tree.Root)+"/")
	if err != nil {
		return a, fmt.Errorf("cannot read the execution trace of %s: %w", job.ID, err)
	}
	return a, nil
}
