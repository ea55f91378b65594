package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// scoreMachines first adds the last machine's row of Order.Dense.
func (v isa) scoreMachines() {
	routine("scoreMachines", v.name, "func(scores, trail, attraction, last *float32, n, power int) float32")
	scores, trail, attraction, n, power := param("scores"), param("trail"), param("attraction"), param("n"), param("power")
	last, zero, best, i := param("last"), v.zero(), v.zero(), GP64()
	XORQ(i, i)
	byPower("h", power, func(label string, raise func(VecVirtual) VecVirtual) {
		Label(label)
		h := v.load(Mem{Base: attraction, Index: i, Scale: 4})
		VADDPS(Mem{Base: last, Index: i, Scale: 4}, h, h)
		VMOVUPS(h, Mem{Base: attraction, Index: i, Scale: 4})
		VMAXPS(zero, h, h)
		score := raise(h)
		VMULPS(Mem{Base: trail, Index: i, Scale: 4}, score, score)
		VMOVUPS(score, Mem{Base: scores, Index: i, Scale: 4})
		VMAXPS(score, best, best)
		ADDQ(U8(v.lanes), i)
		CMPQ(i, n)
		JB(LabelRef(label))
	})
	v.spread(best, VMAXPS)
	storeFloat(best)
	finish()
}

// drawMachine sums the weights, and counts the slices that end before the ticket.
func drawMachine() {
	const fullWeight = 1 << 20
	routine("drawMachine", avx2.name, "func(scores *float32, ends *int32, n int, best float32, random uint64) int")
	scores, ends, n, best, i := param("scores"), param("ends"), param("n"), avx2.splat(paramAddress("best")), GP64()
	full, sum, lastLane := avx2.splat(ConstData("fullWeight", F32(fullWeight))), avx2.zero(), avx2.splatInt(7)
	XORQ(i, i)
	Label("weigh")
	weights := avx2.load(Mem{Base: scores, Index: i, Scale: 4})
	VDIVPS(best, weights, weights)
	VMULPS(full, weights, weights)
	VCVTTPS2DQ(weights, weights)
	runningSum(weights, sum, lastLane)
	VMOVDQU(weights, Mem{Base: ends, Index: i, Scale: 4})
	ADDQ(U8(8), i)
	CMPQ(i, n)
	JB(LabelRef("weigh"))
	ticket, drawn, machine := YMM(), GP64(), copyOf(n)
	VMOVD(sum.AsX(), EDX)
	MULXQ(paramAddress("random"), drawn, drawn)
	VMOVD(drawn.As32(), ticket.AsX())
	VPBROADCASTD(ticket.AsX(), ticket)
	Label("count")
	later, count := avx2.load(Mem{Base: ends, Index: i, Scale: 4, Disp: -32}), GP64()
	VPCMPGTD(ticket, later, later)
	VMOVMSKPS(later, count.As32())
	POPCNTL(count.As32(), count.As32())
	SUBQ(count, machine)
	SUBQ(U8(8), i)
	JNZ(LabelRef("count"))
	Store(machine, ReturnIndex(0))
	finish()
}

func (v isa) atLeast() {
	routine("atLeast", v.name, "func(words *uint64, n int, values *float32, least float32)")
	words, n, values, least := param("words"), param("n"), param("values"), v.splat(paramAddress("least"))
	Label("word")
	var masks []Op
	for lane := 0; lane < 64; lane += v.lanes {
		masks = append(masks, v.compare(greaterOrEqual, v.load(Mem{Base: values, Disp: 4 * lane}), least))
	}
	MOVQ(v.join(masks), Mem{Base: words})
	ADDQ(U8(8), words)
	ADDQ(U32(4*64), values)
	DECQ(n)
	JNZ(LabelRef("word"))
	finish()
}

// compare returns a bit for each lane, in a mask register or a general one.
func (v isa) compare(predicate U8, a, b Op) Op {
	if v == avx512 {
		mask := K()
		VCMPPS(predicate, b, a, mask)
		return mask
	}
	lanes, mask := YMM(), GP64()
	VCMPPS(predicate, b, a, lanes)
	VMOVMSKPS(lanes, mask.As32())
	return mask
}

// join packs the results of compare, for 64 lanes in all, into one general register.
func (v isa) join(masks []Op) Op {
	if v == avx512 {
		word := GP64()
		KUNPCKWD(masks[0], masks[1], masks[0])
		KUNPCKWD(masks[2], masks[3], masks[2])
		KUNPCKDQ(masks[0], masks[2], masks[0])
		KMOVQ(masks[0], word)
		return word
	}
	for step := 1; step < len(masks); step *= 2 {
		for i := 0; i < len(masks); i += 2 * step {
			SHLQ(U8(8*step), masks[i+step])
			ORQ(masks[i+step], masks[i])
		}
	}
	return masks[0]
}
