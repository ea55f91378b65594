package choice

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// Position is a corner on the grid, and an index into Kind.Shapes.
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
	Kind  *Kind
	Table *Table
	Pulls []Pull
	// Base is the price at no distance: 1, and the move cost.
	Base float32
	// Stay is the position that is no move, or Nowhere. It has a price of its own, so kernels leave it out.
	Stay     Position
	Exponent Exponent
	// Best is the answer: the best score of any free position, or 0 if there is none.
	Best float32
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
	return q.Table.Values[g.Index(at)].Float() / q.Exponent.Raise(q.Price(at))
}

// Price is PriceX plus PriceY.
func (q *Placement) Price(at Position) float32 {
	centre := q.Kind.Shapes[at.Shape].Centre(at)
	x, y := q.Base, float32(0)
	for i := range q.Pulls {
		pull := &q.Pulls[i]
		x, y = x+float32(pull.Weight*Abs(centre.X-pull.X)), y+float32(pull.Weight*Abs(centre.Y-pull.Y))
	}
	return x + y
}

// Trial is one try of the roulette by stochastic acceptance: any position, all equally likely, and a chance in [0, 1).
// The position wins if it is free and its score is above Bar. So each wins in proportion to its score, and a kernel
// need score only those that come up.
type Trial uint64

// FirstTrial starts a roulette.
func FirstTrial(random portable.Stream) Trial { return Trial(random.Uint64()) }

// Next is a step of Knuth's linear congruential generator. A roulette takes hundreds, and uses only their high bits.
func (t Trial) Next() Trial { return t*6364136223846793005 + 1442695040888963407 }

// Try is the trial's position, by its Grid.Rank, and its chance. It may lie past the walls.
func (t Trial) Try(tiles, shapes int) (tile, corner int, chance float32) {
	high, rest := bits.Mul64(uint64(t), uint64(tiles))
	return int(high) &^ (shapes & 1), int(rest >> 58), float32(int32(rest>>34)&(1<<24-1)) * 0x1p-24
}

// Tried counts the positions that a trial may be.
func (g *Grid) Tried(shapes int) int { return g.Tiles() / 2 * shapes * TileArea }

// Bar is the score that a trial must exceed.
func (e Exponent) Bar(chance, best float32) float32 {
	if e.Root != 1 {
		// Rounding must not lift the bar to the best score itself.
		chance = min(float32(portable.Pow(float64(chance), 1/e.Root)), 1-0x1p-23)
	}
	return chance * best
}
