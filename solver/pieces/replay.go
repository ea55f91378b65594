package pieces

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/kernels"
)

// recorder notes the questions of some ants that walk side by side: for each choice, one of each ant.
type recorder struct {
	choice.Chooser
	size       choice.Size
	orders     [][]choice.Order
	placements [][]choice.Placement
}

func (r *recorder) ScoreOrder(qs []choice.Order) {
	kept := slices.Clone(qs)
	for i := range kept {
		kept[i].Placed = slices.Clone(kept[i].Placed)
	}
	r.orders = append(r.orders, kept)
	r.Chooser.ScoreOrder(qs)
}

func (r *recorder) ScorePlaces(qs []choice.Placement) {
	kept := slices.Clone(qs)
	for i := range kept {
		kept[i].Boxes, kept[i].Pulls = slices.Clone(kept[i].Boxes), slices.Clone(kept[i].Pulls)
	}
	r.placements = append(r.placements, kept)
	r.Chooser.ScorePlaces(qs)
}

// record lets some ants walk, and returns their questions with a fresh chooser from set. It leaves out the first
// placement, which ants share.
func (c *Colony) record(set kernels.Set) (*recorder, choice.Chooser) {
	var walks *recorder
	c.colony.UseKernels(func(size choice.Size) (choice.Chooser, choice.Updater) {
		chooser, updater := fastest().Open(size)
		if walks == nil {
			walks = &recorder{Chooser: chooser, size: size}
			chooser = walks
		}
		return chooser, updater
	})
	c.colony.Walk(0, 0, walks.Lanes())
	chooser, _ := set.Open(walks.size)
	return walks, chooser
}

// replay asks the questions of one walk in a Run. Where a set takes several side by side, the first one's Run does the
// work of all.
func replay[Question choice.Order |
	choice.Placement](choices [][]Question, lanes int, score func([]Question), candidates func(*Question) int) *Op {
	if len(choices) == 0 {
		return &Op{run: func() {}}
	}
	next, walks := 0, len(choices[0])
	op := &Op{run: func() {
		for i := 0; next%lanes == 0 && i < len(choices); i++ {
			score(choices[i][next:min(next+lanes, walks)])
		}
		next = (next + 1) % walks
	}}
	for _, q := range slices.Concat(choices...) {
		op.items += float64(candidates(&q)) / float64(walks)
	}
	return op
}

// Order is H_ord for each choice of one walk. Its items are unplaced machines.
func (c *Colony) Order(set kernels.Set) *Op {
	walks, chooser := c.record(set)
	return replay(walks.orders, chooser.Lanes(), chooser.ScoreOrder, unplaced)
}

func unplaced(q *choice.Order) int { return len(q.Links) - len(q.Placed) }

// Position is H_pos for each choice of one walk. Its items are the positions within the walls, whether a set
// scores them or rules them out by a bound.
func (c *Colony) Position(set kernels.Set) *Op {
	walks, chooser := c.record(set)
	return replay(walks.placements, chooser.Lanes(), chooser.ScorePlaces, positions)
}

func positions(q *choice.Placement) (count int) {
	for _, shape := range q.Kind.Shapes {
		count += shape.Cols * shape.Rows
	}
	return count
}

// Selection chooses from the scores of the middle choice of one walk: ten machines and ten positions, by
// reservoir and by roulette in the default proportions. Its items are candidates.
func (c *Colony) Selection(set kernels.Set) *Op {
	const choices, bestMachines, bestPlaces = 10, 5, 9
	walk, chooser := c.record(set)
	if len(walk.orders) == 0 {
		return &Op{run: func() {}}
	}
	order, placement := walk.orders[len(walk.orders)/2][:1], walk.placements[max(0, len(walk.orders)/2-1)][:1]
	chooser.ScoreOrder(order)
	chooser.ScorePlaces(placement)
	var random portable.Stream
	key := func() portable.Stream { return portable.Stream(random.Uint64()) }
	return &Op{items: float64(choices * (unplaced(&order[0]) + positions(&placement[0]))), run: func() {
		for range bestMachines {
			chooser.PickMachine(0, key())
		}
		for range choices - bestMachines {
			chooser.DrawMachine(0, key())
		}
		for range bestPlaces {
			chooser.PickPlace(0, key())
		}
		chooser.DrawPlace(0, key(), math.MaxInt)
	}}
}
