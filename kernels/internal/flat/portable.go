package flat

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
)

// These are the routines at level Go. Each assembly routine equals the one of its name here.
// Floats that are not negative order as their bits do, which spares the branches of a float maximum.

// scoreMachinesGo fills scores with H_ord times the trail, and returns the best.
func scoreMachinesGo(scores, trail, attraction []float32, e choice.Exponent) float32 {
	scores, trail = scores[:len(attraction)], trail[:len(attraction)]
	var best uint32
	for m, h := range attraction {
		h = math.Float32frombits(uint32(max(int32(math.Float32bits(h)), 0)))
		scores[m] = trail[m] * raise(h, e)
		best = max(best, math.Float32bits(scores[m]))
	}
	return math.Float32frombits(best)
}

// raise is Exponent.Raise with the default β unrolled.
func raise(h float32, e choice.Exponent) float32 {
	if e.Power == 3 {
		return h * h * h
	}
	return e.Raise(h)
}

// atLeastGo sets a bit for each value that reaches least, which is positive.
func atLeastGo(words []uint64, values []float32, least float32) {
	clear(words)
	for i := 0; i+8 <= len(values); i += 8 {
		words[uint(i)/wordBits] |= reaching((*[8]float32)(values[i:]), least) << (uint(i) % wordBits)
	}
}

func reaching(v *[8]float32, least float32) uint64 {
	under := math.Float32bits(least) - 1
	bit := func(i int) uint32 { return (under - math.Float32bits(v[i])) >> 31 }
	return uint64(bit(0) + 2*bit(1) + 4*(bit(2)+2*bit(3)) + 16*(bit(4)+2*bit(5)+4*(bit(6)+2*bit(7))))
}

// everyRow repeats one row's bits down a tile, and wholeRows turns one bit for each row into those rows' corners.
const everyRow = 0x0101010101010101

var wholeRows = func() (table [256]uint64) {
	for rows := range table {
		for row := range choice.TileSide {
			table[rows] |= uint64(rows>>row&1) * 0xFF << (row * choice.TileSide)
		}
	}
	return table
}()

// markBoxesGo clears the corners at which the shape collides with a box, 4 × 4 tiles in a step. Most boxes take
// one step, so the loops are predictable.
func markBoxesGo(free []uint64, stride int, shape *choice.Shape, boxes []choice.Box) {
	const step = markSpan * choice.TileSide
	span := func(from, to int) uint64 {
		return (1<<(uint(min(to, step))&63) - 1) &^ (1<<(uint(max(from, 0))&63) - 1)
	}
	for i := range boxes {
		x0, y0, x1, y1 := shape.Shadow(&boxes[i])
		for y := y0 &^ 7; y < y1 && y0 < y1; y += step {
			rows := span(y0-y, y1-y)
			for x := x0 &^ 7; x < x1; x += step {
				markStep(free[y>>3*stride+x>>3:], stride, span(x0-x, x1-x), rows)
			}
		}
	}
}

func markStep(free []uint64, stride int, cols, rows uint64) {
	a, b, c, d := cols&0xFF*everyRow, cols>>8&0xFF*everyRow, cols>>16&0xFF*everyRow, cols>>24*everyRow
	for band := 0; band < markSpan; band++ {
		tiles, keep := (*[markSpan]uint64)(free[band*stride:]), wholeRows[uint8(rows)]
		tiles[0] &^= a & keep
		tiles[1] &^= b & keep
		tiles[2] &^= c & keep
		tiles[3] &^= d & keep
		rows >>= choice.TileSide
	}
}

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

// scoreTileGo returns the best score among the free corners of a tile, and the corners that hold it. It may pass
// over those whose raised price is above limit, and returns a best of 0 if that leaves none.
func scoreTileGo(trail *[choice.TileArea]float32, free uint64, q *choice.Placement, at choice.Position, limit float32) (best float32, corners uint64) {
	shape, e := q.Shapes[at.Shape], q.Exponent
	var priceX, priceY [choice.TileSide]float32
	priceRun(&priceX, q.Pulls, 0, at.X, shape.HalfWidth, q.Base)
	priceRun(&priceY, q.Pulls, 1, at.Y, shape.HalfHeight, 0)
	// A row is passed over if even the cheapest column that has a free corner is too dear in it, and a column likewise.
	cols := free | free>>32
	cols |= cols >> 16
	cols |= cols >> 8
	if free &= wholeRows[affordable(&priceY, cheapest(&priceX, uint8(cols)), limit, e)]; free == 0 {
		return 0, 0
	}
	free &= everyRow * uint64(affordable(&priceX, cheapest(&priceY, 0xFF), limit, e))
	var top uint32
	for ; free != 0; free &= free - 1 {
		bit := bits.TrailingZeros64(free) & 63
		score := math.Float32bits(trail[bit] / raise(priceX[bit&7]+priceY[bit>>3], e))
		if score > top {
			corners = 0
		}
		if with := corners | free&-free; score >= top {
			corners = with
		}
		top = max(top, score)
	}
	return math.Float32frombits(top), corners
}

// cheapest is the least of the prices that have a bit in among.
func cheapest(prices *[choice.TileSide]float32, among uint8) float32 {
	price := func(i int) uint32 { return math.Float32bits(prices[i]) | (uint32(among)>>i&1 - 1) }
	return math.Float32frombits(min(min(price(0), price(1), price(2), price(3)), min(price(4), price(5), price(6), price(7))))
}

// affordable has a bit for each price that, with other added and raised, is within limit.
func affordable(prices *[choice.TileSide]float32, other, limit float32, e choice.Exponent) uint8 {
	if e.Power != 3 {
		return 0xFF
	}
	over := math.Float32bits(limit) + 1
	bit := func(i int) uint32 {
		price := prices[i] + other
		return (math.Float32bits(price*price*price) - over) >> 31
	}
	return uint8(bit(0) + 2*bit(1) + 4*(bit(2)+2*bit(3)) + 16*(bit(4)+2*bit(5)+4*(bit(6)+2*bit(7))))
}

// priceRun prices a tile's eight columns (axis 0) or rows, four at a time so that all stays in registers.
func priceRun(prices *[choice.TileSide]float32, pulls []choice.Pull, axis int, corner int32, half, base float32) {
	for i := int32(0); i < choice.TileSide; i += 4 {
		c0, c1, c2, c3 := float32(corner+i)+half, float32(corner+i+1)+half, float32(corner+i+2)+half, float32(corner+i+3)+half
		p0, p1, p2, p3 := base, base, base, base
		for k := range pulls {
			to, weight := pulls[k].X, pulls[k].Weight
			if axis != 0 {
				to = pulls[k].Y
			}
			p0 += float32(weight * choice.Abs(c0-to))
			p1 += float32(weight * choice.Abs(c1-to))
			p2 += float32(weight * choice.Abs(c2-to))
			p3 += float32(weight * choice.Abs(c3-to))
		}
		prices[i&4], prices[i&4+1], prices[i&4+2], prices[i&4+3] = p0, p1, p2, p3
	}
}

// fadeRowGo updates one row of a trail from the running sum of marks, and extends the summed-area table by it.
func fadeRowGo(cells []float32, marks, above, sums []int32, rates choice.Rates, quantum float32) {
	marks, above, sums = marks[:len(cells)], above[:len(cells)], sums[:len(cells)]
	var deposited, sum int32
	for x, cell := range cells {
		deposited += marks[x]
		cell = rates.Next(cell, deposited)
		sum += choice.Quantize(cell, quantum)
		cells[x], sums[x] = cell, above[x]+sum
	}
}

// sumTilesGo fills one row of tiles with the trail under a width × height footprint, and top with each tile's most.
func sumTilesGo(values, top []float32, sums []int32, stride, width, height int) {
	type run = *[choice.TileSide]int32
	for tile := range top {
		var most int32
		for row := range choice.TileSide {
			upper, lower := sums[row*stride+tile*choice.TileSide:], sums[(row+height)*stride+tile*choice.TileSide:]
			a, b, c, d := run(upper), run(upper[width:]), run(lower), run(lower[width:])
			out := (*[choice.TileSide]float32)(values[tile*choice.TileArea+row*choice.TileSide:])
			for i := 0; i < choice.TileSide; i += 2 {
				even, odd := a[i]+d[i]-b[i]-c[i], a[i+1]+d[i+1]-b[i+1]-c[i+1]
				out[i], out[i+1], most = float32(even), float32(odd), max(most, even, odd)
			}
		}
		top[tile] = float32(most)
	}
}
