package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The fields of a moves.Tile, in arrays of 8. A moves.Box has the first five, and then its weight.
const (
	lowX = iota
	lowY
	highX
	highY
	tileClearance
	tileKeepsClear
	tileWeight
	tileFields
	boxWeight, boxFields = 5, 6
)

// overlap serves AVX-512 too, as a plant has too few boxes to fill wider vectors.
func overlap() {
	v := avx2
	routine("overlap", v.name, "func(tiles *int32, n int, probes *int32, count int) float32")
	first, end, probe, count := param("tiles"), param("n"), param("probes"), param("count")
	IMUL3Q(U32(32*tileFields), end, end)
	ADDQ(first, end)
	zero, sum := v.zero(), v.zero()
	Label("probe")
	var box []VecVirtual
	for field := range boxFields {
		box = append(box, v.splat(Mem{Base: probe, Disp: 4 * field}))
	}
	tile := copyOf(first)
	Label("tile")
	field := func(f int) Mem { return Mem{Base: tile, Disp: 32 * f} }
	gap := v.register()
	VPMAXSD(field(tileClearance), box[tileClearance], gap)
	VPAND(field(tileKeepsClear), gap, gap)
	axis := func(low, high int) VecVirtual {
		depth, other := v.register(), v.load(field(high))
		VPSUBD(field(low), box[high], depth)
		VPSUBD(box[low], other, other)
		VPMINSD(other, depth, depth)
		VPADDD(gap, depth, depth)
		VPMAXSD(zero, depth, depth)
		VCVTDQ2PS(depth, depth)
		return depth
	}
	price, weight := axis(lowX, highX), v.register()
	VMULPS(axis(lowY, highY), price, price)
	VADDPS(field(tileWeight), box[boxWeight], weight)
	VMULPS(weight, price, price)
	VADDPS(price, sum, sum)
	ADDQ(U32(32*tileFields), tile)
	CMPQ(tile, end)
	JB(LabelRef("tile"))
	ADDQ(U8(4*boxFields), probe)
	DECQ(count)
	JNZ(LabelRef("probe"))
	storeSumOfEight(sum)
	finish()
}
