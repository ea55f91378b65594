package draw

import (
	"fmt"
	"io"
	"slices"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// Numbers of AutoCAD's colour index.
const (
	orange, red, yellow, green, cyan, blue, magenta, white, grey = 30, 1, 2, 3, 4, 5, 6, 7, 8
	sand                                                         = 43
)

// DXF writes the layout for CAD, in the problem's unit. Each period has layers of its own, and only the first's are on.
func DXF(w io.Writer, p *layout.Problem, l *layout.Layout) error {
	d := &drawing{}
	d.layer("0", white)
	d.outline(d.layer("FLOOR", white), layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height})
	blocked := d.layer("BLOCKED", grey)
	for i, area := range p.Floor.Blocked {
		if d.outline(blocked, area); blockedName(&p.Floor, i) != "" {
			d.label(blocked, area, blockedName(&p.Floor, i))
		}
	}
	doors := d.layer("DOORS", green)
	for _, door := range p.Floor.Doors {
		d.circle(doors, door, max(p.Floor.Aisle/4, p.Floor.Width/200))
	}
	if len(p.Floor.Zones) > 0 {
		zones := d.layer("ZONES", magenta)
		for _, z := range p.Floor.Zones {
			d.outline(zones, z.Rect)
			d.label(zones, layout.Rect{X: z.X, Y: z.Y + 0.8*z.Height, Width: z.Width / 2, Height: 0.2 * z.Height}, z.Name)
		}
	}
	for t := range l.Periods {
		d.period(p, l, t)
	}
	return d.write(w, p)
}

func (d *drawing) label(layer string, r layout.Rect, text string) {
	// CAD fonts are measured by their capitals, and are wide.
	x, y, height := r.X+r.Width/2, r.Y+r.Height/2, min(r.Height/4, 0.6*r.Width/svg.TextWidth(text, 1))
	d.entity("TEXT", layer, modelSpace,
		fmt.Sprintf("100\nAcDbText\n%s40\n%s\n1\n%s\n72\n1\n%s100\nAcDbText\n73\n2\n",
			point(0, x, y), display.Plain(height), dxfText(text), point(1, x, y)))
}

func (d *drawing) period(p *layout.Problem, l *layout.Layout, t int) {
	layer := func(name string, colour int) string {
		if len(p.Periods) > 1 {
			name = fmt.Sprintf("P%d_%s", t+1, name)
		}
		if t > 0 {
			colour = -colour // switches the layer off
		}
		return d.layer(name, colour)
	}
	machines := layer("MACHINES", blue)
	fixed := layer("FIXED", white)
	moved := layer("MOVED", orange)
	labels := layer("LABELS", white)
	flows := layer("FLOWS", green)
	ways, boxes := layer("AISLES", yellow), boxesOf(p, l.Periods[t])
	courses := coursesOf(p, l.Periods[t], volumes(p, p.Periods[t].Flows))
	for _, leg := range aislesOf(p, l.Periods[t], courses) {
		d.outline(ways, leg)
	}
	for i, m := range p.Machines {
		on := machines
		if _, isMoved := p.Moved(l, t, i); isMoved {
			on = moved
		} else if m.Fixed {
			on = fixed
		}
		d.outline(on, boxes[i])
		d.label(labels, boxes[i], m.Name)
	}
	var ratings string
	if slices.ContainsFunc(courses, func(c course) bool { return c.isRating }) {
		ratings = layer("CLOSENESS", magenta)
	}
	for _, c := range courses {
		on := flows
		if c.isRating {
			on = ratings
		}
		for i, to := range c.points[1:] {
			d.line(on, c.points[i], to)
		}
	}
	if model.HasSides(p) {
		d.sides(p, l.Periods[t], layer)
	}
}

func (d *drawing) sides(p *layout.Problem, spots []layout.Spot, layer func(name string, colour int) string) {
	free, inputs, outputs, access := layer("KEEP_FREE", sand), layer("INPUTS", cyan), layer("OUTPUTS", red), layer("ACCESS", green)
	for i, m := range p.Machines {
		for _, strip := range model.Strips(&m, spots[i]) {
			d.outline(free, strip)
		}
		for _, edge := range accessEdges(&m, spots[i]) {
			d.line(access, edge[0], edge[1])
		}
		if input, output := m.Ports(spots[i]); model.HasPorts(m) {
			d.circle(inputs, input, m.LeastSide()/8)
			d.circle(outputs, output, m.LeastSide()/12)
		}
	}
}
