package aco

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
)

// step is what a plan says of one machine in one period.
type step struct {
	at choice.Position
	// next is the machine that was placed after this one, or -1.
	next int16
	// atHome says that the machine stands exactly at its At, and at is only the nearest position.
	atHome bool
}

// packedStep is a step in half the room. A coordinate is under choice.MaxSide.
type packedStep uint64

func (s step) pack() packedStep {
	packed := packedStep(s.at.X) | packedStep(s.at.Y)<<20 | packedStep(s.at.Shape&1)<<40 | packedStep(uint16(s.next))<<48
	if s.atHome {
		packed |= 1 << 41
	}
	return packed
}

func (p packedStep) unpack() step {
	const coordinate = choice.MaxSide - 1
	return step{
		choice.Position{X: int32(p & coordinate), Y: int32(p >> 20 & coordinate), Shape: int32(p >> 40 & 1)}, int16(p >> 48), p>>41&1 == 1,
	}
}

const stepsInLine = 8

// plans has the plan of each ant in an iteration, by its task, and then the best so far.
// The update of a trail reads one step of every plan, mostly from other cores, so those lie together.
type plans struct {
	steps []packedStep
	// A cost is +Inf if the ant found no free position, and NaN if it did not walk.
	costs, handling []float64
	best, stride    int
}

func newPlans(ants, length int) plans {
	stride := choice.RoundUp(ants+1, stepsInLine)
	p := plans{crew.Private[packedStep](length * stride), crew.Private[float64](ants + 1), crew.Private[float64](ants), ants, stride}
	p.costs[p.best] = math.Inf(1)
	return p
}

// stepsAt is one step of each plan. Steps go period by period, machine by machine.
func (p *plans) stepsAt(index int) []packedStep { return p.steps[index*p.stride:][:len(p.costs)] }

func (p *plans) length() int { return len(p.steps) / p.stride }

func (p *plans) keepAsBest(plan int) {
	p.costs[p.best] = p.costs[plan]
	for first := 0; first < len(p.steps); first += p.stride {
		p.steps[first+p.best] = p.steps[first+plan]
	}
}
