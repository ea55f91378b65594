package plant

import "github.com/antfloor/antfloor/internal/kernel/portable"

// dice serves the several small draws of one move from one random number.
type dice struct {
	portable.Stream
	left uint64
}

const diceBits = 48

// roll takes a new number, and returns the bits of it that below does not use.
func (d *dice) roll() uint64 {
	number := d.Uint64()
	d.left = number >> (64 - diceBits)
	return number
}

func (d *dice) below(n int) int {
	product := d.left * uint64(n)
	d.left = product & (1<<diceBits - 1)
	return int(product >> diceBits)
}

// share draws from between −1024 and 1024, and never 0.
func (d *dice) share() int32 { return int32(2*d.below(1024) - 1023) }
