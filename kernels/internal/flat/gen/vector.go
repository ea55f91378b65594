package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// isa lets one generator serve both vector widths.
type isa struct {
	name  string
	lanes int
}

var (
	avx2   = isa{"AVX2", 8}
	avx512 = isa{"AVX512", 16}
)

// Predicates of VCMPPS.
const (
	equal          = U8(0x00)
	greaterOrEqual = U8(0x1D)
)

// notLess is a predicate of VPCMPD and VPCMPW.
const notLess = U8(5)

// shortShift is that of choice.Short.
const shortShift = 13

// Truth tables of VPTERNLOGD's operands: the one that it overwrites, the one before that, and the first.
const inTarget, inMiddle, inFirst = U8(0xF0), U8(0xCC), U8(0xAA)

var counting, countingTwice, tileStarts, byteOrder, magnitude, ones, keptRows, evenThenOdd, discount Mem

func table(name string, length int, entry func(i int) Constant) Mem {
	address := GLOBL(name, RODATA|NOPTR)
	for i := range length {
		DATA(4*i, entry(i))
	}
	return address
}

func defineConstants() {
	counting = table("counting", 8, func(i int) Constant { return F32(i) })
	countingTwice = table("countingTwice", 16, func(i int) Constant { return F32(i / 2) })
	tileStarts = table("tileStarts", 18, func(i int) Constant { return U32(8 * (i / 2)) })
	keptRows = table("keptRows", 9, func(i int) Constant { return U32(0xFF >> i * 0x01010101) })
	evenThenOdd = table("evenThenOdd", 16, func(i int) Constant { return U32(i%8*2 + i/8) })
	byteOrder = table("byteOrder", 8, func(i int) Constant { return U32(i/2 + i%2*4) })
	discount = ConstData("discount", F32(1-0x1p-13))
	magnitude = ConstData("magnitude", U32(0x7FFFFFFF))
	ones = table("ones", 8, func(int) Constant { return F32(1) })
}

func routine(name, suffix, signature string) {
	TEXT(name+suffix, NOSPLIT, signature)
	Pragma("noescape")
	Doc(name + suffix + " does the work of its Go twin.")
}

func finish() {
	VZEROUPPER()
	RET()
}

func param(name string) Register { return Load(Param(name), GP64()) }

func paramAddress(name string) Mem {
	basic, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

func copyOf(r Op) GPVirtual {
	c := GP64()
	MOVQ(r, c)
	return c
}

func (v isa) register() VecVirtual {
	if v == avx512 {
		return ZMM()
	}
	return YMM()
}

func (v isa) zero() VecVirtual {
	r := v.register()
	VXORPS(r, r, r)
	return r
}

func (v isa) load(m Mem) VecVirtual {
	r := v.register()
	VMOVUPS(m, r)
	return r
}

func (v isa) splat(m Mem) VecVirtual {
	r := v.register()
	VBROADCASTSS(m, r)
	return r
}

// splatPair repeats two neighbouring values.
func (v isa) splatPair(m Mem) VecVirtual {
	r := v.register()
	VBROADCASTSD(m, r)
	return r
}

func (v isa) splatInt(value int32) VecVirtual {
	scalar, r := GP32(), v.register()
	MOVL(I32(value), scalar)
	VMOVD(scalar, r.AsX())
	VPBROADCASTD(r.AsX(), r)
	return r
}

// byPower emits body twice: for the default power of 3, and for any other. Each has a label of its own to use.
func byPower(label string, power Op, body func(label string, raise func(base VecVirtual) VecVirtual)) {
	CMPQ(power, U8(3))
	JE(LabelRef(label + "_cubed"))
	raised := 0
	body(label+"_any", func(base VecVirtual) VecVirtual {
		raised++
		product, left, factor := like(base), copyOf(power), fmt.Sprint(label, "_factor", raised)
		VMOVAPS(base, product)
		JMP(LabelRef(factor + "_left"))
		Label(factor)
		VMULPS(base, product, product)
		Label(factor + "_left")
		DECQ(left)
		JNZ(LabelRef(factor))
		return product
	})
	JMP(LabelRef(label + "_raised"))
	Label(label + "_cubed")
	body(label+"_cube", func(base VecVirtual) VecVirtual {
		product := like(base)
		VMULPS(base, base, product)
		VMULPS(base, product, product)
		return product
	})
	Label(label + "_raised")
}

func like(r VecVirtual) VecVirtual {
	if r.Size() == 64 {
		return ZMM()
	}
	return YMM()
}

// spread leaves the greatest or the least lane of r in all its lanes.
func (v isa) spread(r VecVirtual, choose func(...Op)) {
	other := v.register()
	if v == avx512 {
		VSHUFF32X4(U8(0x4E), r, r, other)
		choose(other, r, r)
		VSHUFF32X4(U8(0xB1), r, r, other)
	} else {
		VPERM2F128(U8(1), r, r, other)
	}
	choose(other, r, r)
	for _, order := range []U8{0x4E, 0xB1} {
		VPSHUFD(order, r, other)
		choose(other, r, r)
	}
}

// bitsOf has a bit for each lane of four comparisons, which it overwrites. Order holds byteOrder.
func bitsOf(compared []VecVirtual, order VecVirtual) GPVirtual {
	word := GP64()
	VPACKSSDW(compared[1], compared[0], compared[0])
	VPACKSSDW(compared[3], compared[2], compared[2])
	VPACKSSWB(compared[2], compared[0], compared[0])
	VPERMD(compared[0], order, compared[0])
	VPMOVMSKB(compared[0], word.As32())
	return word
}

func storeFloat(r VecVirtual) {
	basic, err := ReturnIndex(0).Resolve()
	if err != nil {
		panic(err)
	}
	VMOVSS(r.AsX(), basic.Addr)
}
