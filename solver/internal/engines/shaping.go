package engines

import (
	"slices"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/plant"
	"github.com/antfloor/antfloor/solver/internal/slicing"
	"github.com/antfloor/antfloor/solver/layout"
)

// shaping is for areas on a floor with room to spare. Trees pack many areas best. The plant engine needs no straight
// cuts, puts the spare room anywhere and solves for the shapes, so it finishes each tree and takes some of them over.
type shaping struct {
	either
	plant *plant.Plant
}

// The engines' numbers in either.
const byTrees, byPlant = 0, 1

func newShaping(trees *slicing.Slicing, shaper *plant.Plant) shaping {
	return shaping{either{byTrees: trees, byPlant: shaper}, shaper}
}

func (s shaping) Traits(l *layout.Layout) []float32 { return s.plant.Traits(l) }

func (s shaping) NewWorker() anneal.Worker { return &shapingWorker{s.newWorker(), s.plant} }

type shapingWorker struct {
	*eitherWorker
	plant *plant.Plant
}

func (w *shapingWorker) Anneal(run *anneal.Run) *layout.Layout {
	const takenOver, heatKept = 0.3, 0.6
	if len(run.Genes) > 0 && engineOf(run.Genes) == byTrees && run.Random.Float() < takenOver {
		run.Genes, run.Heat = nil, run.Heat*heatKept
	}
	run.Kin = slices.DeleteFunc(slices.Clone(run.Kin), func(r anneal.Relative) bool { return engineOf(r.Genes) != byPlant })
	for i, relative := range run.Kin {
		run.Kin[i].Genes = relative.Genes[:len(relative.Genes)-1]
	}
	found := w.eitherWorker.Anneal(run)
	if found == nil || engineOf(run.Genes) != byTrees {
		return found
	}
	return w.workers[byPlant].(*plant.Worker).Reshape(found, run)
}
