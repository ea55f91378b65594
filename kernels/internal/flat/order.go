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
	level    Level
	rankings []ranking
	chosen   []uint64
	// The roulette is a wheel in Go, and in assembly the end of every machine's slice.
	wheel []slice
	ends  []int32
}

// ranking is one lane's scores for the machines.
type ranking struct {
	attraction choice.Attraction
	scores     []float32
	best       float32
	exponent   choice.Exponent
}

// slice is a machine's part of the roulette, which ends before a ticket.
type slice struct{ machine, end int }

func newOrder(level Level, size choice.Size) order {
	n, padded := choice.RoundUp(size.Machines, choice.OrderPadding), choice.RoundUp(size.Machines, wordBits)
	o := order{
		level, crew.Private[ranking](size.Lanes), crew.Private[uint64](padded / wordBits),
		crew.Private[slice](padded), crew.Private[int32](n),
	}
	for lane, room := range crew.PrivateRows[float32](size.Lanes, n+padded) {
		o.rankings[lane] = ranking{attraction: choice.NewAttraction(room[:n]), scores: room[n:][:n]}
	}
	return o
}

// ScoreOrder implements choice.Chooser.
func (o *order) ScoreOrder(qs []choice.Order) {
	for lane := range qs {
		r, q := &o.rankings[lane], &qs[lane]
		r.exponent, r.best = q.Exponent, o.level.scoreMachines(r, q)
	}
}

// PickMachine implements choice.Chooser. It counts the ties first, and picks afterwards.
func (o *order) PickMachine(lane int, random portable.Stream) int {
	r := &o.rankings[lane]
	o.level.atLeast(o.chosen, r.scores, r.best)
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

// DrawMachine implements choice.Chooser.
func (o *order) DrawMachine(lane int, random portable.Stream) int {
	return o.level.drawMachine(o, &o.rankings[lane], random)
}
