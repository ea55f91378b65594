package flat

import (
	"image"

	"github.com/antfloor/antfloor/internal/choice"
)

// One step of marking covers markSide × markSide corners.
const markSide = 32

// shadows has a bit for each corner at which a core collides with a box. It is kept through a walk, so each box is
// marked once for all the shapes of that core.
type shadows struct {
	// bits has a byte for each column of a row of tiles, from its first row up.
	bits []byte
	// They are those of this core, for the first marked boxes of this walk.
	core   *choice.Core
	walk   uint64
	marked int
	// No bit outside extent is set. Only the Go routines keep it.
	extent image.Rectangle
}

// shadowBytes leaves a margin for the steps that start at the far walls, where they change nothing.
func shadowBytes(g *choice.Grid) int {
	return choice.RoundUp((g.TileRows+markSide/choice.TileSide+1)*g.TileCols*choice.TileSide, 64)
}

func (l *lane) castShadows(level Level) {
	q := l.q
	for i := range q.Kind.Shapes {
		shape := &q.Kind.Shapes[i]
		s := &l.shadows[shape.Slot]
		if l.of[i&1], l.of[1] = s, s; s.core != shape.Core || s.walk != q.Walk || s.marked > len(q.Boxes) {
			s.core, s.walk, s.marked, s.extent = shape.Core, q.Walk, 0, image.Rectangle{}
			clear(s.bits)
		}
		if s.marked < len(q.Boxes) {
			level.markBoxes(s, &l.floor.grid, q.Boxes[s.marked:])
			s.marked = len(q.Boxes)
		}
	}
}

func (l *lane) findFree(level Level) {
	if level.findFree(l); l.q.Stay.Shape >= 0 {
		word, bit := l.floor.grid.Bit(l.q.Stay)
		l.free[word] &^= bit
	}
}
