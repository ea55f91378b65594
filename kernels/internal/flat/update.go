package flat

import (
	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
)

// Updater implements choice.Updater in one sweep down the floor. A deposit is four corner marks, and the
// trail under a footprint four entries of a summed-area table.
type Updater struct {
	level Level
	grid  choice.Grid
	// marks holds differences along the current row. edges holds the changes to it, linked by row.
	marks     []int32
	edges     []edge
	firstEdge []int32
	// sums is the summed-area table. It wraps around, which its differences do not mind.
	sums []int32
}

// edge is the top or the bottom of a deposit. Its link is an index from 1, and 0 ends a list.
type edge struct {
	x0, x1, amount, link int32
}

// NewUpdater makes room for a grid, and for a number of deposits on one trail.
func NewUpdater(level Level, grid choice.Grid, deposits int) *Updater {
	stride := grid.TrailStride()
	return &Updater{
		level: level, grid: grid, marks: crew.Private[int32](stride), edges: crew.Private[edge](2 * deposits),
		firstEdge: crew.Private[int32](grid.Rows + 1), sums: crew.Private[int32]((grid.Rows + choice.TileSide) * (stride + choice.TileSide)),
	}
}

// Update implements choice.Updater.
func (u *Updater) Update(trail *choice.Trail, deposits []choice.Deposit, rates choice.Rates) {
	u.sortEdges(trail, deposits)
	stride, quantum := u.grid.TrailStride(), trail.Quantum()
	// A tile's width of zeros starts each row of sums: the last is column 0, and the rest stay aligned.
	sumStride := stride + choice.TileSide
	sumRow := func(y int) []int32 { return u.sums[y*sumStride+choice.TileSide:][:stride] }
	clear(u.marks)
	for y := range u.grid.Rows {
		for link := u.firstEdge[y]; link != 0; link = u.edges[link-1].link {
			e := &u.edges[link-1]
			u.marks[e.x0] += e.amount
			u.marks[e.x1] -= e.amount
		}
		u.level.fadeRow(trail.Cells[y*stride:][:stride], u.marks, sumRow(y), sumRow(y+1), rates, quantum)
	}
	for y := u.grid.Rows + 1; y < u.grid.Rows+choice.TileSide; y++ {
		copy(sumRow(y), sumRow(u.grid.Rows))
	}
	for i, shape := range trail.Shapes {
		width, height := shape.Cells()
		table, tiles := trail.Tables[i], choice.RoundUp(shape.Cols, choice.TileSide)/choice.TileSide
		for y := 0; y < shape.Rows; y += choice.TileSide {
			u.level.sumTiles(table.Values[u.grid.Index(0, y):], table.Top[u.grid.Slot(0, y):][:tiles],
				u.sums[y*sumStride+choice.TileSide-1:], sumStride, width, height)
		}
	}
}

func (u *Updater) sortEdges(trail *choice.Trail, deposits []choice.Deposit) {
	clear(u.firstEdge)
	edges := u.edges[:0]
	for _, d := range deposits {
		width, height := trail.Shapes[d.Shape].Cells()
		x1, y1 := d.X+int32(width), d.Y+int32(height)
		edges = append(edges, edge{d.X, x1, d.Amount, u.firstEdge[d.Y]}, edge{d.X, x1, -d.Amount, u.firstEdge[y1]})
		u.firstEdge[d.Y], u.firstEdge[y1] = int32(len(edges)-1), int32(len(edges))
	}
}
