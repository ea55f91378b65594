package pieces

import (
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/engines"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Moves is one stage of annealing, halfway down the schedule, by the engine that suits p. Its items are moves.
func Moves(p *layout.Problem, set kernels.Set) (*Op, error) {
	const heat, warmStages, stageMoves = 0.5, 10, 5000
	if err := p.Validate(); err != nil {
		return nil, err
	}
	engine, _ := engines.For(model.Canonicalize(p).Problem, set.Moves())
	worker := engine.NewWorker()
	worker.Begin(&anneal.Run{Heat: heat})
	for range warmStages {
		worker.Move(heat, stageMoves)
	}
	return &Op{items: stageMoves, run: func() { worker.Move(heat, stageMoves) }}, nil
}
