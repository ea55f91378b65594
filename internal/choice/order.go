package choice

import (
	"math"

	"github.com/antfloor/antfloor/internal/kernel/crew"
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

// NewAttraction makes room for a number of machines.
func NewAttraction(machines int) Attraction {
	return Attraction{Values: crew.Private[float32](RoundUp(machines, OrderPadding)), added: math.MaxInt}
}

// CatchUp adds the machines that were placed since the last call.
func (a *Attraction) CatchUp(q *Order) {
	values, never := a.Values, float32(math.Inf(-1))
	if a.walk != q.Walk || a.added > len(q.Placed) {
		a.walk, a.added = q.Walk, 0
		for i := range q.Links {
			values[i] = Trace
		}
		for i := len(q.Links); i < len(values); i++ {
			values[i] = never
		}
	}
	for _, m := range q.Placed[a.added:] {
		values[m] = never
		for _, link := range q.Links[m] {
			values[link.To] += link.Weight
		}
	}
	a.added = len(q.Placed)
}
