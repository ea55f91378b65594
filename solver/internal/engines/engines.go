// Package engines picks the annealer that suits a problem's structure.
package engines

import (
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/aisles"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/plant"
	"github.com/antfloor/antfloor/solver/internal/rects"
	"github.com/antfloor/antfloor/solver/internal/row"
	"github.com/antfloor/antfloor/solver/internal/slicing"
	"github.com/antfloor/antfloor/solver/internal/slots"
	"github.com/antfloor/antfloor/solver/internal/tworows"
	"github.com/antfloor/antfloor/solver/layout"
)

// For takes a canonical problem. It also returns a layout to fall back on, or nil.
func For(p *layout.Problem, kernels moves.Kernels) (anneal.Engine, *layout.Layout) {
	// A permutation is valid from the start, so a run that is stopped at once gives a layout.
	unsearched := func(engine anneal.Engine) (anneal.Engine, *layout.Layout) {
		return engine, engine.NewWorker().Anneal(anneal.StoppedRun())
	}
	if plant.IsNeeded(p) {
		return forPlant(p, kernels)
	}
	if engine := row.Recognise(p); engine != nil {
		return unsearched(engine)
	}
	if engine := slots.Recognise(p, kernels); engine != nil {
		return unsearched(engine)
	}
	general := rects.New(p, kernels)
	fallback := general.Shelves()
	switch rows, trees := tworows.Recognise(p), slicing.Recognise(p, kernels); {
	case rows != nil && rows.IsExact():
		return rows, fallback
	case rows != nil:
		return either{rows, general}, fallback
	case trees != nil && trees.Spare() < full:
		return trees, fallback
	case trees != nil && (trees.Spare() < tight || shapesMatter(p)):
		return newShaping(trees, plant.New(p, kernels)), fallback
	case shapesMatter(p) && p.Floor.Cell == 0 && len(p.Periods) == 1 && len(p.Machines) <= mostShaped:
		return plant.New(p, kernels), fallback
	default:
		return general, fallback
	}
}

// A floor with less than the share full to spare is filled only by straight cuts, and on a tight one overlap is
// seldom pushed apart.
const full, tight = 0.01, 0.1

// With more machines than mostShaped, the plant engine alone has time for too few runs.
const mostShaped = 50

// shapesMatter reports whether exact shapes gain more than the rectangles' quicker moves do.
func shapesMatter(p *layout.Problem) bool {
	const few = 20
	areas := 0
	for _, m := range p.Machines {
		if m.Area > 0 {
			areas++
		}
	}
	return areas > 0 && (2*areas >= len(p.Machines) || len(p.Machines) <= few)
}

// With more machines than manyStops the ways take much of a run's time, so other runs keep an aisle all round instead.
const manyStops = 600

func forPlant(p *layout.Problem, kernels moves.Kernels) (anneal.Engine, *layout.Layout) {
	engine, spaced := plant.New(p, kernels), rects.New(aisles.Spaced(p), kernels)
	fallback := aisles.Face(p, spaced.Shelves())
	if len(p.Machines) > manyStops && aisles.IsFaithful(p) && len(p.Floor.Zones) == 0 {
		return either{spaced, engine}, fallback
	}
	return engine, fallback
}

// GainsFromSteadyStart reports whether a search should begin with one layout for all periods. For rectangles, a
// move through all periods costs as much as one in each, so finding that layout on its own is much quicker.
func GainsFromSteadyStart(p *layout.Problem, engine anneal.Engine) bool {
	_, isGeneral := engine.(*rects.Rects)
	return isGeneral && len(p.Periods) > 1
}
