//go:build !purego

package flat

import (
	"unsafe"

	"github.com/antfloor/antfloor/internal/moves"
)

// The assembly reads a block or a tile as 7 arrays, and a body or a box as 6 numbers. These fail to compile if that changes.
var (
	_ = [1]struct{}{}[unsafe.Sizeof(moves.Block{})-7*64]
	_ = [1]struct{}{}[unsafe.Sizeof(moves.Body{})-6*4]
	_ = [1]struct{}{}[unsafe.Sizeof(moves.Tile{})-7*32]
	_ = [1]struct{}{}[unsafe.Sizeof(moves.Box{})-6*4]
)

// Moves returns annealing's kernels at this level.
func (level Level) Moves() moves.Kernels {
	return [...]moves.Kernels{Go: moves.Plain{}, AVX2: &movesAVX2{}, AVX512: &movesAVX512{}}[level]
}

type (
	movesAVX2   struct{}
	movesAVX512 struct{ movesAVX2 }
)

func (*movesAVX2) Energy(blocks []moves.Block, flows []float32, probe *moves.Body) float32 {
	return energyAVX2(&blocks[0].X[0], len(blocks), &flows[:len(blocks)*moves.Lanes][0], &probe.X)
}

func (*movesAVX512) Energy(blocks []moves.Block, flows []float32, probe *moves.Body) float32 {
	return energyAVX512(&blocks[0].X[0], len(blocks), &flows[:len(blocks)*moves.Lanes][0], &probe.X)
}

func (*movesAVX2) Overlap(tiles []moves.Tile, probes []moves.Box) float32 {
	return overlapAVX2(&tiles[0].LowX[0], len(tiles), &probes[0].LowX, len(probes))
}

func (*movesAVX2) Handling(x, y, flows []float32) float32 {
	return handlingAVX2(&x[0], &y[:len(x)][0], &flows[:moves.PairsLength(len(x))][0], len(x))
}

func (*movesAVX2) Relocation(x, y, gains, losses []float32, from, to int) float32 {
	_, _ = x[from], x[to]
	return relocationAVX2(&x[0], &y[:len(x)][0], &gains[:len(x)][0], &losses[:len(x)][0], len(x), from, to)
}

func (*movesAVX2) Shift(table, gains, losses, factors []int32) {
	shiftAVX2(&table[:len(gains)*len(factors)][0], &gains[0], &losses[:len(gains)][0], len(gains), &factors[0], len(factors))
}

func (*movesAVX512) Shift(table, gains, losses, factors []int32) {
	shiftAVX512(&table[:len(gains)*len(factors)][0], &gains[0], &losses[:len(gains)][0], len(gains), &factors[0], len(factors))
}
