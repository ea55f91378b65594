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

func handling() {
	routine("handling", avx2.name, "func(x, y, flows *float32, n int) float32")
	x, y, flows, n, first := param("x"), param("y"), param("flows"), param("n"), GP64()
	abs, sums := avx2.splat(magnitude), [2]VecVirtual{avx2.zero(), avx2.zero()}
	XORQ(first, first)
	Label("points")
	xs, ys, later := avx2.load(Mem{Base: x, Index: first, Scale: 4}), avx2.load(Mem{Base: y, Index: first, Scale: 4}), copyOf(first)
	Label("rows")
	for row := range 8 {
		apart := func(points VecVirtual, axis Register) VecVirtual {
			r := avx2.splat(Mem{Base: axis, Index: later, Scale: 4, Disp: 4 * row})
			VSUBPS(r, points, r)
			VANDPS(abs, r, r)
			return r
		}
		cost := apart(xs, x)
		VADDPS(apart(ys, y), cost, cost)
		VMULPS(Mem{Base: flows, Disp: 32 * row}, cost, cost)
		VADDPS(cost, sums[row%2], sums[row%2])
	}
	ADDQ(U32(8*32), flows)
	ADDQ(U8(8), later)
	CMPQ(later, n)
	JB(LabelRef("rows"))
	ADDQ(U8(8), first)
	CMPQ(first, n)
	JB(LabelRef("points"))
	VADDPS(sums[1], sums[0], sums[0])
	storeSumOfEight(sums[0])
	finish()
}

func relocation() {
	routine("relocation", avx2.name, "func(x, y, gains, losses *float32, n, from, to int) float32")
	x, y, gains, losses, n, i := param("x"), param("y"), param("gains"), param("losses"), param("n"), GP64()
	point := func(name string) [2]VecVirtual {
		index := param(name)
		return [2]VecVirtual{avx2.splat(Mem{Base: x, Index: index, Scale: 4}), avx2.splat(Mem{Base: y, Index: index, Scale: 4})}
	}
	from, to, abs, sum := point("from"), point("to"), avx2.splat(magnitude), avx2.zero()
	at := func(base Register) Mem { return Mem{Base: base, Index: i, Scale: 4} }
	distance := func(point [2]VecVirtual) VecVirtual {
		across, along := YMM(), YMM()
		VSUBPS(at(x), point[0], across)
		VSUBPS(at(y), point[1], along)
		VANDPS(abs, across, across)
		VANDPS(abs, along, along)
		VADDPS(along, across, across)
		return across
	}
	XORQ(i, i)
	Label("points")
	further, net := distance(to), avx2.load(at(gains))
	VSUBPS(distance(from), further, further)
	VSUBPS(at(losses), net, net)
	VMULPS(net, further, further)
	VADDPS(further, sum, sum)
	ADDQ(U8(8), i)
	CMPQ(i, n)
	JB(LabelRef("points"))
	storeSumOfEight(sum)
	finish()
}
