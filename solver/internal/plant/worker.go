package plant

import (
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/layout"
)

// Worker implements anneal.Worker. Its lists that are by body go on with the trunks.
type Worker struct {
	_ crew.Gap
	*Plant
	dice
	floors []*floor
	// melted has the periods that feel the heat. The others stand still.
	melted span
	change change
	// A body's overlap costs its climate's price × its own factor, which the floors have as its weight.
	climates      [2]climate
	climateOf     []uint8
	own, overlaps []float64
	weights       []float32
	warmth        float64
	tariff        tariff
	// temperature is that of what is being visited.
	temperature float64
	tolerances  *anneal.Tolerances
	// A sheltered machine is visited in one of calm rounds. next is an index into the movable ones.
	calm, round, next int
	// reach is how far a machine is shifted.
	reach []int32
	near  [][]int32
	// listed is room for a list of machines.
	listed       []int
	roadblock    roadblock
	finisher     finisher
	steadyWorker *Worker
	_            crew.Gap
}

// NewWorker implements anneal.Engine.
func (e *Plant) NewWorker() anneal.Worker { return e.newWorker() }

func (e *Plant) newWorker() *Worker {
	n := len(e.bodies) + e.trunkCount
	w := &Worker{
		Plant: e, climateOf: crew.Private[uint8](n), own: crew.Private[float64](n),
		overlaps: crew.Private[float64](n), weights: crew.Private[float32](n),
		reach: crew.Private[int32](n), listed: crew.Private[int](n), tolerances: anneal.SharedTolerances(), finisher: e.newFinisher(),
	}
	w.change.to = crew.Private[place](len(e.movable))
	for t := range e.demands {
		w.floors = append(w.floors, e.newFloor(&e.demands[t], w.weights))
	}
	w.near = slices.Collect(slices.Chunk(crew.Private[int32](e.solids*mostNear), mostNear))
	if e.steady != nil {
		w.steadyWorker = e.steady.newWorker()
	}
	return w
}

// With more than manyMachines, a search has time for few runs. Each must then end valid, and leave time for that.
const manyMachines, manyCooling = 50, 0.85

// Anneal implements anneal.Worker.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	if w.steady != nil && w.isSteadyTurn(run) {
		return w.annealSteady(run)
	}
	if w.Begin(run); len(w.movable) > manyMachines {
		run.Shorten(manyCooling)
		run.MayDraft = false
	}
	stageMoves := 4 * visitMoves * max(1, len(w.movable))
	for heat, moves := range run.Stages(max(10, min(stages, int(run.Moves)/stageMoves))) {
		w.Move(heat, moves)
		stageMoves = max(stageMoves, moves/2)
	}
	hasRoom := w.makeRoom(run, stageMoves)
	found := w.finisher.layout()
	// The vehicle may have other ways than the run's own, as it has in a maze of fixed machines.
	if run.Genes = genesOf(w.floors); !hasRoom && len(w.problem.Faults(found)) > 0 {
		run.Draft = w.finisher.draft(found)
		return nil
	}
	_, run.Worth = priced(w.problem, found)
	return found
}

// makeRoom finishes a run. On a tight floor the last overlap cannot just be pushed away, so its price goes on rising.
// That seldom ends well and spoils the arrangement, so a run that may leave a draft does not try it.
func (w *Worker) makeRoom(run *anneal.Run, stageMoves int) (hasRoom bool) {
	const fewAttempts, manyAttempts, movesEach = 2, 30, 60
	for attempt := 0; !w.finisher.finish(w.floors, run); attempt++ {
		switch isLarge := len(w.movable) > manyMachines; {
		case run.MayDraft || run.Stopped() || attempt == manyAttempts || attempt == fewAttempts && !isLarge:
			return false
		case isLarge:
			w.tighten(1.5, movesEach*w.exposeOffenders())
		default:
			w.tighten(1.16, stageMoves)
		}
	}
	return true
}

// isSteadyTurn reports whether a run seeks one layout for all periods, which is much quicker. All from scratch do.
// So do those whose start is of that kind, the more of them the dearer moves are.
func (w *Worker) isSteadyTurn(run *anneal.Run) bool {
	if run.Start == nil {
		return true
	}
	differs := func(spots []layout.Spot) bool { return !slices.Equal(spots, run.Start.Periods[0]) }
	return !slices.ContainsFunc(run.Start.Periods, differs) && (run.Genes == nil || run.Random.Float() < w.steadyShare)
}

func (w *Worker) annealSteady(run *anneal.Run) *layout.Layout {
	found := w.steadyWorker.Anneal(run)
	if found != nil {
		found.Periods = slices.Repeat(found.Periods, len(w.floors))
	} else {
		run.Draft.Layout.Periods = slices.Repeat(run.Draft.Layout.Periods, len(w.floors))
	}
	return found
}

func (w *Worker) allPeriods() span { return span{first: 0, end: len(w.floors)} }

func (w *Worker) meltedFloors() []*floor { return w.floors[w.melted.first:w.melted.end] }

// Move implements anneal.Worker.
func (w *Worker) Move(heat float64, count int) {
	const jogHeat = 0.3
	w.climates = [...]climate{exposed: w.climateAt(heat), sheltered: w.climateAt(min(heat, shelteredHeat))}
	if heat <= shelteredHeat {
		clear(w.climateOf)
	}
	for _, f := range w.meltedFloors() {
		if heat > jogHeat && len(w.stops) > 0 && w.Below(2) == 0 {
			f.varyJogs(w.own[len(w.bodies):], &w.dice)
		}
	}
	w.steer(w.tariff.gain)
	w.blockRoad(heat)
	w.visit(count)
}
