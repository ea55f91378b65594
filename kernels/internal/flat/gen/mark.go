package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// fineBits is choice.FineBits.
const fineBits = 40

// markBoxes sets 32 × 32 corners in a step, whatever part of them the box covers. Most boxes take one step,
// so the loops are predictable.
func markBoxes() {
	// A load from ramp has as many bytes set as it starts before the middle.
	ramp := table("ramp", 16, func(i int) Constant { return I32(int32(i/8 - 1)) })
	routine("markBoxes", avx2.name, "func(bits *byte, core, boxes *int64, n, stride, cols, rows int)")
	core, box, stride := param("core"), param("boxes"), param("stride")
	SHLQ(U8(3), stride)
	bytes := [4]VecVirtual{avx2.zero(), avx2.splatInt(0x01010101), avx2.splatInt(0x02020202), avx2.splatInt(0x03030303)}

	Label("box")
	gap := copyOf(field(core, "core_Clearance"))
	CMPQ(gap, field(box, "box_Clearance"))
	CMOVQLT(field(box, "box_Clearance"), gap)
	x0, width := shadow(field(box, "box_X0"), field(box, "box_X1"), gap, field(core, "core_Width"), "cols")
	y0, y1 := shadow(field(box, "box_Y0"), field(box, "box_Y1"), gap, field(core, "core_Height"), "rows")
	SUBQ(x0, width)
	band := copyOf(y0)
	ANDQ(I8(-8), band)
	SUBQ(band, y0)
	SUBQ(band, y1)
	SHRQ(U8(3), band)
	IMULQ(stride, band)
	ADDQ(paramAddress("bits"), band)
	ADDQ(x0, band)

	Label("band")
	rows, bits := YMM(), GP64()
	MOVQ(I32(-1), bits)
	SHLXQ(y0, bits, bits)
	BZHIQ(atMost32(y1), bits, bits)
	VMOVD(bits.As32(), rows.AsX())
	VPBROADCASTD(rows.AsX(), rows)
	left, step := copyOf(width), copyOf(band)
	Label("step")
	middle, row := GP64(), copyOf(step)
	LEAQ(ramp.Offset(32), middle)
	SUBQ(atMost32(left), middle)
	cols := avx2.load(Mem{Base: middle})
	for _, which := range bytes {
		mask := YMM()
		VPSHUFB(which, rows, mask)
		VPAND(cols, mask, mask)
		VPOR(Mem{Base: row}, mask, mask)
		VMOVDQU(mask, Mem{Base: row})
		ADDQ(stride, row)
	}
	ADDQ(U8(32), step)
	SUBQ(U8(32), left)
	JG(LabelRef("step"))
	XORQ(y0, y0)
	LEAQ(Mem{Base: band, Index: stride, Scale: 4}, band)
	SUBQ(U8(32), y1)
	JG(LabelRef("band"))

	Label("next")
	LEAQ(field(box, "box__size"), box)
	DECQ(paramAddress("n"))
	JNZ(LabelRef("box"))
	finish()
}

func atMost32(n Register) Register {
	least := GP64()
	MOVQ(U32(32), least)
	CMPQ(n, least)
	CMOVQLT(n, least)
	return least
}

// shadow is Shape.Shadow along one axis. It goes on to the next box if the range is empty.
func shadow(low, high Mem, gap Register, size Mem, limit string) (from, to GPVirtual) {
	from, to = copyOf(low), copyOf(high)
	zero := GP64()
	XORQ(zero, zero)
	SUBQ(gap, from)
	SUBQ(size, from)
	SARQ(U8(fineBits), from)
	INCQ(from)
	CMOVQMI(zero, from)
	LEAQ(Mem{Base: to, Index: gap, Scale: 1, Disp: -1}, to)
	SARQ(U8(fineBits), to)
	INCQ(to)
	CMPQ(to, paramAddress(limit))
	CMOVQGT(paramAddress(limit), to)
	CMPQ(from, to)
	JGE(LabelRef("next"))
	return from, to
}
