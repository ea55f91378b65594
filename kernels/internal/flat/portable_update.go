package flat

import (
	"github.com/antfloor/antfloor/internal/choice"
)

// fadeGo updates a trail's cells, and turns the marks in u.sums into their summed-area table.
func fadeGo(u *Updater, trail *choice.Trail, rates choice.Rates, quantum float32) {
	stride := u.grid.TrailStride()
	down := u.down[:stride]
	for y := range u.grid.Rows {
		cells, above, sums := trail.Cells[y*stride:][:stride], u.row(y)[:stride], u.row(y + 1)[:stride]
		var deposited, sum int32
		for x, cell := range cells {
			down[x] += sums[x]
			deposited += down[x]
			cell = rates.Next(cell, deposited)
			sum += choice.Quantize(cell, quantum)
			cells[x], sums[x] = cell, above[x]+sum
		}
	}
}

// sumTilesGo fills every other tile of a row with the trail under a width × height footprint, and top with its most.
func sumTilesGo(values []choice.Short, top []float32, tiles int, sums []int32, stride, width, height int) {
	type run = *[choice.TileSide]int32
	for tile := range tiles {
		var most int32
		for row := range choice.TileSide {
			upper, lower := sums[row*stride+tile*choice.TileSide:], sums[(row+height)*stride+tile*choice.TileSide:]
			a, b, c, d := run(upper), run(upper[width:]), run(lower), run(lower[width:])
			out := (*[2*choice.TileSide - 1]choice.Short)(values[2*tile*choice.TileArea+choice.InTile(0, row):])
			put := func(i int) int32 {
				sum := a[i] + d[i] - b[i] - c[i]
				out[2*i] = choice.Shorten(float32(sum))
				return sum
			}
			most = max(most, put(0), put(1), put(2), put(3), put(4), put(5), put(6), put(7))
		}
		top[2*tile] = float32(most)
	}
}
