package flat

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
)

// vectorTiles is the tiles in a vector, and siftTiles those that one step of listWorthy takes.
const vectorTiles, siftTiles = 8, 32

// floor is what a chooser's lanes share.
type floor struct {
	grid  choice.Grid
	tiles []tile
	// numberBits has as many low bits as number the vectors of tiles.
	numberBits uint32
	// listed has the tiles that wait to be scored, of any lane, and passed those of them that will be.
	listed []listing
	passed []int32
	// scratch has room for a price for each row and column of tiles, or for the scores of mostScored tiles.
	// sifted has room for a word for each step of listWorthy.
	scratch []float32
	sifted  []uint64
}

// tile has a tile's first corner, and its word of positions.
type tile struct {
	x, y float32
	word int32
}

// listing is all that it takes to score a tile.
type listing struct {
	// The price of each column and row.
	x, y [choice.TileSide]float32
	// corners are the free ones, as in Grid.Bit. Scoring leaves those that hold the score, as in Grid.Rank.
	corners uint64
	// values is the address of its trail, for the assembly.
	values uintptr //nolint:unused // purego has no assembly
	// No corner can reach the lane's best score at a price above limit.
	limit, score float32
	tile, lane   int32
}

func (t *listing) tie() tie { return tie{t.corners, int(t.tile)} }

// tie has the corners of one tile that hold the best score, as in Grid.Rank.
type tie struct {
	corners uint64
	tile    int
}

// lane is the search for one ant's best position.
type lane struct {
	floor  *floor
	number int32
	q      *choice.Placement
	// shadows has a map for each Shape.Slot, and of is the one for each shape of this choice.
	shadows []shadows
	of      [2]*shadows
	// free has the Grid.Bit of each position at which the machine fits.
	free []uint64
	// bounds has, for each tile, a score that none of its free corners exceeds. First is a tile with the highest,
	// or -1 if that is 0.
	bounds []float32
	first  int32
	// peaks has the bits of each row's highest bound. Only the Go routines use it.
	peaks []uint32
	// limit gives listing.limit from a tile's top.
	limit line
	// best is the bits of the best score so far, which order as scores do. Ties hold that of tiedAt, tied corners in all.
	best, tiedAt uint32
	ties         []tie
	tied         int
}

type line struct{ base, slope float32 }

func newTiles(g *choice.Grid) []tile {
	tiles := make([]tile, g.Tiles())
	for i := range tiles {
		at := g.FromRank(i * choice.TileArea)
		word, _ := g.Bit(at)
		tiles[i] = tile{float32(at.X), float32(at.Y), int32(word)}
	}
	return tiles
}

// setLimit needs a best score. The true limit is the root of top / best, which no tangent is ever under. This takes
// the one near the first tile's top, and its margin covers the rounding of scores.
func (l *lane) setLimit() {
	const bitsOfOne, margin = 0x3F800000, 1 + 0x1p-16
	e, best := l.q.Exponent, math.Float32frombits(l.best)
	share := inverses[e.Power]
	logarithm := int64(math.Float32bits(l.q.Table.Top[l.first])) - int64(l.best)
	// Any root gives a tangent, and this range keeps its powers in range.
	root := math.Float32frombits(uint32(bitsOfOne + min(logarithm*int64(share*0x1p16)>>16, 20<<23)))
	l.limit = line{margin * root * (1 - share), margin * share * root / (best * raise(root, e))}
}

var inverses = [choice.MaxPower + 1]float32{1: 1, 1. / 2, 1. / 3, 1. / 4, 1. / 5, 1. / 6}

// addTie takes a tile that holds the best score. Only the first tile does not come in order.
func (l *lane) addTie(t tie) {
	ties := l.ties
	if l.tiedAt != l.best {
		ties, l.tied, l.tiedAt = ties[:0], 0, l.best
	}
	last := len(ties)
	if ties = append(ties, t); last > 0 && ties[last-1].tile > t.tile {
		ties[last-1], ties[last] = t, ties[last-1]
	}
	l.ties, l.tied = ties, l.tied+bits.OnesCount64(t.corners)
}

func (l *lane) position(tile, corner int) choice.Position {
	t := &l.floor.tiles[tile]
	return choice.Position{X: int32(t.x) + int32(corner&7), Y: int32(t.y) + int32(corner>>3), Shape: int32(tile & 1)}
}
