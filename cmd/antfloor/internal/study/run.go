package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/format"
	"github.com/antfloor/antfloor/solver/layout"
)

type loaded struct {
	problem *layout.Problem
	start   *layout.Layout
}

func (s *Store) load(digest string) (in loaded, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if in, known := s.inputs[digest]; known {
		return in, nil
	}
	if in.problem, err = format.ReadProblem(s.inputPath(digest)); err == nil && s.manifest.Start != "" {
		in.start, _, err = format.ReadLayout(s.inputPath(s.manifest.Start), in.problem)
	}
	if err == nil {
		s.inputs[digest] = in
	}
	return in, err
}

func (s *Store) prepare(run Run) (*layout.Problem, solver.Options, error) {
	in, err := s.load(run.Problem)
	if err != nil {
		return nil, solver.Options{}, err
	}
	options, err := slices.Concat(s.manifest.Fixed, run.Settings).options(len(in.problem.Machines))
	options.Seed, options.Start = run.Seed, in.start
	return in.problem, options, err
}

// Demand is the most threads that any of runs takes, and a rough guess at the time that one takes on average.
func (s *Store) Demand(runs []Run) (threads int, each time.Duration, err error) {
	const sample, perPlacement, perMove, longestDefault = 2000, 1500 * time.Nanosecond, 150 * time.Nanosecond, 8 * time.Second
	runs = runs[:min(len(runs), sample)]
	for _, run := range runs {
		p, options, err := s.prepare(run)
		if err != nil {
			return 0, 0, err
		}
		size := time.Duration(len(p.Machines) * len(p.Periods))
		guess := size * time.Duration(options.Iterations) * 1000 * perMove
		if colony := cmp.Or(options.Colony, new(solver.DefaultColony(len(p.Machines)))); options.Method == solver.ACO {
			guess = size * time.Duration(cmp.Or(options.Iterations, 180)*colony.Ants) * perPlacement
		}
		threads = max(threads, options.Threads)
		each = each + cmp.Or(options.Time, guess, min(size*100*time.Millisecond, longestDefault))/time.Duration(len(runs))
	}
	return threads, each, nil
}

// RunMissing runs those of runs that have no result, jobs at a time or, for 0, as many as the cores allow.
func (s *Store) RunMissing(ctx context.Context, runs []Run, jobs int, progress *display.Progress) error {
	missing, err := s.Missing(runs)
	if err != nil || len(missing) == 0 {
		return err
	}
	if jobs == 0 {
		threads, _, err := s.Demand(missing)
		if jobs = max(1, runtime.GOMAXPROCS(0)/max(threads, 1)); err != nil {
			return err
		}
	}
	var next, finished atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(jobs, len(missing)) {
		group.Go(func() error {
			for i := int(next.Add(1)) - 1; i < len(missing); i = int(next.Add(1)) - 1 {
				if err := s.execute(ctx, missing[i]); err != nil {
					return err
				}
				done := len(runs) - len(missing) + int(finished.Add(1))
				progress.Bar(float64(done)/float64(len(runs)), fmt.Sprintf("%d of %d runs", done, len(runs)))
			}
			return nil
		})
	}
	return group.Wait()
}

// execute keeps no run that was cut short. One that finds no layout is a result like any other.
func (s *Store) execute(ctx context.Context, run Run) error {
	p, options, err := s.prepare(run)
	if err != nil {
		return err
	}
	started := time.Now()
	found, err := solver.Solve(ctx, p, options)
	result := Result{Version: formatVersion, Run: run, Seconds: time.Since(started).Seconds()}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil:
		result.Cost = new(found.Cost.Total())
	case !errors.Is(err, layout.ErrNoLayout):
		return fmt.Errorf("with %s: %w", slices.Concat(s.manifest.Fixed, run.Settings), err)
	}
	return s.save(result)
}
