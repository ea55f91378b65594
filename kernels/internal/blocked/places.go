// Package blocked walks the floor in blocks that fit the level 1 cache, and shares the work inside each.
package blocked

import (
	"math"

	"github.com/klauspost/cpuid/v2"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// Chooser implements choice.Chooser.
type Chooser struct {
	order
	grid choice.Grid
	side int
	// Shared inside a block: the price of each column, and the corners that placed machines rule out.
	priceX []float32
	taken  []bool
	// scores is in reading order, shape by shape. rowBest lets the selection pass over most rows.
	scores, rowBest []float32
	best            float32
	shapes          int
	exponent        choice.Exponent
}

// BlockSide is the side of a block whose trail, scores and flags fill half of this CPU's level 1 data cache.
func BlockSide() int {
	const bytesPerCorner, usualCache = 4 + 4 + 1, 32 << 10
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
		scores: make([]float32, 2*grid.Rows*grid.Cols), rowBest: make([]float32, 2*grid.Rows),
	}
}

// ScorePlaces implements choice.Chooser.
func (c *Chooser) ScorePlaces(q *choice.Placement) float32 {
	c.shapes, c.exponent, c.best = len(q.Shapes), q.Exponent, 0
	clear(c.rowBest)
	clear(c.scores)
	for i, shape := range q.Shapes {
		for y := 0; y < shape.Rows; y += c.side {
			for x := 0; x < shape.Cols; x += c.side {
				c.markBlock(q, i, x, y)
				c.scoreBlock(q, i, x, y)
			}
		}
	}
	for _, best := range c.rowBest {
		c.best = max(c.best, best)
	}
	return c.best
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
		mark(q.Shapes[shape].Shadow(&q.Boxes[i]))
	}
	if x, y := int(q.Stay.X), int(q.Stay.Y); int(q.Stay.Shape) == shape {
		mark(x, y, x+1, y+1)
	}
}

func (c *Chooser) scoreBlock(q *choice.Placement, index, left, top int) {
	shape, trail := q.Shapes[index], q.Tables[index].Values
	priceX := c.priceX[:min(c.side, shape.Cols-left)]
	for i := range priceX {
		priceX[i] = choice.PriceX(q.Pulls, float32(left+i)+shape.HalfWidth, q.Base)
	}
	for y := top; y < min(top+c.side, shape.Rows); y++ {
		priceY, row := choice.PriceY(q.Pulls, float32(y)+shape.HalfHeight), index*c.grid.Rows+y
		scores, taken := c.scores[row*c.grid.Cols+left:], c.taken[(y-top)*c.side:]
		for i := 0; i < len(priceX); i += choice.TileSide {
			open := uint8(shape.Open[c.grid.Slot(left+i, y)] >> choice.Bit(0, y))
			run := priceX[i:min(i+choice.TileSide, len(priceX))]
			best := scoreRun(scores[i:], trail[c.grid.Index(left+i, y):], run, taken[i:], open, priceY, q.Exponent)
			if best > c.rowBest[row] {
				c.rowBest[row] = best
			}
		}
	}
}

// scoreRun scores one row of one tile.
func scoreRun(scores, trail, priceX []float32, taken []bool, open uint8, priceY float32, e choice.Exponent) (best float32) {
	scores, trail, taken = scores[:len(priceX)], trail[:len(priceX)], taken[:len(priceX)]
	for i, price := range priceX {
		if open&1 != 0 && !taken[i] {
			score := trail[i] / e.Raise(price+priceY)
			if scores[i] = score; score > best {
				best = score
			}
		}
		open >>= 1
	}
	return best
}

// PickPlace implements choice.Chooser.
func (c *Chooser) PickPlace(random portable.Stream) (choice.Position, int) {
	winner, ties := pick(c.scores, c.rowBest, c.grid.Cols, c.best, random)
	return c.grid.FromReading(winner), ties
}

// DrawPlace implements choice.Chooser.
func (c *Chooser) DrawPlace(random portable.Stream, limit int) (choice.Position, bool) {
	return c.grid.DrawCached(c.scores, c.shapes, c.best, c.exponent, random, limit)
}
