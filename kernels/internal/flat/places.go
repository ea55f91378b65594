package flat

import (
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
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
	bounds  []float32
	scratch [2][]float32
	worthy  []uint64
	best    float32
	ties    []tie
	_       crew.Gap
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
		bounds: crew.Private[float32](entries),
		worthy: crew.Private[uint64](entries / wordBits), ties: crew.Private[tie](entries),
	}
	for i := range c.scratch {
		c.scratch[i] = crew.Private[float32](choice.RoundUp(grid.TileRows, 16) + grid.Stride)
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
		highest = max(highest, c.level.boundTiles(c.bounds[i*slots:][:slots], c.free[i].corners, c.scratch[i], &c.grid, q, i))
	}
	if highest == 0 {
		return 0
	}
	used := len(q.Shapes) * slots
	bounds := c.bounds[:choice.RoundUp(used, wordBits)]
	clear(bounds[used:])
	worthy := c.worthy[:len(bounds)/wordBits]

	c.findWorthy(worthy, bounds, highest)
	first := firstBit(worthy)
	firstScore, firstCorners := c.scoreTile(first)
	c.best = firstScore
	c.findWorthy(worthy, bounds, c.best)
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

// findWorthy sets a bit for each tile whose bound reaches least. Without vectors it pays to pass over whole rows.
func (c *Chooser) findWorthy(worthy []uint64, bounds []float32, least float32) {
	if c.level != Go {
		c.level.atLeast(worthy, bounds, least)
		return
	}
	clear(worthy)
	for shape := range c.q.Shapes {
		for row, peak := range c.scratch[shape][:c.grid.TileRows] {
			if peak < least {
				continue
			}
			start := shape*c.grid.Slots() + row*c.grid.Stride
			for i := start; i < start+c.grid.TileCols; i += 8 {
				worthy[uint(i)/wordBits] |= reaching((*[8]float32)(bounds[i:]), least) << (uint(i) % wordBits)
			}
		}
	}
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
	table := &c.q.Tables[shape]
	// No corner with a raised price above this can reach the best score. The margin covers the rounding.
	limit := table.Top[t.slot] / c.best * (1 + 0x1p-20)
	return c.level.scoreTile((*[choice.TileArea]float32)(table.Values[t.index:]), c.free[shape].corners[t.slot], c.q, t.corner, limit)
}
