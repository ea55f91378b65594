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
	trail.Shapes = c.machines[m].shapes
	trail.Cells = slices.Repeat([]float32{1}, c.grid.Rows*c.grid.TrailStride())
	for range trail.Shapes {
		values := make([]float32, c.grid.TileCols*c.grid.TileRows*choice.TileArea)
		trail.Tables = append(trail.Tables, choice.Table{Values: values, Top: make([]float32, c.grid.Slots())})
	}
	c.keepers[worker].updater.Update(trail, nil, choice.Rates{Keep: 1})
	c.exponents.applyToTables(&c.grid, trail)
}

func (c *Colony) trailOf(task int) (period, machine int) {
	return task / len(c.movable), int(c.movable[task%len(c.movable)])
}

// keeper is one worker's room for updating trails. Its size does not grow with machines × cells.
type keeper struct {
	updater  choice.Updater
	deposits []choice.Deposit
	onEdges  []int32
}

func newKeeper(updater choice.Updater, size choice.Size) keeper {
	return keeper{updater, crew.Private[choice.Deposit](size.Deposits), crew.Private[int32](size.Machines)}
}

// share is what one plan deposits on each of its cells, and on each of its edges.
type share struct {
	steps      []step
	cell, edge int32
}

// newRates picks the finest unit at which a full τ0 from every ant still sums to an int32.
func newRates(p Params) choice.Rates {
	return choice.Rates{Keep: float32(1 - p.Alpha), Unit: float32(math.Ldexp(1, bits.Len(uint(p.Ants+1))-31))}
}

// addShare caps a deposit at τ0, which the update would do anyway.
func (c *Colony) addShare(p *plan, weight float64) {
	if math.IsInf(p.cost, 1) || weight == 0 {
		return
	}
	amount := weight * c.params.Alpha / c.params.Tau0
	if p.cost > 0 {
		amount *= c.u / p.cost
	}
	inUnits := func(v float64) int32 { return int32(min(v, 1)/float64(c.rates.Unit) + 0.5) }
	// Order edges take U/3, or they would all sit at τ0.
	c.shares = append(c.shares, share{p.steps, inUnits(amount), inUnits(amount / 3)})
}

// updateTrail merges all deposits for one machine in one period: on the floor, and on the edges that leave it.
func (c *Colony) updateTrail(worker, task int) {
	t, m := c.trailOf(task)
	k, period, index := &c.keepers[worker], &c.periods[t], t*len(c.machines)+m
	deposits := k.deposits[:len(c.shares)]
	clear(k.onEdges)
	for i, s := range c.shares {
		placed := s.steps[index]
		deposits[i] = choice.Deposit{Position: placed.at, Amount: s.cell}
		if placed.next >= 0 {
			k.onEdges[placed.next] += s.edge
		}
	}
	k.updater.Update(&period.trails[m], deposits, c.rates)
	c.exponents.applyToTables(&c.grid, &period.trails[m])
	edges := period.edgeRow(m)[:len(k.onEdges)]
	for to, deposited := range k.onEdges {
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
