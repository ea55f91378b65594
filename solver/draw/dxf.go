package draw

import (
	"fmt"
	"io"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver/layout"
)

// Numbers of AutoCAD's colour index.
const (
	orange, yellow, green, blue, white, grey = 30, 2, 3, 5, 7, 8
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
		radius := max(p.Floor.Aisle/4, p.Floor.Width/200)
		d.entity("CIRCLE", doors, modelSpace, "100\nAcDbCircle\n"+point(0, door.X, door.Y)+"40\n"+display.Plain(radius)+"\n")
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
		fmt.Sprintf("100\nAcDbText\n%s40\n%s\n1\n%s\n72\n1\n%s100\nAcDbText\n73\n2\n", point(0, x, y), display.Plain(height), dxfText(text), point(1, x, y)))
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
	machines, fixed, moved, labels, flows := layer("MACHINES", blue), layer("FIXED", white), layer("MOVED", orange), layer("LABELS", white), layer("FLOWS", green)
	ways, boxes := layer("AISLES", yellow), boxesOf(p, l.Periods[t])
	for _, leg := range p.Aisles(l.Periods[t]) {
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
	for _, f := range volumes(p.Periods[t].Flows) {
		a, b := boxes[f.a], boxes[f.b]
		d.entity("LINE", flows, modelSpace, "100\nAcDbLine\n"+point(0, a.X+a.Width/2, a.Y+a.Height/2)+point(1, b.X+b.Width/2, b.Y+b.Height/2))
	}
}
