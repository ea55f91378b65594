package choice

import "github.com/antfloor/antfloor/internal/kernel/portable"

// Reservoir breaks ties without a list: the k-th tie replaces the holder with chance 1/k.
// It draws which tie will be the next to do so, so the winner depends only on the key and the number of ties.
type Reservoir struct {
	random portable.Stream
	// Ties counts the offers.
	Ties int
	next int
}

// NewReservoir starts with no holder.
func NewReservoir(random portable.Stream) Reservoir { return Reservoir{random: random, next: 1} }

// Offer reports whether one more tie replaces the holder.
func (r *Reservoir) Offer() bool {
	if r.Ties++; r.Ties < r.next {
		return false
	}
	r.next = nextHolder(r.Ties, &r.random)
	return true
}

// nextHolder uses that the k-th tie still holds after n ties with chance k/n.
func nextHolder(k int, random *portable.Stream) int {
	// The division need not wait for k.
	factor := float64(1<<31) / float64(int64(random.Uint64()>>33)+1)
	return int(float64(k)*factor) + 1
}

// Winner is the tie, from 0, that a Reservoir holds after that many offers. It takes about ln(ties) steps.
func Winner(random portable.Stream, ties int) int {
	holder := 1
	for holder < ties {
		next := nextHolder(holder, &random)
		if next > ties {
			break
		}
		holder = next
	}
	return holder - 1
}
