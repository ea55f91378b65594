// Package workload hands pieces of the solver's work to benchmarks, on states taken from real runs.
//
// Go keeps bench/ from importing solver/internal, and whatever a public package exports is promised for good.
// So solver/pieces, which exports nothing, fills in the functions below when it is imported.
package workload

import (
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/layout"
)

var (
	// NewColony runs a colony for some iterations on the fastest kernels. Any others would reach the same state.
	NewColony func(p *layout.Problem, workers, iterations int) (Colony, error)
	// Moves is one stage of annealing, halfway down the schedule, by the engine that suits p. Its items are moves.
	Moves func(p *layout.Problem, set kernels.Set) (Op, error)
)

// Op is a piece of work that can be repeated.
type Op struct {
	Run func()
	// Items counts the candidates, ants, cells or moves that one Run deals with.
	Items float64
}

// Colony is a colony with the default parameters, some way into its run. Only its latest Op may be run.
type Colony interface {
	// Order is H_ord for each choice of one walk. Its items are unplaced machines.
	Order(kernels.Set) Op
	// Position is H_pos for each choice of one walk. Its items are the positions within the walls, whether a set
	// scores them or rules them out by a bound.
	Position(kernels.Set) Op
	// Selection chooses from the scores of the middle choice of one walk: ten machines and ten positions, by
	// reservoir and by roulette in the default proportions. Its items are candidates.
	Selection(kernels.Set) Op
	// Ant lets the next of an iteration's ants walk.
	Ant(kernels.Set) Op
	// Iteration lets all ants walk and updates the trails, on all workers. Its items are ants.
	Iteration(kernels.Set) Op
	// Tally is the serial part of an iteration. Its items are ants.
	Tally() Op
	// Update merges the last iteration's deposits and updates the trails, on all workers. Its items are cells.
	Update(kernels.Set) Op
	// Close ends the colony's workers.
	Close()
}
