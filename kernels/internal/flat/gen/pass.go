package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// passAffordable compares each row's price with what each column leaves of the limit, by their highest 16 bits.
// It asks the memory for the trail of the tiles that pass.
func (v isa) passAffordable() {
	routine("passAffordable", v.name, "func(f *byte)")
	floor, newTest := param("f"), newNarrowTest
	if v == avx512 {
		newTest = newWideTest
	}
	listed, passed, test := field(floor, "floor_listed"), field(floor, "floor_passed"), newTest()
	entry, end, list, index, count := copyOf(listed), copyOf(lengthOf(listed)), copyOf(passed), GP64(), GP64()
	XORL(index.As32(), index.As32())
	XORL(count.As32(), count.As32())
	Label("tile")
	test(entry)
	values, next := copyOf(field(entry, "listing_values")), GP64()
	MOVL(index.As32(), Mem{Base: list, Index: count, Scale: 4})
	LEAQ(Mem{Base: count, Disp: 1}, next)
	CMOVQNE(next, count)
	CMOVQEQ(entry, values)
	askFor(values)
	LEAQ(field(entry, "listing__size"), entry)
	INCQ(index)
	CMPQ(index, end)
	JB(LabelRef("tile"))
	MOVQ(count, lengthOf(passed))
	finish()
}

// newNarrowTest returns what sets the zero flag if no free corner is affordable. It has two columns in a vector.
func newNarrowTest() func(entry Register) {
	// Packing puts the columns in order if the first vector has columns 0 and 2, and the second 1 and 3.
	colWords := table("colWords", 32, func(i int) Constant { return U32(0x01000100 + 0x02020202*uint32(i/16*4+i/8%2+i/4%2*2)) })
	return func(entry Register) {
		left, rows := avx2.splat(field(entry, "listing_limit")), avx2.load(field(entry, "listing_y"))
		VSUBPS(field(entry, "listing_x"), left, left)
		VPSRAD(U8(16), left, left)
		VPSRAD(U8(16), rows, rows)
		VPACKSSDW(left, rows, left)
		VPERMQ(U8(0x88), left, rows)
		VPERMQ(U8(0xDD), left, left)
		corners := [2]GPVirtual{GP32(), GP32()}
		for half, within := range corners {
			dear := [2]VecVirtual{YMM(), YMM()}
			for i, cols := range dear {
				VPSHUFB(colWords.Offset(32*(2*half+i)), left, cols)
				VPCMPGTW(cols, rows, cols)
			}
			VPACKSSWB(dear[1], dear[0], dear[0])
			VPMOVMSKB(dear[0], within)
			ANDNL(field(entry, "listing_corners").Offset(4*half), within, within)
		}
		ORL(corners[0], corners[1])
	}
}

// newWideTest is newNarrowTest with four columns in a vector.
func newWideTest() func(entry Register) {
	highWords := func(name string, first, second func(pair int) int) VecVirtual {
		return avx512.load(table(name, 16, func(i int) Constant { return U32(2*first(i) + 1 | (2*second(i)+1)<<16) }))
	}
	near, far := func(pair int) int { return pair / 4 }, func(pair int) int { return 4 + pair/4 }
	rowWords := highWords("rowWords", func(pair int) int { return pair % 4 * 2 }, func(pair int) int { return pair%4*2 + 1 })
	colWords := [2]VecVirtual{highWords("nearWords", near, near), highWords("farWords", far, far)}
	return func(entry Register) {
		left, rows, within, word := ZMM(), ZMM(), [2]OpmaskVirtual{K(), K()}, GP64()
		VBROADCASTSS(field(entry, "listing_limit"), left.AsY())
		VSUBPS(field(entry, "listing_x"), left.AsY(), left.AsY())
		VMOVUPS(field(entry, "listing_y"), rows.AsY())
		VPERMW(rows, rowWords, rows)
		for half, words := range colWords {
			cols := ZMM()
			VPERMW(left, words, cols)
			VPCMPW(notLess, rows, cols, within[half])
		}
		KUNPCKDQ(within[0], within[1], within[0])
		KMOVQ(within[0], word)
		TESTQ(word, field(entry, "listing_corners"))
	}
}

// askFor starts to load a tile's two cache lines.
func askFor(values Register) {
	PREFETCHT0(Mem{Base: values})
	PREFETCHT0(Mem{Base: values, Disp: 64})
}
