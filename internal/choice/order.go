package choice

import (
	"math"

	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// OrderPadding divides the length of Order.Trail, so that vector loops need no tail.
const OrderPadding = 16

// Trace keeps H_ord above 0.
const Trace = MinHeuristic

// Link is the flow, both ways, with another machine.
type Link struct {
	To     int32
	Weight float32
}

// Order asks which machine comes next.
// A machine's score is Trail × (Trace + its links to Placed, in that order)^Power.
type Order struct {
	// Walk changes whenever Placed starts afresh. Until then Placed only grows, and kernels may keep their sums.
	Walk   uint64
	Placed []int32
	// Links holds each machine's links, sorted by To.
	Links [][]Link
	// Dense has the same in rows as long as Trail, with -Inf from each machine to itself.
	Dense []float32
	// Trail is on the edges from the last machine placed.
	Trail    []float32
	Exponent Exponent
}

// FullWeight is the best machine's weight in the roulette.
const FullWeight = 1 << 20

// Weight is a score's whole-number share of the roulette.
func (e Exponent) Weight(score, best float32) int {
	share := score / best
	if e.Root != 1 {
		share = float32(portable.Pow(float64(share), e.Root))
	}
	return int(share * FullWeight)
}

// Attraction keeps each machine's H_ord up to date along a walk. Placed machines and the padding hold -Inf.
type Attraction struct {
	Values []float32
	walk   uint64
	added  int
}

// NewAttraction takes room for the machines and their padding.
func NewAttraction(room []float32) Attraction { return Attraction{Values: room, added: math.MaxInt} }

// CatchUp adds the machines that were placed since the last call.
func (a *Attraction) CatchUp(q *Order) { a.add(q, len(q.Placed)) }

// CatchUpButLast leaves it to the caller to add the row of Order.Dense that it returns.
func (a *Attraction) CatchUpButLast(q *Order) (row int) {
	last := len(q.Placed) - 1
	if a.walk != q.Walk || a.added != last {
		a.add(q, last)
	}
	a.added = last + 1
	return int(q.Placed[last])
}

func (a *Attraction) add(q *Order, placed int) {
	values, never := a.Values, float32(math.Inf(-1))
	if a.walk != q.Walk || a.added > placed {
		a.walk, a.added = q.Walk, 0
		for i := range q.Links {
			values[i] = Trace
		}
		for i := len(q.Links); i < len(values); i++ {
			values[i] = never
		}
	}
	for _, m := range q.Placed[a.added:placed] {
		values[m] = never
		for _, link := range q.Links[m] {
			values[link.To] += link.Weight
		}
	}
	a.added = placed
}
