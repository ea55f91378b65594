package flat

import (
	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
)

// markSpan is the number of tiles, along each axis, that one step of the vector marking covers.
const markSpan = 4

// freeMap has a bit for each corner at which a shape fits. It is kept from one choice to the next,
// so a run of equal machines marks each box once.
type freeMap struct {
	corners []uint64
	shape   *choice.Shape
	walk    uint64
	marked  int
}

func newFreeMap(grid choice.Grid) freeMap {
	// The margin takes the steps that start in the last row of tiles, where they change nothing.
	return freeMap{corners: crew.Private[uint64](grid.Slots() + markSpan*grid.Stride)}
}

func (f *freeMap) catchUp(level Level, grid *choice.Grid, q *choice.Placement, index int) {
	shape := q.Shapes[index]
	if f.shape != shape || f.walk != q.Walk || f.marked > len(q.Boxes) {
		f.shape, f.walk, f.marked = shape, q.Walk, 0
		copy(f.corners, shape.Open)
	}
	if f.marked < len(q.Boxes) {
		level.markBoxes(f.corners, grid.Stride, shape, q.Boxes[f.marked:])
		f.marked = len(q.Boxes)
	}
	if x, y := int(q.Stay.X), int(q.Stay.Y); int(q.Stay.Shape) == index {
		f.corners[grid.Slot(x, y)] &^= 1 << choice.Bit(x, y)
		f.shape = nil
	}
}
