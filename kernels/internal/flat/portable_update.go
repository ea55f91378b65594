package flat

import (
	"github.com/antfloor/antfloor/internal/choice"
)

// fadeRowGo updates one row of a trail from the running sum of marks, and extends the summed-area table by it.
func fadeRowGo(cells []float32, marks, above, sums []int32, rates choice.Rates, quantum float32) {
	marks, above, sums = marks[:len(cells)], above[:len(cells)], sums[:len(cells)]
	var deposited, sum int32
	for x, cell := range cells {
		deposited += marks[x]
		cell = rates.Next(cell, deposited)
		sum += choice.Quantize(cell, quantum)
		cells[x], sums[x] = cell, above[x]+sum
	}
}

// sumTilesGo fills one row of tiles with the trail under a width × height footprint, and top with each tile's most.
func sumTilesGo(values, top []float32, sums []int32, stride, width, height int) {
	type run = *[choice.TileSide]int32
	for tile := range top {
		var most int32
		for row := range choice.TileSide {
			upper, lower := sums[row*stride+tile*choice.TileSide:], sums[(row+height)*stride+tile*choice.TileSide:]
			a, b, c, d := run(upper), run(upper[width:]), run(lower), run(lower[width:])
			out := (*[choice.TileSide]float32)(values[tile*choice.TileArea+row*choice.TileSide:])
			for i := 0; i < choice.TileSide; i += 2 {
				even, odd := a[i]+d[i]-b[i]-c[i], a[i+1]+d[i+1]-b[i+1]-c[i+1]
				out[i], out[i+1], most = float32(even), float32(odd), max(most, even, odd)
			}
		}
		top[tile] = float32(most)
	}
}
