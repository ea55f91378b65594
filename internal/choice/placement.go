package choice

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// Position is a corner on the grid, and an index into Placement.Shapes.
type Position struct {
	X, Y, Shape int32
}

// Nowhere is no position.
var Nowhere = Position{Shape: -1}

// Pull is the centre of a placed machine, in cells, and the price of one cell's distance from it.
type Pull struct {
	X, Y, Weight float32
}

// Placement asks where a machine goes. A free position's score is its trail / (PriceX + PriceY)^Power.
type Placement struct {
	// Walk changes whenever Boxes starts afresh. Until then Boxes only grows.
	Walk  uint64
	Boxes []Box
	// Shapes has one or two orientations, and Tables the trail for each.
	Shapes []*Shape
	Tables []Table
	Pulls  []Pull
	// Base is the price at no distance: 1, and the move cost.
	Base float32
	// Stay is the position that is no move, or Nowhere. It has a price of its own, so kernels leave it out.
	Stay     Position
	Exponent Exponent
}

// Abs is the magnitude of v.
func Abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

// PriceX is base plus the handling along x, for a centre.
func PriceX(pulls []Pull, centre, base float32) float32 {
	for _, pull := range pulls {
		base += float32(pull.Weight * Abs(centre-pull.X))
	}
	return base
}

// PriceY is the handling along y, for a centre.
func PriceY(pulls []Pull, centre float32) float32 {
	var price float32
	for _, pull := range pulls {
		price += float32(pull.Weight * Abs(centre-pull.Y))
	}
	return price
}

// Score is the score of a position, if it is free.
func (q *Placement) Score(g *Grid, at Position) float32 {
	shape := q.Shapes[at.Shape]
	price := PriceX(q.Pulls, float32(at.X)+shape.HalfWidth, q.Base) + PriceY(q.Pulls, float32(at.Y)+shape.HalfHeight)
	return q.Tables[at.Shape].Values[g.Index(int(at.X), int(at.Y))] / q.Exponent.Raise(price)
}

// Trial turns 64 random bits into one try of the roulette by stochastic acceptance: any position, all equally
// likely, and a chance in [0, 1). The position wins if it is free and its score is above Bar. So each wins in
// proportion to its score, and a kernel need score only those that come up.
func (g *Grid) Trial(random uint64, shapes int) (at Position, chance float32) {
	shape, random := bits.Mul64(random, uint64(shapes))
	x, random := bits.Mul64(random, uint64(g.Cols))
	y, random := bits.Mul64(random, uint64(g.Rows))
	return Position{int32(x), int32(y), int32(shape)}, float32(int32(random>>40)) * 0x1p-24
}

// Bar is the score that a trial must exceed.
func (e Exponent) Bar(chance, best float32) float32 {
	if e.Root != 1 {
		// Rounding must not lift the bar to the best score itself.
		chance = min(float32(portable.Pow(float64(chance), 1/e.Root)), 1-0x1p-23)
	}
	return chance * best
}
