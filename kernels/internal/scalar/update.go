package scalar

import "github.com/antfloor/antfloor/internal/choice"

// Updater implements choice.Updater cell by cell.
type Updater struct {
	grid      choice.Grid
	deposited []int32
}

// NewUpdater makes room for a grid.
func NewUpdater(grid choice.Grid) *Updater {
	return &Updater{grid, make([]int32, grid.Rows*grid.TrailStride())}
}

// Update implements choice.Updater.
func (u *Updater) Update(trail *choice.Trail, deposits []choice.Deposit, rates choice.Rates) {
	clear(u.deposited)
	for _, d := range deposits {
		u.cover(&trail.Kind.Shapes[d.Shape], int(d.X), int(d.Y), func(cell int) { u.deposited[cell] += d.Amount })
	}
	for cell, value := range trail.Cells {
		trail.Cells[cell] = rates.Next(value, u.deposited[cell])
	}
	quantum, table := trail.Quantum(), trail.Table
	clear(table.Top)
	for i := range trail.Kind.Shapes {
		shape := &trail.Kind.Shapes[i]
		for y := range shape.Rows {
			for x := range shape.Cols {
				var sum int32
				u.cover(shape, x, y, func(cell int) { sum += choice.Quantize(trail.Cells[cell], quantum) })
				at, value := choice.Position{X: int32(x), Y: int32(y), Shape: int32(i)}, choice.Shorten(float32(sum))
				table.Values[u.grid.Index(at)] = value
				table.Top[u.grid.Tile(at)] = max(table.Top[u.grid.Tile(at)], value.Float())
			}
		}
	}
}

func (u *Updater) cover(shape *choice.Shape, x, y int, visit func(cell int)) {
	width, height := shape.Cells()
	stride := u.grid.TrailStride()
	for row := y; row < y+height; row++ {
		for col := x; col < x+width; col++ {
			visit(row*stride + col)
		}
	}
}
