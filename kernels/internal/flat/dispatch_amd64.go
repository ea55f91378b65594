//go:build !purego

package flat

import (
	"unsafe"

	"github.com/klauspost/cpuid/v2"

	"github.com/antfloor/antfloor/internal/choice"
)

// Highest is the highest level that this CPU runs.
func Highest() Level {
	switch {
	case !cpuid.CPU.Supports(cpuid.AVX2, cpuid.BMI1, cpuid.BMI2):
		return Go
	case cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512DQ, cpuid.AVX512BW, cpuid.AVX512VL):
		return AVX512
	}
	return AVX2
}

// The assembly reads pulls as three floats and boxes as five integers. These fail to compile if that changes.
var (
	_ = [1]struct{}{}[unsafe.Sizeof(choice.Pull{})-12]
	_ = [1]struct{}{}[unsafe.Sizeof(choice.Box{})-40]
)

func pullData(q *choice.Placement) *float32 {
	return (*float32)(unsafe.Pointer(unsafe.SliceData(q.Pulls)))
}

func (l Level) scoreMachines(scores, trail, attraction []float32, e choice.Exponent) float32 {
	switch n := len(attraction); l {
	case AVX512:
		return scoreMachinesAVX512(&scores[:n][0], &trail[:n][0], &attraction[0], n, e.Power)
	case AVX2:
		return scoreMachinesAVX2(&scores[:n][0], &trail[:n][0], &attraction[0], n, e.Power)
	default:
		return scoreMachinesGo(scores, trail, attraction, e)
	}
}

// atLeast may read on to the end of the last word, where values must be 0.
func (l Level) atLeast(words []uint64, values []float32, least float32) {
	switch l {
	case AVX512:
		atLeastAVX512(&words[0], len(words), &values[0], least)
	case AVX2:
		atLeastAVX2(&words[0], len(words), &values[0], least)
	default:
		atLeastGo(words, values, least)
	}
}

func (l Level) markBoxes(free []uint64, stride int, s *choice.Shape, boxes []choice.Box) {
	if l == Go {
		markBoxesGo(free, stride, s, boxes)
		return
	}
	markBoxesAVX2(&free[0], stride, (*int64)(&boxes[0].X0), len(boxes), int64(s.Width), int64(s.Height), int64(s.Clearance), s.Cols, s.Rows)
}

func (l Level) boundTiles(bounds []float32, free []uint64, scratch []float32, g *choice.Grid, q *choice.Placement, index int) float32 {
	switch s, top := q.Shapes[index], &q.Tables[index].Top[0]; l {
	case AVX512:
		return boundTilesAVX512(&bounds[0], top, &free[0], &scratch[0], g.Stride, g.TileRows,
			pullData(q), len(q.Pulls), q.Exponent.Power, s.HalfWidth, s.HalfHeight, q.Base)
	case AVX2:
		return boundTilesAVX2(&bounds[0], top, &free[0], &scratch[0], g.Stride, g.TileRows,
			pullData(q), len(q.Pulls), q.Exponent.Power, s.HalfWidth, s.HalfHeight, q.Base)
	default:
		return boundTilesGo(bounds, free, scratch, g, q, index)
	}
}

func (l Level) scoreTile(trail *[choice.TileArea]float32, free uint64, q *choice.Placement, at choice.Position, limit float32) (float32, uint64) {
	switch s := q.Shapes[at.Shape]; l {
	case AVX512:
		return scoreTileAVX512(trail, free, pullData(q), len(q.Pulls), q.Exponent.Power, at.X, at.Y, s.HalfWidth, s.HalfHeight, q.Base, limit)
	case AVX2:
		return scoreTileAVX2(trail, free, pullData(q), len(q.Pulls), q.Exponent.Power, at.X, at.Y, s.HalfWidth, s.HalfHeight, q.Base, limit)
	default:
		return scoreTileGo(trail, free, q, at, limit)
	}
}

func (l Level) fadeRow(cells []float32, marks, above, sums []int32, rates choice.Rates, quantum float32) {
	if l == Go {
		fadeRowGo(cells, marks, above, sums, rates, quantum)
		return
	}
	fadeRowAVX2(&cells[0], &marks[0], &above[0], &sums[0], len(cells), rates.Keep, rates.Unit, quantum, choice.MinTrail)
}

func (l Level) sumTiles(values, top []float32, sums []int32, stride, width, height int) {
	if l == Go {
		sumTilesGo(values, top, sums, stride, width, height)
		return
	}
	sumTilesAVX2(&values[0], &top[0], len(top), &sums[0], stride, width, height)
}
