package aco

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// exponents splits trail^δ × H^β between the tables and the kernels. A small whole β is multiplied out.
// Any other is taken as (trail^(δ/β) × H)^β, which needs a power only where a table is filled and in the roulette.
type exponents struct {
	kernel choice.Exponent
	table  float64
	// An edge's table lies between these, where no score overflows or vanishes.
	least, most float64
}

func newExponents(delta, beta float64) exponents {
	if beta == math.Trunc(beta) && beta <= choice.MaxPower {
		// With β = 0 the prices are constant, so any power serves.
		return exponents{choice.Exponent{Power: max(1, int(beta)), Root: 1}, delta, 0x1p-31, 0x1p31}
	}
	return exponents{choice.Exponent{Power: 1, Root: beta}, min(delta/beta, 1e6), 0x1p-100, 0x1p100}
}

// powerOf raises shares of top to the table's exponent. It remembers the last, as neighbours are often equal.
type powerOf struct {
	exponent, least, most float64
	top, last, result     float32
}

func (p *powerOf) raise(value float32) float32 {
	if value != p.last {
		p.last, p.result = value, float32(max(p.least, p.most*portable.Pow(float64(value)/float64(p.top), p.exponent)))
	}
	return p.result
}

func (e *exponents) applyToEdges(table, edges []float32) {
	if e.table == 1 {
		return // the table is the trail itself
	}
	power := powerOf{exponent: e.table, least: e.least, most: e.most}
	for _, edge := range edges {
		power.top = max(power.top, edge)
	}
	for i, edge := range edges {
		table[i] = power.raise(edge)
	}
}

func (e *exponents) applyToTable(g *choice.Grid, trail *choice.Trail) {
	if e.table == 1 {
		return
	}
	eachPosition := func(visit func(value *choice.Short, tileTop *float32)) {
		for i, shape := range trail.Kind.Shapes {
			for y := range int32(shape.Rows) {
				for x := range int32(shape.Cols) {
					at := choice.Position{X: x, Y: y, Shape: int32(i)}
					visit(&trail.Table.Values[g.Index(at)], &trail.Table.Top[g.Tile(at)])
				}
			}
		}
	}
	power := powerOf{exponent: e.table, least: choice.MinShort, most: choice.MaxShort}
	eachPosition(func(value *choice.Short, tileTop *float32) { power.top, *tileTop = max(power.top, value.Float()), 0 })
	eachPosition(func(value *choice.Short, tileTop *float32) {
		*value = choice.Shorten(power.raise(value.Float()))
		*tileTop = max(*tileTop, value.Float())
	})
}
