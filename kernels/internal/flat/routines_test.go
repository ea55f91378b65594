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
func filled[T float32 | int32 | uint64 | byte | choice.Short](n int, value func() T) (whole, inner []T) {
	whole = make([]T, n+2*guard)
	for i := range whole {
		whole[i] = value()
	}
	return whole, whole[guard : guard+n]
}

// atEachLevel runs a routine on the same random input at each level, and compares all that it returns.
func atEachLevel[T float32 | int32 | uint64 | byte](t *testing.T, routine func(level Level, size int, random *portable.Stream) []T) {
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

func TestScoreAndDrawMachines(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) (results []float32) {
		n := choice.RoundUp(size+2, choice.OrderPadding)
		_, trail := filled(n, floats(random, 9))
		q := &choice.Order{
			Links: make([][]choice.Link, size+2), Dense: make([]float32, n*n), Trail: trail,
			Exponent: choice.Exponent{Power: 1 + size%choice.MaxPower, Root: 1},
		}
		for from := range q.Links {
			q.Dense[from*n+from] = float32(math.Inf(-1))
			for to := range q.Links {
				if to != from && random.Below(3) == 0 {
					q.Dense[from*n+to] = floats(random, 99)()
					q.Links[from] = append(q.Links[from], choice.Link{To: int32(to), Weight: q.Dense[from*n+to]})
				}
			}
		}
		o := newOrder(level, choice.Size{Machines: len(q.Links), Lanes: 1})
		for q.Placed = []int32{0}; len(q.Placed) < min(len(q.Links), 6); {
			o.ScoreOrder([]choice.Order{*q})
			q.Placed = append(q.Placed, int32(o.DrawMachine(0, random.Fork(len(q.Placed)))))
			results = append(append(results, o.rankings[0].scores[:choice.RoundUp(n, wordBits)]...),
				o.rankings[0].best, float32(q.Placed[len(q.Placed)-1]))
		}
		return results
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
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []byte {
		g := choice.NewGrid(size, 1+random.Below(100))
		length := func(cells int) choice.Fine { return choice.Fine(random.Below(2*cells)) * choice.OneCell / 2 }
		whole, bits := filled(shadowBytes(&g), func() byte { return byte(1 << random.Below(8)) })
		s := &shadows{bits: bits, core: &choice.Core{Width: length(40) + 1, Height: length(40) + 1, Clearance: length(2)}}
		var boxes []choice.Box
		for range 3 {
			x, y := length(g.Cols+20), length(g.Rows+20)
			boxes = append(boxes, choice.Box{X0: x, Y0: y, X1: x + length(30) + 1, Y1: y + length(30) + 1, Clearance: length(2)})
		}
		level.markBoxes(s, &g, boxes)
		return whole
	})
}

// laneFor has a lane with a random question.
func laneFor(level Level, size int, random *portable.Stream) *lane {
	g := choice.NewGrid(10+2*size, 4+random.Below(100))
	q := randomQuestion(&g, random, choice.Exponent{Power: 1 + size%choice.MaxPower}, 4)
	l := &NewChooser(level, choice.Size{Grid: g, Machines: 1, Lanes: 1, Slots: 2}).lanes[0]
	l.q = &q
	return l
}

func TestFindFree(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) (whole []uint64) {
		l := laneFor(level, size, random)
		l.castShadows(level)
		for i := range l.q.Kind.Shapes {
			shape := &l.q.Kind.Shapes[i]
			shape.Spread = [2]int{random.Below(l.floor.grid.Cols - shape.Cols + 1), random.Below(choice.MostTaller + 1)}
		}
		whole, l.free = filled(l.floor.grid.Tiles(), random.Uint64)
		level.findFree(l)
		return whole
	})
}

func TestBoundTiles(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) (whole []float32) {
		l := laneFor(level, size, random)
		tiles := l.floor.grid.Tiles()
		whole, l.bounds = filled(len(l.bounds), floats(random, 9))
		clear(l.bounds[tiles:])
		for i := 0; i < tiles && size%10 > 0; i++ {
			if tile := random.Below(tiles); l.q.Table.Top[tile] > 0 {
				l.free[l.floor.tiles[tile].word] = 1 << random.Below(64)
			}
		}
		level.boundTiles(l)
		if highest := slices.Max(l.bounds); highest == 0 != (l.first < 0) || highest > 0 && l.bounds[l.first] < 0.999*highest {
			t.Errorf("%s, size %d: tile %d is first, and the highest bound is %g", level, size, l.first, highest)
		}
		if level == AVX512 {
			rough := slices.Clone(l.bounds)
			boundTilesGo(l)
			for tile, exact := range l.bounds {
				if rough[tile] < exact || rough[tile] > 1.001*exact {
					t.Fatalf("size %d: tile %d has a bound of %g, want %g or a little more", size, tile, rough[tile], exact)
				}
			}
		}
		return whole
	})
}

func TestFade(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) (allSums []int32) {
		g := choice.NewGrid(size, 1+size%4)
		u, trail := NewUpdater(level, g), &choice.Trail{Table: choice.Table{Values: make([]choice.Short, 1)}}
		var allCells []float32
		allCells, trail.Cells = filled(g.Rows*g.TrailStride(), floats(random, 3))
		allSums, u.sums = filled(len(u.sums), func() int32 { return int32(random.Below(99)) - 45 })
		level.fade(u, trail, choice.Rates{Keep: 0.9, Unit: 0x1p-10}, 0x1p28)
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
		allValues, values := filled(2*tiles*choice.TileArea, func() choice.Short { return choice.Short(random.Uint64()) })
		allTop, top := filled(2*tiles, floats(random, 9))
		_, sums := filled(stride*(height+choice.TileSide), func() int32 { return int32(random.Uint64()) })
		level.sumTiles(values, top, tiles, sums, stride, width, height)
		for _, value := range allValues {
			allTop = append(allTop, value.Float())
		}
		return allTop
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

func TestHandlingAndRelocation(t *testing.T) {
	atEachLevel(t, func(level Level, size int, random *portable.Stream) []float32 {
		n, want := choice.RoundUp(size, moves.PairLanes), 0.0
		_, x := filled(n, floats(random, 99))
		_, y := filled(n, floats(random, 99))
		flows := make([]float32, moves.PairsLength(n))
		for later := range size {
			for earlier := range later {
				flow := floats(random, 9)()
				flows[moves.PairAt(n, earlier, later)] = flow
				want += float64(flow * (choice.Abs(x[earlier]-x[later]) + choice.Abs(y[earlier]-y[later])))
			}
		}
		got := level.Moves().Handling(x, y, flows)
		if math.Abs(float64(got)-want) > 1e-5*want {
			t.Errorf("%s, size %d: %g, want %g", level, size, got, want)
		}
		return []float32{got, level.Moves().Relocation(x, y, flows[:n], y, random.Below(size), random.Below(size))}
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
