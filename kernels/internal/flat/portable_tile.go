package flat

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
)

// listFirstGo lists the lane's first tile.
func listFirstGo(l *lane) { l.list(l.first) }

// listWorthyGo lists the tiles whose bound reaches the lane's best score.
func listWorthyGo(l *lane) {
	least, stride := l.best, 2*l.floor.grid.TileCols
	for row, peak := range l.peaks {
		for i := row * stride; peak >= least && i < (row+1)*stride; i += vectorTiles {
			for word := reaching((*[vectorTiles]float32)(l.bounds[i:i+vectorTiles:i+vectorTiles]), least); word != 0; word &= word - 1 {
				l.list(int32(i + bits.TrailingZeros64(word)))
			}
		}
	}
}

func (l *lane) list(number int32) {
	f, q := l.floor, l.q
	f.listed = f.listed[:len(f.listed)+1]
	t, at, shape := &f.listed[len(f.listed)-1], &f.tiles[number], &q.Kind.Shapes[number&1]
	t.price(q, at, shape)
	t.corners, t.limit, t.tile, t.lane = l.free[at.word], float32(q.Table.Top[number]*l.limit.slope)+l.limit.base, number, l.number
}

// price takes four columns or rows at a time, so that all stays in registers.
func (t *listing) price(q *choice.Placement, at *tile, shape *choice.Shape) {
	type four struct{ a, b, c, d float32 }
	centres := func(first, half float32) four {
		return four{first + half, first + 1 + half, first + 2 + half, first + 3 + half}
	}
	add := func(p, c four, to, weight float32) four {
		return four{
			p.a + float32(weight*choice.Abs(c.a-to)), p.b + float32(weight*choice.Abs(c.b-to)),
			p.c + float32(weight*choice.Abs(c.c-to)), p.d + float32(weight*choice.Abs(c.d-to)),
		}
	}
	pulls := q.Pulls
	for i := 0; i < choice.TileSide; i += 4 {
		c, p := centres(at.x+float32(i), shape.HalfWidth), four{q.Base, q.Base, q.Base, q.Base}
		for k := range pulls {
			p = add(p, c, pulls[k].X, pulls[k].Weight)
		}
		t.x[i&4], t.x[i&4+1], t.x[i&4+2], t.x[i&4+3] = p.a, p.b, p.c, p.d
		c, p = centres(at.y+float32(i), shape.HalfHeight), four{}
		for k := range pulls {
			p = add(p, c, pulls[k].Y, pulls[k].Weight)
		}
		t.y[i&4], t.y[i&4+1], t.y[i&4+2], t.y[i&4+3] = p.a, p.b, p.c, p.d
	}
}

// passAffordableGo passes the listed tiles, of which there must be one, that may have a free corner within their limit.
// It may drop corners that are not. It adds prices in bytes, where the limit is under 128, and so is less exact than the assembly.
func passAffordableGo(f *floor) {
	passed, count := f.passed[:len(f.listed)], 0
	for i := range f.listed {
		t := &f.listed[i]
		scale := 127 / t.limit
		short := func(price float32) uint64 {
			const bitsOf127 = 0x42FE0000
			return uint64(int32(math.Float32frombits(min(math.Float32bits(price*scale), bitsOf127))))
		}
		cols := short(t.x[0]) | short(t.x[1])<<8 | short(t.x[2])<<16 | short(t.x[3])<<24 |
			short(t.x[4])<<32 | short(t.x[5])<<40 | short(t.x[6])<<48 | short(t.x[7])<<56
		dear := func(row int) uint64 { return (cols + short(t.y[row])*everyByte) & (0x80 * everyByte) >> (7 - row) }
		t.corners &^= dear(0) | dear(1) | dear(2) | dear(3) | dear(4) | dear(5) | dear(6) | dear(7)
		if passed[count] = int32(i); t.corners != 0 {
			count++
		}
	}
	f.passed = passed[:count]
}

// scoreTilesGo gives some listed tiles their best score, and the corners that hold it.
func scoreTilesGo(c *Chooser, passed []int32) {
	for _, i := range passed {
		t := &c.floor.listed[i]
		q := c.lanes[t.lane].q
		t.score, t.corners = scoreTile(t, (*[choice.TileArea]choice.Short)(q.Table.Values[int(t.tile)*choice.TileArea:]), q.Exponent)
	}
}

func scoreTile(t *listing, trail *[choice.TileArea]choice.Short, e choice.Exponent) (best float32, corners uint64) {
	var top uint32
	for free := t.corners; free != 0; free &= free - 1 {
		bit := bits.TrailingZeros64(free) & 63
		score := math.Float32bits(trail[valueOfBit[bit]&63].Float() / raise(t.x[bit>>3]+t.y[bit&7], e))
		if score > top {
			corners = 0
		}
		if with := corners | free&-free; score >= top {
			corners = with
		}
		top = max(top, score)
	}
	return math.Float32frombits(top), transposed(corners)
}

var valueOfBit = func() (table [choice.TileArea]uint8) {
	for bit := range table {
		table[bit] = uint8(choice.InTile(bit>>3, bit&7))
	}
	return table
}()
