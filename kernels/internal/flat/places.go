package flat

import (
	"math"
	"math/bits"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
)

// mostScored is the tiles that are scored in one go. Once more than mostWaiting are listed, no further lane adds to them.
const mostScored, mostWaiting = 32, 256

// Chooser implements choice.Chooser.
type Chooser struct {
	_ crew.Gap
	order
	floor floor
	lanes []lane
	watch func(table *choice.Table, tile int)
	_     crew.Gap
}

// NewChooser makes room for a size. Its lanes must not outnumber mostScored.
func NewChooser(level Level, size choice.Size) *Chooser {
	g, tiles := size.Grid, choice.RoundUp(size.Grid.Tiles(), siftTiles)
	c := &Chooser{order: newOrder(level, size), lanes: crew.Private[lane](size.Lanes)}
	c.floor = floor{
		grid: g, tiles: newTiles(&g), numberBits: 1<<bits.Len(uint(tiles/vectorTiles)) - 1,
		listed: crew.Private[listing](tiles + mostWaiting), passed: crew.Private[int32](tiles + mostWaiting),
		scratch: crew.Private[float32](max(mostScored*(choice.TileArea+choice.TileSide),
			4*choice.RoundUp(max(g.TileRows, g.TileCols), vectorTiles))),
		sifted: crew.Private[uint64](tiles/siftTiles + 1),
	}
	free, bounds := crew.PrivateRows[uint64](size.Lanes, tiles), crew.PrivateRows[float32](size.Lanes, tiles)
	ties, peaks := crew.PrivateRows[tie](size.Lanes, tiles), crew.PrivateRows[uint32](size.Lanes, g.TileRows)
	maps, bytes := crew.PrivateRows[shadows](size.Lanes, size.Slots), crew.PrivateRows[byte](size.Lanes*size.Slots, shadowBytes(&g))
	for i := range c.lanes {
		c.lanes[i] = lane{
			floor: &c.floor, number: int32(i), shadows: maps[i], free: free[i], bounds: bounds[i], peaks: peaks[i], ties: ties[i],
		}
		for slot := range maps[i] {
			maps[i][slot].bits = bytes[i*size.Slots+slot]
		}
	}
	return c
}

// Lanes implements choice.Chooser.
func (c *Chooser) Lanes() int { return len(c.lanes) }

// ScorePlaces implements choice.Chooser. It scores the tile with the highest bound, then those whose bound reaches
// that score and that have a free corner which is cheap enough.
//
// A stage would wait on the one before it, and on the tiles that it asks the memory for. So all lanes go through a
// stage before any goes on, and one lane's waits fall in another's work.
func (c *Chooser) ScorePlaces(qs []choice.Placement) {
	lanes, level, f := c.lanes[:len(qs)], c.level, &c.floor
	for i := range lanes {
		l := &lanes[i]
		l.q = &qs[i]
		l.castShadows(level)
	}
	for i := range len(lanes) + 1 {
		if i < len(lanes) {
			lanes[i].findFree(level)
		}
		if i > 0 {
			level.boundTiles(&lanes[i-1])
		}
	}
	c.scoreFirsts(lanes)
	for i := range lanes {
		if l := &lanes[i]; l.first >= 0 {
			level.listWorthy(l)
			l.bounds[l.first] = math.Float32frombits(l.best)
		}
		if len(f.listed) > mostWaiting || i == len(lanes)-1 && len(f.listed) > 0 {
			c.scoreListed()
		}
	}
	for i := range lanes {
		qs[i].Best = math.Float32frombits(lanes[i].best)
	}
}

// scoreFirsts also hides each first tile from listWorthy.
func (c *Chooser) scoreFirsts(lanes []lane) {
	f := &c.floor
	f.listed, f.passed = f.listed[:0], f.passed[:0]
	for i := range lanes {
		if lanes[i].best = 0; lanes[i].first >= 0 {
			f.passed = append(f.passed, int32(len(f.listed)))
			c.level.listFirst(&lanes[i])
		}
	}
	if len(f.passed) > 0 {
		c.score(f.passed)
	}
	for i := range f.listed {
		t := &f.listed[i]
		l := &lanes[t.lane]
		l.best = math.Float32bits(t.score)
		l.tiedAt = math.Float32bits(t.score)
		l.ties = append(l.ties[:0], t.tie())
		l.tied = bits.OnesCount64(t.corners)
		l.setLimit()
		l.bounds[l.first] = 0
	}
	f.listed = f.listed[:0]
}

func (c *Chooser) scoreListed() {
	f := &c.floor
	c.level.passAffordable(f)
	for passed := range slices.Chunk(f.passed, mostScored) {
		c.score(passed)
		for _, i := range passed {
			t := &f.listed[i]
			c.lanes[t.lane].best = max(c.lanes[t.lane].best, math.Float32bits(t.score))
		}
		// Which tiles win is unpredictable, so they are found by arithmetic.
		var losers uint64
		for k, i := range passed {
			t := &f.listed[i]
			losers |= uint64((math.Float32bits(t.score)-c.lanes[t.lane].best)>>31) << (k & 63)
		}
		for winners := 1<<len(passed) - 1 - losers; winners != 0; winners &= winners - 1 {
			t := &f.listed[passed[bits.TrailingZeros64(winners)]]
			c.lanes[t.lane].addTie(t.tie())
		}
	}
	f.listed = f.listed[:0]
}

func (c *Chooser) score(passed []int32) {
	c.level.scoreTiles(c, passed)
	for i := 0; c.watch != nil && i < len(passed); i++ {
		t := &c.floor.listed[passed[i]]
		c.watch(c.lanes[t.lane].q.Table, int(t.tile))
	}
}

// Watch has the chooser report each tile whose trail it reads.
func (c *Chooser) Watch(read func(table *choice.Table, tile int)) { c.watch = read }
