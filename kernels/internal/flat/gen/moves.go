package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The fields of a moves.Body, in floats, and of a moves.Block, in arrays of 16.
const (
	bodyX = iota
	bodyY
	bodyHalfWidth
	bodyHalfHeight
	bodyClearance
	bodyWeight
	blockIsMachine
	blockFields
)

func (v isa) energy() {
	routine("energy", v.name, "func(blocks *float32, n int, flows, probe *float32) float32")
	block, n, flows, probe := param("blocks"), param("n"), param("flows"), param("probe")
	var body []VecVirtual
	for field := range blockIsMachine {
		body = append(body, v.splat(Mem{Base: probe, Disp: 4 * field}))
	}
	abs, zero := v.splat(magnitude), v.zero()
	var sums []VecVirtual
	for range 16 / v.lanes {
		sums = append(sums, v.zero())
	}
	Label("block")
	for part, sum := range sums {
		field := func(f int) Mem { return Mem{Base: block, Disp: 64*f + 32*part} }
		gap, distance := v.register(), v.register()
		VMAXPS(field(bodyClearance), body[bodyClearance], gap)
		VMULPS(field(blockIsMachine), gap, gap)
		axis := func(centre, half int) (apart, overlap VecVirtual) {
			apart, overlap = v.register(), v.register()
			VSUBPS(field(centre), body[centre], apart)
			VANDPS(abs, apart, apart)
			VADDPS(field(half), body[half], overlap)
			VADDPS(gap, overlap, overlap)
			VSUBPS(apart, overlap, overlap)
			VMAXPS(zero, overlap, overlap)
			return apart, overlap
		}
		dx, across := axis(bodyX, bodyHalfWidth)
		dy, along := axis(bodyY, bodyHalfHeight)
		VADDPS(dx, dy, distance)
		VMULPS(Mem{Base: flows, Disp: 32 * part}, distance, distance)
		VMULPS(across, along, along)
		VADDPS(field(bodyWeight), body[bodyWeight], across)
		VMULPS(across, along, along)
		VADDPS(along, distance, distance)
		VADDPS(distance, sum, sum)
	}
	ADDQ(U32(64*blockFields), block)
	ADDQ(U8(64), flows)
	DECQ(n)
	JNZ(LabelRef("block"))

	total, other := sums[0], YMM()
	if v == avx512 {
		VEXTRACTF32X8(U8(1), total, other)
	} else {
		other = sums[1]
	}
	VADDPS(other, total.AsY(), total.AsY())
	storeSumOfEight(total)
	finish()
}

func storeSumOfEight(total VecVirtual) {
	other := XMM()
	VEXTRACTF128(U8(1), total.AsY(), other.AsX())
	VADDPS(other.AsX(), total.AsX(), total.AsX())
	for _, order := range []U8{0x4E, 0xB1} {
		VPERMILPS(order, total.AsX(), other.AsX())
		VADDPS(other.AsX(), total.AsX(), total.AsX())
	}
	storeFloat(total)
}

func (v isa) shift() {
	routine("shift", v.name, "func(table, gains, losses *int32, n int, factors *int32, lines int)")
	table, gains, losses, n, factors, lines := param("table"), param("gains"), param("losses"), param("n"), param("factors"), param("lines")
	m := GP64()
	XORQ(m, m)
	Label("machines")
	net, entry, line := v.load(Mem{Base: gains, Index: m, Scale: 4}), GP64(), GP64()
	VPSUBD(Mem{Base: losses, Index: m, Scale: 4}, net, net)
	LEAQ(Mem{Base: table, Index: m, Scale: 4}, entry)
	XORQ(line, line)
	Label("line")
	change := v.splat(Mem{Base: factors, Index: line, Scale: 4})
	VPMULLD(net, change, change)
	VPADDD(Mem{Base: entry}, change, change)
	VMOVUPS(change, Mem{Base: entry})
	LEAQ(Mem{Base: entry, Index: n, Scale: 4}, entry)
	INCQ(line)
	CMPQ(line, lines)
	JB(LabelRef("line"))
	ADDQ(U8(v.lanes), m)
	CMPQ(m, n)
	JB(LabelRef("machines"))
	finish()
}
