package flat

import (
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/crew"
)

// Chooser implements choice.Chooser.
type Chooser struct {
	_ crew.Gap
	order
	grid  choice.Grid
	q     *choice.Placement
	free  [2]freeMap
	tiles []tile
	// bounds has, for each shape and tile, a score that none of its free corners exceeds.
	bounds    []float32
	rowPrices []float32
	worthy    []uint64
	best      float32
	ties      []tie
	_         crew.Gap
}

// tile says where an entry of Chooser.bounds lies.
type tile struct {
	corner      choice.Position
	slot, index int32
}

// tie has the corners of one tile that hold the best score.
type tie struct {
	tile    int
	corners uint64
}

// NewChooser makes room for a grid and a number of machines.
func NewChooser(level Level, grid choice.Grid, machines int) *Chooser {
	entries := choice.RoundUp(2*grid.Slots(), wordBits)
	c := &Chooser{
		order: newOrder(level, machines), grid: grid, free: [2]freeMap{newFreeMap(grid), newFreeMap(grid)},
		bounds: crew.Private[float32](entries), rowPrices: crew.Private[float32](choice.RoundUp(grid.TileRows, 16) + grid.Stride),
		worthy: crew.Private[uint64](entries / wordBits), ties: crew.Private[tie](entries),
	}
	for i := range 2 * grid.Slots() {
		slot := i % grid.Slots()
		x, y := slot%grid.Stride*choice.TileSide, slot/grid.Stride*choice.TileSide
		corner := choice.Position{X: int32(x), Y: int32(y), Shape: int32(i / grid.Slots())}
		c.tiles = append(c.tiles, tile{corner, int32(slot), int32(grid.Index(x, y))})
	}
	return c
}

// ScorePlaces implements choice.Chooser. It scores the tile with the highest bound, then those whose
// bound still reaches the best score so far.
func (c *Chooser) ScorePlaces(q *choice.Placement) float32 {
	c.q, c.best, c.ties = q, 0, c.ties[:0]
	slots := c.grid.Slots()
	var highest float32
	for i := range q.Shapes {
		c.free[i].catchUp(c.level, &c.grid, q, i)
		bound := c.level.boundTiles(c.bounds[i*slots:][:slots], c.free[i].corners, c.rowPrices, &c.grid, q, i)
		highest = max(highest, bound)
	}
	if highest == 0 {
		return 0
	}
	used := len(q.Shapes) * slots
	bounds := c.bounds[:choice.RoundUp(used, wordBits)]
	clear(bounds[used:])
	worthy := c.worthy[:len(bounds)/wordBits]

	c.level.atLeast(worthy, bounds, highest)
	first := firstBit(worthy)
	firstScore, firstCorners := c.scoreTile(first)
	c.best = firstScore
	c.level.atLeast(worthy, bounds, c.best)
	for i, word := range worthy {
		for ; word != 0; word &= word - 1 {
			t := i*wordBits + bits.TrailingZeros64(word)
			if bounds[t] < c.best {
				continue
			}
			score, corners := firstScore, firstCorners
			if t != first {
				score, corners = c.scoreTile(t)
			}
			if score > c.best {
				c.best, c.ties = score, c.ties[:0]
			}
			if score == c.best {
				c.ties = append(c.ties, tie{t, corners})
			}
		}
	}
	return c.best
}

func firstBit(words []uint64) int {
	i := 0
	for words[i] == 0 {
		i++
	}
	return i*wordBits + bits.TrailingZeros64(words[i])
}

func (c *Chooser) scoreTile(index int) (best float32, corners uint64) {
	t := &c.tiles[index]
	shape := t.corner.Shape
	trail := (*[choice.TileArea]float32)(c.q.Tables[shape].Values[t.index:])
	return c.level.scoreTile(trail, c.free[shape].corners[t.slot], c.q, t.corner)
}
