//go:build !purego

package flat

import (
	"math"
	"unsafe"

	"github.com/klauspost/cpuid/v2"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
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

// The assembly finds fields through go_asm.h, which has only this package's types.
//
//nolint:unused
type (
	question choice.Placement
	exponent choice.Exponent
	kind     choice.Kind
	shape    choice.Shape
	table    choice.Table
	grid     choice.Grid
	box      choice.Box
	core     choice.Core
	pull     choice.Pull
)

// It also takes these sizes for granted. They fail to compile if that changes.
var (
	_ = [1]struct{}{}[unsafe.Sizeof(tile{})-12]
	_ = [1]struct{}{}[unsafe.Sizeof(listing{})-96]
)

func (level Level) scoreMachines(r *ranking, q *choice.Order) float32 {
	if level == Go {
		return scoreMachinesGo(r, q)
	}
	n := len(r.scores)
	last := q.Dense[r.attraction.CatchUpButLast(q)*n:][:n]
	if level == AVX512 {
		return scoreMachinesAVX512(&r.scores[0], &q.Trail[:n][0], &r.attraction.Values[0], &last[0], n, q.Exponent.Power)
	}
	return scoreMachinesAVX2(&r.scores[0], &q.Trail[:n][0], &r.attraction.Values[0], &last[0], n, q.Exponent.Power)
}

func (level Level) drawMachine(o *order, r *ranking, random portable.Stream) int {
	if level == Go || r.exponent.Root != 1 || len(r.scores) > math.MaxInt32/choice.FullWeight {
		return drawMachineGo(o, r, random)
	}
	return drawMachineAVX2(&r.scores[0], &o.ends[0], len(r.scores), r.best, random.Uint64())
}

// atLeast may read on to the end of the last word, where values must be 0.
func (level Level) atLeast(words []uint64, values []float32, least float32) {
	switch level {
	case AVX512:
		atLeastAVX512(&words[0], len(words), &values[0], least)
	case AVX2:
		atLeastAVX2(&words[0], len(words), &values[0], least)
	default:
		atLeastGo(words, values, least)
	}
}

// address is for the assembly, whose generator cannot name the type.
func (l *lane) address() *byte { return (*byte)(unsafe.Pointer(l)) }

func (level Level) markBoxes(s *shadows, g *choice.Grid, boxes []choice.Box) {
	if level == Go {
		markBoxesGo(s, g, boxes)
		return
	}
	markBoxesAVX2(&s.bits[0], (*int64)(&s.core.Width), (*int64)(&boxes[0].X0), len(boxes), g.TileCols, g.Cols, g.Rows)
}

func (level Level) findFree(l *lane) {
	switch level {
	case AVX512:
		findFreeAVX512(l.address())
	case AVX2:
		findFreeAVX2(l.address())
	default:
		findFreeGo(l)
	}
}

func (level Level) boundTiles(l *lane) {
	switch level {
	case AVX512:
		boundTilesAVX512(l.address())
	case AVX2:
		boundTilesAVX2(l.address())
	default:
		boundTilesGo(l)
	}
}

func (level Level) listFirst(l *lane) {
	switch level {
	case AVX512:
		listFirstAVX512(l.address())
	case AVX2:
		listFirstAVX2(l.address())
	default:
		listFirstGo(l)
	}
}

func (level Level) listWorthy(l *lane) {
	switch level {
	case AVX512:
		listWorthyAVX512(l.address())
	case AVX2:
		listWorthyAVX2(l.address())
	default:
		listWorthyGo(l)
	}
}

func (level Level) passAffordable(f *floor) {
	switch level {
	case AVX512:
		passAffordableAVX512((*byte)(unsafe.Pointer(f)))
	case AVX2:
		passAffordableAVX2((*byte)(unsafe.Pointer(f)))
	default:
		passAffordableGo(f)
	}
}

// scoreTiles takes all lanes to have one exponent.
func (level Level) scoreTiles(c *Chooser, passed []int32) {
	if level == Go {
		scoreTilesGo(c, passed)
		return
	}
	scoreTilesAVX2((*byte)(unsafe.Pointer(&c.floor.listed[0])), &passed[0], len(passed), &c.floor.scratch[0], c.lanes[0].q.Exponent.Power)
}

func (level Level) fade(u *Updater, trail *choice.Trail, rates choice.Rates, quantum float32) {
	if level == Go {
		fadeGo(u, trail, rates, quantum)
		return
	}
	fadeAVX2(&trail.Cells[0], &u.row(0)[0], &u.down[0], (*int16)(&trail.Table.Values[0]), u.grid.TrailStride(), u.grid.Rows,
		u.grid.TileCols*choice.TileSide, rates.Keep, rates.Unit, quantum, choice.MinTrail)
}

func (level Level) sumTiles(values []choice.Short, top []float32, tiles int, sums []int32, stride, width, height int) {
	if level == Go {
		sumTilesGo(values, top, tiles, sums, stride, width, height)
		return
	}
	sumTilesAVX2((*int16)(&values[0]), &top[0], tiles, &sums[0], stride, width, height)
}
