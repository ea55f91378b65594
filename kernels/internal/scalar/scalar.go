// Package scalar prices each candidate on its own and caches the scores, as the thesis does.
// It is the oracle that the other sets are tested against.
package scalar

import (
	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
)

// Chooser implements choice.Chooser.
type Chooser struct {
	grid     choice.Grid
	exponent choice.Exponent
	// The caches hold 0 for what is no candidate. Places are in reading order, shape by shape.
	machines, places       []float32
	bestMachine, bestPlace float32
	shapes                 int
}

// NewChooser makes room for a grid and a number of machines.
func NewChooser(grid choice.Grid, machines int) *Chooser {
	return &Chooser{grid: grid, machines: make([]float32, machines), places: make([]float32, 2*grid.Cols*grid.Rows)}
}

// ScoreOrder implements choice.Chooser.
func (c *Chooser) ScoreOrder(q *choice.Order) {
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
func (c *Chooser) PickMachine(random portable.Stream) int {
	winner, _ := pick(c.machines, random)
	return winner
}

func pick(scores []float32, random portable.Stream) (winner, ties int) {
	var best float32
	var reservoir choice.Reservoir
	for i, score := range scores {
		if score > best {
			best, reservoir = score, choice.NewReservoir(random)
		}
		if score > 0 && score == best && reservoir.Offer() {
			winner = i
		}
	}
	return winner, reservoir.Ties
}

// DrawMachine implements choice.Chooser.
func (c *Chooser) DrawMachine(random portable.Stream) int {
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
func (c *Chooser) ScorePlaces(q *choice.Placement) float32 {
	c.exponent, c.bestPlace, c.shapes = q.Exponent, 0, len(q.Shapes)
	for shape := range q.Shapes {
		for y := range c.grid.Rows {
			for x := range c.grid.Cols {
				at := choice.Position{X: int32(x), Y: int32(y), Shape: int32(shape)}
				var score float32
				if c.isFree(q, at) {
					score = q.Score(&c.grid, at)
				}
				c.places[c.grid.Reading(at)], c.bestPlace = score, max(c.bestPlace, score)
			}
		}
	}
	return c.bestPlace
}

func (c *Chooser) isFree(q *choice.Placement, at choice.Position) bool {
	shape, x, y := q.Shapes[at.Shape], int(at.X), int(at.Y)
	if at == q.Stay || shape.Open[c.grid.Slot(x, y)]>>choice.Bit(x, y)&1 == 0 {
		return false
	}
	box := shape.At(x, y)
	for i := range q.Boxes {
		if box.Collides(&q.Boxes[i]) {
			return false
		}
	}
	return true
}

// PickPlace implements choice.Chooser.
func (c *Chooser) PickPlace(random portable.Stream) (choice.Position, int) {
	winner, ties := pick(c.places[:c.shapes*c.grid.Cols*c.grid.Rows], random)
	return c.grid.FromReading(winner), ties
}

// DrawPlace implements choice.Chooser.
func (c *Chooser) DrawPlace(random portable.Stream, limit int) (choice.Position, bool) {
	return c.grid.DrawCached(c.places, c.shapes, c.bestPlace, c.exponent, random, limit)
}
