package pieces

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/kernels"
)

// recorder notes every question of a walk.
type recorder struct {
	choice.Chooser
	size       choice.Size
	orders     []choice.Order
	placements []choice.Placement
}

func (r *recorder) ScoreOrder(q *choice.Order) {
	kept := *q
	kept.Placed = slices.Clone(q.Placed)
	r.orders = append(r.orders, kept)
	r.Chooser.ScoreOrder(q)
}

func (r *recorder) ScorePlaces(q *choice.Placement) float32 {
	kept := *q
	kept.Boxes, kept.Pulls = slices.Clone(q.Boxes), slices.Clone(q.Pulls)
	r.placements = append(r.placements, kept)
	return r.Chooser.ScorePlaces(q)
}

// record lets one ant walk, and returns its questions with a fresh chooser from set.
func (c *Colony) record(set kernels.Set) (*recorder, choice.Chooser) {
	var recorders []*recorder
	c.colony.UseKernels(func(size choice.Size) (choice.Chooser, choice.Updater) {
		chooser, updater := fastest().Open(size)
		recorders = append(recorders, &recorder{Chooser: chooser, size: size})
		return recorders[len(recorders)-1], updater
	})
	c.colony.Walk(0, 0)
	chooser, _ := set.Open(recorders[0].size)
	// The second chooser makes the walk's first placement.
	recorders[0].placements = append(recorders[1].placements, recorders[0].placements...)
	return recorders[0], chooser
}

// Order is H_ord for each choice of one walk. Its items are unplaced machines.
func (c *Colony) Order(set kernels.Set) *Op {
	walk, chooser := c.record(set)
	op := &Op{run: func() {
		for i := range walk.orders {
			chooser.ScoreOrder(&walk.orders[i])
		}
	}}
	for _, q := range walk.orders {
		op.items += float64(len(q.Links) - len(q.Placed))
	}
	return op
}

// Position is H_pos for each choice of one walk. Its items are the positions within the walls, whether a set
// scores them or rules them out by a bound.
func (c *Colony) Position(set kernels.Set) *Op {
	walk, chooser := c.record(set)
	op := &Op{run: func() {
		for i := range walk.placements {
			chooser.ScorePlaces(&walk.placements[i])
		}
	}}
	for i := range walk.placements {
		op.items += positions(&walk.placements[i])
	}
	return op
}

func positions(q *choice.Placement) (count float64) {
	for _, shape := range q.Shapes {
		count += float64(shape.Cols * shape.Rows)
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
	order, placement := &walk.orders[len(walk.orders)/2], &walk.placements[len(walk.orders)/2]
	chooser.ScoreOrder(order)
	chooser.ScorePlaces(placement)
	var random portable.Stream
	key := func() portable.Stream { return portable.Stream(random.Uint64()) }
	return &Op{items: choices * (float64(len(order.Links)-len(order.Placed)) + positions(placement)), run: func() {
		for range bestMachines {
			chooser.PickMachine(key())
		}
		for range choices - bestMachines {
			chooser.DrawMachine(key())
		}
		for range bestPlaces {
			chooser.PickPlace(key())
		}
		chooser.DrawPlace(key(), math.MaxInt)
	}}
}
