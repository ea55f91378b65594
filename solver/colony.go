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
	"github.com/antfloor/antfloor/solver/internal/plant"
	"github.com/antfloor/antfloor/solver/layout"
)

// colonyBudget ends a colony at a time after the search's start, or after some iterations. Either may be 0.
type colonyBudget struct {
	limit      time.Duration
	iterations int
	// share is the colony's part of the whole search.
	share float64
}

// standIn is a problem for the ants, which know rectangles, gaps and zones, and no more.
type standIn struct {
	*layout.Problem
	// isFaithful says that a plan in which the aisles reach everything is a valid layout, at the cost that the ants see.
	isFaithful bool
}

// standIns lists them from the strictest to the loosest.
func standIns(p *layout.Problem) []standIn {
	if !plant.IsNeeded(p) && len(p.Apart) == 0 {
		return []standIn{{p, true}}
	}
	all := []standIn{{aisles.Spaced(p), aisles.IsFaithful(p)}}
	if model.HasSides(p) || p.Floor.Aisle > 0 {
		all = append(all, standIn{Problem: aisles.Bare(p)})
	}
	loose := aisles.Bare(p)
	loose.Apart, loose.Floor.Blocked = nil, p.Floor.Blocked
	for i := range loose.Machines {
		loose.Machines[i].Clearance, loose.Machines[i].Zone = 0, ""
	}
	return append(all, standIn{Problem: loose})
}

const (
	// patience is how many iterations may pass without a layout, where there is a looser problem to try.
	patience = 10
	// A plan that needs mending leaves this share of the time for that. Mending may go on for mendingGrace past the end.
	mendingShare = 0.25
	mendingGrace = 3 * time.Second
)

func (s *search) runColony(ctx context.Context, budget colonyBudget) (found *layout.Layout, err error) {
	all := standIns(s.problem.Problem)
	for i, problem := range all {
		s.result.Trails = nil
		found, err = s.runColonyOn(ctx, problem, budget, i < len(all)-1)
		if err == nil && !problem.isFaithful {
			return s.mend(ctx, found, budget)
		} else if !errors.Is(err, layout.ErrNoLayout) {
			break
		}
	}
	return found, err
}

// mend gives a plan the ways, angles and gaps that the ants left out.
func (s *search) mend(ctx context.Context, plan *layout.Layout, budget colonyBudget) (*layout.Layout, error) {
	// Until it is mended there is nothing to show, so an end of the search only starts the grace.
	graced, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	if budget.limit > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithDeadline(ctx, s.started.Add(budget.limit))
		defer stop()
	}
	defer context.AfterFunc(ctx, func() { time.AfterFunc(mendingGrace, cancel) })()
	p := s.problem.Problem
	found := plant.New(p, s.kernels.Moves()).Mend(graced, aisles.Face(p, plan), s.options.Seed)
	if found == nil {
		return nil, fmt.Errorf(
			"%w was found: the ants' best plan has no room for the aisles, strips and gaps; a tight floor needs --method auto",
			layout.ErrNoLayout)
	}
	s.report(budget.share, p.Cost(found).Total())
	return found, nil
}

// runColonyOn gives areas one shape.
func (s *search) runColonyOn(ctx context.Context, problem standIn, budget colonyBudget, mayGiveUp bool) (*layout.Layout, error) {
	p, rigid := s.problem.Problem, model.Stiffen(problem.Problem, nil)
	config := aco.Config{
		Params: s.options.colonyParams(p), Seed: s.options.Seed,
		Workers: s.options.Threads, MaxMemory: s.options.MaxMemory, Kernels: s.kernels.Open,
	}
	if p.Floor.Aisle > 0 && problem.isFaithful {
		config.Accepts = func(l *layout.Layout) bool {
			return !slices.ContainsFunc(rigid.Soften(l).Periods, func(spots []layout.Spot) bool { return len(p.Unreached(spots)) > 0 })
		}
	}
	colony, err := aco.New(rigid.Problem, config)
	if err != nil {
		return nil, err
	}
	defer colony.Close()
	iterations := budget.iterations
	switch {
	case iterations == 0 && budget.limit > 0:
		iterations = math.MaxInt
	case iterations == 0:
		iterations = s.options.defaultIterations()
	}
	if limit := budget.limit; limit > 0 {
		if !problem.isFaithful {
			limit -= time.Duration(mendingShare * float64(limit))
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, s.started.Add(limit))
		defer cancel()
	}
	for snapped := 0; colony.Iterations() < iterations && ctx.Err() == nil; {
		isLate := budget.limit > 0 && colony.Iterations() > 0 && time.Since(s.started) > budget.limit/4
		if mayGiveUp && (colony.Iterations() == patience || isLate) && math.IsInf(colony.BestCost(), 1) {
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
		cost := math.Inf(1)
		if problem.isFaithful {
			cost = colony.BestCost() + rigid.Reshaping
		}
		s.report(budget.share*float64(colony.Iterations())/float64(iterations), cost)
	}
	if len(s.result.Trails) > 0 {
		s.result.Warnings = diagnose(s.result.Trails, s.options.colonyParams(p), colony)
	}
	s.result.Method, s.result.Ants = ACO, colony.Walked()
	switch best := colony.Best(); {
	case best != nil:
		return rigid.Soften(best), nil
	case colony.Walked() == 0:
		return nil, fmt.Errorf("%w was found: the search ended before the first ant finished", layout.ErrNoLayout)
	}
	return nil, fmt.Errorf("%w was found: no ant finished, as none of %d found room for every machine on a grid of %g; "+
		"a tight floor needs --method auto", layout.ErrNoLayout, colony.Walked(), colony.Cell())
}
