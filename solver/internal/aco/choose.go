package aco

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// odds is a chance, in 2^-53.
type odds uint64

func oddsOf(chance float64) odds { return odds(chance * (1 << 53)) }

// nextChoice draws whether the ant takes the best score, and a key for all else that the choice draws.
// So each choice uses up one random number, however it is made.
func (a *ant) nextChoice(r0 odds) (takeBest bool, key portable.Stream) {
	random := a.random.Uint64()
	return odds(random>>11) < r0, portable.Stream(random)
}

func (w *walker) chooseMachines(ants []ant, period *period) {
	for i := range ants {
		ants[i].order.Trail = period.edgeTable(ants[i].machine)
	}
	w.chooser.ScoreOrder(w.orders[:len(ants)])
	for i := range ants {
		a := &ants[i]
		if takeBest, key := a.nextChoice(w.r0Order); takeBest {
			a.goOnTo(w.chooser.PickMachine(i, key))
		} else {
			a.goOnTo(w.chooser.DrawMachine(i, key))
		}
	}
}

// choosePlace places an ant's machine, by the scores in a lane of a chooser.
func (w *walker) choosePlace(a *ant, period *period, chooser choice.Chooser, lane int) {
	takeBest, key := a.nextChoice(w.r0Place)
	best, stay, stays := a.placement.Best, float32(0), false
	if a.previous.at.Shape >= 0 {
		stay = w.stayScore(a, period)
	}
	chosen := step{next: -1}
	switch {
	case best == 0 && stay == 0:
		a.isStuck = true
	case best == 0, takeBest && stay > best:
		stays = true
	case takeBest:
		var ties int
		chosen.at, ties = chooser.PickPlace(lane, key)
		// Staying counts as the last tie.
		stays = stay == best && choice.Winner(key, ties+1) == ties
	default:
		var accepted bool
		chosen.at, accepted = chooser.DrawPlace(lane, key, w.trialsBeforeStay(a.placement, key, stay))
		stays = !accepted
	}
	if stays {
		chosen = a.previous
	} else if a.previous.at.Shape >= 0 {
		a.moves += w.machines[a.machine].moveCost
	}
	a.place(w.site, chosen)
}

// stayScore is the score of not moving, or 0 if the machine cannot stay.
func (s *site) stayScore(a *ant, period *period) float32 {
	q, entry, at := a.placement, &s.machines[a.machine], a.previous.at
	box, centre := entry.box(a.previous), entry.kind.Shapes[at.Shape].Centre(at)
	if a.previous.atHome && !entry.home.open || collides(&box, q.Boxes) {
		return 0
	}
	if a.previous.atHome {
		centre = entry.home.pull
	}
	price := choice.PriceX(q.Pulls, centre.X, period.prices.stay[a.machine]) + choice.PriceY(q.Pulls, centre.Y)
	return q.Table.Values[s.grid.Index(at)].Float() / q.Exponent.Raise(price)
}

// trialsBeforeStay enters staying into the roulette. Beside trials that each stand for the best score, it
// comes up after a geometric number of them, and is then always accepted.
func (s *site) trialsBeforeStay(q *choice.Placement, key portable.Stream, stay float32) int {
	if stay == 0 {
		return math.MaxInt
	}
	positions := float64(s.grid.Tried(len(q.Kind.Shapes)))
	rate := portable.Pow(float64(stay)/float64(q.Best), q.Exponent.Root) / positions
	if rate > 1e-8 {
		rate = portable.Log(1 + min(rate, 1e300))
	}
	random := key.Fork(0)
	wait := -portable.Log(1 - random.Float())
	if wait >= rate*math.MaxInt32 {
		return math.MaxInt
	}
	return int(wait / rate)
}
