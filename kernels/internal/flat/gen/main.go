// Command gen writes the assembly of package flat. Each routine equals its Go twin, in the portable files or in moves.Plain.
package main

import (
	. "github.com/mmcloughlin/avo/build"
)

func main() {
	ConstraintExpr("!purego")
	defineConstants()
	for _, v := range []isa{avx2, avx512} {
		v.scoreMachines()
		v.atLeast()
		v.boundTiles()
		v.energy()
		v.shift()
	}
	scoreTileAVX2()
	scoreTileAVX512()
	overlap()
	markBoxes()
	fadeRow()
	sumTiles()
	Generate()
}
