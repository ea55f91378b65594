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
	under := math.Float32bits(least) - 1
	reaches := func(v float32) uint32 { return (under - math.Float32bits(v)) >> 31 }
	for i := range words {
		var word uint64
		for j := wordBits - 8; j >= 0; j -= 8 {
			v := (*[8]float32)(values[i*wordBits+j:])
			word = word<<8 | uint64(reaches(v[0])+2*reaches(v[1])+4*(reaches(v[2])+2*reaches(v[3]))+
				16*(reaches(v[4])+2*reaches(v[5])+4*(reaches(v[6])+2*reaches(v[7]))))
		}
		words[i] = word
	}
}

// markBoxesGo clears the corners at which the shape collides with a box.
func markBoxesGo(free []uint64, stride int, shape *choice.Shape, boxes []choice.Box) {
	const everyRow, all = 0x0101010101010101, math.MaxUint64
	for i := range boxes {
		x0, y0, x1, y1 := shape.Shadow(&boxes[i])
		if x0 >= x1 || y0 >= y1 {
			continue
		}
		x1, y1 = x1-1, y1-1
		left, right := uint64(uint8(0xFF<<(x0&7)))*everyRow, uint64(0xFF>>(7-x1&7))*everyRow
		rows, last := uint64(all)<<(y0&7*8), y1>>3*stride
		for start := y0 >> 3 * stride; start <= last; start += stride {
			if start == last {
				rows &= all >> (56 - y1&7*8)
			}
			mask := rows & left
			for slot := start + x0>>3; slot < start+x1>>3; slot++ {
				free[slot] &^= mask
				mask = rows
			}
			free[start+x1>>3] &^= mask & right
			rows = all
		}
	}
}

// reach is the distance from a centre to the nearest of the centres in a tile's row or column.
func reach(first, last, centre float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(first-centre)), int32(math.Float32bits(centre-last)), 0)))
}

// boundTilesGo fills bounds with each tile's top trail over its least price, or with 0 if no corner is free,
// and returns the highest. Rounding is monotonic, so the bound holds exactly.
func boundTilesGo(bounds []float32, free []uint64, scratch []float32, g *choice.Grid, q *choice.Placement, index int) float32 {
	shape, colPrices := q.Shapes[index], scratch[:g.TileCols]
	for col := range colPrices {
		first, last := float32(col*8)+shape.HalfWidth, float32(col*8+7)+shape.HalfWidth
		price := q.Base
		for _, pull := range q.Pulls {
			price += float32(pull.Weight * reach(first, last, pull.X))
		}
		colPrices[col] = price
	}
	var highest uint32
	for row := range g.TileRows {
		first, last := float32(row*8)+shape.HalfHeight, float32(row*8+7)+shape.HalfHeight
		var price float32
		for _, pull := range q.Pulls {
			price += float32(pull.Weight * reach(first, last, pull.Y))
		}
		start := row * g.Stride
		highest = max(highest, boundRow(bounds[start:], q.Tables[index].Top[start:], free[start:], colPrices, price, q.Exponent))
	}
	return math.Float32frombits(highest)
}

func boundRow(bounds, top []float32, free []uint64, colPrices []float32, rowPrice float32, e choice.Exponent) (highest uint32) {
	bounds, top, free = bounds[:len(colPrices)], top[:len(colPrices)], free[:len(colPrices)]
	for col, price := range colPrices {
		bound := math.Float32bits(top[col] / raise(price+rowPrice, e))
		if free[col] == 0 {
			bound = 0
		}
		bounds[col], highest = math.Float32frombits(bound), max(highest, bound)
	}
	return highest
}

// scoreTileGo returns the best score among the free corners of a tile, and the corners that hold it.
func scoreTileGo(trail *[choice.TileArea]float32, free uint64, q *choice.Placement, at choice.Position) (best float32, corners uint64) {
	shape := q.Shapes[at.Shape]
	var centreX, centreY, priceX, priceY [choice.TileSide]float32
	for i := range int32(choice.TileSide) {
		centreX[i], centreY[i], priceX[i] = float32(at.X+i)+shape.HalfWidth, float32(at.Y+i)+shape.HalfHeight, q.Base
	}
	for _, pull := range q.Pulls {
		for i := range choice.TileSide {
			priceX[i] += float32(pull.Weight * choice.Abs(centreX[i]-pull.X))
			priceY[i] += float32(pull.Weight * choice.Abs(centreY[i]-pull.Y))
		}
	}
	var top uint32
	for e := q.Exponent; free != 0; free &= free - 1 {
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
