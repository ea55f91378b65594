package plant

import (
	"context"
	"math"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/layout"
)

// Mend returns a valid layout, as near to a plan as it can, or nil. It makes short runs from that, each warmer and longer
// than the last, until one finds room. A plan that is valid is kept, unless the first run finds a cheaper one.
func (e *Plant) Mend(ctx context.Context, plan *layout.Layout, seed uint64) *layout.Layout {
	const attempts, leastHeat, movesEach = 16, 0.3, 1000
	w, isValid := e.NewWorker(), len(e.problem.Faults(plan)) == 0
	for attempt := 0; attempt < attempts && ctx.Err() == nil; attempt++ {
		run := anneal.RunUntil(ctx)
		// Overlap is as dear as on a tight floor, which keeps the arrangement.
		run.Start, run.Random, run.Failing = plan, portable.Stream(seed).Fork(attempt), 1
		run.Heat, run.Moves = math.Min(1, leastHeat+float64(attempt)/12), float64(movesEach*(1+attempt/2)*max(1, len(e.movable)))
		found := w.Anneal(run)
		if found != nil && len(e.problem.Faults(found)) == 0 && (!isValid || e.problem.Cost(found).Total() < e.problem.Cost(plan).Total()) {
			return found
		} else if isValid {
			break
		}
	}
	if isValid {
		return plan
	}
	// An iteration takes longer with each period.
	const periodIterations = 2000
	return e.firstValid(ctx, plan, seed, max(1, periodIterations/len(e.demands)))
}

// Reshape keeps a valid layout's arrangement, and solves for its shapes and places. It returns the cheaper of the two.
func (w *Worker) Reshape(l *layout.Layout, within *anneal.Run) *layout.Layout {
	if within.Overdue() {
		return l
	}
	run := *within
	run.Start, run.Genes, run.Heat, run.MayDraft = l, nil, 0, false
	if w.Begin(&run); !w.finisher.finish(w.floors, &run) {
		return l
	}
	if found := w.finisher.layout(); len(w.problem.Faults(found)) == 0 && w.problem.Cost(found).Total() < w.problem.Cost(l).Total() {
		return found
	}
	return l
}

// firstValid is the last resort: a search from the plan, through drafts, that ends with its first valid layout.
func (e *Plant) firstValid(ctx context.Context, plan *layout.Layout, seed uint64, iterations int) *layout.Layout {
	return anneal.First(ctx, e.problem, e, anneal.Config{Seed: seed, Workers: 1, Iterations: iterations, Starts: []*layout.Layout{plan}})
}
