package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The fields of a choice.Box, and choice.FineBits.
const (
	boxLow, boxHigh, boxClearance, boxSize = 0, 16, 32, 40
	fineBits                               = 40
)

// markBoxes clears 4 × 4 tiles in a step, whatever part of them the box covers. Most boxes take one step,
// so the loops are predictable.
func markBoxes() {
	spread := table("spread", 8, func(i int) Constant { return U32(0x01010101 * uint32(i/2)) })
	bitOfByte := table("bitOfByte", 8, func(i int) Constant { return U32(0x08040201 << (4 * uint32(i%2))) })
	routine("markBoxes", avx2.name, "func(free *uint64, stride int, boxes *int64, n int, width, height, clearance int64, cols, rows int)")
	box, stride := param("boxes"), param("stride")
	SHLQ(U8(3), stride)
	spreadBytes, rowBits := avx2.load(spread), avx2.load(bitOfByte)

	Label("box")
	gap := param("clearance")
	CMPQ(gap, Mem{Base: box, Disp: boxClearance})
	CMOVQLT(Mem{Base: box, Disp: boxClearance}, gap)
	x0, x1 := shadow(Mem{Base: box}, gap, "width", "cols")
	y0, y1 := shadow(Mem{Base: box, Disp: 8}, gap, "height", "rows")
	band := splitTile(y0, y1)
	IMULQ(stride, band)
	ADDQ(paramAddress("free"), band)
	LEAQ(Mem{Base: band, Index: splitTile(x0, x1), Scale: 8}, band)

	Label("band")
	rowMask := spanBytes(y0, y1, spreadBytes)
	VPAND(rowBits, rowMask, rowMask)
	VPCMPEQB(rowBits, rowMask, rowMask)
	from, to, step := copyOf(x0), copyOf(x1), copyOf(band)
	Label("step")
	colMask, row := spanBytes(from, to, spreadBytes), copyOf(step)
	for i := range 4 {
		mask := YMM()
		VPERMQ(U8(0x55*i), rowMask, mask)
		VPAND(colMask, mask, mask)
		VPANDN(Mem{Base: row}, mask, mask)
		VMOVDQU(mask, Mem{Base: row})
		ADDQ(stride, row)
	}
	XORQ(from, from)
	ADDQ(U8(32), step)
	SUBQ(U8(32), to)
	JG(LabelRef("step"))
	XORQ(y0, y0)
	LEAQ(Mem{Base: band, Index: stride, Scale: 4}, band)
	SUBQ(U8(32), y1)
	JG(LabelRef("band"))

	Label("next")
	ADDQ(U8(boxSize), box)
	DECQ(paramAddress("n"))
	JNZ(LabelRef("box"))
	finish()
}

// shadow is Shape.Shadow along one axis. It goes on to the next box if the range is empty.
func shadow(box Mem, gap Register, size, limit string) (from, to GPVirtual) {
	from, to = copyOf(box.Offset(boxLow)), copyOf(box.Offset(boxHigh))
	zero := GP64()
	XORQ(zero, zero)
	SUBQ(gap, from)
	SUBQ(paramAddress(size), from)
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

// splitTile returns the tile in which a range starts, and makes the range count from that tile.
func splitTile(from, to GPVirtual) GPVirtual {
	tile := copyOf(from)
	ANDQ(I8(-8), tile)
	SUBQ(tile, from)
	SUBQ(tile, to)
	SHRQ(U8(3), tile)
	return tile
}

// spanBytes has a bit for each of the first 32 cells of a range. Each 8 bits fill the 8 bytes of their tile.
func spanBytes(from, to GPVirtual, spread VecVirtual) VecVirtual {
	bits, end, r := GP64(), GP64(), YMM()
	MOVQ(U32(32), end)
	CMPQ(to, end)
	CMOVQLT(to, end)
	MOVQ(I32(-1), bits)
	SHLXQ(from, bits, bits)
	BZHIQ(end, bits, bits)
	VMOVD(bits.As32(), r.AsX())
	VPBROADCASTD(r.AsX(), r)
	VPSHUFB(spread, r, r)
	return r
}
