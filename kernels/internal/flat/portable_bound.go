package flat

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
)

// reach is the distance from a centre to the nearest of the centres in a tile's row or column.
func reach(first, last, centre float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(first-centre)), int32(math.Float32bits(centre-last)), 0)))
}

// boundTilesGo fills bounds with each tile's top trail over its least price, or with 0 if no corner is free,
// and returns the highest. Rounding is monotonic, so the bound holds exactly. Unlike the assembly, it leaves
// each row's highest at the start of scratch.
func boundTilesGo(bounds []float32, free []uint64, scratch []float32, g *choice.Grid, q *choice.Placement, index int) float32 {
	shape, rows := q.Shapes[index], choice.RoundUp(g.TileRows, 4)
	rowPrices, colPrices := scratch[:rows], scratch[rows:][:choice.RoundUp(g.TileCols, 4)]
	leastPrices(colPrices, q.Pulls, 0, shape.HalfWidth, q.Base)
	leastPrices(rowPrices, q.Pulls, 1, shape.HalfHeight, 0)
	var highest uint32
	for row, price := range rowPrices[:g.TileRows] {
		start := row * g.Stride
		peak := boundRow(bounds[start:], q.Tables[index].Top[start:], free[start:], colPrices[:g.TileCols], price, q.Exponent)
		scratch[row], highest = math.Float32frombits(peak), max(highest, peak)
	}
	return math.Float32frombits(highest)
}

// leastPrices has the least price in each column (axis 0) or row of tiles, four at a time.
func leastPrices(prices []float32, pulls []choice.Pull, axis int, half, base float32) {
	for i := 0; i+4 <= len(prices); i += 4 {
		at := func(cell int) float32 { return float32(i*choice.TileSide+cell) + half }
		f0, l0, f1, l1, f2, l2, f3, l3 := at(0), at(7), at(8), at(15), at(16), at(23), at(24), at(31)
		p := (*[4]float32)(prices[i : i+4])
		p[0], p[1], p[2], p[3] = base, base, base, base
		for k := range pulls {
			to, weight := pulls[k].X, pulls[k].Weight
			if axis != 0 {
				to = pulls[k].Y
			}
			p[0] += float32(weight * reach(f0, l0, to))
			p[1] += float32(weight * reach(f1, l1, to))
			p[2] += float32(weight * reach(f2, l2, to))
			p[3] += float32(weight * reach(f3, l3, to))
		}
	}
}

func boundRow(bounds, top []float32, free []uint64, colPrices []float32, rowPrice float32, e choice.Exponent) (highest uint32) {
	bounds, top, free = bounds[:len(colPrices)], top[:len(colPrices)], free[:len(colPrices)]
	keep := func(col int, raised float32) {
		bound := math.Float32bits(top[col] / raised)
		if free[col] == 0 {
			bound = 0
		}
		bounds[col], highest = math.Float32frombits(bound), max(highest, bound)
	}
	// The test of the power is kept out of the loop.
	if e.Power == 3 {
		for col, price := range colPrices {
			price += rowPrice
			keep(col, price*price*price)
		}
		return highest
	}
	for col, price := range colPrices {
		keep(col, e.Raise(price+rowPrice))
	}
	return highest
}
