package flat

import (
	"math"
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
)

const guard = 19

// filled has random values, and guard more on each side, where a stray write shows.
func filled[T float32 | int32 | uint64](n int, value func() T) (whole, inner []T) {
	whole = make([]T, n+2*guard)
	for i := range whole {
		whole[i] = value()
	}
	return whole, whole[guard : guard+n]
}

// atEachLevel runs a routine on the same random input at each level, and compares all that it returns.
func atEachLevel[T float32 | int32 | uint64](t *testing.T, routine func(level Level, size int, random *portable.Stream) []T) {
	t.Helper()
	for size := 1; size <= 150; size++ {
		want := routine(Go, size, new(portable.Stream(size)))
		for level := range Highest() + 1 {
			if got := routine(level, size, new(portable.Stream(size))); !slices.Equal(got, want) {
				t.Fatalf("%s differs from go at size %d", level, size)
			}
		}
	}
}

func floats(random *portable.Stream, most int) func() float32 {
	return func() float32 { return float32(1+random.Below(most)) / 3 }
}

func question(g *choice.Grid, random *portable.Stream) *choice.Placement {
	q := &choice.Placement{Base: 0.1, Exponent: choice.Exponent{Power: 1 + random.Below(choice.MaxPower)}}
	q.Shapes = []*choice.Shape{{HalfWidth: 1.7, HalfHeight: 2.5}}
	for range random.Below(5) {
		q.Pulls = append(q.Pulls, choice.Pull{X: floats(random, 3*g.Cols)(), Y: floats(random, 3*g.Rows)(), Weight: floats(random, 9)()})
	}
	return q
}

func TestScoreMachines(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []float32 {
		n := choice.RoundUp(size, choice.OrderPadding)
		whole, scores := filled(n, floats(random, 9))
		_, trail := filled(n, floats(random, 9))
		_, attraction := filled(n, func() float32 { return floats(random, 99)() - 9.1 })
		return append(whole, level.scoreMachines(scores, trail, attraction, choice.Exponent{Power: 1 + size%choice.MaxPower}))
	})
}

func TestAtLeast(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []uint64 {
		whole, words := filled(size, random.Uint64)
		_, values := filled(size*wordBits, floats(random, 6))
		level.atLeast(words, values, 1)
		return whole
	})
}

func TestMarkBoxes(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []uint64 {
		g := choice.NewGrid(size, 1+random.Below(100))
		length := func(cells int) choice.Fine { return choice.Fine(random.Below(2*cells)) * choice.OneCell / 2 }
		shape := &choice.Shape{Width: length(40) + 1, Height: length(40) + 1, Clearance: length(2), Cols: g.Cols, Rows: g.Rows}
		whole, free := filled(len(newFreeMap(g).corners), random.Uint64)
		var boxes []choice.Box
		for range 3 {
			x, y := length(g.Cols+20), length(g.Rows+20)
			boxes = append(boxes, choice.Box{X0: x, Y0: y, X1: x + length(30) + 1, Y1: y + length(30) + 1, Clearance: length(2)})
		}
		level.markBoxes(free, g.Stride, shape, boxes)
		return whole
	})
}

func TestBoundTiles(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []float32 {
		g := choice.NewGrid(2*size, 1+random.Below(200))
		q, free := question(&g, random), newFreeMap(g).corners
		_, top := filled(g.Slots(), floats(random, 99))
		q.Tables = []choice.Table{{Top: top}}
		whole, bounds := filled(g.Slots(), floats(random, 9))
		clear(bounds)
		for range g.Slots() {
			free[g.Slot(random.Below(g.Cols), random.Below(g.Rows))] = 1 << random.Below(64)
		}
		return append(whole, level.boundTiles(bounds, free, NewChooser(level, g, 1).scratch[0], &g, q, 0))
	})
}

func TestScoreTile(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []uint64 {
		g := choice.NewGrid(size, size)
		_, trail := filled(choice.TileArea, floats(random, 2))
		score := func(free uint64, q *choice.Placement, limit float32) (float32, uint64) {
			return level.scoreTile((*[choice.TileArea]float32)(trail), free, q, choice.Position{X: 8, Y: 24}, limit)
		}
		free, q := random.Uint64()|1, question(&g, random)
		best, corners := score(free, q, float32(math.Inf(1)))
		// A limit that the best corner meets must not hide it, and one that none meets leaves nothing.
		limited, limitedCorners := score(free, q, slices.Max(trail)/best*1.0001)
		if none, _ := score(free, q, 0); limited != best || limitedCorners != corners || none != 0 && q.Exponent.Power == 3 {
			t.Errorf("%s, size %d: %g with a limit, and %g without", level, size, limited, best)
		}
		return []uint64{uint64(math.Float32bits(best)), corners}
	})
}

func TestFadeRow(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []int32 {
		n, small := choice.RoundUp(size, choice.TileSide), func() int32 { return int32(random.Below(99)) - 45 }
		allCells, cells := filled(n, floats(random, 3))
		_, marks := filled(n, small)
		_, above := filled(n, small)
		allSums, sums := filled(n, small)
		level.fadeRow(cells, marks, above, sums, choice.Rates{Keep: 0.9, Unit: 0x1p-10}, 0x1p28)
		for _, cell := range allCells {
			allSums = append(allSums, int32(math.Float32bits(cell)))
		}
		return allSums
	})
}

func TestSumTiles(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []float32 {
		tiles, width, height := 1+size%9, 1+random.Below(20), 1+random.Below(20)
		stride := tiles*choice.TileSide + width
		allValues, values := filled(tiles*choice.TileArea, floats(random, 9))
		allTop, top := filled(tiles, floats(random, 9))
		_, sums := filled(stride*(height+choice.TileSide), func() int32 { return int32(random.Uint64()) })
		level.sumTiles(values, top, sums, stride, width, height)
		return append(allValues, allTop...)
	})
}

func TestEnergy(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []float32 {
		blocks, value := make([]moves.Block, 1+size/10), floats(random, 20)
		for i := range blocks {
			for b, lane := &blocks[i], 0; lane < moves.Lanes; lane++ {
				b.X[lane], b.Y[lane], b.HalfWidth[lane], b.HalfHeight[lane] = 9*value(), 9*value(), value(), value()
				b.Clearance[lane], b.Weight[lane], b.IsMachine[lane] = value(), value(), float32(random.Below(2))
			}
			blocks[i].HalfWidth[random.Below(moves.Lanes)] = moves.Hidden
		}
		_, flows := filled(len(blocks)*moves.Lanes, value)
		probe := &moves.Body{X: 30.1, Y: 20.7, HalfWidth: value(), HalfHeight: value(), Clearance: value(), Weight: value()}
		return []float32{level.Moves().Energy(blocks, flows, probe)}
	})
}

func TestOverlap(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []float32 {
		tiles, probes, weight := make([]moves.Tile, 1+size/10), make([]moves.Box, 1+size%5), floats(random, 20)
		length := func() int32 { return int32(random.Below(moves.MostLength / 2)) }
		box := func() moves.Box {
			x, y := length(), length()
			return moves.Box{LowX: x, LowY: y, HighX: x + length(), HighY: y + length(), Clearance: length() / 8, Weight: weight()}
		}
		for i := range tiles {
			for tile, lane := &tiles[i], 0; lane < moves.TileLanes; lane++ {
				b := box()
				tile.LowX[lane], tile.LowY[lane], tile.HighX[lane], tile.HighY[lane] = b.LowX, b.LowY, b.HighX, b.HighY
				tile.Clearance[lane], tile.Weight[lane], tile.KeepsClear[lane] = b.Clearance, b.Weight, -int32(random.Below(2))
			}
			tiles[i].LowX[random.Below(moves.TileLanes)] = moves.Away
		}
		for i := range probes {
			probes[i] = box()
		}
		return []float32{level.Moves().Overlap(tiles, probes)}
	})
}

func TestShift(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []int32 {
		n, lines, value := choice.RoundUp(size, moves.Lanes), 1+size%7, func() int32 { return int32(random.Below(999)) - 500 }
		whole, table := filled(n*lines, value)
		_, gains := filled(n, value)
		_, losses := filled(n, value)
		_, factors := filled(lines, value)
		level.Moves().Shift(table, gains, losses, factors)
		return whole
	})
}
