package flat

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
)

// reach is the distance from a centre to the nearest of the centres in a tile's row or column.
func reach(first, last, centre float32) float32 {
	return math.Float32frombits(uint32(max(int32(math.Float32bits(first-centre)), int32(math.Float32bits(centre-last)), 0)))
}

// boundTilesGo sets each tile's bound to its top trail over its least price, or to 0 if no corner is free. Rounding
// is monotonic, so the bound holds exactly. It also sets the first tile. With AVX-512, bounds are up to a thousandth higher.
func boundTilesGo(l *lane) {
	g, q := &l.floor.grid, l.q
	rows := 2 * choice.RoundUp(g.TileRows, 4)
	rowPrices, colPrices := l.floor.scratch[:rows], l.floor.scratch[rows:][:2*g.TileCols]
	for i := range q.Kind.Shapes {
		shape := &q.Kind.Shapes[i]
		leastPrices(colPrices[i:], q.Pulls, 0, shape.HalfWidth, q.Base)
		leastPrices(rowPrices[i:], q.Pulls, 1, shape.HalfHeight, 0)
	}
	var highest uint32
	peakRow := 0
	for row := range g.TileRows {
		start := 2 * row * g.TileCols
		bounds := l.bounds[start:][:2*g.TileCols]
		peak := boundRow(bounds, q.Table.Top[start:], l.free[start:], colPrices, rowPrices[2*row:], q.Exponent)
		if l.peaks[row] = peak; peak > highest {
			highest, peakRow = peak, start
		}
	}
	if l.first = -1; highest > 0 {
		l.first = int32(peakRow + slices.Index(l.bounds[peakRow:], math.Float32frombits(highest)))
	}
}

// leastPrices sets every other entry to the least price in a column (axis 0) or row of tiles, four at a time.
func leastPrices(prices []float32, pulls []choice.Pull, axis int, half, base float32) {
	for i := 0; 2*i < len(prices); i += 4 {
		at := func(cell int) float32 { return float32(i*choice.TileSide+cell) + half }
		f0, l0, f1, l1, f2, l2, f3, l3 := at(0), at(7), at(8), at(15), at(16), at(23), at(24), at(31)
		p := (*[7]float32)(prices[2*i:])
		p[0], p[2], p[4], p[6] = base, base, base, base
		for k := range pulls {
			to, weight := pulls[k].X, pulls[k].Weight
			if axis != 0 {
				to = pulls[k].Y
			}
			p[0] += float32(weight * reach(f0, l0, to))
			p[2] += float32(weight * reach(f1, l1, to))
			p[4] += float32(weight * reach(f2, l2, to))
			p[6] += float32(weight * reach(f3, l3, to))
		}
	}
}

func boundRow(bounds, top []float32, free []uint64, colPrices, rowPrices []float32, e choice.Exponent) (highest uint32) {
	rowPrice, turnedPrice := rowPrices[0], rowPrices[1]
	for i := 0; i < len(bounds); i += vectorTiles {
		end := i + vectorTiles
		b := (*[vectorTiles]float32)(bounds[i:end:end])
		t := (*[vectorTiles]float32)(top[i:end:end])
		f := (*[vectorTiles]uint64)(free[i:end:end])
		p := (*[vectorTiles]float32)(colPrices[i:end:end])
		keep := func(tile int, raised float32, free uint64) {
			bound := math.Float32bits(t[tile]/raised) & uint32(int64(free|-free)>>63)
			b[tile], highest = math.Float32frombits(bound), max(highest, bound)
		}
		if e.Power != 3 {
			for col := range vectorTiles / 2 {
				keep(2*col, e.Raise(p[2*col]+rowPrice), f[col])
				keep(2*col+1, e.Raise(p[2*col+1]+turnedPrice), f[col+4])
			}
			continue
		}
		cube := func(price float32) float32 { return price * price * price }
		keep(0, cube(p[0]+rowPrice), f[0])
		keep(1, cube(p[1]+turnedPrice), f[4])
		keep(2, cube(p[2]+rowPrice), f[1])
		keep(3, cube(p[3]+turnedPrice), f[5])
		keep(4, cube(p[4]+rowPrice), f[2])
		keep(5, cube(p[5]+turnedPrice), f[6])
		keep(6, cube(p[6]+rowPrice), f[3])
		keep(7, cube(p[7]+turnedPrice), f[7])
	}
	return highest
}
