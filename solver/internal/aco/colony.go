package aco

import (
	"context"
	"math"
	"sync/atomic"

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
	// In the unit of deposits, fullShare is τ0 and usualShare that of a plan which costs U.
	fullShare, usualShare float64
	r0Order, r0Place      odds
	periods               []period

	crew    *crew.Crew
	walkers []*walker
	keepers []keeper
	// The tasks are bound once, as a method value allocates.
	walkTask   func(worker, first, end int)
	updateTask func(worker, task int)
	stop       <-chan struct{}

	// antOf has each task's ant. It keeps together the ants that start with one machine.
	antOf []int
	plans plans
	// shares has an entry for each plan.
	shares []share

	// hasNews says that the tally has more to do than count the ants.
	hasNews     atomic.Bool
	u, bestCost float64

	// The rest changes in each iteration, and the above stays in each worker's cache.
	_ crew.Gap
	// version counts the updates of the trails.
	iteration, version int
	walked             int64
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
		crew: crew.New(workers), walkers: make([]*walker, workers), keepers: make([]keeper, workers),
		r0Order: oddsOf(params.R0Order), r0Place: oddsOf(params.R0Place),
		plans: newPlans(params.Ants, len(p.Periods)*len(p.Machines)), shares: crew.Private[share](params.Ants + 1),
	}
	c.fullShare = 1 / float64(c.rates.Unit)
	c.usualShare, c.bestCost = params.Alpha/params.Tau0*c.fullShare, math.Inf(1)
	if current := p.Current(); c.u == 0 && current != nil {
		c.u = p.Cost(current).Handling
	}
	c.UseKernels(config.Kernels)
	for first, firsts := 0, max(1, len(c.movable)); first < firsts; first++ {
		for ant := first; ant < params.Ants; ant += firsts {
			c.antOf = append(c.antOf, ant)
		}
	}
	for t := range p.Periods {
		c.periods = append(c.periods, c.newPeriod(t))
	}
	c.crew.Run(len(c.periods)*len(c.movable), c.startTrail)
	c.walkTask, c.updateTask = c.Walk, c.updateTrail
	return c, nil
}

// UseKernels gives each worker new kernels. The run goes on as it would have.
func (c *Colony) UseKernels(open func(choice.Size) (choice.Chooser, choice.Updater)) {
	size := choice.Size{
		Grid: c.grid, Machines: len(c.machines), Lanes: lanesFor(float64(c.grid.Cols*c.grid.Rows), c.slots),
		Slots: c.slots, Deposits: c.params.Ants + 1,
	}
	single := size
	single.Lanes = 1
	for worker := range c.walkers {
		chooser, updater := open(size)
		opener, _ := open(single)
		c.walkers[worker], c.keepers[worker] = newWalker(c, chooser, opener), newKeeper(updater, size)
	}
}

// Lanes is the number of ants that walk side by side on these kernels.
func (c *Colony) Lanes() int { return len(c.walkers[0].ants) }

// Close ends the workers.
func (c *Colony) Close() { c.crew.Close() }

// Iterate lets every ant walk, and updates the trails. If ctx ends, it keeps the best of the ants that did walk.
func (c *Colony) Iterate(ctx context.Context) {
	if stop := ctx.Done(); stop != c.stop {
		c.stop = stop
	}
	c.WalkAll()
	c.Tally()
	if ctx.Err() == nil {
		c.UpdateTrails()
		c.iteration++
	}
}

// WalkAll is the first phase of an iteration, and parallel.
func (c *Colony) WalkAll() { c.crew.RunBatches(len(c.antOf), c.Lanes(), c.walkTask) }

// Walk lets the ants of some tasks walk side by side, on a worker's kernels. They must not outnumber its Lanes.
func (c *Colony) Walk(worker, first, end int) {
	select {
	case <-c.stop:
		for task := first; task < end; task++ {
			c.plans.costs[task] = math.NaN()
		}
		c.hasNews.Store(true)
	default:
		c.walkers[worker].walk(first, end)
	}
}

// Tally is the second phase, and the only serial one: it keeps the best plan. The ants have sized their own deposits,
// unless U was not known. So in most iterations it reads nothing that they wrote.
func (c *Colony) Tally() {
	if !c.hasNews.Load() {
		c.walked += int64(len(c.antOf))
		return
	}
	c.hasNews.Store(false)
	costs, best := c.plans.costs, c.plans.best
	walked := 0
	for task, cost := range costs[:best] {
		if !math.IsNaN(cost) {
			walked++
		}
		if cost < costs[best] {
			if c.accepts == nil || c.accepts(c.layoutOf(task)) {
				best = task
			} else {
				cost, costs[task] = math.Inf(1), math.Inf(1)
			}
		}
		if c.u == 0 && cost <= math.MaxFloat64 {
			c.u = c.plans.handling[task]
		}
		c.shares[task] = c.shareOf(cost, 1)
	}
	if c.walked += int64(walked); best != c.plans.best {
		c.plans.keepAsBest(best)
		c.bestCost = costs[best]
	}
	c.shares[c.plans.best] = c.shareOf(c.BestCost(), c.params.Elite)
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
func (c *Colony) BestCost() float64 { return c.bestCost }

// Best is the best plan so far, or nil if no ant has finished.
func (c *Colony) Best() *layout.Layout {
	if math.IsInf(c.BestCost(), 1) {
		return nil
	}
	return c.layoutOf(c.plans.best)
}

func (c *Colony) layoutOf(plan int) *layout.Layout {
	l, n := model.NewLayout(c.problem), len(c.machines)
	for i := range c.plans.length() {
		s, spot := c.plans.stepsAt(i)[plan].unpack(), &l.Periods[i/n][i%n]
		if s.atHome {
			*spot = *c.problem.Machines[i%n].At
			continue
		}
		spot.X, spot.Y = model.Tidy(float64(s.at.X)*c.ruler.cell), model.Tidy(float64(s.at.Y)*c.ruler.cell)
		spot.Rotated = c.machines[i%n].rotated[s.at.Shape]
	}
	return l
}
