package plant

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/layout"
)

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	w.dice, w.next, w.round, w.calm = dice{Stream: run.Random}, 0, 0, calmRounds
	least := leastWarmth
	if run.Genes != nil {
		least = leastLaterWarmth
	}
	w.warmth, w.tariff = w.drawWarmth(least), tariffFor(run.Failing)
	w.climates[exposed], w.melted = w.climateAt(run.Heat), w.allPeriods()
	w.planRoadblock()
	for i := range w.own {
		if w.climateOf[i], w.own[i], w.reach[i] = exposed, 1, max(leastReach, w.length/2); i < len(w.bodies) {
			w.own[i] = w.bodies[i].firstFactor
		}
		w.weights[i] = float32(w.weightAt(w.climates[exposed]))
	}
	switch w.restore(run.Start, run.Genes); {
	case run.Genes != nil:
		w.vary(run)
	case run.Start != nil:
		w.fitWays()
	}
}

// vary decides how a run from an earlier result departs from that, and sets its heat and its moves to match.
func (w *Worker) vary(run *anneal.Run) {
	const (
		shortest, longest                          = 0.42, 1.8
		leastGraftHeat, mostGraftHeat, graftLength = 0.35, 0.6, 0.55
		roomyGraftShare, tightGraftShare           = 0.85, 0.42
		fewShare, leastFewHeat, fewLength          = 0.55, 0.6, 0.7
	)
	run.Moves *= anneal.Between(shortest, longest, w.Float())
	if len(w.floors) > 1 {
		w.melted.first, w.melted.end = anneal.PeriodRun(&w.Stream, len(w.floors))
		run.Moves *= math.Sqrt(float64(len(w.meltedFloors())))
	}
	switch {
	case len(w.movable) == 0:
	case w.melted != w.allPeriods() && w.Float() > (1+w.steadyShare)/2:
		// Where moves are cheap, some periods may be best laid out quite differently.
		run.Heat = 1
	case len(run.Kin) > 0 && len(w.floors) == 1 && len(w.movable) <= mostGrafted &&
		w.Float() < byTightness(roomyGraftShare, tightGraftShare, run.Failing) && w.graft(run):
		run.Heat, run.Moves, w.roadblock.isWanted = anneal.Between(leastGraftHeat, mostGraftHeat, w.Float()), run.Moves*graftLength, false
	case w.Float() < fewShare:
		w.meltFew()
		run.Heat, run.Moves = anneal.Between(leastFewHeat, 1, w.Float()), run.Moves*fewLength
	}
}

// restore takes up a layout and its ways, and draws those that are nil.
func (w *Worker) restore(start *layout.Layout, genes []float64) {
	w.takeStart(start)
	for t, f := range w.floors {
		if genes != nil {
			f.takeGenes(genes, t)
		} else {
			f.layTrunks(&w.dice)
			clear(f.accesses)
		}
		w.mendWays(f)
	}
}

// takeStart draws the places if start is nil.
func (w *Worker) takeStart(start *layout.Layout) {
	for t, f := range w.floors {
		for m := range w.bodies {
			f.places[m] = w.startOf(start, t, m)
			f.showBody(m)
		}
	}
}

func (w *Worker) startOf(start *layout.Layout, t, m int) place {
	b := &w.bodies[m]
	switch w.roll(); {
	case b.fixed:
		return *b.home
	case start == nil && t > 0:
		return w.floors[0].places[m]
	case start == nil:
		return w.anywhere(m, int32(min(widestFloor, math.Sqrt(float64(len(w.movable)))*float64(w.length))))
	}
	at := w.placeOf(m, start.Periods[t][m])
	if b.home != nil && at == *b.home {
		return at
	}
	return w.settled(m, w.reshaped(m, at))
}

// mendWays makes each access start from an open side, and finds the shortcuts.
func (w *Worker) mendWays(f *floor) {
	if len(w.stops) == 0 {
		return
	}
	f.spanTrunks()
	for _, m := range w.stops {
		if f.retraceAccess(m); !w.bodies[m].poses[f.places[m].pose].isOpenAt(f.accesses[m].side) {
			w.roll()
			f.drawAccess(m, &w.dice)
		}
	}
	for i := range f.flows {
		if f.flows[i].isDriven {
			f.chooseShortcut(int32(i), math.Inf(1))
		}
	}
}

// fitWays anneals the ways alone, for a start that comes without any.
func (w *Worker) fitWays() {
	const rounds = 200
	for round := range rounds {
		w.climates[exposed].temperature = anneal.Between(cold, 10*hot, 1-float64(round)/rounds)
		w.visitWays()
		w.round++
	}
}
