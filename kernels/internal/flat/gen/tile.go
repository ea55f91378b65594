package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// scoreTiles has one row of a tile in a vector. Instructions that wait on a long chain crowd out the next tile's, so
// one loop scores, and another finds the best. Between them, the scratch has each tile's rows and their least.
//
// A free corner's score is negated as a whole number. The others do not become negative, so the least is the best.
func scoreTiles() {
	const leastAt, keptSize = 8 * 32, 9 * 32
	routine("scoreTiles", avx2.name, "func(listed *byte, passed *int32, n int, scratch *float32, power int)")
	listed, passed, n := param("listed"), param("passed"), param("n")
	eachTile := func(label string, body func(entry, kept Register)) {
		i, kept, index := GP64(), param("scratch"), GP64()
		XORL(i.As32(), i.As32())
		Label(label)
		MOVL(Mem{Base: passed, Index: i, Scale: 4}, index.As32())
		body(listingAt(listed, index), kept)
		ADDQ(U32(keptSize), kept)
		INCQ(i)
		CMPQ(i, n)
		JB(LabelRef(label))
	}

	// Multiplying by these shifts the Shorts of the even or the odd row into place.
	widen := [2]VecVirtual{avx2.splatInt(1 << shortShift), avx2.splatInt(1 << shortShift << 16)}
	byPower("price", paramAddress("power"), func(label string, raise func(VecVirtual) VecVirtual) {
		eachTile(label, func(entry, kept Register) {
			values, priceX, free, least := copyOf(field(entry, "listing_values")), avx2.load(field(entry, "listing_x")), YMM(), avx2.zero()
			VPMOVZXBD(field(entry, "listing_corners"), free)
			var scores [8]VecVirtual
			for row := range scores {
				price := avx2.splat(field(entry, "listing_y").Offset(4 * row))
				VADDPS(priceX, price, price)
				scores[row] = raise(price)
			}
			for row, raised := range scores {
				value := YMM()
				VPMADDWD(Mem{Base: values, Disp: 32 * (row / 2)}, widen[row%2], value)
				VPADDD(ones, value, value)
				VDIVPS(raised, value, raised)
			}
			for row, score := range scores {
				sign := YMM()
				VPSLLD(U8(31-row), free, sign)
				VPSIGND(sign, score, score)
				VMOVDQU(score, Mem{Base: kept, Disp: 32 * row})
				VPMINSD(score, least, least)
			}
			VMOVDQU(least, Mem{Base: kept, Disp: leastAt})
		})
	})

	order := avx2.load(byteOrder)
	eachTile("best", func(entry, kept Register) {
		least, score := avx2.load(Mem{Base: kept, Disp: leastAt}), XMM()
		avx2.spread(least, VPMINSD)
		VPABSD(least.AsX(), score)
		VMOVD(score, field(entry, "listing_score"))
		for half := range 2 {
			var rows [4]VecVirtual
			for i := range rows {
				rows[i] = YMM()
				VPCMPEQD(Mem{Base: kept, Disp: 32 * (4*half + i)}, least, rows[i])
			}
			MOVL(bitsOf(rows[:], order).As32(), field(entry, "listing_corners").Offset(4*half))
		}
	})
	finish()
}
