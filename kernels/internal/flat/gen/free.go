package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// spreader makes a vector of shapes' shadows from their cores'. It has four tiles of each shape.
type spreader struct {
	// For each shape, near has its core's shadows, and far has them as far on as it spreads across.
	near, far []Register
	// A row of tiles is shifted down, and the next one up. Stays has the bits that come from the first.
	down, up, stays VecVirtual
	// upper is the row of tiles that comes next, once widened.
	upper VecVirtual
}

func (v isa) newSpreader(lane Register, shapes []Register, firstShape int) *spreader {
	s, masks := &spreader{down: v.register(), up: v.splat(tileStarts.Offset(8)), stays: v.register(), upper: v.register()}, GP64()
	LEAQ(keptRows, masks)
	for i, shape := range shapes {
		near, down := copyOf(field(lane, "lane_of").Offset(8*(firstShape+i))), field(shape, "shape_Spread").Offset(8)
		MOVQ(field(near, "shadows_bits"), near)
		far := copyOf(near)
		ADDQ(field(shape, "shape_Spread"), far)
		s.near, s.far = append(s.near, near), append(s.far, far)
		putHalf(avx2.splat(down), i, s.down)
		putHalf(avx2.splat(Mem{Base: masks, Index: copyOf(down), Scale: 4}), i, s.stays)
	}
	VPSUBD(s.down, s.up, s.up)
	return s
}

// putHalf sets 32 bytes of r. The first half must go first.
func putHalf(from Op, half int, r VecVirtual) {
	if half == 0 {
		VMOVDQU(from, r.AsY())
	} else {
		VINSERTI64X4(U8(1), from, r, r)
	}
}

func (s *spreader) widen(at Register, r VecVirtual) {
	if len(s.near) == 1 {
		VMOVDQU(Mem{Base: s.near[0], Index: at, Scale: 1}, r)
		VPOR(Mem{Base: s.far[0], Index: at, Scale: 1}, r, r)
		return
	}
	far := ZMM()
	for i := range s.near {
		putHalf(Mem{Base: s.near[i], Index: at, Scale: 1}, i, r)
		putHalf(Mem{Base: s.far[i], Index: at, Scale: 1}, i, far)
	}
	VPORD(far, r, r)
}

// uncover stores the open positions that the upper row leaves, and goes on to the row at an offset.
func (s *spreader) uncover(at Register, open, free Mem) {
	lower, covered, risen := like(s.upper), like(s.upper), like(s.upper)
	s.widen(at, lower)
	VPSRLVD(s.down, s.upper, covered)
	VPSLLVD(s.up, lower, risen)
	if len(s.near) == 1 {
		VPAND(s.stays, covered, covered)
		VPANDN(risen, s.stays, risen)
		VPOR(s.upper, covered, covered)
		VPOR(risen, covered, covered)
		VPANDN(open, covered, covered)
	} else {
		VPTERNLOGD(inTarget&inFirst|inMiddle&^inFirst, s.stays, risen, covered)
		VPTERNLOGD(inFirst&^(inTarget|inMiddle), open, s.upper, covered)
	}
	VMOVUPS(covered, free)
	VMOVAPS(lower, s.upper)
}

// findFree goes down the floor, four tiles wide. It also asks the memory for the tiles' tops.
func (v isa) findFree() {
	lane, floor, question := v.laneRoutine("findFree")
	kind := copyOf(field(question, "question_Kind"))
	first, last := bothShapes(kind)
	var spreaders []*spreader
	for shapes, i, count := []Register{first, last}, 0, v.lanes/8; i < len(shapes); i += count {
		spreaders = append(spreaders, v.newSpreader(lane, shapes[i:i+count], i))
	}
	free := copyOf(field(lane, "lane_free"))
	top := topsOf(question)
	stride := copyOf(field(floor, "floor_grid+grid_TileCols"))
	left := AllocLocal(8)
	rows := field(kind, "kind_OpenRows")
	open := copyOf(field(kind, "kind_Open"))
	SHLQ(U8(3), stride)
	MOVQ(U32(0), left)
	Label("cols")
	at, row, end := copyOf(left), copyOf(rows), copyOf(lengthOf(rows))
	LEAQ(Mem{Base: row, Index: end, Scale: 4}, end)
	for _, s := range spreaders {
		s.widen(at, s.upper)
	}
	Label("row")
	word, start := copyOf(at), GP64()
	MOVL(Mem{Base: row}, start.As32())
	PREFETCHT0(Mem{Base: top, Index: at, Scale: 1})
	ADDQ(stride, at)
	for i, s := range spreaders {
		s.uncover(at, Mem{Base: open, Index: start, Scale: 8, Disp: 32 * i}, Mem{Base: free, Index: word, Scale: 2, Disp: 32 * i})
	}
	ADDQ(U8(4), row)
	CMPQ(row, end)
	JB(LabelRef("row"))
	ADDQ(U8(64), open)
	ADDQ(U8(32), left)
	CMPQ(left, stride)
	JB(LabelRef("cols"))
	finish()
}
