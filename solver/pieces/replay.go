package pieces

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/portable"
	"github.com/antfloor/antfloor/internal/workload"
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
func (c *warmColony) record(set kernels.Set) (*recorder, choice.Chooser) {
	var recorders []*recorder
	c.colony.UseKernels(func(size choice.Size) (choice.Chooser, choice.Updater) {
		chooser, updater := fastest().Open(size)
		recorders = append(recorders, &recorder{Chooser: chooser, size: size})
		return recorders[len(recorders)-1], updater
	})
	c.colony.Walk(0, 0)
	chooser, _ := set.Open(recorders[0].size)
	return recorders[0], chooser
}

func (c *warmColony) Order(set kernels.Set) workload.Op {
	walk, chooser := c.record(set)
	op := workload.Op{Run: func() {
		for i := range walk.orders {
			chooser.ScoreOrder(&walk.orders[i])
		}
	}}
	for _, q := range walk.orders {
		op.Items += float64(len(q.Links) - len(q.Placed))
	}
	return op
}

func (c *warmColony) Position(set kernels.Set) workload.Op {
	walk, chooser := c.record(set)
	op := workload.Op{Run: func() {
		for i := range walk.placements {
			chooser.ScorePlaces(&walk.placements[i])
		}
	}}
	for i := range walk.placements {
		op.Items += positions(&walk.placements[i])
	}
	return op
}

func positions(q *choice.Placement) (count float64) {
	for _, shape := range q.Shapes {
		count += float64(shape.Cols * shape.Rows)
	}
	return count
}

func (c *warmColony) Selection(set kernels.Set) workload.Op {
	const choices, bestMachines, bestPlaces = 10, 5, 9
	walk, chooser := c.record(set)
	if len(walk.orders) == 0 {
		return workload.Op{Run: func() {}}
	}
	order, placement := &walk.orders[len(walk.orders)/2], &walk.placements[len(walk.orders)/2]
	chooser.ScoreOrder(order)
	chooser.ScorePlaces(placement)
	var random portable.Stream
	key := func() portable.Stream { return portable.Stream(random.Uint64()) }
	return workload.Op{Items: choices * (float64(len(order.Links)-len(order.Placed)) + positions(placement)), Run: func() {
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
