package solver

import (
	"context"
	"slices"
	"time"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// The search for a baseline has few machines to place. It takes this share of the main search's time, within these bounds.
const (
	baselineShare                     = 0.15
	shortestBaseline, longestBaseline = 100 * time.Millisecond, 2 * time.Second
	// A search that is limited by iterations alone repeats itself, and so must its baseline.
	mostBaselineIterations = 30
)

// baseline is Result.Baseline.
func (s *search) baseline(ctx context.Context, p *layout.Problem) *layout.Layout {
	current := p.Current()
	if current != nil || !slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.At != nil && !m.Fixed }) {
		return current
	}
	kept := *p
	kept.Machines = slices.Clone(p.Machines)
	for i := range kept.Machines {
		kept.Machines[i].Fixed = kept.Machines[i].At != nil
	}
	// What today's machines break between them is no reason to have no baseline.
	kept.Apart = slices.DeleteFunc(slices.Clone(p.Apart), func(rule layout.Apart) bool {
		return kept.Machines[rule.A].Fixed && kept.Machines[rule.B].Fixed
	})
	if kept.CheckRoom() != nil {
		return nil
	}
	budget := Options{Iterations: min(s.options.Iterations, mostBaselineIterations), Threads: s.options.Threads}
	if s.options.Iterations == 0 || s.options.Time > 0 {
		budget.Iterations = 0
		budget.Time = max(shortestBaseline, min(time.Duration(baselineShare*float64(s.result.Elapsed)), longestBaseline))
	}
	short := &search{problem: model.Canonicalize(&kept), options: budget.withDefaults(), kernels: s.kernels, started: time.Now()}
	found, err := short.runAnneal(ctx)
	if err != nil {
		return nil
	}
	return short.problem.Export(found)
}
