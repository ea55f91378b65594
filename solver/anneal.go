package solver

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/engines"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/plant"
	"github.com/antfloor/antfloor/solver/layout"
)

// Without a limit, the time grows with the machines and the periods, up to longestDefault.
const (
	shortestDefault = 300 * time.Millisecond
	defaultEach     = 50 * time.Millisecond
	longestDefault  = 8 * time.Second
	// Aisles, sides and shapes are that much more to search.
	harder = 4
)

// A colony that only supplies a start gets at most this share of the time, these iterations and these bytes.
const (
	colonyShare      = 0.1
	colonyIterations = 10
	colonyMemory     = 200_000_000
)

// errNotFound comes without the advice, which takes seconds to work out.
var errNotFound = errors.New("no layout was found")

func (s *search) runAnneal(ctx context.Context) (*layout.Layout, error) {
	p, o := s.problem.Problem, s.options
	limit, byDefault := o.Time, o.Time == 0 && o.Iterations == 0
	if byDefault {
		limit = shortestDefault + defaultEach*time.Duration(len(p.Machines)*len(p.Periods))
		if plant.IsNeeded(p) || model.HasAreas(p) {
			limit *= harder
		}
		limit = min(limit, longestDefault)
	}
	starts, err := s.starts(ctx, limit)
	if err != nil {
		return nil, err
	}
	if byDefault && o.asksForColony() {
		limit += time.Since(s.started)
	}
	engine, fallback := engines.For(p, s.kernels.Moves())
	config := anneal.Config{
		Seed: o.Seed, Workers: o.Threads, Iterations: o.Iterations, Starts: starts, Fallback: fallback, Report: s.report,
	}
	if limit > 0 {
		config.Deadline = s.started.Add(limit)
	}
	if engines.GainsFromSteadyStart(p, engine) {
		if steady := s.steadyLayout(ctx, config); steady != nil {
			config.Starts = append(config.Starts, steady)
		}
	}
	found := anneal.Search(ctx, p, engine, config)
	if found == nil && byDefault {
		config.Seed, config.Deadline = ^o.Seed, s.started.Add(longestDefault)
		found = anneal.Search(ctx, p, engine, config)
	}
	if s.result.Method = Anneal; found == nil {
		return nil, errNotFound
	}
	return s.withoutSlivers(ctx, found, starts, limit), nil
}

// Closing slivers may add these shares to the cost and to the time, at most.
const sliverCost, sliverTime = 0.002, 0.1

// withoutSlivers never makes a layout dearer than a valid start.
func (s *search) withoutSlivers(ctx context.Context, found *layout.Layout, starts []*layout.Layout, limit time.Duration) *layout.Layout {
	p := s.problem.Problem
	if p.Floor.Aisle == 0 || !model.HasAreas(p) {
		return found
	}
	ceiling := p.Cost(found).Total() * (1 + sliverCost)
	for _, start := range starts {
		if len(p.Faults(start)) == 0 {
			ceiling = min(ceiling, p.Cost(start).Total())
		}
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(sliverTime*float64(limit)))
		defer cancel()
	}
	return plant.WithoutSlivers(p, found, ceiling, func() bool { return ctx.Err() != nil })
}

// steadyLayout is one layout for all periods, found on the sum of their flows in a fifth of the time.
// Areas get half, as on a full floor nothing else may be found.
func (s *search) steadyLayout(ctx context.Context, config anneal.Config) *layout.Layout {
	summed := model.Summed(s.problem.Problem)
	engine, fallback := engines.For(summed, s.kernels.Moves())
	config.Starts, config.Fallback, config.Report = nil, fallback, func(float64, float64) { s.report(0, math.Inf(1)) }
	if current := summed.Current(); current != nil {
		config.Starts = []*layout.Layout{current}
	}
	if !config.Deadline.IsZero() {
		share := time.Until(config.Deadline) / 5
		if model.HasAreas(summed) {
			share = time.Until(config.Deadline) / 2
		}
		config.Deadline = time.Now().Add(share)
	}
	found := anneal.Search(ctx, summed, engine, config)
	if found == nil {
		return nil
	}
	return &layout.Layout{Periods: slices.Repeat(found.Periods, len(s.problem.Periods))}
}

func (s *search) starts(ctx context.Context, limit time.Duration) ([]*layout.Layout, error) {
	o := s.options
	starts := slices.DeleteFunc([]*layout.Layout{s.problem.Import(o.Start), s.problem.Current()}, func(l *layout.Layout) bool {
		return l == nil
	})
	var found *layout.Layout
	var err error
	switch {
	case o.asksForColony():
		// It was asked for, so it runs its full length, or half of --time.
		found, err = s.runColony(ctx, colonyBudget{limit: o.Time / 2, iterations: cmp.Or(o.Iterations, o.defaultIterations())})
		if err != nil && !errors.Is(err, layout.ErrNoLayout) {
			return nil, err
		}
	case o.Method == Anneal && len(starts) == 0:
		// Annealing can start from scratch, so a colony that is too large or finds nothing is no obstacle.
		s.options.MaxMemory = min(o.MaxMemory, colonyMemory)
		found, _ = s.runColony(ctx, colonyBudget{
			limit: time.Duration(colonyShare * float64(limit)), iterations: min(colonyIterations, cmp.Or(o.Iterations, colonyIterations)),
		})
	}
	if found != nil {
		starts = append(starts, found)
	}
	return starts, nil
}
