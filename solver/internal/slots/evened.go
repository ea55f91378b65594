package slots

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
)

// A layout costs least where its columns and rows line up with the flows' highest eigenvectors. If many of those are
// nearly level, the best layout lies among them, and a few far lower ones only make the search stiff: they freeze it
// before the level ones can be told apart. The evened problem has the same eigenvectors in the same order, for flows
// and for distances, but eigenvalues that are closer together.
const (
	// The problem is evened if levelShare of the eigenvalues are within levelWidth of the highest, as shares of it.
	levelShare, levelWidth = 0.2, 0.05
	// An eigenvalue that is under the highest by the share softness counts as half way to the lowest possible.
	softness = 0.25
	// mostEvened is the machines for which that takes about half a second.
	mostEvened = 256
	// A run holds the evened problem where this share of the swaps is made, and it then sets all at once.
	stirring = 0.019
	// evenedShare is the runs that begin so.
	evenedShare = 0.9
)

// evened is a problem with the same best layouts, or nearly, and the temperature at which it sets.
type evened struct {
	*Slots
	temperature float64
}

func (s *Slots) mayEven() bool {
	n := len(s.movable)
	return s.barrier > 0 && n <= mostEvened && n == len(s.slots) &&
		!slices.ContainsFunc(s.anchored[0], func(cost int32) bool { return cost != 0 })
}

// evenedFor returns nil unless the run should begin on the evened problem.
func (w *Worker) evenedFor(run *anneal.Run) *evened {
	if w.evening == nil || run.Stopped() || run.Moves < w.RunLength()/8 || w.random.Float() > evenedShare {
		return nil
	}
	w.evening.once.Do(func() { w.evening.result = w.even(run.Stopped) })
	return w.evening.result
}

// even returns nil if the flows have few level eigenvalues.
func (s *Slots) even(stopped func() bool) *evened {
	n := len(s.movable)
	dense, mean := newMatrix(n, func(i, j int) float64 { return float64(s.flows[0][i*s.stride+j]) }), 0.0
	for _, flow := range slices.Concat(dense...) {
		mean += flow / float64(n*(n-1))
	}
	// The diagonal costs nothing. So filled, it makes the eigenvalues sum to 0.
	for i := range dense {
		dense[i][i] = mean
	}
	flows := dense.centred().decompose(stopped)
	highest := slices.Max(flows.values)
	level := len(slices.DeleteFunc(slices.Clone(flows.values), func(v float64) bool { return v < highest*(1-levelWidth) }))
	if highest <= 0 || float64(level) < levelShare*float64(n) || stopped() {
		return nil
	}
	e := &evened{Slots: new(*s)}
	e.setFlows(flows.with(func(v float64) float64 {
		return (v - highest) / (highest - v + float64(softness*highest))
	}).centred())
	e.evenDistances()
	e.findTemperature(stopped)
	return e
}

// longest is the most that an evened distance is along one axis.
const longest = 2048

func (e *evened) setFlows(flows matrix) {
	heaviest := 0.0
	for i, row := range flows {
		row[i] = 0
		total := 0.0
		for _, v := range row {
			total += math.Abs(v)
		}
		heaviest = max(heaviest, total)
	}
	dense := make([]int32, len(e.flows[0]))
	for i, row := range flows {
		for j, v := range row {
			dense[i*e.stride+j] = int32(math.Round(v / heaviest * (mostCost / 2 / longest)))
		}
	}
	e.flows = [][]int32{dense}
}

// evenDistances makes all eigenvalues along an axis equal. Then it only counts whether two slots share a line, and
// counts less where that has more slots.
func (e *evened) evenDistances() {
	counts := make([]int32, len(e.apart))
	for _, s := range e.slots {
		counts[s.col]++
		counts[s.row]++
	}
	e.weights, e.apart = make([]int32, len(counts)), make([][]int32, len(counts))
	for line, count := range counts {
		e.weights[line] = longest / 2 / max(1, count)
	}
	for a := range e.apart {
		for _, weight := range e.weights {
			e.apart[a] = append(e.apart[a], e.weights[a]+weight)
		}
		e.apart[a][a] = 0
	}
}

// findTemperature steers a short run to the wanted share of swaps.
func (e *evened) findTemperature(stopped func() bool) {
	const stages, sweeps = 60, 10
	w, n := e.newWorker(), len(e.movable)
	w.Begin(&anneal.Run{})
	w.descend(stopped)
	e.temperature = w.barrierHere() / 2
	for stage := 0; stage < stages && !stopped(); stage++ {
		share := w.moveAt(e.temperature, sweeps*n*n/2)
		e.temperature *= portable.Pow(stirring/max(share, stirring/4), 0.1/float64(1+stage/15))
	}
}

// set holds the evened problem until it sets or the run's moves are spent, and leaves the best that it has seen in w.
func (w *Worker) set(e *evened, run *anneal.Run) {
	if w.helper == nil {
		w.helper = e.newWorker()
	}
	h, n := w.helper, len(w.movable)
	h.Begin(run)
	for heat, moves := range run.Stages(100) {
		if h.moveAt(e.temperature*anneal.Between(0.93, 1.02, heat/run.Heat), moves) < stirring/40 && moves > n*n {
			break
		}
	}
	for cooler := e.temperature; cooler > e.temperature/2 && !run.Stopped(); cooler *= 0.95 {
		h.moveAt(cooler, 5*n*n)
	}
	h.save()
	copy(w.tables[0].at, h.best[0])
	w.tables[0].refill(w.anchored[0])
	for heat := 0.3; heat > 0 && !run.Stopped(); heat -= 0.03 {
		w.Move(heat, 10*n*n)
	}
}
