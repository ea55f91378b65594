package main

import (
	. "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func fade() {
	routine("fade", avx2.name,
		"func(cells *float32, above, down *int32, values *int16, n, rows, tableCols int, keep, unit, quantum, least float32)")
	cells, above, down, n := param("cells"), param("above"), param("down"), param("n")
	splat := func(name string) VecVirtual { return avx2.splat(paramAddress(name)) }
	keep, unit, quantum, least := splat("keep"), splat("unit"), splat("quantum"), splat("least")
	most, steps, lastLane := avx2.load(ones), avx2.splatInt(1), avx2.splatInt(7)
	values, x, sums := RAX, RCX, GP64()
	MOVQ(paramAddress("values"), values)
	at := func(base Register) Mem { return Mem{Base: base, Index: x, Scale: 4} }
	Label("row")
	depositCarry, sumCarry := avx2.zero(), avx2.zero()
	LEAQ(Mem{Base: above, Index: n, Scale: 4, Disp: 32}, sums)
	XORQ(x, x)
	Label("cells")
	Comment("PREFETCHW (AX)(CX*4): other cores have read the table, and must give up each line before it is written.")
	for _, code := range []U8{0x0F, 0x0D, 0x0C, 0x88} {
		Instruction(&ir.Instruction{Opcode: "BYTE", Operands: []Op{code}, Inputs: []Op{values, x}})
	}
	deposited, cell := avx2.load(at(sums)), YMM()
	VPADDD(at(down), deposited, deposited)
	VMOVDQU(deposited, at(down))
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
	VPADDD(steps, cell, cell)
	runningSum(cell, sumCarry, lastLane)
	VPADDD(at(above), cell, cell)
	VMOVDQU(cell, at(sums))
	ADDQ(U8(8), x)
	CMPQ(x, n)
	JB(LabelRef("cells"))
	MOVQ(sums, above)
	LEAQ(at(cells), cells)
	MOVQ(paramAddress("tableCols"), x)
	LEAQ(at(values), values)
	DECQ(paramAddress("rows"))
	JNZ(LabelRef("row"))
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
	routine("sumTiles", avx2.name, "func(values *int16, top *float32, tiles int, sums *int32, stride, width, height int)")
	values, top, tiles, sums := param("values"), param("top"), param("tiles"), param("sums")
	stride, width, down := param("stride"), param("width"), param("height")
	SHLQ(U8(2), stride)
	IMULQ(stride, down)
	one := avx2.load(ones)
	Label("tile")
	upper, lower, most := copyOf(sums), GP64(), avx2.zero()
	var even VecVirtual
	for row := range 8 {
		LEAQ(Mem{Base: upper, Index: down, Scale: 1}, lower)
		sum := avx2.load(Mem{Base: upper})
		VPADDD(Mem{Base: lower, Index: width, Scale: 4}, sum, sum)
		VPSUBD(Mem{Base: upper, Index: width, Scale: 4}, sum, sum)
		VPSUBD(Mem{Base: lower}, sum, sum)
		VPMAXSD(sum, most, most)
		VCVTDQ2PS(sum, sum)
		VPSUBD(one, sum, sum)
		if row%2 == 0 {
			VPSRLD(U8(shortShift), sum, sum)
			even = sum
		} else {
			VPSLLD(U8(16-shortShift), sum, sum)
			VPBLENDW(U8(0x55), even, sum, sum)
			VMOVDQU(sum, Mem{Base: values, Disp: 32 * (row / 2)})
		}
		ADDQ(stride, upper)
	}
	avx2.spread(most, VPMAXSD)
	VCVTDQ2PS(most, most)
	VMOVSS(most.AsX(), Mem{Base: top})
	ADDQ(U32(4*64), values)
	ADDQ(U8(8), top)
	ADDQ(U8(32), sums)
	DECQ(tiles)
	JNZ(LabelRef("tile"))
	finish()
}
