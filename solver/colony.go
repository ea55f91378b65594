package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/antfloor/antfloor/solver/internal/aco"
	"github.com/antfloor/antfloor/solver/layout"
)

// runColony runs until a time after the search's start, or for some iterations. Either may be 0.
// It is that share of the search.
func (s *search) runColony(ctx context.Context, limit time.Duration, iterations int, share float64) (*layout.Layout, error) {
	colony, err := aco.New(s.problem.Problem, aco.Config{
		Params: s.options.colonyParams(s.problem.Problem), Seed: s.options.Seed,
		Workers: s.options.Threads, MaxMemory: s.options.MaxMemory, Kernels: s.kernels.Open,
	})
	if err != nil {
		return nil, err
	}
	defer colony.Close()
	switch {
	case iterations == 0 && limit > 0:
		iterations = math.MaxInt
	case iterations == 0:
		iterations = s.options.defaultIterations()
	}
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, s.started.Add(limit))
		defer cancel()
	}
	for snapped := 0; colony.Iterations() < iterations && ctx.Err() == nil; {
		colony.Iterate(ctx)
		if at := s.options.TrailsAt; len(at) > 0 && colony.Iterations() > snapped {
			ended := colony.Iterations() == iterations || ctx.Err() != nil
			if slices.Contains(at, colony.Iterations()) || ended && colony.Iterations() < slices.Max(at) {
				s.snapshot(colony)
				snapped = colony.Iterations()
			}
		}
		s.report(share*float64(colony.Iterations())/float64(iterations), colony.BestCost())
	}
	if len(s.result.Trails) > 0 {
		s.result.Warnings = diagnose(s.result.Trails, s.options.colonyParams(s.problem.Problem), colony)
	}
	s.result.Method, s.result.Ants = ACO, colony.Walked()
	switch best := colony.Best(); {
	case best != nil:
		return best, nil
	case colony.Walked() == 0:
		return nil, fmt.Errorf("%w was found: the search ended before the first ant finished", layout.ErrNoLayout)
	}
	return nil, fmt.Errorf("%w was found: no ant finished, as none of %d found room for every machine on a grid of %g; "+
		"a tight floor needs --method auto", layout.ErrNoLayout, colony.Walked(), colony.Cell())
}
