//go:build !purego

package flat

import (
	"unsafe"

	"github.com/antfloor/antfloor/internal/moves"
)

// The assembly reads a block as 7 arrays and a body as 6 floats. These fail to compile if that changes.
var (
	_ = [1]struct{}{}[unsafe.Sizeof(moves.Block{})-7*64]
	_ = [1]struct{}{}[unsafe.Sizeof(moves.Body{})-6*4]
)

// Moves returns annealing's kernels at this level.
func (l Level) Moves() moves.Kernels {
	return [...]moves.Kernels{Go: moves.Plain{}, AVX2: &movesAVX2{}, AVX512: &movesAVX512{}}[l]
}

type (
	movesAVX2   struct{}
	movesAVX512 struct{}
)

func (*movesAVX2) Energy(blocks []moves.Block, flows []float32, probe *moves.Body) float32 {
	return energyAVX2(&blocks[0].X[0], len(blocks), &flows[:len(blocks)*moves.Lanes][0], &probe.X)
}

func (*movesAVX512) Energy(blocks []moves.Block, flows []float32, probe *moves.Body) float32 {
	return energyAVX512(&blocks[0].X[0], len(blocks), &flows[:len(blocks)*moves.Lanes][0], &probe.X)
}

func (*movesAVX2) Shift(table, gains, losses, factors []int32) {
	shiftAVX2(&table[:len(gains)*len(factors)][0], &gains[0], &losses[:len(gains)][0], len(gains), &factors[0], len(factors))
}

func (*movesAVX512) Shift(table, gains, losses, factors []int32) {
	shiftAVX512(&table[:len(gains)*len(factors)][0], &gains[0], &losses[:len(gains)][0], len(gains), &factors[0], len(factors))
}
