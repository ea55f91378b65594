package plant

import (
	"math"

	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/layout"
)

// Annealing counts lengths in whole ticks, whose comparisons need no branches.

// ruler is the length of a tick: a power of ten, so that a planner's lengths are whole ticks.
type ruler float64

// widestFloor is in ticks. It leaves room for the voids that reach beyond the walls.
const widestFloor = moves.MostLength / 4

func rulerFor(f *layout.Floor) ruler {
	exponent := -12
	for max(f.Width, f.Height)/math.Pow10(exponent) > widestFloor {
		exponent++
	}
	return ruler(math.Pow10(exponent))
}

// ticks cuts off what is far beyond any wall.
func (r ruler) ticks(length float64) int32 {
	return int32(max(-widestFloor, min(math.Round(length/float64(r)), widestFloor)))
}

func (r ruler) lengthOf(ticks int32) float64 { return float64(float64(ticks) * float64(r)) }

func (r ruler) boxOf(rect layout.Rect) box {
	low := vec{r.ticks(rect.X), r.ticks(rect.Y)}
	return box{low, low.plus(vec{r.ticks(rect.Width), r.ticks(rect.Height)})}
}

func abs(v int32) int32 { return max(v, -v) }

func clamp[T int32 | float64](v, low, high T) T { return max(low, min(v, high)) }

// scaled is a length times a share of 1024.
func scaled(length, share int32) int32 { return int32(int64(length) * int64(share) >> 10) }

// vec holds a value for x and one for y. It is no array, which the compiler would not keep in registers.
type vec struct{ x, y int32 }

// vecOn has one value along an axis, and another across it.
func vecOn(axis int, along, across int32) vec { return vec{along, across}.from(axis) }

// from swaps x and y for axis 1, so that code written for x serves both.
func (v vec) from(axis int) vec {
	swap := (v.x ^ v.y) & -int32(axis)
	return vec{v.x ^ swap, v.y ^ swap}
}

func (v vec) on(axis int) int32    { return v.from(axis).x }
func (v vec) plus(o vec) vec       { return vec{v.x + o.x, v.y + o.y} }
func (v vec) minus(o vec) vec      { return vec{v.x - o.x, v.y - o.y} }
func (v vec) distance(o vec) int32 { return abs(v.x-o.x) + abs(v.y-o.y) }

// box is a rectangle, by its least and its greatest corner.
type box struct{ low, high vec }

func (b box) size() vec         { return b.high.minus(b.low) }
func (b box) centre() vec       { return vec{(b.low.x + b.high.x) >> 1, (b.low.y + b.high.y) >> 1} }
func (b box) from(axis int) box { return box{b.low.from(axis), b.high.from(axis)} }
func (b box) moved(by vec) box  { return box{b.low.plus(by), b.high.plus(by)} }

func (b box) union(o box) box {
	return box{vec{min(b.low.x, o.low.x), min(b.low.y, o.low.y)}, vec{max(b.high.x, o.high.x), max(b.high.y, o.high.y)}}
}

// gaps is negative along an axis on which the two overlap.
func (b box) gaps(o box) vec {
	return vec{max(b.low.x-o.high.x, o.low.x-b.high.x), max(b.low.y-o.high.y, o.low.y-b.high.y)}
}

func (b box) gap(o box) int32 {
	gaps := b.gaps(o)
	return max(gaps.x, gaps.y)
}

// side is one of a footprint's: 0 is that of least y, and the others follow anticlockwise.
type side uint8

const allSides = 1<<4 - 1

// normal is the axis across the side, and sign the way along it that leads outward.
func (s side) normal() int    { return int(^s & 1) }
func (s side) sign() int32    { return int32((s+1)&2) - 1 }
func (s side) opposite() side { return s ^ 2 }

func sideOn(axis int, isHigh bool) side {
	s := side(1 + axis)
	if !isHigh {
		s = s.opposite()
	}
	return s
}

// beyond is the coordinate that lies a length outside a side.
func (b box) beyond(s side, length int32) int32 {
	turned := b.from(s.normal())
	edge := turned.low.x - length
	if s.sign() > 0 {
		edge = turned.high.x + length
	}
	return edge
}

func (b box) strip(s side, depth int32) box {
	turned, near, far := b.from(s.normal()), b.beyond(s, 0), b.beyond(s, depth)
	turned.low.x, turned.high.x = min(near, far), max(near, far)
	return turned.from(s.normal())
}
