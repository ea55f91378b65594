package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func fadeRow() {
	routine("fadeRow", avx2.name, "func(cells *float32, marks, above, sums *int32, n int, keep, unit, quantum, least float32)")
	cells, marks, above, sums, n := param("cells"), param("marks"), param("above"), param("sums"), param("n")
	splat := func(name string) VecVirtual { return avx2.splat(paramAddress(name)) }
	keep, unit, quantum, least := splat("keep"), splat("unit"), splat("quantum"), splat("least")
	most, ones, lastLane := avx2.splat(one), avx2.splatInt(1), avx2.splatInt(7)
	depositCarry, sumCarry, x := avx2.zero(), avx2.zero(), GP64()
	at := func(base Register) Mem { return Mem{Base: base, Index: x, Scale: 4} }
	XORQ(x, x)
	Label("cells")
	deposited, cell := avx2.load(at(marks)), YMM()
	runningSum(deposited, depositCarry, lastLane)
	VCVTDQ2PS(deposited, deposited)
	VMULPS(unit, deposited, deposited)
	VMULPS(at(cells), keep, cell)
	VADDPS(deposited, cell, cell)
	VMINPS(most, cell, cell)
	VMAXPS(least, cell, cell)
	VMOVUPS(cell, at(cells))
	VMULPS(quantum, cell, cell)
	VCVTTPS2DQ(cell, cell)
	VPADDD(ones, cell, cell)
	runningSum(cell, sumCarry, lastLane)
	VPADDD(at(above), cell, cell)
	VMOVDQU(cell, at(sums))
	ADDQ(U8(8), x)
	CMPQ(x, n)
	JB(LabelRef("cells"))
	finish()
}

// runningSum turns r into its prefix sums on top of carry, and adds its total to carry.
func runningSum(r, carry, lastLane VecVirtual) {
	other := YMM()
	for _, bytes := range []U8{4, 8} {
		VPSLLDQ(bytes, r, other)
		VPADDD(other, r, r)
	}
	VPSHUFD(U8(0xFF), r, other)
	VPERM2I128(U8(0x08), other, other, other)
	VPADDD(other, r, r)
	VPERMD(r, lastLane, other)
	VPADDD(carry, r, r)
	VPADDD(other, carry, carry)
}

func sumTiles() {
	routine("sumTiles", avx2.name, "func(values, top *float32, tiles int, sums *int32, stride, width, height int)")
	values, top, tiles, sums := param("values"), param("top"), param("tiles"), param("sums")
	stride, width, down := param("stride"), param("width"), param("height")
	SHLQ(U8(2), stride)
	IMULQ(stride, down)
	Label("tile")
	upper, lower, most := copyOf(sums), GP64(), avx2.zero()
	for row := range 8 {
		LEAQ(Mem{Base: upper, Index: down, Scale: 1}, lower)
		sum := avx2.load(Mem{Base: upper})
		VPADDD(Mem{Base: lower, Index: width, Scale: 4}, sum, sum)
		VPSUBD(Mem{Base: upper, Index: width, Scale: 4}, sum, sum)
		VPSUBD(Mem{Base: lower}, sum, sum)
		VCVTDQ2PS(sum, sum)
		VMOVUPS(sum, Mem{Base: values, Disp: 32 * row})
		VMAXPS(sum, most, most)
		ADDQ(stride, upper)
	}
	avx2.spreadMax(most)
	VMOVSS(most.AsX(), Mem{Base: top})
	ADDQ(U32(4*64), values)
	ADDQ(U8(4), top)
	ADDQ(U8(32), sums)
	DECQ(tiles)
	JNZ(LabelRef("tile"))
	finish()
}
