package aco

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// nextChoice draws whether the ant takes the best score, and a key for all else that the choice draws.
// So each choice uses up the same random numbers, however it is made.
func (a *ant) nextChoice(r0 float64) (takeBest bool, key portable.Stream) {
	return a.random.Float() < r0, portable.Stream(a.random.Uint64())
}

func (a *ant) chooseMachine(edges []float32) int {
	takeBest, key := a.nextChoice(a.params.R0Order)
	a.order.Trail = edges
	a.chooser.ScoreOrder(&a.order)
	if takeBest {
		return a.chooser.PickMachine(key)
	}
	return a.chooser.DrawMachine(key)
}

// choosePlace returns a step at Nowhere if no position is free.
func (a *ant) choosePlace(period *period, m int, previous step, opens bool) (chosen step, stays bool) {
	takeBest, key := a.nextChoice(a.params.R0Place)
	a.ask(period, m, previous)
	var best float32
	chooser, stay := a.chooser, a.stayScore(period, m, previous)
	if opens {
		chooser, best = a.opening.chooser, a.scoreOpening(m)
	} else {
		best = chooser.ScorePlaces(&a.placement)
	}
	chosen = step{at: choice.Nowhere, next: -1}
	switch {
	case best == 0 && stay == 0:
		return chosen, false
	case best == 0, takeBest && stay > best:
		return previous, true
	case takeBest:
		var ties int
		chosen.at, ties = chooser.PickPlace(key)
		// Staying counts as the last tie.
		stays = stay == best && choice.Winner(key, ties+1) == ties
	default:
		var accepted bool
		chosen.at, accepted = chooser.DrawPlace(key, a.trialsBeforeStay(key, best, stay))
		stays = !accepted
	}
	if stays {
		return previous, true
	}
	return chosen, false
}

func (a *ant) scoreOpening(m int) float32 {
	if o := &a.opening; o.machine != m || o.version != a.version {
		pulls := append(o.placement.Pulls[:0], a.placement.Pulls...)
		o.placement = a.placement
		o.placement.Pulls, o.placement.Boxes = pulls, nil
		o.machine, o.version, o.best = m, a.version, o.chooser.ScorePlaces(&o.placement)
	}
	return a.opening.best
}

// ask fills in the question for the kernels.
func (a *ant) ask(period *period, m int, previous step) {
	q, entry := &a.placement, &a.machines[m]
	q.Shapes, q.Tables = entry.shapes, period.trails[m].Tables
	q.Base, q.Stay = period.prices.stay[m], previous.at
	if previous.at.Shape >= 0 {
		q.Base = period.prices.move[m]
	}
	if previous.atHome && !entry.home.onGrid {
		q.Stay = choice.Nowhere
	}
	// Whether a neighbour stands is unpredictable, so each is written, and kept by arithmetic.
	pulls, count := q.Pulls[:cap(q.Pulls)], 0
	for _, link := range period.prices.place[m] {
		pulls[count] = choice.Pull{X: a.pulls[link.To].X, Y: a.pulls[link.To].Y, Weight: link.Weight}
		count += int(a.stands[link.To])
	}
	q.Pulls = pulls[:count]
}

// stayScore is the score of not moving, or 0 if the machine cannot stay.
func (a *ant) stayScore(period *period, m int, previous step) float32 {
	if previous.at.Shape < 0 || previous.atHome && !a.machines[m].home.open {
		return 0
	}
	q, box := &a.placement, a.box(m, previous)
	if collides(&box, q.Boxes) {
		return 0
	}
	centre, at := a.inCells(a.centre(m, previous)), previous.at
	price := choice.PriceX(q.Pulls, centre.X, period.prices.stay[m]) + choice.PriceY(q.Pulls, centre.Y)
	return q.Tables[at.Shape].Values[a.grid.Index(int(at.X), int(at.Y))] / q.Exponent.Raise(price)
}

// trialsBeforeStay enters staying into the roulette. Beside trials that each stand for the best score, it
// comes up after a geometric number of them, and is then always accepted.
func (a *ant) trialsBeforeStay(key portable.Stream, best, stay float32) int {
	if stay == 0 {
		return math.MaxInt
	}
	positions := float64(len(a.placement.Shapes) * a.grid.Cols * a.grid.Rows)
	odds := portable.Pow(float64(stay)/float64(best), a.placement.Exponent.Root) / positions
	rate := odds
	if odds > 1e-8 {
		rate = portable.Log(1 + min(odds, 1e300))
	}
	random := key.Fork(0)
	wait := -portable.Log(1 - random.Float())
	if wait >= rate*math.MaxInt32 {
		return math.MaxInt
	}
	return int(wait / rate)
}
