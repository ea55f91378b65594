//go:build !amd64 || purego

package flat

import (
	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
)

// Highest is the highest level that this build runs.
func Highest() Level { return Go }

// Moves returns annealing's kernels.
func (Level) Moves() moves.Kernels { return moves.Plain{} }

func (Level) scoreMachines(r *ranking, q *choice.Order) float32 { return scoreMachinesGo(r, q) }

func (Level) drawMachine(o *order, r *ranking, random portable.Stream) int {
	return drawMachineGo(o, r, random)
}

func (Level) atLeast(words []uint64, values []float32, least float32) {
	atLeastGo(words, values, least)
}

func (Level) markBoxes(s *shadows, g *choice.Grid, boxes []choice.Box) { markBoxesGo(s, g, boxes) }

func (Level) findFree(l *lane)                      { findFreeGo(l) }
func (Level) boundTiles(l *lane)                    { boundTilesGo(l) }
func (Level) listFirst(l *lane)                     { listFirstGo(l) }
func (Level) listWorthy(l *lane)                    { listWorthyGo(l) }
func (Level) passAffordable(f *floor)               { passAffordableGo(f) }
func (Level) scoreTiles(c *Chooser, passed []int32) { scoreTilesGo(c, passed) }

func (Level) fade(u *Updater, trail *choice.Trail, rates choice.Rates, quantum float32) {
	fadeGo(u, trail, rates, quantum)
}

func (Level) sumTiles(values []choice.Short, top []float32, tiles int, sums []int32, stride, width, height int) {
	sumTilesGo(values, top, tiles, sums, stride, width, height)
}
