package main

import (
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

// The fields of a choice.Pull.
const (
	pullX, pullY, pullWeight, pullSize = 0, 4, 8, 12
)

var counting, tileStarts, magnitude, one Mem

func table(name string, length int, entry func(i int) Constant) Mem {
	address := GLOBL(name, RODATA|NOPTR)
	for i := range length {
		DATA(4*i, entry(i))
	}
	return address
}

func defineConstants() {
	counting = table("counting", 16, func(i int) Constant { return U32(i) })
	tileStarts = table("tileStarts", 16, func(i int) Constant { return U32(8 * i) })
	magnitude = ConstData("magnitude", U32(0x7FFFFFFF))
	one = ConstData("one", F32(1))
}

func routine(name, suffix, signature string) {
	TEXT(name+suffix, NOSPLIT, signature)
	Pragma("noescape")
	Doc(name + suffix + " equals its Go twin, bit for bit.")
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

func (v isa) splatInt(value int32) VecVirtual {
	scalar, r := GP32(), v.register()
	MOVL(I32(value), scalar)
	VMOVD(scalar, r.AsX())
	VPBROADCASTD(r.AsX(), r)
	return r
}

// raise returns each base to a power of at least 1, by repeated multiplication.
func (v isa) raise(label string, power Register, bases ...VecVirtual) []VecVirtual {
	products := make([]VecVirtual, len(bases))
	for i, base := range bases {
		products[i] = v.register()
		VMULPS(base, base, products[i])
		VMULPS(base, products[i], products[i])
	}
	CMPQ(power, U8(3))
	JE(LabelRef(label + "_raised"))
	for i, base := range bases {
		VMOVAPS(base, products[i])
	}
	left := copyOf(power)
	Label(label + "_factor")
	DECQ(left)
	JZ(LabelRef(label + "_raised"))
	for i, base := range bases {
		VMULPS(base, products[i], products[i])
	}
	JMP(LabelRef(label + "_factor"))
	Label(label + "_raised")
	return products
}

// spreadMax leaves the greatest lane of r in all its lanes.
func (v isa) spreadMax(r VecVirtual) {
	other := v.register()
	if v == avx512 {
		VSHUFF32X4(U8(0x4E), r, r, other)
		VMAXPS(other, r, r)
		VSHUFF32X4(U8(0xB1), r, r, other)
	} else {
		VPERM2F128(U8(1), r, r, other)
	}
	VMAXPS(other, r, r)
	for _, order := range []U8{0x4E, 0xB1} {
		VPERMILPS(order, r, other)
		VMAXPS(other, r, r)
	}
}

func storeFloat(r VecVirtual) {
	basic, err := ReturnIndex(0).Resolve()
	if err != nil {
		panic(err)
	}
	VMOVSS(r.AsX(), basic.Addr)
}

// eachPull runs body on the address of each pull, of which there may be none.
func eachPull(label string, body func(pull Mem)) {
	pull, left := param("pulls"), param("count")
	TESTQ(left, left)
	JZ(LabelRef(label + "_pulled"))
	Label(label + "_pull")
	body(Mem{Base: pull})
	ADDQ(U8(pullSize), pull)
	DECQ(left)
	JNZ(LabelRef(label + "_pull"))
	Label(label + "_pulled")
}
