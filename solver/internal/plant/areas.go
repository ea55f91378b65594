package plant

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// area is a machine whose shape the program chooses. That it be large enough is convex, and tangents stand in for it.
type area struct {
	machine int
	extents [2]extent
	// grain is what its sides are rounded to. padded is more than it needs, so that they can be rounded down.
	grain, padded float64
	// tangent is the width at which the last one touches.
	tangent float64
}

func grainOf(m *layout.Machine) float64 { return model.RoundBelow(math.Sqrt(m.Area) / 2000) }

// shapeNear is an allowed shape for an area, with round sides if it can be. On a grid, one in whole cells stays so.
func (c *finisher) shapeNear(m int, size vec) (width, height float64) {
	machine := &c.problem.Machines[m]
	axis, grain, least := 0, grainOf(machine), machine.LeastSide()
	if c.cell > 0 && size.y%c.cell == 0 || (c.cell == 0 || size.x%c.cell != 0) && size.y < size.x {
		axis = 1
	}
	up := func(length float64) float64 { return model.Tidy(math.Ceil(length/grain-faint) * grain) }
	exact := clamp(c.lengthOf(size.on(axis)), least, machine.Area/least)
	sides := [2]float64{up(exact), up(max(least, machine.Area/up(exact)))}
	if !model.Allows(machine, layout.Spot{Width: sides[0], Height: sides[1]}) {
		sides = [2]float64{exact, max(least, machine.Area/exact)}
	}
	return sides[axis], sides[1-axis]
}

func (c *finisher) addArea(m int, extents [2]extent) {
	machine := &c.problem.Machines[m]
	grain, short := grainOf(machine), min(extents[0].length, extents[1].length)
	c.areas = append(c.areas, area{machine: m, extents: extents, grain: grain, padded: machine.Area * (1 + 3*grain/short)})
}

// boundShape keeps an area from being too thin.
func (c *finisher) boundShape(a *area) {
	machine := &c.problem.Machines[a.machine]
	least, ratio := machine.LeastSide(), machine.MaxRatio
	if ratio == 0 && machine.MinSide == 0 {
		ratio = machine.Area / least / least
	}
	for axis, x := range a.extents {
		if c.order(term{offset: least}, term{point: x.size}); ratio > 0 {
			c.order(term{point: x.size}, term{size: a.extents[1-axis].size, share: min(ratio, rigid)})
		}
	}
}

// touch adds the tangent at a width.
func (c *finisher) touch(a *area, width float64) {
	size := term{point: a.extents[0].size, size: a.extents[1].size, share: width * width / a.padded}
	c.rows, a.tangent = append(c.rows, row{a: term{offset: 2 * width}, b: size, weight: firm}), width
}

// boundAreas adds what holds while shapes change: the first tangents, and rows that keep
// each area's far edges within reach as the near ones are.
func (c *finisher) boundAreas(reach float64) {
	for i := range c.areas {
		a := &c.areas[i]
		c.boundShape(a)
		for _, factor := range [...]float64{0.85, 1.18, 1} {
			c.touch(a, float64(factor*c.widthOf(a)))
		}
		for _, x := range a.extents {
			far := c.value(x.at(1))
			c.rows = append(c.rows, row{a: x.at(1), b: term{offset: far + reach}, weight: fence}, row{
				a: term{offset: far - reach}, b: x.at(1), weight: fence,
			})
		}
	}
}

func (c *finisher) sidesOf(a *area) (width, height float64) {
	return max(a.grain, c.values[a.extents[0].size]), max(a.grain, c.values[a.extents[1].size])
}

// widthOf is that of the padded area in its present proportions.
func (c *finisher) widthOf(a *area) float64 {
	width, height := c.sidesOf(a)
	return math.Sqrt(a.padded * width / height)
}

// refineAreas adds a tangent for each area that has slipped between those that it has.
func (c *finisher) refineAreas() {
	for i := range c.areas {
		a := &c.areas[i]
		width, height := c.sidesOf(a)
		if 4*width*height < float64(3*a.padded)+c.problem.Machines[a.machine].Area && math.Abs(c.widthOf(a)-a.tangent) > a.grain/100 {
			c.touch(a, c.widthOf(a))
		}
	}
}

// shortfall is the length by which the areas' sides would have to grow.
func (c *finisher) shortfall() (sum float64) {
	for i := range c.areas {
		width, height := c.sidesOf(&c.areas[i])
		sum += max(0, math.Sqrt(c.problem.Machines[c.areas[i].machine].Area)-math.Sqrt(width*height))
	}
	return sum
}

// roundAreas shrinks each to round sides, where that leaves it large enough.
func (c *finisher) roundAreas() {
	for i := range c.areas {
		a := &c.areas[i]
		width, height := c.sidesOf(a)
		down := func(length float64) float64 { return model.Tidy(math.Floor(length/a.grain+faint) * a.grain) }
		for _, shape := range [...][2]float64{
			{down(width), down(height)}, {down(width) - a.grain, down(height)}, {down(width), down(height) - a.grain},
			{down(width) - 2*a.grain, down(height)}, {down(width), down(height) - 2*a.grain},
			{down(width) - 3*a.grain, down(height)}, {down(width), down(height) - 3*a.grain},
			{width, down(height)}, {down(width), height},
		} {
			if model.Allows(&c.problem.Machines[a.machine], layout.Spot{Width: shape[0], Height: shape[1]}) {
				width, height = shape[0], shape[1]
				break
			}
		}
		c.values[a.extents[0].size], c.values[a.extents[1].size] = model.Tidy(width), model.Tidy(height)
	}
}
