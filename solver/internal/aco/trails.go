package aco

import (
	"math"
	"math/bits"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
)

// period holds one period's prices and trails.
type period struct {
	prices prices
	trails []choice.Trail
	// edges has a row of trails from each machine to the next; edgeTables has them raised to δ.
	edges, edgeTables []float32
	edgeStride        int
}

func (p *period) edgeRow(from int) []float32 { return p.edges[from*p.edgeStride:][:p.edgeStride] }

func (p *period) edgeTable(from int) []float32 {
	return p.edgeTables[from*p.edgeStride:][:p.edgeStride]
}

func (c *Colony) newPeriod(t int) period {
	n := len(c.machines)
	p := period{
		prices: newPrices(c.site, c.problem.Periods[t].Flows, c.params.Beta != 0),
		trails: make([]choice.Trail, n), edgeStride: choice.RoundUp(n, choice.OrderPadding),
	}
	p.edges = slices.Repeat([]float32{1}, n*p.edgeStride)
	if p.edgeTables = p.edges; c.exponents.table != 1 {
		p.edgeTables = slices.Clone(p.edges)
	}
	return p
}

// startTrail allocates a trail at τ0. It is a task, so that the workers share the page faults.
func (c *Colony) startTrail(worker, task int) {
	t, m := c.trailOf(task)
	trail := &c.periods[t].trails[m]
	trail.Kind = c.machines[m].kind
	trail.Cells = slices.Repeat([]float32{1}, c.grid.Rows*c.grid.TrailStride())
	trail.Table = choice.NewTable(&c.grid)
	c.keepers[worker].updater.Update(trail, nil, choice.Rates{Keep: 1})
	c.exponents.applyToTable(&c.grid, trail)
}

func (c *Colony) trailOf(task int) (period, machine int) {
	return task / len(c.movable), int(c.movable[task%len(c.movable)])
}

// keeper is one worker's room for updating trails. Its size does not grow with machines × cells.
type keeper struct {
	updater  choice.Updater
	deposits []choice.Deposit
	// onEdges has the deposits on the edge to each machine, after those on no edge.
	onEdges []int32
	// touched keeps alive the loads that fetch all of a trail's steps from other cores at once.
	touched packedStep
	_       crew.Gap
}

func newKeeper(updater choice.Updater, size choice.Size) keeper {
	return keeper{updater: updater, deposits: crew.Private[choice.Deposit](size.Deposits), onEdges: crew.Private[int32](size.Machines + 1)}
}

// share is what one plan deposits on each of its cells, and on each of its edges.
type share struct{ cell, edge int32 }

// newRates picks the finest unit at which a full τ0 from every ant still sums to an int32.
func newRates(p Params) choice.Rates {
	return choice.Rates{Keep: float32(1 - p.Alpha), Unit: float32(math.Ldexp(1, bits.Len(uint(p.Ants+1))-31))}
}

// shareOf caps a deposit at τ0, which the update would do anyway.
func (c *Colony) shareOf(cost, weight float64) share {
	if weight *= c.usualShare; !(cost <= math.MaxFloat64) || weight == 0 {
		return share{}
	}
	if cost > 0 {
		weight = float64(weight * (c.u / cost))
	}
	inUnits := func(v float64) int32 {
		if v > c.fullShare {
			v = c.fullShare
		}
		return int32(v + 0.5)
	}
	// Order edges take U/3, or they would all sit at τ0.
	return share{inUnits(weight), inUnits(float64(weight * (1.0 / 3)))}
}

// updateTrail merges all deposits for one machine in one period: on the floor, and on the edges that leave it.
func (c *Colony) updateTrail(worker, task int) {
	t, m := c.trailOf(task)
	k, period := &c.keepers[worker], &c.periods[t]
	steps := c.plans.stepsAt(t*len(c.machines) + m)
	deposits, shares, count := k.deposits[:len(steps)], c.shares[:len(steps)], 0
	clear(k.onEdges)
	for i := 0; i < len(steps); i += stepsInLine {
		k.touched |= steps[i] | packedStep(shares[i].cell)
	}
	for i, packed := range steps {
		// The steps of an unfinished plan may be anywhere.
		if share, placed := shares[i], packed.unpack(); share.cell > 0 {
			deposits[count].Position, deposits[count].Amount = placed.at, share.cell
			k.onEdges[placed.next+1] += share.edge
			count++
		}
	}
	k.updater.Update(&period.trails[m], deposits[:count], c.rates)
	c.exponents.applyToTable(&c.grid, &period.trails[m])
	edges := period.edgeRow(m)[:len(c.machines)]
	for to, deposited := range k.onEdges[1:] {
		edges[to] = c.rates.Next(edges[to], deposited)
	}
	c.exponents.applyToEdges(period.edgeTable(m), edges)
}

// Trail returns a machine's trail in a period, row by row, in shares of τ0. A fixed machine has none.
func (c *Colony) Trail(period, machine int) [][]float32 {
	var rows [][]float32
	for row := range slices.Chunk(c.periods[period].trails[machine].Cells, c.grid.TrailStride()) {
		rows = append(rows, slices.Clone(row[:c.grid.Cols]))
	}
	return rows
}
