package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/antfloor/antfloor/solver/internal/aco"
	"github.com/antfloor/antfloor/solver/internal/aisles"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// runColony runs until a time after the search's start, or for some iterations. Either may be 0.
// It is that share of the search.
func (s *search) runColony(ctx context.Context, limit time.Duration, iterations int, share float64) (*layout.Layout, error) {
	found, err := s.runColonyOn(ctx, true, limit, iterations, share)
	if errors.Is(err, layout.ErrNoLayout) && s.problem.Floor.Aisle > 0 {
		s.result.Trails = nil
		return s.runColonyOn(ctx, false, limit, iterations, share)
	}
	return found, err
}

// patience is how many iterations may pass without a layout, where there is another way to try.
const patience = 10

// runColonyOn gives areas one shape. With an aisle, it takes only plans that have access: allRound makes nearly all do so,
// but needs more floor.
func (s *search) runColonyOn(ctx context.Context, allRound bool, limit time.Duration, iterations int, share float64) (*layout.Layout, error) {
	p := s.problem.Problem
	rigid := model.Stiffen(p, nil)
	config := aco.Config{
		Params: s.options.colonyParams(p), Seed: s.options.Seed, Workers: s.options.Threads, MaxMemory: s.options.MaxMemory, Kernels: s.kernels.Open,
	}
	if p.Floor.Aisle > 0 {
		config.Accepts = func(l *layout.Layout) bool {
			return !slices.ContainsFunc(l.Periods, func(spots []layout.Spot) bool { return len(rigid.Unreached(spots)) > 0 })
		}
	}
	colony, err := aco.New(aisles.Spaced(rigid.Problem, allRound), config)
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
		if allRound && p.Floor.Aisle > 0 && colony.Iterations() == patience && colony.Best() == nil {
			break
		}
		colony.Iterate(ctx)
		if at := s.options.TrailsAt; len(at) > 0 && colony.Iterations() > snapped {
			ended := colony.Iterations() == iterations || ctx.Err() != nil
			if slices.Contains(at, colony.Iterations()) || ended && colony.Iterations() < slices.Max(at) {
				s.snapshot(colony)
				snapped = colony.Iterations()
			}
		}
		s.report(share*float64(colony.Iterations())/float64(iterations), colony.BestCost()+rigid.Reshaping)
	}
	if len(s.result.Trails) > 0 {
		s.result.Warnings = diagnose(s.result.Trails, s.options.colonyParams(s.problem.Problem), colony)
	}
	s.result.Method, s.result.Ants = ACO, colony.Walked()
	switch best := colony.Best(); {
	case best != nil:
		return rigid.Soften(best), nil
	case colony.Walked() == 0:
		return nil, fmt.Errorf("%w was found: the search ended before the first ant finished", layout.ErrNoLayout)
	}
	return nil, fmt.Errorf("%w was found: no ant finished, as none of %d found room for every machine%s on a grid of %g; "+
		"a tight floor needs --method auto", layout.ErrNoLayout, colony.Walked(), map[bool]string{true: " and its aisle"}[p.Floor.Aisle > 0], colony.Cell())
}
