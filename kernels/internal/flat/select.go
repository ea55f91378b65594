package flat

import (
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// PickPlace implements choice.Chooser. It counts the ties first, and picks afterwards.
func (c *Chooser) PickPlace(random portable.Stream) (choice.Position, int) {
	count := 0
	for _, t := range c.ties {
		count += bits.OnesCount64(t.corners)
	}
	skip := choice.Winner(random, count)
	if len(c.ties) == 1 {
		return c.position(c.ties[0].tile, nthBit(c.ties[0].corners, skip)), count
	}
	for rest := c.ties; ; {
		band, inBand := c.firstBand(rest)
		if skip < inBand {
			return c.nthInBand(band, skip), count
		}
		rest, skip = rest[len(band):], skip-inBand
	}
}

// firstBand is the leading ties that lie in one row of tiles, and the number of their corners.
func (c *Chooser) firstBand(ties []tie) (band []tie, corners int) {
	first := c.tiles[ties[0].tile].corner
	for i, t := range ties {
		if at := c.tiles[t.tile].corner; at.Y != first.Y || at.Shape != first.Shape {
			return ties[:i], corners
		}
		corners += bits.OnesCount64(t.corners)
	}
	return ties, corners
}

// nthInBand counts in reading order, which crosses the tiles of a band once for each row.
func (c *Chooser) nthInBand(band []tie, n int) choice.Position {
	for row := uint64(0xFF); ; row <<= choice.TileSide {
		for _, t := range band {
			count := bits.OnesCount64(t.corners & row)
			if n < count {
				return c.position(t.tile, nthBit(t.corners&row, n))
			}
			n -= count
		}
	}
}

func (c *Chooser) position(tile, bit int) choice.Position {
	at := c.tiles[tile].corner
	return choice.Position{X: at.X + int32(bit&7), Y: at.Y + int32(bit>>3), Shape: at.Shape}
}

// DrawPlace implements choice.Chooser. Most trials fail on their tile's bound, without being scored.
func (c *Chooser) DrawPlace(random portable.Stream, limit int) (choice.Position, bool) {
	grid, q, slots := &c.grid, c.q, c.grid.Slots()
	for range limit {
		at, chance := grid.Trial(random.Uint64(), len(q.Shapes))
		x, y, bar := int(at.X), int(at.Y), q.Exponent.Bar(chance, c.best)
		slot := grid.Slot(x, y)
		if c.bounds[int(at.Shape)*slots+slot] > bar && c.free[at.Shape].corners[slot]>>choice.Bit(x, y)&1 != 0 && q.Score(grid, at) > bar {
			return at, true
		}
	}
	return choice.Nowhere, false
}
