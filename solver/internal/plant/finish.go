package plant

import (
	"cmp"
	"math"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
)

// finisher makes an arrangement valid and as cheap as it can be. In each round, things that are near each other are
// parted along the axis on which they are further apart, and a program then places them all.
type finisher struct {
	*Plant
	program
	// margin is half the vehicle's side.
	margin    float64
	periods   []*floor
	outlines  []outline
	areas     []area
	stretches []stretch
	// lasting counts the rows that hold in every round.
	lasting int
	corners []spot
	boxes   []bounds
	// broken is the sum of the lengths by which the last round missed its rules.
	broken float64
	kept   []float64
}

const (
	// A program of manyVariables or more finds room before it heeds the flows, which is much quicker.
	manyVariables = 500
	// mostShaped bounds the variables of a program that chooses shapes. Its inverse has their square.
	mostShaped = 1200
)

func (e *Plant) newFinisher() finisher {
	c := finisher{Plant: e, margin: e.problem.Floor.Aisle / 2, boxes: make([]bounds, e.solids)}
	c.usual, c.step = e.lengthOf(e.length), max(e.problem.Floor.Cell, 1e-9, max(e.problem.Floor.Width, e.problem.Floor.Height)*1e-14)
	c.grain = cmp.Or(e.problem.Floor.Cell, max(c.step, model.RoundBelow(c.usual/20)))
	for range e.demands {
		c.outlines = append(c.outlines, outline{
			extents: make([][2]extent, len(e.bodies)), lines: make([]term, e.trunkCount),
			docks: make([]spot, len(e.bodies)), joints: make([][]term, e.trunkCount),
		})
	}
	return c
}

// finish reports whether there was room.
func (c *finisher) finish(floors []*floor, run *anneal.Run) bool {
	c.periods = floors
	c.outlineAll()
	shapes := len(c.areas) > 0 && c.problem.Floor.Cell == 0 && len(c.values) <= mostShaped
	defer c.readBack()
	if shapes {
		if !c.improve(true, run) {
			return false
		}
		c.roundAreas()
	}
	return c.improve(false, run)
}

// improve goes through rounds until one gains nothing, and reports whether the layout is valid.
func (c *finisher) improve(shapes bool, run *anneal.Run) (isValid bool) {
	const mostRounds, leastGain = 40, 1e-5
	reach, forgiven := max(c.usual/2, c.step), model.Slack
	if shapes {
		forgiven = 1e-8 * c.usual
	}
	// Until a round is valid, another follows only if it has missed the rules by less than breach. A run that may leave
	// a draft must come close at once, as further rounds mend only about one draft in fifty.
	cost, breach := math.Inf(1), math.Inf(1)
	if run.MayDraft {
		breach = c.usual / 100
	}
	for round := 0; round < mostRounds && (!isValid || !run.Overdue()); round++ {
		c.rows = c.rows[:c.lasting]
		for t := range c.outlines {
			c.part(&c.outlines[t], round%2, 2*reach)
		}
		if isValid || len(c.values) < manyVariables {
			c.addStretches()
		}
		var solved bool
		if shapes {
			c.boundAreas(reach)
			solved = c.solveAll(reach, c.refineAreas, run.Stopped)
		} else {
			solved = c.solvePoints(reach, run.Stopped)
		}
		worst, sum := c.breach()
		if shapes {
			worst, sum = max(worst, c.shortfall()), sum+c.shortfall()
		}
		now := c.cost()
		c.broken = sum
		switch holds := solved && worst <= forgiven; {
		case !holds && !isValid && solved && sum < breach:
			breach = 0.9 * sum
		case !holds || now > cost:
			if isValid {
				copy(c.values, c.kept)
			}
			return isValid
		case now >= cost*(1-leastGain):
			return true
		default:
			isValid, cost, c.kept = true, now, append(c.kept[:0], c.values...)
		}
	}
	return isValid
}
