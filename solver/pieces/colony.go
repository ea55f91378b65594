package pieces

import (
	"context"
	"math"

	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/aco"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Colony is a colony with the default parameters, some way into its run. Only its latest Op may be run.
type Colony struct {
	colony *aco.Colony
	ants   int
}

// NewColony runs a colony for some iterations on the fastest kernels. Any others would reach the same state.
func NewColony(p *layout.Problem, workers, iterations int) (*Colony, error) {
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
	return &Colony{colony, params.Ants}, nil
}

func fastest() kernels.Set {
	all := kernels.All()
	return all[len(all)-1]
}

// Close ends the colony's workers.
func (c *Colony) Close() { c.colony.Close() }

// Ant lets the next of an iteration's ants walk. Where a set takes several side by side, the first one's Run does
// the work of all.
func (c *Colony) Ant(set kernels.Set) *Op {
	c.colony.UseKernels(set.Open)
	next, lanes := 0, c.colony.Lanes()
	return &Op{items: 1, run: func() {
		if next%lanes == 0 {
			c.colony.Walk(0, next, min(next+lanes, c.ants))
		}
		next = (next + 1) % c.ants
	}}
}

// Iteration lets all ants walk and updates the trails, on all workers. Its items are ants.
func (c *Colony) Iteration(set kernels.Set) *Op {
	c.colony.UseKernels(set.Open)
	return &Op{items: float64(c.ants), run: func() { c.colony.Iterate(context.Background()) }}
}

// Tally is the serial part of an iteration. Its items are ants.
func (c *Colony) Tally() *Op {
	return &Op{items: float64(c.ants), run: c.colony.Tally}
}

// Traffic counts the bytes that one of some workers would read from the others in this iteration, on average.
func (c *Colony) Traffic(workers int) float64 {
	c.colony.UseKernels(fastest().Open)
	return c.colony.Traffic(max(1, workers))
}

// Update merges the last iteration's deposits and updates the trails, on all workers. Its items are cells.
func (c *Colony) Update(set kernels.Set) *Op {
	c.colony.UseKernels(set.Open)
	return &Op{items: float64(c.colony.TrailCells()), run: c.colony.UpdateTrails}
}
