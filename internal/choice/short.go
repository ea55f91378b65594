package choice

import "math"

// Short is a positive number cut to 11 significant bits. Tables cross between cores in each iteration, and this
// halves them. Shorts order as their numbers do.
type Short int16

// A Short holds any number from MinShort to MaxShort.
const (
	MinShort = 0x1p-31
	MaxShort = 0x1p31
)

// A Short counts steps of 2^shortShift in a float32's bits, from those of 1.
const shortShift, bitsOfOne = 13, 0x3F800000

// Shorten rounds down.
func Shorten(v float32) Short { return Short((math.Float32bits(v) - bitsOfOne) >> shortShift) }

// Float is the number.
func (s Short) Float() float32 { return math.Float32frombits(uint32(s)<<shortShift + bitsOfOne) }
