package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// listingAt is the address of an entry of floor.listed, which is 96 bytes long.
func listingAt(listed Op, index Register) GPVirtual {
	address := GP64()
	LEAQ(Mem{Base: index, Index: index, Scale: 2}, address)
	SHLQ(U8(5), address)
	ADDQ(listed, address)
	return address
}

func listFirst() {
	lane, floor, question := laneRoutine("listFirst")
	number := GP64()
	MOVL(field(lane, "lane_first"), number.As32())
	newLister(lane, floor, question)(number)
	finish()
}

// listWorthy first lists the words of 32 tiles that have any, each with its first tile, and then their bits. Neither
// loop branches on a bound.
func listWorthy() {
	lane, floor, question := laneRoutine("listWorthy")
	bounds, sifted, least, order := field(lane, "lane_bounds"), copyOf(field(floor, "floor_sifted")), avx2.splat(field(lane, "lane_best")), avx2.load(byteOrder)
	from, tiles, end, tile := copyOf(bounds), copyOf(lengthOf(bounds)), copyOf(sifted), GP64()
	XORQ(tile, tile)
	Label("sift")
	var under [4]VecVirtual
	for i := range under {
		under[i] = YMM()
		VPCMPGTD(Mem{Base: from, Index: tile, Scale: 4, Disp: 32 * i}, least, under[i])
	}
	word, next := bitsOf(under[:], order), GP64()
	LEAQ(Mem{Base: end, Disp: 8}, next)
	XORL(I8(-1), word.As32())
	MOVL(word.As32(), Mem{Base: end})
	MOVL(tile.As32(), Mem{Base: end, Disp: 4})
	CMOVQNE(next, end)
	ADDQ(U8(32), tile)
	CMPQ(tile, tiles)
	JB(LabelRef("sift"))
	CMPQ(sifted, end)
	JE(LabelRef("done"))

	list := newLister(lane, floor, question)
	MOVL(Mem{Base: sifted}, word.As32())
	Label("list")
	TZCNTL(word.As32(), tile.As32())
	ADDL(Mem{Base: sifted, Disp: 4}, tile.As32())
	LEAQ(Mem{Base: sifted, Disp: 8}, next)
	BLSRL(word.As32(), word.As32())
	CMOVLEQ(Mem{Base: next}, word.As32())
	CMOVQEQ(next, sifted)
	list(tile)
	CMPQ(sifted, end)
	JB(LabelRef("list"))
	Label("done")
	finish()
}

// newLister returns what adds a tile to floor.listed. That overwrites number.
func newLister(lane, floor, question Register) func(number GPVirtual) {
	listed := field(floor, "floor_listed")
	entry, shapes, top, values := listingAt(listed, copyOf(lengthOf(listed))), copyOf(field(question, "question_Kind")), topsOf(question), valuesOf(question)
	MOVQ(field(shapes, "kind_Shapes"), shapes)
	abs, base := avx2.splat(magnitude), avx2.splat(field(question, "question_Base"))
	slope, leastLimit := avx2.splat(field(lane, "lane_limit+line_slope")), avx2.splat(field(lane, "lane_limit+line_base"))
	return func(number GPVirtual) {
		shape, tile := GP64(), GP64()
		LEAQ(field(shapes, "shape__size"), shape)
		TESTB(U8(1), number.As8())
		CMOVQEQ(shapes, shape)
		LEAQ(Mem{Base: number, Index: number, Scale: 2}, tile)
		SHLQ(U8(2), tile)
		ADDQ(field(floor, "floor_tiles"), tile)
		centres := func(corner, half string) VecVirtual {
			r := avx2.splat(field(tile, corner))
			VADDPS(counting, r, r)
			VADDPS(avx2.splat(field(shape, half)), r, r)
			return r
		}
		centreX, centreY, priceX, priceY, limit := centres("tile_x", "shape_HalfWidth"), centres("tile_y", "shape_HalfHeight"), YMM(), avx2.zero(), XMM()
		VMOVAPS(base, priceX)

		MOVL(field(tile, "tile_word"), tile.As32())
		MOVQ(field(lane, "lane_free"), shape)
		MOVQ(Mem{Base: shape, Index: tile, Scale: 8}, tile)
		MOVQ(tile, field(entry, "listing_corners"))
		VMULSS(Mem{Base: top, Index: number, Scale: 4}, slope.AsX(), limit)
		VADDSS(leastLimit.AsX(), limit, limit)
		VMOVSS(limit, field(entry, "listing_limit"))
		MOVL(number.As32(), field(entry, "listing_tile"))
		SHLQ(U8(7), number)
		ADDQ(values, number)
		MOVQ(number, field(entry, "listing_values"))
		MOVL(field(lane, "lane_number"), number.As32())
		MOVL(number.As32(), field(entry, "listing_lane"))

		eachPull("both", question, func(pull Register) {
			weight := avx2.splat(field(pull, "pull_Weight"))
			add := func(price, centre VecVirtual, axis string) {
				r := avx2.splat(field(pull, axis))
				VSUBPS(r, centre, r)
				VANDPS(abs, r, r)
				VMULPS(weight, r, r)
				VADDPS(r, price, price)
			}
			add(priceX, centreX, "pull_X")
			add(priceY, centreY, "pull_Y")
		})
		VMOVUPS(priceX, field(entry, "listing_x"))
		VMOVUPS(priceY, field(entry, "listing_y"))
		LEAQ(field(entry, "listing__size"), entry)
		INCQ(lengthOf(listed))
	}
}

// passAffordable compares each row's price with what each column leaves of the limit, by their highest 16 bits: two
// columns in a vector. It asks the memory for the trail of the tiles that pass.
func passAffordable() {
	// Packing puts the columns in order if the first vector has columns 0 and 2, and the second 1 and 3.
	colWords := table("colWords", 32, func(i int) Constant { return U32(0x01000100 + 0x02020202*uint32(i/16*4+i/8%2+i/4%2*2)) })
	routine("passAffordable", avx2.name, "func(f *byte)")
	floor := param("f")
	listed, passed := field(floor, "floor_listed"), field(floor, "floor_passed")
	entry, end, list, index, count := copyOf(listed), copyOf(lengthOf(listed)), copyOf(passed), GP64(), GP64()
	XORL(index.As32(), index.As32())
	XORL(count.As32(), count.As32())
	Label("tile")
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
	values, next := copyOf(field(entry, "listing_values")), GP64()
	MOVL(index.As32(), Mem{Base: list, Index: count, Scale: 4})
	LEAQ(Mem{Base: count, Disp: 1}, next)
	ORL(corners[0], corners[1])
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

// askFor starts to load a tile's two cache lines.
func askFor(values Register) {
	PREFETCHT0(Mem{Base: values})
	PREFETCHT0(Mem{Base: values, Disp: 64})
}
