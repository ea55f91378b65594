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

func (v isa) listFirst() {
	lane, floor, question := v.laneRoutine("listFirst")
	number := GP64()
	MOVL(field(lane, "lane_first"), number.As32())
	v.newLister(lane, floor, question)(number)
	finish()
}

// listWorthy first lists the words of 32 tiles that have any, each with its first tile, and then their bits. Neither
// loop branches on a bound.
func (v isa) listWorthy() {
	lane, floor, question := v.laneRoutine("listWorthy")
	bounds, sifted, under := field(lane, "lane_bounds"), copyOf(field(floor, "floor_sifted")), v.newSieve(field(lane, "lane_best"))
	from, tiles, end, tile := copyOf(bounds), copyOf(lengthOf(bounds)), copyOf(sifted), GP64()
	XORQ(tile, tile)
	Label("sift")
	word, next := under(Mem{Base: from, Index: tile, Scale: 4}), GP64()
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

	list := v.newLister(lane, floor, question)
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

// newSieve returns what has a bit for each of 32 bounds that is under the best.
func (v isa) newSieve(best Mem) func(bounds Mem) GPVirtual {
	least := v.splat(best)
	if v == avx512 {
		return func(bounds Mem) GPVirtual {
			low, high, word := K(), K(), GP64()
			VPCMPGTD(bounds, least, low)
			VPCMPGTD(bounds.Offset(64), least, high)
			KUNPCKWD(low, high, low)
			KMOVD(low, word.As32())
			return word
		}
	}
	order := avx2.load(byteOrder)
	return func(bounds Mem) GPVirtual {
		var under [4]VecVirtual
		for i := range under {
			under[i] = YMM()
			VPCMPGTD(bounds.Offset(32*i), least, under[i])
		}
		return bitsOf(under[:], order)
	}
}

// newLister returns what adds a tile to floor.listed. That overwrites number.
func (v isa) newLister(lane, floor, question Register) func(number GPVirtual) {
	listed := field(floor, "floor_listed")
	entry := listingAt(listed, copyOf(lengthOf(listed)))
	shapes := copyOf(field(question, "question_Kind"))
	top := topsOf(question)
	values := valuesOf(question)
	MOVQ(field(shapes, "kind_Shapes"), shapes)
	price := v.newPricer(question)
	slope, leastLimit := avx2.splat(field(lane, "lane_limit+line_slope")), avx2.splat(field(lane, "lane_limit+line_base"))
	return func(number GPVirtual) {
		shape, tile := GP64(), GP64()
		LEAQ(field(shapes, "shape__size"), shape)
		TESTB(U8(1), number.As8())
		CMOVQEQ(shapes, shape)
		LEAQ(Mem{Base: number, Index: number, Scale: 2}, tile)
		SHLQ(U8(2), tile)
		ADDQ(field(floor, "floor_tiles"), tile)
		price(tile, shape, entry)

		limit := XMM()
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
		LEAQ(field(entry, "listing__size"), entry)
		INCQ(lengthOf(listed))
	}
}

// newPricer returns what stores the price of each column and row of a tile. With AVX-512 they take turns in one vector.
func (v isa) newPricer(question Register) func(tile, shape, entry Register) {
	type axis struct{ corner, half, pull, price string }
	axes := []axis{{"tile_x", "shape_HalfWidth", "pull_X", "listing_x"}, {"tile_y", "shape_HalfHeight", "pull_Y", "listing_y"}}
	splat := v.splat
	steps := counting
	abs, base := v.splat(magnitude), v.splat(field(question, "question_Base"))
	if v == avx512 {
		axes, splat, steps = axes[:1], v.splatPair, countingTwice
		VPSRLQ(U8(32), base, base)
	}
	return func(tile, shape, entry Register) {
		centres, prices := make([]VecVirtual, len(axes)), make([]VecVirtual, len(axes))
		for i, a := range axes {
			centres[i], prices[i] = splat(field(tile, a.corner)), v.register()
			VADDPS(steps, centres[i], centres[i])
			VADDPS(splat(field(shape, a.half)), centres[i], centres[i])
			if i == 0 {
				VMOVAPS(base, prices[i])
			} else {
				VXORPS(prices[i], prices[i], prices[i])
			}
		}
		eachPull("both", question, func(pull Register) {
			weight := v.splat(field(pull, "pull_Weight"))
			for i, a := range axes {
				r := splat(field(pull, a.pull))
				VSUBPS(r, centres[i], r)
				VANDPS(abs, r, r)
				VMULPS(weight, r, r)
				VADDPS(r, prices[i], prices[i])
			}
		})
		for i, a := range axes {
			if v == avx512 {
				VPERMPS(prices[i], v.load(evenThenOdd), prices[i])
			}
			VMOVUPS(prices[i], field(entry, a.price))
		}
	}
}
