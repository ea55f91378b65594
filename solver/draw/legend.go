package draw

import (
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver/layout"
)

const legendLine = 20

// legend goes below the floor, and ends the picture. Keyed has the names that stand as numbers on the floor.
func (v plan) legend(flows []volume, widest float64, keyed []string) {
	p := v.problem
	x, y := v.left, v.top+p.Floor.Height*v.scale+legendLine+4
	entry := func(text string, symbol func()) {
		indent := map[bool]float64{true: 22}[symbol != nil]
		width := indent + svg.TextWidth(text, svg.FontSize)
		if v.Width = max(v.Width, width+2*margin); x+width > v.Width-margin {
			x, y = v.left, y+legendLine
		}
		if symbol != nil {
			symbol()
		}
		v.Text(x+indent, y+4, text, "")
		x += width + 10
	}
	for _, swatch := range []struct {
		text  string
		style svg.Attr
		shown bool
	}{
		{"machine", machineStyle, true}, {"moved", movedStyle, true}, {"fixed", fixedStyle, true}, {"blocked", blockedStyle, true},
		{"aisle of " + withUnit(p, p.Floor.Aisle), aisleStyle, p.Floor.Aisle > 0},
		{"clearance", clearanceStyle, slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Clearance > 0 })},
	} {
		if swatch.shown {
			entry(swatch.text, func() { v.Rect(x, y-6, 16, 12, swatch.style) })
		}
	}
	if len(p.Floor.Doors) > 0 {
		entry("door", func() { v.Circle(x+8, y, doorRadius, doorStyle) })
	}
	if len(p.Apart) > 0 {
		entry("kept apart", func() { v.Line(x, y, x+16, y, apartStyle) })
	}
	if len(flows) > 0 {
		entry("a flow of "+display.Amount(flows[0].amount), func() { v.Line(x, y, x+16, y, svg.Stroke(svg.Blue, widest)+svg.Num("opacity", 0.5)) })
	}
	bar, note := chart.RoundStep(50/v.scale), "floor "+floorSize(p)
	if len(flows) > mostFlows {
		note += fmt.Sprintf("; the heaviest %d of %d flows", mostFlows, len(flows))
	}
	y += legendLine + 2
	v.Line(v.left, y, v.left+bar*v.scale, y, svg.Stroke(svg.Ink, 3))
	v.Text(v.left+bar*v.scale+6, y+4, fmt.Sprintf("%s; %s", withUnit(p, bar), note), svg.Fill(svg.Grey))
	x = v.Width
	for i, name := range keyed {
		entry(fmt.Sprintf("(%d) %s", i+1, name), nil)
	}
	v.Height = y + margin
}
