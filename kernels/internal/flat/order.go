package flat

import (
	"math/bits"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// wordBits divides the length of every array that atLeast scans.
const wordBits = 64

type order struct {
	level      Level
	attraction choice.Attraction
	scores     []float32
	best       float32
	exponent   choice.Exponent
	chosen     []uint64
	wheel      []slice
}

// slice is a machine's part of the roulette, which ends before a ticket.
type slice struct{ machine, end int }

func newOrder(level Level, machines int) order {
	padded := choice.RoundUp(machines, wordBits)
	return order{
		level: level, attraction: choice.NewAttraction(machines), scores: crew.Private[float32](padded),
		chosen: crew.Private[uint64](padded / wordBits), wheel: crew.Private[slice](padded),
	}
}

// ScoreOrder implements choice.Chooser.
func (o *order) ScoreOrder(q *choice.Order) {
	o.attraction.CatchUp(q)
	o.exponent = q.Exponent
	o.best = o.level.scoreMachines(o.scores, q.Trail, o.attraction.Values, q.Exponent)
}

// PickMachine implements choice.Chooser. It counts the ties first, and picks afterwards.
func (o *order) PickMachine(random portable.Stream) int {
	o.level.atLeast(o.chosen, o.scores[:len(o.attraction.Values)], o.best)
	ties := 0
	for _, word := range o.chosen {
		ties += bits.OnesCount64(word)
	}
	for i, skip := 0, choice.Winner(random, ties); ; i++ {
		count := bits.OnesCount64(o.chosen[i])
		if skip < count {
			return i*wordBits + nthBit(o.chosen[i], skip)
		}
		skip -= count
	}
}

func nthBit(word uint64, n int) int {
	for range n {
		word &= word - 1
	}
	return bits.TrailingZeros64(word)
}

// DrawMachine implements choice.Chooser. It visits only the machines whose weight can be above 0.
func (o *order) DrawMachine(random portable.Stream) int {
	var least float32 = 0x1p-126
	if o.exponent.Root >= 1 && o.best > 0x1p-100 {
		least = o.best / (2 * choice.FullWeight)
	}
	o.level.atLeast(o.chosen, o.scores[:len(o.attraction.Values)], least)
	count, sum := 0, 0
	for i, word := range o.chosen {
		for ; word != 0; word &= word - 1 {
			m := i*wordBits + bits.TrailingZeros64(word)
			sum += o.exponent.Weight(o.scores[m], o.best)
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
