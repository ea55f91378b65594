package aisles

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Lane says how a lane leaves its machine: along which axis, which way, and whether it runs along one of the two sides
// or starts at either end of the front.
type Lane uint8

// Lanes is the number of values.
const Lanes = 16

// Axis is the one that it runs along.
func (l Lane) Axis() int { return int(l & 1) }

// Backward reports whether it runs toward 0.
func (l Lane) Backward() bool { return l&2 != 0 }

// Box is a rectangle, by axis.
type Box struct{ Low, High [2]float64 }

// BoxOf converts.
func BoxOf(r layout.Rect) Box {
	return Box{[2]float64{r.X, r.Y}, [2]float64{r.X + r.Width, r.Y + r.Height}}
}

// Depth is how far two boxes would have to part along an axis.
func (b *Box) Depth(o *Box, axis int) float64 {
	return min(b.High[axis]-o.Low[axis], o.High[axis]-b.Low[axis])
}

// Trace fills in the floor that the lane of a machine takes, up to where the vehicle is wholly in the nearest trunk, and
// returns that trunk's index, or -1 if it meets none.
func (l Lane) Trace(lane, machine *Box, side float64, trunks []Box) (trunk int) {
	axis, across := l.Axis(), 1-l.Axis()
	// start is how far behind the machine's front the vehicle's rear stands.
	start := min(side, machine.High[axis]-machine.Low[axis])
	switch l >> 2 {
	case 0:
		lane.Low[across] = machine.Low[across] - side
	case 1:
		lane.Low[across] = machine.High[across]
	case 2:
		lane.Low[across], start = machine.Low[across], 0
	default:
		lane.Low[across], start = machine.High[across]-side, 0
	}
	lane.High[across] = lane.Low[across] + side
	trunk, nearest := -1, math.Inf(1)
	for i := range trunks {
		t := &trunks[i]
		if t.Low[across] > lane.Low[across]+model.Slack || t.High[across] < lane.High[across]-model.Slack {
			continue
		}
		entry, exit := t.Low[axis]-machine.High[axis], t.High[axis]-machine.High[axis]
		if l.Backward() {
			entry, exit = machine.Low[axis]-t.High[axis], machine.Low[axis]-t.Low[axis]
		}
		if exit+start >= side-model.Slack && entry < nearest {
			trunk, nearest = i, entry
		}
	}
	length := side
	if trunk >= 0 {
		length += max(0, nearest+start)
	}
	if lane.Low[axis] = machine.High[axis] - start; l.Backward() {
		lane.Low[axis] = machine.Low[axis] + start - length
	}
	lane.High[axis] = lane.Low[axis] + length
	return trunk
}
