package aco

import (
	"context"
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Config is all that a colony needs beside its problem.
type Config struct {
	Params    Params
	Seed      uint64
	Workers   int
	MaxMemory int64
	// Accepts, if set, is asked of each plan that would be the best. One that it turns down counts as unfinished.
	Accepts func(*layout.Layout) bool
	// Kernels opens one worker's kernels.
	Kernels func(choice.Size) (choice.Chooser, choice.Updater)
}

// Colony is a run in progress. Close ends its workers.
type Colony struct {
	*site
	accepts   func(*layout.Layout) bool
	params    Params
	seed      portable.Stream
	exponents exponents
	rates     choice.Rates
	periods   []period

	crew    *crew.Crew
	ants    []*ant
	keepers []keeper
	// The tasks are bound once, as a method value allocates.
	walkTask, updateTask func(worker, task int)
	stop                 <-chan struct{}

	// version counts the updates of the trails.
	iteration, version int
	walked             int64
	// plans is in the order of the tasks, which keeps together the ants that start with one machine.
	plans         []plan
	antOf, taskOf []int
	best          plan
	shares        []share
	u             float64
}

// New sets up a colony for a canonical problem. It refuses one that would need more than MaxMemory.
func New(p *layout.Problem, config Config) (*Colony, error) {
	params, workers := config.Params, config.Workers
	if err := params.Validate(); err != nil {
		return nil, err
	}
	// The grid must not depend on the workers, or the layout would.
	cell := chooseCell(p, func(cell float64) bool { return checkSize(p, cell, params.Ants, 1, config.MaxMemory) == nil })
	if err := checkSize(p, cell, params.Ants, workers, config.MaxMemory); err != nil {
		return nil, err
	}
	c := &Colony{
		site: newSite(p, cell), accepts: config.Accepts, params: params, seed: portable.Stream(config.Seed), u: params.U,
		exponents: newExponents(params.Delta, params.Beta), rates: newRates(params),
		crew: crew.New(workers), ants: make([]*ant, workers), keepers: make([]keeper, workers),
		shares: make([]share, 0, params.Ants+1),
	}
	if current := p.Current(); c.u == 0 && current != nil {
		c.u = p.Cost(current).Handling
	}
	c.UseKernels(config.Kernels)
	c.taskOf = make([]int, params.Ants)
	for first, firsts := 0, max(1, len(c.movable)); first < firsts; first++ {
		for ant := first; ant < params.Ants; ant += firsts {
			c.taskOf[ant], c.antOf, c.plans = len(c.plans), append(c.antOf, ant), append(c.plans, c.newPlan())
		}
	}
	c.best = c.newPlan()
	for t := range p.Periods {
		c.periods = append(c.periods, c.newPeriod(t))
	}
	c.crew.Run(len(c.periods)*len(c.movable), c.startTrail)
	c.walkTask, c.updateTask = c.Walk, c.updateTrail
	return c, nil
}

// UseKernels gives each worker new kernels. The run goes on as it would have.
func (c *Colony) UseKernels(open func(choice.Size) (choice.Chooser, choice.Updater)) {
	size := choice.Size{Grid: c.grid, Machines: len(c.machines), Deposits: c.params.Ants + 1}
	for worker := range c.ants {
		chooser, updater := open(size)
		opener, _ := open(size)
		c.ants[worker], c.keepers[worker] = newAnt(c, chooser, opener), newKeeper(updater, size)
	}
}

func (c *Colony) newPlan() plan {
	return plan{steps: make([]step, len(c.problem.Periods)*len(c.machines)), cost: math.Inf(1)}
}

// Close ends the workers.
func (c *Colony) Close() { c.crew.Close() }

// Iterate lets every ant walk, and updates the trails. If ctx ends, it keeps the best of the ants that did walk.
func (c *Colony) Iterate(ctx context.Context) {
	c.stop = ctx.Done()
	c.WalkAll()
	c.Tally()
	if ctx.Err() == nil {
		c.UpdateTrails()
		c.iteration++
	}
}

// WalkAll is the first phase of an iteration, and parallel.
func (c *Colony) WalkAll() { c.crew.Run(len(c.plans), c.walkTask) }

// Walk lets one ant of this iteration walk, on a worker's kernels.
func (c *Colony) Walk(worker, task int) {
	select {
	case <-c.stop:
		c.plans[task].cost = math.NaN()
	default:
		c.ants[worker].walk(c.antOf[task], &c.plans[task])
	}
}

// Tally is the second phase, and the only serial one: it keeps the best plan, and sizes each ant's deposit.
func (c *Colony) Tally() {
	best := &c.best
	c.shares = c.shares[:0]
	for _, task := range c.taskOf {
		p := &c.plans[task]
		if math.IsNaN(p.cost) {
			continue
		}
		c.walked++
		if p.cost < best.cost && c.accepts != nil && !c.accepts(c.layoutOf(p)) {
			p.cost = math.Inf(1)
		}
		if p.cost < best.cost {
			best = p
		}
		if c.u == 0 && !math.IsInf(p.cost, 1) {
			c.u = p.handling
		}
		c.addShare(p, 1)
	}
	c.best.cost = best.cost
	copy(c.best.steps, best.steps)
	c.addShare(&c.best, c.params.Elite)
}

// UpdateTrails is the last phase, and parallel.
func (c *Colony) UpdateTrails() {
	c.crew.Run(len(c.periods)*len(c.movable), c.updateTask)
	c.version++
}

// Iterations counts the whole iterations so far.
func (c *Colony) Iterations() int { return c.iteration }

// Walked counts the ants so far.
func (c *Colony) Walked() int64 { return c.walked }

// Cell is the side of the grid's cells, in the problem's unit.
func (c *Colony) Cell() float64 { return c.ruler.cell }

// TrailCells counts the cells of all trails.
func (c *Colony) TrailCells() int { return len(c.periods) * len(c.movable) * c.grid.Cols * c.grid.Rows }

// U is the scale of deposits, or 0 until it is known.
func (c *Colony) U() float64 { return c.u }

// BestCost is +Inf until an ant finishes.
func (c *Colony) BestCost() float64 { return c.best.cost }

// Best is the best plan so far, or nil if no ant has finished.
func (c *Colony) Best() *layout.Layout {
	if math.IsInf(c.best.cost, 1) {
		return nil
	}
	return c.layoutOf(&c.best)
}

func (c *Colony) layoutOf(p *plan) *layout.Layout {
	l, n := model.NewLayout(c.problem), len(c.machines)
	for i, s := range p.steps {
		spot := &l.Periods[i/n][i%n]
		if s.atHome {
			*spot = *c.problem.Machines[i%n].At
			continue
		}
		spot.X, spot.Y = model.Tidy(float64(s.at.X)*c.ruler.cell), model.Tidy(float64(s.at.Y)*c.ruler.cell)
		spot.Rotated = c.machines[i%n].rotated[s.at.Shape]
	}
	return l
}
