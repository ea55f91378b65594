package flat

import (
	"encoding/binary"
	"image"

	"github.com/antfloor/antfloor/internal/choice"
)

// everyByte repeats one byte through a word.
const everyByte = 0x0101010101010101

// markBoxesGo sets the corners at which the core collides with a box.
func markBoxesGo(s *shadows, g *choice.Grid, boxes []choice.Box) {
	core := choice.Shape{Width: s.core.Width, Height: s.core.Height, Clearance: s.core.Clearance, Cols: g.Cols, Rows: g.Rows}
	for i := range boxes {
		x0, y0, x1, y1 := core.Shadow(&boxes[i])
		if x0 >= x1 || y0 >= y1 {
			continue
		}
		s.extent = s.extent.Union(image.Rectangle{image.Pt(x0, y0), image.Pt(x1, y1)})
		for x := x0 &^ 7; x < x1; x += choice.TileSide {
			cols := ^uint64(0) << (8 * max(x0-x, 0) & 63) & (^uint64(0) >> (8 * max(x+8-x1, 0) & 63))
			for y := y0 &^ 7; y < y1; y += choice.TileSide {
				rows := uint64(0xFF) << (max(y0-y, 0) & 7) & (0xFF >> (max(y+8-y1, 0) & 7))
				tile := s.bits[y*g.TileCols+x:]
				binary.LittleEndian.PutUint64(tile, binary.LittleEndian.Uint64(tile)|rows*everyByte&cols)
			}
		}
	}
}

// findFreeGo leaves the open positions that no shadow covers. A shape's shadows are four copies of its core's,
// as far apart as it spreads.
func findFreeGo(l *lane) {
	g, kind := &l.floor.grid, l.q.Kind
	words := 2 * g.TileCols
	for row, start := range kind.OpenRows {
		copy(l.free[row*words:][:words], kind.Open[start:])
	}
	for i := range kind.Shapes {
		s, spread := l.of[i], kind.Shapes[i].Spread
		top, bottom := max(s.extent.Min.Y-spread[1], 0)>>3, (s.extent.Max.Y+7)>>3
		for col := max(s.extent.Min.X-spread[0], 0) >> 3; col<<3 < s.extent.Max.X; col++ {
			near := s.bits[(top*g.TileCols+col)*choice.TileSide:]
			coverColumn(l.free[top*words+2*(col&^3)+4*i+col&3:min(bottom*words, len(l.free))], near, spread[0], uint(spread[1]), words)
		}
	}
}

// coverColumn goes down a column of tiles, whose rows have so many words of positions.
func coverColumn(free []uint64, near []byte, across int, down uint, words int) {
	widened := func(at int) uint64 {
		return binary.LittleEndian.Uint64(near[at:at+8:at+8]) | binary.LittleEndian.Uint64(near[at+across:at+across+8:at+across+8])
	}
	stays, rises, upper := uint64(0xFF>>(down&15))*everyByte, uint64(1)<<((8-down)&15), widened(0)
	for word := 0; word < len(free); word += words {
		lower := widened(4 * (word + words))
		free[word] &^= upper | upper>>(down&15)&stays | lower*rises&^stays
		upper = lower
	}
}
