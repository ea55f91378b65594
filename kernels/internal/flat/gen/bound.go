package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// bounder has what the loops of boundTiles share.
type bounder struct {
	question Register
	// The least prices, for both shapes, of each column and row of tiles.
	colPrices, rowPrices    Register
	cols, bounds, top, free Register
	// A rank is a bound with its vector's number in place of lowBits. Vectors that lie one under the other differ by down.
	lowBits, highest, down, zero VecVirtual
}

// boundTiles has tiles of both shapes in a vector, and goes down the floor. As it compares ranks, it may take a tile
// whose bound is only nearly the highest, which serves as well.
func (v isa) boundTiles() {
	lane, floor, question := v.laneRoutine("boundTiles")
	b := bounder{question: question, zero: v.zero()}
	b.colPrices, b.cols = copyOf(field(floor, "floor_scratch")), copyOf(field(floor, "floor_grid+grid_TileCols"))
	rows, longer := copyOf(field(floor, "floor_grid+grid_TileRows")), copyOf(b.cols)
	CMPQ(rows, longer)
	CMOVQGT(rows, longer)
	b.rowPrices = GP64()
	LEAQ(Mem{Base: longer, Disp: 7}, b.rowPrices)
	ANDQ(I8(-8), b.rowPrices)
	LEAQ(Mem{Base: b.colPrices, Index: b.rowPrices, Scale: 8}, b.rowPrices)
	v.leastPrices(&b, longer)

	b.bounds, b.top, b.free = copyOf(field(lane, "lane_bounds")), topsOf(question), copyOf(field(lane, "lane_free"))
	b.lowBits, b.highest, b.down = v.splat(field(floor, "floor_numberBits")), v.zero(), v.splat(field(floor, "floor_grid+grid_TileCols"))
	VPSRLD(U8(2), b.down, b.down)
	if v == avx512 {
		b.byTwoRows(floor)
	} else {
		b.byRows(rows)
	}
	v.setFirst(lane, floor, question, b.highest)
	finish()
}

func (b *bounder) byRows(rows Register) {
	rowsEnd := GP64()
	LEAQ(Mem{Base: b.rowPrices, Index: rows, Scale: 8}, rowsEnd)
	rowBytes := copyOf(b.cols)
	SHLQ(U8(3), rowBytes)
	avx2.eachTiles("cols", b.cols, func(col GPVirtual, starts VecVirtual) {
		colPrice, number, at, row := avx2.load(Mem{Base: b.colPrices, Index: col, Scale: 8}), YMM(), copyOf(col), copyOf(b.rowPrices)
		VPBROADCASTD(starts.AsX(), number)
		VPSRLD(U8(5), number, number)
		SHLQ(U8(3), at)
		byPower("price", field(b.question, power), func(label string, raise func(VecVirtual) VecVirtual) {
			Label(label)
			price, bound, full, turnedFull := avx2.splatPair(Mem{Base: row}), avx2.load(Mem{Base: b.top, Index: at, Scale: 1}), YMM(), YMM()
			VADDPS(colPrice, price, price)
			VDIVPS(raise(price), bound, bound)
			VPCMPEQQ(Mem{Base: b.free, Index: at, Scale: 2}, b.zero, full)
			VPCMPEQQ(Mem{Base: b.free, Index: at, Scale: 2, Disp: 32}, b.zero, turnedFull)
			VPBLENDD(U8(0xAA), turnedFull, full, full)
			VPANDN(bound, full, bound)
			VMOVUPS(bound, Mem{Base: b.bounds, Index: at, Scale: 1})
			VPANDN(bound, b.lowBits, bound)
			VPOR(number, bound, bound)
			VPMAXSD(bound, b.highest, b.highest)
			VPADDD(b.down, number, number)
			ADDQ(rowBytes, at)
			ADDQ(U8(8), row)
			CMPQ(row, rowsEnd)
			JB(LabelRef(label))
		})
	})
}

// byTwoRows takes two rows as one, as only that is whole vectors long. The last vector may be half past the floor,
// where no corner is free. A wide division is no quicker than two narrow ones, so it multiplies by a rough inverse.
func (b *bounder) byTwoRows(floor Register) {
	// Packing two vectors of words leaves 32 bits of each. This puts them in the order of their tiles.
	order := avx512.load(table("packedWords", 16, func(i int) Constant { return U32(i%2*8 + i%8/4*4 + i/8*2 + i/2%2) }))
	width, end, rowEnd := GP64(), GP64(), avx512.splat(field(floor, "floor_grid+grid_TileCols"))
	VPSLLD(U8(3), rowEnd, rowEnd)
	MOVQ(lengthOf(field(floor, "floor_tiles")), end)
	SHRQ(U8(1), end)
	LEAQ(Mem{Base: b.cols, Index: b.cols, Scale: 1}, width)
	CMPQ(end, width)
	CMOVQLT(end, width)
	SHLQ(U8(3), end)
	avx512.eachTiles("cols", width, func(col GPVirtual, starts VecVirtual) {
		colPrice, inSecondRow, number, at, row := ZMM(), K(), ZMM(), GP64(), GP64()
		VPCMPD(notLess, rowEnd, starts, inSecondRow)
		for half := range 2 {
			LEAQ(Mem{Base: col, Disp: 4 * half}, at)
			MOVQ(at, row)
			SUBQ(b.cols, row)
			CMOVQGE(row, at)
			putHalf(Mem{Base: b.colPrices, Index: at, Scale: 8}, half, colPrice)
		}
		MOVQ(b.rowPrices, row)
		VPBROADCASTD(starts.AsX(), number)
		VPSRLD(U8(6), number, number)
		MOVQ(col, at)
		SHLQ(U8(3), at)
		byPower("price", field(b.question, power), func(label string, raise func(VecVirtual) VecVirtual) {
			Label(label)
			price := avx512.splatPair(Mem{Base: row})
			bound := ZMM()
			words := avx512.load(Mem{Base: b.free, Index: at, Scale: 2})
			hasRoom := K()
			VBROADCASTF32X2(Mem{Base: row, Disp: 8}, inSecondRow, price)
			VADDPS(colPrice, price, price)
			VRCP14PS(raise(price), bound)
			VPACKSSDW(Mem{Base: b.free, Index: at, Scale: 2, Disp: 64}, words, words)
			VPERMD(words, order, words)
			VPTESTMD(words, words, hasRoom)
			VMULPS_Z(Mem{Base: b.top, Index: at, Scale: 1}, bound, hasRoom, bound)
			VMOVUPS(bound, Mem{Base: b.bounds, Index: at, Scale: 1})
			VPTERNLOGD(inTarget&^inFirst|inMiddle, b.lowBits, number, bound)
			VPMAXSD(bound, b.highest, b.highest)
			VPADDD(b.down, number, number)
			LEAQ(Mem{Base: at, Index: width, Scale: 8}, at)
			ADDQ(U8(16), row)
			CMPQ(at, end)
			JB(LabelRef(label))
		})
	})
}

// setFirst takes the tile of the highest rank, and asks the memory for its trail.
func (v isa) setFirst(lane, floor, question Register, highest VecVirtual) {
	most, rank, tile, column, none := v.register(), GP64(), GP64(), GP64(), GP32()
	VMOVAPS(highest, most)
	v.spread(most, VPMAXSD)
	MOVL(field(floor, "floor_numberBits"), tile.As32())
	VMOVD(most.AsX(), rank.As32())
	ANDL(rank.As32(), tile.As32())
	if v == avx512 {
		holders := K()
		VPCMPEQD(most, highest, holders)
		KMOVW(holders, column.As32())
		ADDL(tile.As32(), tile.As32())
	} else {
		VPCMPEQD(most, highest, highest)
		VMOVMSKPS(highest, column.As32())
	}
	TZCNTL(column.As32(), column.As32())
	LEAQ(Mem{Base: column, Index: tile, Scale: 8}, tile)
	MOVL(I32(-1), none)
	CMPL(rank.As32(), field(floor, "floor_numberBits"))
	CMOVLHI(tile.As32(), none)
	MOVL(none, field(lane, "lane_first"))
	SHLQ(U8(7), tile)
	ADDQ(valuesOf(question), tile)
	askFor(tile)
}

// eachTiles runs body on each vector of tiles along an axis, with the first cell of each tile twice.
func (v isa) eachTiles(label string, tiles Register, body func(tile GPVirtual, starts VecVirtual)) {
	starts, tile := v.load(tileStarts), GP64()
	XORQ(tile, tile)
	Label(label)
	body(tile, starts)
	VPADDD(v.splat(tileStarts.Offset(4*v.lanes)), starts, starts)
	ADDQ(U8(v.lanes/2), tile)
	CMPQ(tile, tiles)
	JB(LabelRef(label))
}

// leastPrices stores the least price in each column and row of tiles: each pull's weight times its distance to the
// nearest centre. One loop takes both axes, as its end is mispredicted.
func (v isa) leastPrices(b *bounder, tiles Register) {
	firstShape, lastShape := bothShapes(copyOf(field(b.question, "question_Kind")))
	halves := [2]VecVirtual{v.register(), v.register()}
	for axis, name := range []string{"shape_HalfWidth", "shape_HalfHeight"} {
		VUNPCKLPS(v.splat(field(lastShape, name)), v.splat(field(firstShape, name)), halves[axis])
	}
	v.eachTiles("prices", tiles, func(tile GPVirtual, starts VecVirtual) {
		start, end := v.register(), v.splat(counting.Offset(4*7))
		VCVTDQ2PS(starts, start)
		VADDPS(start, end, end)
		prices := [2]VecVirtual{v.splat(field(b.question, "question_Base")), v.zero()}
		var first, last [2]VecVirtual
		for axis, half := range halves {
			first[axis], last[axis] = v.register(), v.register()
			VADDPS(half, start, first[axis])
			VADDPS(half, end, last[axis])
		}
		eachPull("least", b.question, func(pull Register) {
			weight := v.splat(field(pull, "pull_Weight"))
			for axis, name := range []string{"pull_X", "pull_Y"} {
				centre, reach := v.splat(field(pull, name)), v.register()
				VSUBPS(centre, first[axis], reach)
				VSUBPS(last[axis], centre, centre)
				VMAXPS(centre, reach, reach)
				VMAXPS(b.zero, reach, reach)
				VMULPS(weight, reach, reach)
				VADDPS(reach, prices[axis], prices[axis])
			}
		})
		for axis, into := range []Register{b.colPrices, b.rowPrices} {
			if v == avx512 {
				// The rough inverse is within 2^-14, so this keeps each bound above the exact one.
				VMULPS_BCST(discount, prices[axis], prices[axis])
			}
			VMOVUPS(prices[axis], Mem{Base: into, Index: tile, Scale: 8})
		}
	})
}
