package agent

import (
	"encoding/binary"
	"fmt"
)

// The symbols of the agent through which a copy of a binary is made to trace itself.
const (
	TracingVariable = "testing.antbenchTracing"
	SteadyHash      = "testing.antbenchSteadyHash"
	ClearSlot       = "testing.antbenchClearSlot"
	TracingStart    = "testing.antbenchStartTracing"
)

// Tracing is what a traced binary must know of itself.
type Tracing struct {
	// Displaced is the initialiser in whose place TracingStart is called.
	Displaced uint64
	// These bound the code, the variables that a dump holds, and the descriptions of types.
	Text, TextEnd, Data, DataEnd, Types, TypesEnd uint64
	// Path, with ".slots" and ".names" after it, names the files that the agent shares.
	Path string
}

// Fill writes it over the content of TracingVariable.
func (t Tracing) Fill(variable []byte) error {
	const pathAt = 64
	if len(t.Path) >= len(variable)-pathAt {
		return fmt.Errorf("the path %s is too long", t.Path)
	}
	for i, word := range []uint64{t.Displaced, t.Text, t.TextEnd, t.Data, t.DataEnd, t.Types, t.TypesEnd} {
		binary.LittleEndian.PutUint64(variable[8*i:], word)
	}
	copy(variable[pathAt:], t.Path)
	return nil
}

// The file of slots has one for every SlotSpan bytes of code. It starts with the instruction that a trap replaces,
// and then has three flags.
const (
	SlotSpan = 16
	SlotSize = 8
	// RanInInit is set by a call while packages are initialised, and RanLater by one after that.
	RanInInit = 4
	RanLater  = 5
	// IsEntry asks for a trap.
	IsEntry = 6
)
