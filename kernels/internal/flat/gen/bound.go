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
	zero, prices := avx2.zero(), copyOf(field(floor, "floor_scratch"))
	rowsEnd, cols := copyOf(field(floor, "floor_grid+grid_TileRows")), copyOf(field(floor, "floor_grid+grid_TileCols"))
	longer := copyOf(cols)
	CMPQ(rowsEnd, longer)
	CMOVQGT(rowsEnd, longer)
	rowPrices := GP64()
	LEAQ(Mem{Base: longer, Disp: 3}, rowPrices)
	ANDQ(I8(-4), rowPrices)
	LEAQ(Mem{Base: prices, Index: rowPrices, Scale: 8}, rowPrices)
	leastPrices(question, longer, [2]Register{prices, rowPrices}, [2]VecVirtual{halves("shape_HalfWidth"), halves("shape_HalfHeight")}, zero)
	LEAQ(Mem{Base: rowPrices, Index: rowsEnd, Scale: 8}, rowsEnd)

	bounds, top := copyOf(field(lane, "lane_bounds")), topsOf(question)
	free, rowBytes := copyOf(field(lane, "lane_free")), copyOf(cols)
	SHLQ(U8(3), rowBytes)
	lowBits, highest, number, down := avx2.splat(field(floor, "floor_numberBits")), avx2.zero(), avx2.zero(), avx2.splat(field(floor, "floor_grid+grid_TileCols"))
	VPSRLD(U8(2), down, down)
	eachFourTiles("cols", cols, func(col GPVirtual, starts VecVirtual) {
		colPrice := avx2.load(Mem{Base: prices, Index: col, Scale: 8})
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

// leastPrices stores the least price in each column and row of tiles: each pull's weight times its distance to the
// nearest centre. One loop takes both axes, as its end is mispredicted.
func leastPrices(question, tiles Register, into [2]Register, halves [2]VecVirtual, zero VecVirtual) {
	eachFourTiles("prices", tiles, func(tile GPVirtual, starts VecVirtual) {
		start, end := YMM(), avx2.splat(counting.Offset(4*7))
		VCVTDQ2PS(starts, start)
		VADDPS(start, end, end)
		prices, first, last := [2]VecVirtual{avx2.splat(field(question, "question_Base")), avx2.zero()}, [2]VecVirtual{YMM(), YMM()}, [2]VecVirtual{YMM(), YMM()}
		for axis, half := range halves {
			VADDPS(half, start, first[axis])
			VADDPS(half, end, last[axis])
		}
		eachPull("least", question, func(pull Register) {
			weight := avx2.splat(field(pull, "pull_Weight"))
			for axis, name := range []string{"pull_X", "pull_Y"} {
				centre, reach := avx2.splat(field(pull, name)), YMM()
				VSUBPS(centre, first[axis], reach)
				VSUBPS(last[axis], centre, centre)
				VMAXPS(centre, reach, reach)
				VMAXPS(zero, reach, reach)
				VMULPS(weight, reach, reach)
				VADDPS(reach, prices[axis], prices[axis])
			}
		})
		for axis, price := range prices {
			VMOVUPS(price, Mem{Base: into[axis], Index: tile, Scale: 8})
		}
	})
}
