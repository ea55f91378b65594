package flat

import (
	"math"
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// The portable files have the routines at level Go. Each assembly routine equals the one of its name there.
// Floats that are not negative order as their bits do, which spares the branches of a float maximum.

// scoreMachinesGo fills scores with H_ord times the trail, and returns the best.
func scoreMachinesGo(r *ranking, q *choice.Order) float32 {
	r.attraction.CatchUp(q)
	attraction, e := r.attraction.Values, q.Exponent
	scores, trail := r.scores[:len(attraction)], q.Trail[:len(attraction)]
	var best uint32
	for m, h := range attraction {
		h = math.Float32frombits(uint32(max(int32(math.Float32bits(h)), 0)))
		scores[m] = trail[m] * raise(h, e)
		best = max(best, math.Float32bits(scores[m]))
	}
	return math.Float32frombits(best)
}

// drawMachineGo visits only the machines whose weight can be above 0.
func drawMachineGo(o *order, r *ranking, random portable.Stream) int {
	var least float32 = 0x1p-126
	if r.exponent.Root >= 1 && r.best > 0x1p-100 {
		least = r.best / (2 * choice.FullWeight)
	}
	o.level.atLeast(o.chosen, r.scores, least)
	count, sum := 0, 0
	for i, word := range o.chosen {
		for ; word != 0; word &= word - 1 {
			m := i*wordBits + bits.TrailingZeros64(word)
			sum += r.exponent.Weight(r.scores[m], r.best)
			o.wheel[count] = slice{m, sum}
			count++
		}
	}
	ticket, i := random.Below(sum), 0
	for o.wheel[i].end <= ticket {
		i++
	}
	return o.wheel[i].machine
}

// raise is Exponent.Raise with the default β unrolled.
func raise(h float32, e choice.Exponent) float32 {
	if e.Power == 3 {
		return h * h * h
	}
	return e.Raise(h)
}

// atLeastGo sets a bit for each value that reaches least, which is positive.
func atLeastGo(words []uint64, values []float32, least float32) {
	clear(words)
	for i := 0; i+8 <= len(values); i += 8 {
		words[uint(i)/wordBits] |= reaching((*[8]float32)(values[i:]), math.Float32bits(least)) << (uint(i) % wordBits)
	}
}

func reaching(v *[8]float32, least uint32) uint64 {
	under := least - 1
	bit := func(i int) uint32 { return (under - math.Float32bits(v[i])) >> 31 }
	return uint64(bit(0) + 2*bit(1) + 4*(bit(2)+2*bit(3)) + 16*(bit(4)+2*bit(5)+4*(bit(6)+2*bit(7))))
}
