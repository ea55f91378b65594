// Package scalar prices each candidate on its own and caches the scores, as the thesis does.
// It is the oracle that the other sets are tested against.
package scalar

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// Chooser implements choice.Chooser.
type Chooser struct {
	grid     choice.Grid
	exponent choice.Exponent
	// The caches hold 0 for what is no candidate. Places are at Grid.Rank.
	machines, places       []float32
	bestMachine, bestPlace float32
	shapes                 int
}

// NewChooser makes room for a grid and a number of machines.
func NewChooser(grid choice.Grid, machines int) *Chooser {
	return &Chooser{grid: grid, machines: make([]float32, machines), places: make([]float32, grid.Tiles()*choice.TileArea)}
}

// Lanes implements choice.Chooser.
func (*Chooser) Lanes() int { return 1 }

// ScoreOrder implements choice.Chooser.
func (c *Chooser) ScoreOrder(qs []choice.Order) {
	q := &qs[0]
	c.exponent, c.bestMachine = q.Exponent, 0
	for m := range c.machines {
		c.machines[m] = q.Trail[m] * q.Exponent.Raise(attraction(q, m))
		c.bestMachine = max(c.bestMachine, c.machines[m])
	}
}

func attraction(q *choice.Order, m int) float32 {
	var sum float32 = choice.Trace
	for _, placed := range q.Placed {
		if int(placed) == m {
			return 0
		}
		for _, link := range q.Links[m] {
			if link.To == placed {
				sum += link.Weight
			}
		}
	}
	return sum
}

// PickMachine implements choice.Chooser.
func (c *Chooser) PickMachine(_ int, random portable.Stream) int {
	winner, _ := pick(c.machines, random)
	return winner
}

func pick(scores []float32, random portable.Stream) (winner, ties int) {
	var best float32 = math.SmallestNonzeroFloat32
	var reservoir choice.Reservoir
	for i, score := range scores {
		if score < best {
			continue
		}
		if score > best {
			best, reservoir = score, choice.NewReservoir(random)
		}
		if reservoir.Offer() {
			winner = i
		}
	}
	return winner, reservoir.Ties
}

// DrawMachine implements choice.Chooser.
func (c *Chooser) DrawMachine(_ int, random portable.Stream) int {
	sum := 0
	for _, score := range c.machines {
		sum += c.exponent.Weight(score, c.bestMachine)
	}
	for m, left := 0, random.Below(sum); ; m++ {
		if left -= c.exponent.Weight(c.machines[m], c.bestMachine); left < 0 {
			return m
		}
	}
}

// ScorePlaces implements choice.Chooser.
func (c *Chooser) ScorePlaces(qs []choice.Placement) {
	q := &qs[0]
	c.exponent, c.bestPlace, c.shapes = q.Exponent, 0, len(q.Kind.Shapes)
	clear(c.places)
	for shape := range q.Kind.Shapes {
		for y := range c.grid.Rows {
			for x := range c.grid.Cols {
				at := choice.Position{X: int32(x), Y: int32(y), Shape: int32(shape)}
				if c.isFree(q, at) {
					score := q.Score(&c.grid, at)
					c.places[c.grid.Rank(at)], c.bestPlace = score, max(c.bestPlace, score)
				}
			}
		}
	}
	q.Best = c.bestPlace
}

func (c *Chooser) isFree(q *choice.Placement, at choice.Position) bool {
	if at == q.Stay || !q.Kind.IsOpen(&c.grid, at) {
		return false
	}
	var box choice.Box
	box.Put(&q.Kind.Shapes[at.Shape], at)
	for i := range q.Boxes {
		if box.Collides(&q.Boxes[i]) {
			return false
		}
	}
	return true
}

// PickPlace implements choice.Chooser.
func (c *Chooser) PickPlace(_ int, random portable.Stream) (choice.Position, int) {
	winner, ties := pick(c.places, random)
	return c.grid.FromRank(winner), ties
}

// DrawPlace implements choice.Chooser.
func (c *Chooser) DrawPlace(_ int, random portable.Stream, limit int) (choice.Position, bool) {
	return c.grid.DrawCached(c.places, c.shapes, c.bestPlace, c.exponent, random, limit)
}
