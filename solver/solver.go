// Package solver places machines on a floor, so that handling and rearrangement cost least.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Result is a valid layout, and how it was found.
type Result struct {
	Layout *layout.Layout
	// Cost is recomputed from the problem's own numbers.
	Cost layout.Cost
	// Baseline is what the saving is measured against, if Options.Baseline asks for it: each machine that has a place today
	// stays there, and the new ones stand around them. It is nil if none that could move has a place, or if no room was found.
	Baseline *layout.Layout
	// Method is the one that ran last, never Auto.
	Method  Method
	Threads int
	Kernels string
	Elapsed time.Duration
	// Ants counts the ants that walked.
	Ants int64
	// Interrupted says that the context ended the search early.
	Interrupted bool
	// History has an entry for each improvement.
	History []Progress
	// Trails is in the order of Options.TrailsAt, and Warnings says what they suggest about the parameters.
	Trails   []Trail
	Warnings []string
}

// Progress is the state of a search.
type Progress struct {
	Elapsed time.Duration
	// Done goes from 0 to 1.
	Done float64
	// Cost is the best so far, or +Inf before the first valid layout.
	Cost float64
}

// Solve searches for the cheapest layout. If ctx ends first, it returns the best so far.
// The error wraps layout.ErrNoLayout if no layout exists or none was found.
func Solve(ctx context.Context, p *layout.Problem, options Options) (*Result, error) {
	started := time.Now()
	set, err := kernels.Default()
	if err = cmp.Or(err, options.Validate(), p.Validate(), checkStart(p, options.Start)); err != nil {
		return nil, err
	}
	if err := p.CheckRoom(); err != nil {
		return nil, err
	}
	s := &search{problem: model.Canonicalize(p), options: options.withDefaults(), kernels: set, started: started}
	found, err := s.run(ctx)
	if err != nil {
		return nil, err
	}
	r := &s.result
	r.Layout = s.problem.Export(found)
	if faults := p.Faults(r.Layout); len(faults) > 0 {
		return nil, fmt.Errorf("the search ended on a faulty layout, which is a bug in antfloor: %s", faults[0])
	}
	r.Cost, r.Threads, r.Kernels = p.Cost(r.Layout), s.options.Threads, set.String()
	r.Interrupted, r.Elapsed = ctx.Err() != nil, time.Since(started)
	if options.Baseline {
		r.Baseline = s.baseline(ctx, p)
	}
	return r, nil
}

// search is one call of Solve.
type search struct {
	problem model.Canonical
	options Options
	kernels kernels.Set
	started time.Time
	result  Result
}

func (s *search) run(ctx context.Context) (*layout.Layout, error) {
	if s.options.Method == ACO {
		return s.runColony(ctx, colonyBudget{s.options.Time, s.options.Iterations, 1})
	}
	found, err := s.runAnneal(ctx)
	if errors.Is(err, errNotFound) {
		return nil, s.failure(ctx)
	}
	return found, err
}

func checkStart(p *layout.Problem, start *layout.Layout) error {
	if start == nil {
		return nil
	}
	unusable := func(s layout.Spot) bool {
		return !(math.Abs(s.X)+math.Abs(s.Y)+math.Abs(s.Width)+math.Abs(s.Height) < 1e15)
	}
	if len(start.Periods) != len(p.Periods) || slices.ContainsFunc(start.Periods, func(spots []layout.Spot) bool {
		return len(spots) != len(p.Machines) || slices.ContainsFunc(spots, unusable)
	}) {
		return errors.New("the start layout must give each machine a finite position in each period")
	}
	return nil
}

// report notes the share of the work that is done, and the cost of a valid layout or +Inf.
func (s *search) report(done, cost float64) {
	now := Progress{time.Since(s.started), min(done, 1), cost}
	if s.options.Time > 0 {
		now.Done = min(1, max(done, now.Elapsed.Seconds()/s.options.Time.Seconds()))
	}
	history := &s.result.History
	if n := len(*history); n > 0 && (*history)[n-1].Cost <= cost {
		now.Cost = (*history)[n-1].Cost
	} else if !math.IsInf(cost, 1) {
		*history = append(*history, now)
	}
	if s.options.Progress != nil {
		s.options.Progress(now)
	}
}
