package flat

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
)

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
