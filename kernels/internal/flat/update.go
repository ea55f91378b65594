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
	// sums first holds the marks, each a row late. The sweep turns it into the summed-area table, which wraps around:
	// its differences do not mind. A tile's width of zeros starts each row: the last is column 0, and the rest stay aligned.
	sums   []int32
	stride int
	// down sums each column's marks so far.
	down []int32
}

// NewUpdater makes room for a grid.
func NewUpdater(level Level, grid choice.Grid) *Updater {
	stride := grid.TrailStride() + choice.TileSide
	return &Updater{level, grid, crew.Private[int32]((grid.Rows + choice.TileSide) * stride), stride, crew.Private[int32](stride)}
}

func (u *Updater) row(y int) []int32 { return u.sums[y*u.stride+choice.TileSide:] }

// Update implements choice.Updater.
func (u *Updater) Update(trail *choice.Trail, deposits []choice.Deposit, rates choice.Rates) {
	clear(u.sums[:(u.grid.Rows+1)*u.stride])
	clear(u.down)
	u.mark(trail.Kind, deposits)
	u.level.fade(u, trail, rates, trail.Quantum())
	for y := u.grid.Rows + 1; y < u.grid.Rows+choice.TileSide; y++ {
		copy(u.row(y), u.row(u.grid.Rows)[:u.grid.TrailStride()])
	}
	for i := range trail.Kind.Shapes {
		shape := &trail.Kind.Shapes[i]
		width, height := shape.Cells()
		for y := 0; y < shape.Rows; y += choice.TileSide {
			tile := u.grid.Tile(choice.Position{Y: int32(y), Shape: int32(i)})
			u.level.sumTiles(trail.Table.Values[tile*choice.TileArea:],
				trail.Table.Top[tile:], choice.RoundUp(shape.Cols, choice.TileSide)/choice.TileSide,
				u.sums[y*u.stride+choice.TileSide-1:], u.stride, width, height)
		}
	}
}

func (u *Updater) mark(kind *choice.Kind, deposits []choice.Deposit) {
	var across, below [2]int
	for i := range kind.Shapes {
		width, height := kind.Shapes[i].Cells()
		across[i], below[i] = width, height*u.stride
	}
	marks, stride := u.row(1), u.stride
	for _, d := range deposits {
		first := int(d.Y)*stride + int(d.X)
		last := first + below[d.Shape&1]
		marks[first] += d.Amount
		marks[first+across[d.Shape&1]] -= d.Amount
		marks[last] -= d.Amount
		marks[last+across[d.Shape&1]] += d.Amount
	}
}
