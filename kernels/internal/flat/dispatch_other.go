//go:build !amd64 || purego

package flat

import (
	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/moves"
)

// Highest is the highest level that this build runs.
func Highest() Level { return Go }

// Moves returns annealing's kernels.
func (Level) Moves() moves.Kernels { return moves.Plain{} }

func (Level) scoreMachines(scores, trail, attraction []float32, e choice.Exponent) float32 {
	return scoreMachinesGo(scores, trail, attraction, e)
}

func (Level) atLeast(words []uint64, values []float32, least float32) {
	atLeastGo(words, values, least)
}

func (Level) markBoxes(free []uint64, stride int, s *choice.Shape, boxes []choice.Box) {
	markBoxesGo(free, stride, s, boxes)
}

func (Level) boundTiles(bounds []float32, free []uint64, scratch []float32, g *choice.Grid, q *choice.Placement, index int) float32 {
	return boundTilesGo(bounds, free, scratch, g, q, index)
}

func (Level) scoreTile(trail *[choice.TileArea]float32, free uint64, q *choice.Placement, at choice.Position, limit float32) (float32, uint64) {
	return scoreTileGo(trail, free, q, at, limit)
}

func (Level) fadeRow(cells []float32, marks, above, sums []int32, rates choice.Rates, quantum float32) {
	fadeRowGo(cells, marks, above, sums, rates, quantum)
}

func (Level) sumTiles(values, top []float32, sums []int32, stride, width, height int) {
	sumTilesGo(values, top, sums, stride, width, height)
}
