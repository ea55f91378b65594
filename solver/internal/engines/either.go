package engines

import (
	"slices"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/layout"
)

// either is for a problem that two engines suit. Fresh runs go to both, and the pool then favours the better.
// A line of descent stays with its engine, whose number is its last gene.
type either [2]anneal.Engine

type eitherWorker struct {
	anneal.Worker
	engines either
	workers [2]anneal.Worker
}

func (e either) RunLength() float64 { return e[0].RunLength() }

func engineOf(genes []float64) int { return int(genes[len(genes)-1]) }

func (e either) NewWorker() anneal.Worker { return e.newWorker() }

func (e either) newWorker() *eitherWorker {
	workers := [2]anneal.Worker{e[0].NewWorker(), e[1].NewWorker()}
	return &eitherWorker{workers[0], e, workers}
}

// Anneal gives a start from outside to the second engine, which can take any layout.
func (w *eitherWorker) Anneal(run *anneal.Run) *layout.Layout {
	chosen := run.Random.Below(2)
	if last := len(run.Genes) - 1; last >= 0 {
		if chosen, run.Genes = engineOf(run.Genes), run.Genes[:last]; last == 0 {
			run.Genes = nil
		}
	} else if run.Start != nil {
		chosen = 1
	}
	run.Moves *= min(1, w.engines[chosen].RunLength()/w.engines.RunLength())
	found := w.workers[chosen].Anneal(run)
	run.Genes = append(slices.Clip(run.Genes), float64(chosen))
	return found
}
