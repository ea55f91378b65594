package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const scoreTileSignature = "func(trail *[64]float32, free uint64, pulls *float32, count, power int, " +
	"x, y int32, halfWidth, halfHeight, base, limit float32) (best float32, corners uint64)"

// tilePrices returns the price of each of the tile's 8 columns and 8 rows.
func tilePrices() (priceX, priceY VecVirtual) {
	centres := func(corner, half string) VecVirtual {
		r := avx2.splat(paramAddress(corner))
		VPADDD(counting, r, r)
		VCVTDQ2PS(r, r)
		VADDPS(avx2.splat(paramAddress(half)), r, r)
		return r
	}
	centreX, centreY, abs := centres("x", "halfWidth"), centres("y", "halfHeight"), avx2.splat(magnitude)
	priceX, priceY = avx2.splat(paramAddress("base")), avx2.zero()
	eachPull("both", func(pull Mem) {
		weight := avx2.splat(pull.Offset(pullWeight))
		add := func(price, centre VecVirtual, field int) {
			r := avx2.splat(pull.Offset(field))
			VSUBPS(r, centre, r)
			VANDPS(abs, r, r)
			VMULPS(weight, r, r)
			VADDPS(r, price, price)
		}
		add(priceX, centreX, pullX)
		add(priceY, centreY, pullY)
	})
	return priceX, priceY
}

// skipIfDear returns before the trail is loaded if no free corner's raised price is within the limit. That spares
// most tiles their divisions, and their misses in the cache.
func (v isa) skipIfDear(raised []VecVirtual) {
	limit := v.splat(paramAddress("limit"))
	var masks []Op
	for _, r := range raised {
		masks = append(masks, v.compare(greaterOrEqual, limit, r))
	}
	within := v.join(masks).(Register)
	ANDQ(paramAddress("free"), within)
	JNZ(LabelRef("worthy"))
	storeFloat(v.zero())
	Store(within, ReturnIndex(1))
	finish()
	Label("worthy")
}

func (v isa) returnBest(scores []VecVirtual) {
	best := v.register()
	VMAXPS(scores[0], scores[1], best)
	for i := 2; i < len(scores); i += 2 {
		pair := v.register()
		VMAXPS(scores[i], scores[i+1], pair)
		VMAXPS(pair, best, best)
	}
	v.spreadMax(best)
	storeFloat(best)
	var masks []Op
	for _, score := range scores {
		masks = append(masks, v.compare(equal, score, best))
	}
	Store(v.join(masks).(Register), ReturnIndex(1))
	finish()
}

// scoreTileAVX512 holds two rows in a vector.
func scoreTileAVX512() {
	rowOfLane := table("rowOfLane", 64, func(i int) Constant { return U32(i / 8) })
	routine("scoreTile", avx512.name, scoreTileSignature)
	trail, power := param("trail"), param("power")
	priceX, priceY := tilePrices()
	twice := ZMM()
	VINSERTF32X8(U8(1), priceX, priceX.AsZ(), twice)
	prices := make([]VecVirtual, 4)
	for i := range prices {
		prices[i] = avx512.load(rowOfLane.Offset(64 * i))
		VPERMPS(priceY.AsZ(), prices[i], prices[i])
		VADDPS(twice, prices[i], prices[i])
	}
	scores, free := avx512.raise("price", power, prices...), K()
	KMOVQ(paramAddress("free"), free)
	avx512.skipIfDear(scores)
	for i, score := range scores {
		VDIVPS_Z(score, avx512.load(Mem{Base: trail, Disp: 64 * i}), free, score)
		KSHIFTRQ(U8(16), free, free)
	}
	avx512.returnBest(scores)
}

// scoreTileAVX2 holds one row in a vector.
func scoreTileAVX2() {
	// Shifting by these brings each corner's bit to the sign of its lane.
	toSign := table("toSign", 32, func(i int) Constant { return U32(31 - i) })
	routine("scoreTile", avx2.name, scoreTileSignature)
	trail, power := param("trail"), param("power")
	priceX, priceY := tilePrices()
	rowPrices := AllocLocal(32)
	VMOVUPS(priceY, rowPrices)
	var scores []VecVirtual
	for row := 0; row < 8; row += 2 {
		pair := []VecVirtual{avx2.splat(rowPrices.Offset(4 * row)), avx2.splat(rowPrices.Offset(4*row + 4))}
		for _, price := range pair {
			VADDPS(priceX, price, price)
		}
		scores = append(scores, avx2.raise(fmt.Sprint("row", row), power, pair...)...)
	}
	avx2.skipIfDear(scores)
	free := YMM()
	VPBROADCASTQ(paramAddress("free"), free)
	for row, score := range scores {
		mask := YMM()
		VPSHUFD(U8(0x55*(row/4)), free, mask)
		VPSLLVD(toSign.Offset(32*(row%4)), mask, mask)
		VPSRAD(U8(31), mask, mask)
		VANDPS(Mem{Base: trail, Disp: 32 * row}, mask, mask)
		VDIVPS(score, mask, score)
	}
	avx2.returnBest(scores)
}
