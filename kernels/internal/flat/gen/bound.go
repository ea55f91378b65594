package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// boundTiles has four tiles of both shapes in a vector, and goes down the floor.
//
// To find the highest bound it ranks them with their vector's number in place of their lowest bits. So it may take
// one that is only nearly the highest, which serves as well.
func boundTiles() {
	lane, floor, question := laneRoutine("boundTiles")
	first, last := bothShapes(copyOf(field(question, "question_Kind")))
	halves := func(name string) VecVirtual {
		r := YMM()
		VPBLENDD(U8(0xAA), avx2.splat(field(last, name)), avx2.splat(field(first, name)), r)
		return r
	}
	halfWidths, halfHeights, zero := halves("shape_HalfWidth"), halves("shape_HalfHeight"), avx2.zero()
	rowPrices, rowsEnd, cols := copyOf(field(floor, "floor_scratch")), copyOf(field(floor, "floor_grid+grid_TileRows")), copyOf(field(floor, "floor_grid+grid_TileCols"))
	eachFourTiles("rows", rowsEnd, func(row GPVirtual, starts VecVirtual) {
		price := avx2.zero()
		addLeastPrice("y", question, price, starts, halfHeights, zero, "pull_Y")
		VMOVUPS(price, Mem{Base: rowPrices, Index: row, Scale: 8})
	})
	LEAQ(Mem{Base: rowPrices, Index: rowsEnd, Scale: 8}, rowsEnd)

	bounds, top := copyOf(field(lane, "lane_bounds")), topsOf(question)
	free, rowBytes := copyOf(field(lane, "lane_free")), copyOf(cols)
	SHLQ(U8(3), rowBytes)
	lowBits, highest, number, down := avx2.splat(field(floor, "floor_numberBits")), avx2.zero(), avx2.zero(), avx2.splat(field(floor, "floor_grid+grid_TileCols"))
	VPSRLD(U8(2), down, down)
	eachFourTiles("cols", cols, func(col GPVirtual, starts VecVirtual) {
		colPrice := avx2.splat(field(question, "question_Base"))
		addLeastPrice("x", question, colPrice, starts, halfWidths, zero, "pull_X")
		VPBROADCASTD(starts.AsX(), number)
		VPSRLD(U8(5), number, number)
		at, row := GP64(), copyOf(rowPrices)
		LEAQ(Mem{Base: col, Index: col, Scale: 1}, at)
		SHLQ(U8(2), at)
		byPower("price", field(question, power), func(label string, raise func(VecVirtual) VecVirtual) {
			Label(label)
			price, bound, full, turnedFull := YMM(), avx2.load(Mem{Base: top, Index: at, Scale: 1}), YMM(), YMM()
			VBROADCASTSD(Mem{Base: row}, price)
			VADDPS(colPrice, price, price)
			VDIVPS(raise(price), bound, bound)
			VPCMPEQQ(Mem{Base: free, Index: at, Scale: 2}, zero, full)
			VPCMPEQQ(Mem{Base: free, Index: at, Scale: 2, Disp: 32}, zero, turnedFull)
			VPBLENDD(U8(0xAA), turnedFull, full, full)
			VPANDN(bound, full, bound)
			VMOVUPS(bound, Mem{Base: bounds, Index: at, Scale: 1})
			VPANDN(bound, lowBits, bound)
			VPOR(number, bound, bound)
			VPMAXSD(bound, highest, highest)
			VPADDD(down, number, number)
			ADDQ(rowBytes, at)
			ADDQ(U8(8), row)
			CMPQ(row, rowsEnd)
			JB(LabelRef(label))
		})
	})
	setFirst(lane, floor, question, highest)
	finish()
}

// setFirst takes the tile of the highest rank, and asks the memory for its trail.
func setFirst(lane, floor, question Register, highest VecVirtual) {
	most, rank, tile, column, none := YMM(), GP64(), GP64(), GP64(), GP32()
	VMOVDQA(highest, most)
	avx2.spread(most, VPMAXSD)
	VPCMPEQD(most, highest, highest)
	VMOVMSKPS(highest, column.As32())
	TZCNTL(column.As32(), column.As32())
	VMOVD(most.AsX(), rank.As32())
	MOVL(field(floor, "floor_numberBits"), tile.As32())
	ANDL(rank.As32(), tile.As32())
	LEAQ(Mem{Base: column, Index: tile, Scale: 8}, tile)
	MOVL(I32(-1), none)
	CMPL(rank.As32(), field(floor, "floor_numberBits"))
	CMOVLHI(tile.As32(), none)
	MOVL(none, field(lane, "lane_first"))
	SHLQ(U8(7), tile)
	ADDQ(valuesOf(question), tile)
	askFor(tile)
}

// eachFourTiles runs body on each four tiles along an axis, with the first cell of each tile twice.
func eachFourTiles(label string, tiles Register, body func(tile GPVirtual, starts VecVirtual)) {
	starts, tile := avx2.load(tileStarts), GP64()
	XORQ(tile, tile)
	Label(label)
	body(tile, starts)
	VPADDD(avx2.splat(fourTiles), starts, starts)
	ADDQ(U8(4), tile)
	CMPQ(tile, tiles)
	JB(LabelRef(label))
}

// addLeastPrice adds each pull's weight times its distance to the nearest centre in each tile.
func addLeastPrice(label string, question Register, price, starts, halves, zero VecVirtual, axis string) {
	first, last := YMM(), avx2.splat(counting.Offset(4*7))
	VCVTDQ2PS(starts, first)
	VADDPS(first, last, last)
	VADDPS(halves, first, first)
	VADDPS(halves, last, last)
	eachPull(label, question, func(pull Register) {
		centre, reach := avx2.splat(field(pull, axis)), YMM()
		VSUBPS(centre, first, reach)
		VSUBPS(last, centre, centre)
		VMAXPS(centre, reach, reach)
		VMAXPS(zero, reach, reach)
		VMULPS(avx2.splat(field(pull, "pull_Weight")), reach, reach)
		VADDPS(reach, price, price)
	})
}
