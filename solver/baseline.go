package solver

import (
	"context"
	"slices"
	"time"

	"github.com/antfloor/antfloor/solver/layout"
)

// The search for a baseline has few machines to place. It takes this share of the main search's time, within these bounds.
const (
	baselineShare                     = 0.15
	shortestBaseline, longestBaseline = 100 * time.Millisecond, 2 * time.Second
)

// baseline is Result.Baseline.
func baseline(ctx context.Context, p *layout.Problem, result *Result) *layout.Layout {
	if current := p.Current(); current != nil || !slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.At != nil && !m.Fixed }) {
		return current
	}
	kept := *p
	kept.Machines = slices.Clone(p.Machines)
	for i := range kept.Machines {
		kept.Machines[i].Fixed = kept.Machines[i].At != nil
	}
	// What today's machines break between them is no reason to have no baseline.
	kept.Apart = slices.DeleteFunc(slices.Clone(p.Apart), func(rule layout.Apart) bool { return kept.Machines[rule.A].Fixed && kept.Machines[rule.B].Fixed })
	limit := max(shortestBaseline, min(time.Duration(baselineShare*float64(result.Elapsed)), longestBaseline))
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	found, err := Solve(ctx, &kept, Options{Time: limit, Threads: result.Threads})
	if err != nil {
		return nil
	}
	return found.Layout
}
