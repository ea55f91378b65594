package main

import (
	"bytes"
	"flag"
	"os"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// field is a field of the struct that base points to, by its name in go_asm.h.
func field(base Register, name string) Mem { return Mem{Symbol: Symbol{Name: name}, Base: base} }

// lengthOf is the length of a slice.
func lengthOf(slice Mem) Mem { return slice.Offset(8) }

// includeFields adds the header that names the fields, which avo has no call for.
func includeFields() error {
	path, flags := flag.Lookup("out").Value.String(), []byte("#include \"textflag.h\"\n")
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, bytes.Replace(text, flags, append([]byte("#include \"go_asm.h\"\n"), flags...), 1), 0o666)
}

// laneRoutine starts a routine that takes a lane, and returns that, its floor and its question.
func (v isa) laneRoutine(name string) (lane, floor, question Register) {
	routine(name, v.name, "func(l *byte)")
	lane = param("l")
	return lane, copyOf(field(lane, "lane_floor")), copyOf(field(lane, "lane_q"))
}

// bothShapes returns the first shape of a kind and the last, which may be the same.
func bothShapes(kind Register) (first, last Register) {
	shapes := field(kind, "kind_Shapes")
	first, last = copyOf(shapes), GP64()
	LEAQ(field(first, "shape__size"), last)
	CMPQ(lengthOf(shapes), U8(1))
	CMOVQEQ(first, last)
	return first, last
}

func valuesOf(question Register) Register { return ofTable(question, "table_Values") }
func topsOf(question Register) Register   { return ofTable(question, "table_Top") }

func ofTable(question Register, slice string) Register {
	r := copyOf(field(question, "question_Table"))
	MOVQ(field(r, slice), r)
	return r
}

// eachPull runs body on the address of each of a question's pulls, of which there may be none.
func eachPull(label string, question Register, body func(pull Register)) {
	pulls := field(question, "question_Pulls")
	pull, left := copyOf(pulls), copyOf(lengthOf(pulls))
	TESTQ(left, left)
	JZ(LabelRef(label + "_pulled"))
	Label(label + "_pull")
	body(pull)
	LEAQ(field(pull, "pull__size"), pull)
	DECQ(left)
	JNZ(LabelRef(label + "_pull"))
	Label(label + "_pulled")
}

const power = "question_Exponent+exponent_Power"
