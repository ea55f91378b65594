package pieces

import (
	"context"
	"math"

	"github.com/antfloor/antfloor/internal/workload"
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/aco"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// warmColony implements workload.Colony.
type warmColony struct {
	colony *aco.Colony
	ants   int
}

func newColony(p *layout.Problem, workers, iterations int) (workload.Colony, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	params := aco.Defaults(len(p.Machines))
	colony, err := aco.New(model.Canonicalize(p).Problem, aco.Config{
		Params: params, Seed: 1, Workers: max(1, workers), MaxMemory: math.MaxInt64, Kernels: fastest().Open,
	})
	if err != nil {
		return nil, err
	}
	for range iterations {
		colony.Iterate(context.Background())
	}
	return &warmColony{colony, params.Ants}, nil
}

func fastest() kernels.Set {
	all := kernels.All()
	return all[len(all)-1]
}

func (c *warmColony) Close() { c.colony.Close() }

func (c *warmColony) Ant(set kernels.Set) workload.Op {
	c.colony.UseKernels(set.Open)
	next := 0
	return workload.Op{Items: 1, Run: func() {
		c.colony.Walk(0, next)
		next = (next + 1) % c.ants
	}}
}

func (c *warmColony) Iteration(set kernels.Set) workload.Op {
	c.colony.UseKernels(set.Open)
	return workload.Op{Items: float64(c.ants), Run: func() { c.colony.Iterate(context.Background()) }}
}

func (c *warmColony) Tally() workload.Op {
	return workload.Op{Items: float64(c.ants), Run: c.colony.Tally}
}

func (c *warmColony) Update(set kernels.Set) workload.Op {
	c.colony.UseKernels(set.Open)
	return workload.Op{Items: float64(c.colony.TrailCells()), Run: c.colony.UpdateTrails}
}
