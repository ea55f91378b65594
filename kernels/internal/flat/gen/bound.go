package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func (v isa) boundTiles() {
	routine("boundTiles", v.name, "func(bounds, top *float32, free *uint64, rowPrices *float32, stride, rows int, "+
		"pulls *float32, count, power int, halfWidth, halfHeight, base float32) float32")
	rowPrices, stride, rows, power := param("rowPrices"), param("stride"), param("rows"), param("power")
	zero, highest := v.zero(), v.zero()

	v.eachTileVector("rows", rows, func(row GPVirtual, starts VecVirtual) {
		price := v.zero()
		v.addLeastPrice("y", price, starts, zero, "halfHeight", pullY)
		VMOVUPS(price, Mem{Base: rowPrices, Index: row, Scale: 4})
	})

	bounds, top, free := param("bounds"), param("top"), param("free")
	v.eachTileVector("cols", stride, func(col GPVirtual, starts VecVirtual) {
		colPrice := v.splat(paramAddress("base"))
		v.addLeastPrice("x", colPrice, starts, zero, "halfWidth", pullX)
		var inRow OpmaskVirtual
		if v == avx512 {
			Comment("A row may end after 8 lanes.")
			inRow = K()
			left, lanes := copyOf(stride), GP64()
			SUBQ(col, left)
			MOVQ(U32(16), lanes)
			CMPQ(left, lanes)
			CMOVQGT(lanes, left)
			MOVQ(U32(0xFFFF), lanes)
			BZHIQ(left, lanes, lanes)
			KMOVW(lanes.As32(), inRow)
		}
		slot, row := copyOf(col), GP64()
		XORQ(row, row)
		Label("row")
		price := v.splat(Mem{Base: rowPrices, Index: row, Scale: 4})
		VADDPS(colPrice, price, price)
		divisor := v.raise("price", power, price)[0]
		at := func(base Register, scale uint8) Mem { return Mem{Base: base, Index: slot, Scale: scale} }
		bound := v.register()
		if v == avx512 {
			VMOVUPS_Z(at(top, 4), inRow, bound)
			VDIVPS_Z(divisor, bound, anyFreeAVX512(at(free, 8)), bound)
			VMOVUPS(bound, inRow, at(bounds, 4))
		} else {
			VMOVUPS(at(top, 4), bound)
			VDIVPS(divisor, bound, bound)
			VANDNPS(bound, noneFreeAVX2(at(free, 8), zero), bound)
			VMOVUPS(bound, at(bounds, 4))
		}
		VMAXPS(bound, highest, highest)
		ADDQ(stride, slot)
		INCQ(row)
		CMPQ(row, rows)
		JB(LabelRef("row"))
	})
	v.spreadMax(highest)
	storeFloat(highest)
	finish()
}

// eachTileVector runs body on each vector of tiles along an axis, with the first cell of each tile.
func (v isa) eachTileVector(label string, tiles Register, body func(tile GPVirtual, starts VecVirtual)) {
	starts, step, tile := v.load(tileStarts), v.splatInt(int32(8*v.lanes)), GP64()
	XORQ(tile, tile)
	Label(label)
	body(tile, starts)
	VPADDD(step, starts, starts)
	ADDQ(U8(v.lanes), tile)
	CMPQ(tile, tiles)
	JB(LabelRef(label))
}

// addLeastPrice adds each pull's weight times its distance to the nearest centre in each tile.
func (v isa) addLeastPrice(label string, price, starts, zero VecVirtual, half string, field int) {
	first, last, halves := v.register(), v.splatInt(7), v.splat(paramAddress(half))
	VPADDD(starts, last, last)
	VCVTDQ2PS(starts, first)
	VCVTDQ2PS(last, last)
	VADDPS(halves, first, first)
	VADDPS(halves, last, last)
	eachPull(label, func(pull Mem) {
		centre, reach := v.splat(pull.Offset(field)), v.register()
		VSUBPS(centre, first, reach)
		VSUBPS(last, centre, centre)
		VMAXPS(centre, reach, reach)
		VMAXPS(zero, reach, reach)
		VMULPS(v.splat(pull.Offset(pullWeight)), reach, reach)
		VADDPS(reach, price, price)
	})
}

func anyFreeAVX512(words Mem) OpmaskVirtual {
	masks := [2]OpmaskVirtual{K(), K()}
	for i, mask := range masks {
		r := avx512.load(words.Offset(64 * i))
		VPTESTMQ(r, r, mask)
	}
	KUNPCKBW(masks[0], masks[1], masks[0])
	return masks[0]
}

func noneFreeAVX2(words Mem, zero VecVirtual) VecVirtual {
	low, high := YMM(), YMM()
	VPCMPEQQ(words, zero, low)
	VPCMPEQQ(words.Offset(32), zero, high)
	VSHUFPS(U8(0x88), high, low, low)
	VPERMQ(U8(0xD8), low, low)
	return low
}
