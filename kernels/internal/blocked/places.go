// Package blocked walks the floor in blocks that fit the level 1 cache, and shares the work inside each.
package blocked

import (
	"math"
	"math/bits"

	"github.com/klauspost/cpuid/v2"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// strip is the positions of both shapes in a tile.
const strip = 2 * choice.TileArea

// Chooser implements choice.Chooser.
type Chooser struct {
	order
	grid choice.Grid
	side int
	// Shared inside a block: the price of each column, and the corners that placed machines rule out.
	priceX []float32
	taken  []bool
	// scores is at Grid.Rank. stripBest, for each strip, lets the selection pass over most.
	scores, stripBest []float32
	best              float32
	shapes            int
	exponent          choice.Exponent
}

// BlockSide is the side of a block whose trail, scores and flags fill half of this CPU's level 1 data cache.
func BlockSide() int {
	const bytesPerCorner, usualCache = 2 + 4 + 1, 32 << 10
	cache := cpuid.CPU.Cache.L1D
	if cache <= 0 {
		cache = usualCache
	}
	return max(1, int(math.Sqrt(float64(cache/2/bytesPerCorner)))/choice.TileSide) * choice.TileSide
}

// NewChooser makes room for a grid and a number of machines. The side of a block is whole tiles.
func NewChooser(grid choice.Grid, machines, side int) *Chooser {
	return &Chooser{
		order: newOrder(machines), grid: grid, side: side,
		priceX: make([]float32, side), taken: make([]bool, side*side),
		scores: make([]float32, grid.Tiles()*choice.TileArea), stripBest: make([]float32, grid.Tiles()*choice.TileArea/strip),
	}
}

// Lanes implements choice.Chooser.
func (*Chooser) Lanes() int { return 1 }

// ScorePlaces implements choice.Chooser.
func (c *Chooser) ScorePlaces(qs []choice.Placement) {
	q := &qs[0]
	c.shapes, c.exponent, c.best = len(q.Kind.Shapes), q.Exponent, 0
	clear(c.stripBest)
	clear(c.scores)
	for i, shape := range q.Kind.Shapes {
		for y := 0; y < shape.Rows; y += c.side {
			for x := 0; x < shape.Cols; x += c.side {
				c.markBlock(q, i, x, y)
				c.scoreBlock(q, i, x, y)
			}
		}
	}
	for _, best := range c.stripBest {
		c.best = max(c.best, best)
	}
	q.Best = c.best
}

func (c *Chooser) markBlock(q *choice.Placement, shape, left, top int) {
	clear(c.taken)
	mark := func(x0, y0, x1, y1 int) {
		x0, x1 = max(x0-left, 0), min(x1-left, c.side)
		for y := max(y0-top, 0); x0 < x1 && y < min(y1-top, c.side); y++ {
			row := c.taken[y*c.side+x0 : y*c.side+x1]
			for x := range row {
				row[x] = true
			}
		}
	}
	for i := range q.Boxes {
		mark(q.Kind.Shapes[shape].Shadow(&q.Boxes[i]))
	}
	if x, y := int(q.Stay.X), int(q.Stay.Y); int(q.Stay.Shape) == shape {
		mark(x, y, x+1, y+1)
	}
}

func (c *Chooser) scoreBlock(q *choice.Placement, index, left, top int) {
	shape, trail := &q.Kind.Shapes[index], q.Table.Values
	priceX := c.priceX[:min(c.side, shape.Cols-left)]
	for i := range priceX {
		priceX[i] = choice.PriceX(q.Pulls, float32(left+i)+shape.HalfWidth, q.Base)
	}
	for y := top; y < min(top+c.side, shape.Rows); y++ {
		priceY := choice.PriceY(q.Pulls, float32(y)+shape.HalfHeight)
		first := choice.Position{X: int32(left), Y: int32(y), Shape: int32(index)}
		rank, taken := c.grid.Rank(first), c.taken[(y-top)*c.side:]
		word, bit := c.grid.Bit(choice.Position{Y: first.Y & 7, Shape: first.Shape})
		words, shift, values := q.Kind.OpenRow(y)[word:], bits.TrailingZeros64(bit)&63, trail[c.grid.Index(first):]
		scores, stripBest := c.scores[rank:], c.stripBest[rank/strip:]
		for i := 0; i < len(priceX); i += choice.TileSide {
			tile, run := uint(i)/choice.TileSide, priceX[i:min(i+choice.TileSide, len(priceX))]
			col := uint(left)/choice.TileSide + tile
			best := scoreRun(scores[tile*strip:], (*tileRow)(values[tile*strip:]),
				run, taken[i:], words[2*col-col&3]>>shift, priceY, q.Exponent)
			if best > stripBest[tile] {
				stripBest[tile] = best
			}
		}
	}
}

// tileRow has the values of one row of a tile, as every other entry.
type tileRow = [2*choice.TileSide - 1]choice.Short

// scoreRun scores one row of one tile.
func scoreRun(
	scores []float32, trail *tileRow, priceX []float32, taken []bool, open uint64, priceY float32, e choice.Exponent,
) (best float32) {
	scores, taken = scores[:len(priceX)], taken[:len(priceX)]
	for i, price := range priceX {
		if open&1 != 0 && !taken[i] {
			score := trail[i&7*2].Float() / e.Raise(price+priceY)
			if scores[i] = score; score > best {
				best = score
			}
		}
		open >>= choice.TileSide
	}
	return best
}

// PickPlace implements choice.Chooser.
func (c *Chooser) PickPlace(_ int, random portable.Stream) (choice.Position, int) {
	winner, ties := pick(c.scores, c.stripBest, strip, c.best, random)
	return c.grid.FromRank(winner), ties
}

// DrawPlace implements choice.Chooser.
func (c *Chooser) DrawPlace(_ int, random portable.Stream, limit int) (choice.Position, bool) {
	return c.grid.DrawCached(c.scores, c.shapes, c.best, c.exponent, random, limit)
}
