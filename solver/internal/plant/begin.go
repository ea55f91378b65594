package plant

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/layout"
)

const (
	// A run that melts only a few machines starts at fewHeat, and makes fewer moves.
	fewHeat, fewLength = 0.9, 0.7
	// Nothing can push a blocked area aside, so overlap with one starts out dearer.
	blockedFactor = 2.5
)

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	w.dice, w.next, w.round, w.calm = dice{Stream: run.Random}, 0, 0, calmRounds
	least := w.temper.leastWarmth
	if run.Genes != nil {
		least = w.temper.leastLaterWarmth
	}
	w.warmth = anneal.Between(least, mostWarmth, w.Float())
	w.climates[exposed] = w.climateAt(run.Heat)
	w.planRoadblock()
	if w.melted = w.allPeriods(); len(w.floors) > 1 && run.Genes != nil {
		w.melted.first, w.melted.end = anneal.PeriodRun(&w.Stream, len(w.floors))
		run.Moves *= math.Sqrt(float64(len(w.meltedFloors())))
	}
	for i := range w.own {
		w.climateOf[i], w.own[i], w.reach[i] = exposed, 1, max(leastReach, w.length/2)
		if i >= len(w.problem.Machines) && i < w.solids {
			w.own[i] = blockedFactor
		}
		w.weights[i] = float32(w.weightAt(w.climates[exposed]))
	}
	w.takeStart(run.Start)
	for t, f := range w.floors {
		if run.Genes != nil {
			f.takeGenes(run.Genes, t)
		} else {
			f.layTrunks(&w.dice)
			clear(f.accesses)
		}
		w.mendWays(f)
	}
	switch {
	case run.Start == nil:
	case run.Genes == nil:
		w.fitWays()
	case w.melted != w.allPeriods() && w.Float() > (1+w.steadyShare)/2:
		// Where moves are cheap, some periods may be best laid out quite differently.
		run.Heat = 1
	case len(w.movable) > 0 && w.Float() < w.temper.fewMelted:
		w.meltFew()
		run.Heat, run.Moves = fewHeat, run.Moves*fewLength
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
