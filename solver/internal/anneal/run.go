// Package anneal runs simulated annealing over and over, from scratch and from the best layouts so far.
// The moves belong to an Engine, of which there is one for each structure that a problem can have.
package anneal

import (
	"context"
	"iter"
	"math"
	"sync"
	"time"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// Engine anneals one problem.
type Engine interface {
	// NewWorker makes one thread's room.
	NewWorker() Worker
	// RunLength is the number of moves past which one run gains less than a second would.
	RunLength() float64
}

// Worker is one thread's annealer. Its result depends on nothing but the run that it is given.
type Worker interface {
	// Anneal returns a valid layout, or nil if it reached none.
	Anneal(run *Run) *layout.Layout
	// Begin and Move are the first two parts of Anneal, for benchmarks. Move allocates nothing.
	Begin(run *Run)
	Move(heat float64, moves int)
}

// Run is one descent from hot to cold.
type Run struct {
	// Start is nil for a random start. It may have faults.
	Start *layout.Layout
	// Genes are what an engine knows of Start that the layout does not show, or nil. Anneal replaces them with those
	// of its result, and must not write into them.
	Genes []float64
	// Kin are what a Breeder may cross with Start.
	Kin []Relative
	// Worth is what the result counts as, if an engine sets it: its cost, or more where that flatters it.
	Worth float64
	// Draft is set by a Breeder that has come near to a valid layout, and has its Genes.
	Draft *Draft
	// MayDraft says that a Draft is of use as it is. Otherwise a run should do all it can for a valid layout.
	MayDraft bool
	// Failing is the share of the latest runs that ended with a Draft.
	Failing float64
	// Heat is where the run joins the schedule, from 0 at its cold end to 1 at its hot one.
	Heat   float64
	Random portable.Stream
	Moves  float64

	// A run that would cool for longer than limit, unless that is 0, cools faster.
	limit time.Duration
	stop  <-chan struct{}
	// draftEnd, unless zero, is when a run that only supplies an early layout should stop polishing it.
	draftEnd time.Time
}

// Shorten leaves the cooling only a share of its time, if that is limited.
func (r *Run) Shorten(share float64) { r.limit = time.Duration(math.Ceil(share * float64(r.limit))) }

// Overdue reports whether the run should leave its layout as it is, once that is valid.
func (r *Run) Overdue() bool {
	return r.Stopped() || !r.draftEnd.IsZero() && time.Now().After(r.draftEnd)
}

// Stopped reports whether the search is over, so that the run should return what it has.
func (r *Run) Stopped() bool {
	select {
	case <-r.stop:
		return true
	default:
		return false
	}
}

// Stages yields about count times a heat, falling to 0, and the moves to make at it.
func (r *Run) Stages(count int) iter.Seq2[float64, int] {
	// Even in a long run, a stage is short enough for Stopped to be heeded.
	const firstProbe, longestStage = 256, 20 * time.Millisecond
	return func(yield func(float64, int) bool) {
		started, planned := time.Now(), max(1, math.Ceil(r.Moves/float64(count)))
		moves, made := min(planned, 1<<20), 0.0
		if r.limit > 0 {
			moves = min(planned, firstProbe)
		}
		for done := 0.0; done < 1 && !r.Stopped(); {
			stageStarted := time.Now()
			if !yield(float64(r.Heat*(1-done)), int(moves)) {
				return
			}
			made += moves
			if done = made / r.Moves; r.limit > 0 {
				done = max(done, float64(time.Since(started))/float64(r.limit))
				fits := float64(min(r.limit/time.Duration(count), longestStage)) / float64(time.Since(stageStarted)+1)
				moves = max(firstProbe/8, min(planned, moves*min(fits, 8)))
			}
		}
	}
}

// Between falls geometrically from hot, at a heat of 1, to cold, at 0.
func Between(cold, hot, heat float64) float64 { return float64(cold * portable.Pow(hot/cold, heat)) }

// Tolerances is a table of exponential variates. A move is made if it costs less than the temperature times a
// random one of them, which is Metropolis's rule without a logarithm for each move.
type Tolerances [1024]float32

// SharedTolerances is shuffled, so that neighbouring entries serve as independent draws.
var SharedTolerances = sync.OnceValue(func() *Tolerances {
	var table Tolerances
	for i := range table {
		table[i] = float32(-portable.Log((float64(i) + 0.5) / float64(len(table))))
	}
	portable.Shuffle(new(portable.Stream), table[:])
	return &table
})

// At takes the low bits of a random number.
func (t *Tolerances) At(random uint64) float32 { return t[random%uint64(len(t))] }

// PeriodRun draws the consecutive periods, from first up to end, that a move applies to. Runs that reach the
// first or the last period are likelier, as they have one end less at which machines must move.
func PeriodRun(random *portable.Stream, periods int) (first, end int) {
	reach := (periods + 3) / 4
	a, b := random.Below(periods+2*reach)-reach, random.Below(periods+2*reach)-reach
	return max(0, min(a, b, periods-1)), min(max(a, b, 0)+1, periods)
}

// RunUntil is stopped when ctx ends.
func RunUntil(ctx context.Context) *Run { return &Run{stop: ctx.Done()} }

// StoppedRun is over before it begins.
func StoppedRun() *Run {
	stop := make(chan struct{})
	close(stop)
	return &Run{Moves: 1, stop: stop}
}

// Temperament is a factor from 1 to most, by which one run departs from the usual schedule. Few machines make
// runs cheap, and any one schedule blind to some optimum, so their runs differ widely. Those of many hardly do.
func Temperament(random *portable.Stream, machines int, most float64) float64 {
	const few = 8.0
	return portable.Pow(most, random.Float()*min(1, few*few/float64(machines*machines+1)))
}

// CoolUntilValid takes a worker through the stages, and then through cold ones of coldMoves each while it has found no
// valid layout. It reports whether it has one.
func (r *Run) CoolUntilValid(w Worker, stages, coldMoves int, found func() bool) bool {
	const mostColdStages = 100
	for heat, moves := range r.Stages(stages) {
		w.Move(heat, moves)
	}
	for extra := 0; extra < mostColdStages && !found() && !r.Stopped(); extra++ {
		w.Move(0, coldMoves)
	}
	return found()
}
