package flat

import (
	"github.com/antfloor/antfloor/internal/choice"
)

// everyRow repeats one row's bits down a tile, and wholeRows turns one bit for each row into those rows' corners.
const everyRow = 0x0101010101010101

var wholeRows = func() (table [256]uint64) {
	for rows := range table {
		for row := range choice.TileSide {
			table[rows] |= uint64(rows>>row&1) * 0xFF << (row * choice.TileSide)
		}
	}
	return table
}()

// markBoxesGo clears the corners at which the shape collides with a box, 4 × 4 tiles in a step. Most boxes take
// one step, so the loops are predictable.
func markBoxesGo(free []uint64, stride int, shape *choice.Shape, boxes []choice.Box) {
	const step = markSpan * choice.TileSide
	span := func(from, to int) uint64 {
		return (1<<(uint(min(to, step))&63) - 1) &^ (1<<(uint(max(from, 0))&63) - 1)
	}
	for i := range boxes {
		x0, y0, x1, y1 := shape.Shadow(&boxes[i])
		if x, y := x0&^7, y0&^7; uint(x1-x0-1) < uint(step-x0&7) && uint(y1-y0-1) < uint(step-y0&7) {
			markStep(free[y>>3*stride+x>>3:], stride, 1<<(uint(x1-x)&63)-1<<(x0&7), 1<<(uint(y1-y)&63)-1<<(y0&7))
			continue
		}
		for y := y0 &^ 7; y < y1 && y0 < y1; y += step {
			rows := span(y0-y, y1-y)
			for x := x0 &^ 7; x < x1; x += step {
				markStep(free[y>>3*stride+x>>3:], stride, span(x0-x, x1-x), rows)
			}
		}
	}
}

func markStep(free []uint64, stride int, cols, rows uint64) {
	a, b, c, d := cols&0xFF*everyRow, cols>>8&0xFF*everyRow, cols>>16&0xFF*everyRow, cols>>24*everyRow
	band := func(start int, rows uint8) {
		tiles, keep := (*[markSpan]uint64)(free[start:start+markSpan]), wholeRows[rows]
		tiles[0] &^= a & keep
		tiles[1] &^= b & keep
		tiles[2] &^= c & keep
		tiles[3] &^= d & keep
	}
	band(0, uint8(rows))
	band(stride, uint8(rows>>8))
	band(2*stride, uint8(rows>>16))
	band(3*stride, uint8(rows>>24))
}
