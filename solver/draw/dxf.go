package draw

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver/layout"
)

// drawing is in the R12 dialect, which every CAD program reads and which needs no handles.
type drawing struct {
	layers, entities bytes.Buffer
	layerCount       int
}

// Numbers of AutoCAD's colour index.
const (
	orange, green, blue, white, grey = 30, 3, 5, 7, 8
)

var insertionUnits = map[string]int{"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "yd": 10, "dm": 14}

// DXF writes the layout for CAD, in the problem's unit. Each period has layers of its own, and only the first's are on.
func DXF(w io.Writer, p *layout.Problem, l *layout.Layout) error {
	d := &drawing{}
	d.outline(d.layer("FLOOR", white), layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height})
	blocked := d.layer("BLOCKED", grey)
	for _, area := range p.Floor.Blocked {
		d.outline(blocked, area)
	}
	for t := range l.Periods {
		d.period(p, l, t)
	}
	_, err := fmt.Fprintf(w, "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n%d\n9\n$EXTMIN\n%s9\n$EXTMAX\n%s0\nENDSEC\n"+
		"0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid line\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"+
		"0\nTABLE\n2\nLAYER\n70\n%d\n%s0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n%s0\nENDSEC\n0\nEOF\n",
		insertionUnits[p.Unit], point(0, 0, 0), point(0, p.Floor.Width, p.Floor.Height), d.layerCount, d.layers.Bytes(), d.entities.Bytes())
	return err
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
	centres := make([][2]float64, len(p.Machines))
	for i, m := range p.Machines {
		r, on := m.Footprint(l.Periods[t][i]), machines
		if _, isMoved := p.Moved(l, t, i); isMoved {
			on = moved
		} else if m.Fixed {
			on = fixed
		}
		d.outline(on, r)
		x, y := r.X+r.Width/2, r.Y+r.Height/2
		centres[i] = [2]float64{x, y}
		// CAD fonts are measured by their capitals, and are wide.
		height := min(r.Height/4, 0.6*r.Width/svg.TextWidth(m.Name, 1))
		fmt.Fprintf(&d.entities, "0\nTEXT\n8\n%s\n%s40\n%s\n1\n%s\n72\n1\n%s73\n2\n", labels, point(0, x, y), display.Plain(height), dxfText(m.Name), point(1, x, y))
	}
	for _, f := range volumes(p.Periods[t].Flows) {
		fmt.Fprintf(&d.entities, "0\nLINE\n8\n%s\n%s%s", flows, point(0, centres[f.a][0], centres[f.a][1]), point(1, centres[f.b][0], centres[f.b][1]))
	}
}

func (d *drawing) layer(name string, colour int) string {
	fmt.Fprintf(&d.layers, "0\nLAYER\n2\n%s\n70\n0\n62\n%d\n6\nCONTINUOUS\n", name, colour)
	d.layerCount++
	return name
}

// point is an entity's first or second point.
func point(number int, x, y float64) string {
	return fmt.Sprintf("%d\n%s\n%d\n%s\n%d\n0\n", 10+number, display.Plain(x), 20+number, display.Plain(y), 30+number)
}

func (d *drawing) outline(layer string, r layout.Rect) {
	fmt.Fprintf(&d.entities, "0\nPOLYLINE\n8\n%s\n66\n1\n%s70\n1\n", layer, point(0, 0, 0))
	for _, corner := range [][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
		fmt.Fprintf(&d.entities, "0\nVERTEX\n8\n%s\n%s", layer, point(0, r.X+corner[0]*r.Width, r.Y+corner[1]*r.Height))
	}
	fmt.Fprintf(&d.entities, "0\nSEQEND\n8\n%s\n", layer)
}

// dxfText spells out what is not ASCII, and what would start one of the format's own codes.
func dxfText(text string) string {
	const longest = 240
	var out strings.Builder
	units := utf16.Encode([]rune(display.Printable(text)))
	for i, unit := range units {
		switch {
		case out.Len() > longest:
		case unit > unicode.MaxASCII || unit == '\\' || unit == '^' || unit == '%' && i+1 < len(units) && (units[i+1] == '%' || units[i+1] == '<'):
			fmt.Fprintf(&out, `\U+%04X`, unit)
		default:
			out.WriteByte(byte(unit))
		}
	}
	return out.String()
}
