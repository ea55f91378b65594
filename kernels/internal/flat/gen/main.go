// Command gen writes the assembly of package flat. Each routine has a Go twin, in the portable files or in moves.Plain.
// They agree bit for bit, but for how closely they rule tiles out, which changes no choice.
package main

import (
	"log"

	. "github.com/mmcloughlin/avo/build"
)

func main() {
	ConstraintExpr("!purego")
	defineConstants()
	for _, v := range []isa{avx2, avx512} {
		v.scoreMachines()
		v.atLeast()
		v.energy()
		v.shift()
		v.findFree()
		v.boundTiles()
		v.listFirst()
		v.listWorthy()
		v.passAffordable()
	}
	overlap()
	handling()
	relocation()
	markBoxes()
	scoreTiles()
	drawMachine()
	fade()
	sumTiles()
	Generate()
	if err := includeFields(); err != nil {
		log.Fatal(err)
	}
}
