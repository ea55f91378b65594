package pieces

import (
	"github.com/antfloor/antfloor/internal/workload"
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/engines"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

func annealingStage(p *layout.Problem, set kernels.Set) (workload.Op, error) {
	const heat, warmStages, stageMoves = 0.5, 10, 5000
	if err := p.Validate(); err != nil {
		return workload.Op{}, err
	}
	engine, _ := engines.For(model.Canonicalize(p).Problem, set.Moves())
	worker := engine.NewWorker()
	worker.Begin(&anneal.Run{Heat: heat})
	for range warmStages {
		worker.Move(heat, stageMoves)
	}
	return workload.Op{Items: stageMoves, Run: func() { worker.Move(heat, stageMoves) }}, nil
}
