package blocked

import (
	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// orderBlock is one cache line of scores.
const orderBlock = choice.OrderPadding

type order struct {
	attraction        choice.Attraction
	scores, blockBest []float32
	blockWeight       []int
	best              float32
	exponent          choice.Exponent
}

func newOrder(machines int) order {
	padded := choice.RoundUp(machines, orderBlock)
	return order{
		attraction: choice.NewAttraction(make([]float32, padded)), scores: make([]float32, padded),
		blockBest: make([]float32, padded/orderBlock), blockWeight: make([]int, padded/orderBlock),
	}
}

// ScoreOrder implements choice.Chooser.
func (o *order) ScoreOrder(qs []choice.Order) {
	q := &qs[0]
	o.attraction.CatchUp(q)
	o.exponent, o.best = q.Exponent, 0
	clear(o.scores)
	for block := range o.blockBest {
		var best float32
		for m := block * orderBlock; m < (block+1)*orderBlock; m++ {
			if h := o.attraction.Values[m]; h > 0 {
				o.scores[m] = q.Trail[m] * q.Exponent.Raise(h)
				best = max(best, o.scores[m])
			}
		}
		o.blockBest[block], o.best = best, max(o.best, best)
	}
}

// PickMachine implements choice.Chooser.
func (o *order) PickMachine(_ int, random portable.Stream) int {
	winner, _ := pick(o.scores, o.blockBest, orderBlock, o.best, random)
	return winner
}

// pick is reservoir selection over the blocks that hold the best score.
func pick(scores, blockBest []float32, blockSize int, best float32, random portable.Stream) (winner, ties int) {
	reservoir := choice.NewReservoir(random)
	for block, top := range blockBest {
		if top != best {
			continue
		}
		for i, score := range scores[block*blockSize:][:blockSize] {
			if score == best && reservoir.Offer() {
				winner = block*blockSize + i
			}
		}
	}
	return winner, reservoir.Ties
}

// DrawMachine implements choice.Chooser.
func (o *order) DrawMachine(_ int, random portable.Stream) int {
	sum := 0
	for block, top := range o.blockBest {
		if o.exponent.Weight(top, o.best) > 0 || o.exponent.Root != 1 {
			for _, score := range o.scores[block*orderBlock:][:orderBlock] {
				sum += o.exponent.Weight(score, o.best)
			}
		}
		o.blockWeight[block] = sum
	}
	ticket, block, passed := random.Below(sum), 0, 0
	for ; o.blockWeight[block] <= ticket; block++ {
		passed = o.blockWeight[block]
	}
	for m := block * orderBlock; ; m++ {
		if passed += o.exponent.Weight(o.scores[m], o.best); passed > ticket {
			return m
		}
	}
}
