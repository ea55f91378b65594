package draw

import (
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

const legendLine = 20

// legend goes below the floor, and ends the picture. Keyed has the names that stand as numbers on the floor.
func (v plan) legend(flows []volume, widest float64, keyed []string) {
	p := v.problem
	x, y := v.left, v.top+p.Floor.Height*v.scale+legendLine+4
	entry := func(text string, symbol func()) {
		indent := 0.0
		if symbol != nil {
			indent = 22
		}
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
		{"machine", machineStyle, true}, {"moved", movedStyle, true},
		{"fixed", fixedStyle, true}, {"blocked", blockedStyle, len(p.Floor.Blocked) > 0},
		{"aisle of " + withUnit(p, p.Floor.Aisle), aisleStyle, p.Floor.Aisle > 0},
		{"clearance", clearanceStyle, slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Clearance > 0 })},
		{"kept free", stripStyle, slices.ContainsFunc(p.Machines, model.HasStrips)}, {"zone", zoneStyle, len(p.Floor.Zones) > 0},
	} {
		if swatch.shown {
			entry(swatch.text, func() { v.Rect(x, y-6, 16, 12, swatch.style) })
		}
	}
	if len(p.Floor.Doors) > 0 {
		entry("door", func() { v.Circle(x+8, y, doorRadius, doorStyle) })
	}
	if slices.ContainsFunc(p.Machines, model.HasPorts) {
		entry("input", func() { v.Circle(x+8, y, portRadius+1, inputStyle) })
		entry("output", func() { v.Circle(x+8, y, portRadius, outputStyle) })
	}
	if slices.ContainsFunc(p.Machines, model.HasAccessSides) {
		entry("side for the aisle", func() { v.Line(x, y, x+16, y, accessStyle) })
	}
	if len(p.Apart) > 0 {
		entry("kept apart", func() { v.Line(x, y, x+16, y, apartStyle) })
	}
	if i := slices.IndexFunc(flows, func(f volume) bool { return !f.isRating }); i >= 0 {
		style := svg.Stroke(svg.Blue, widest*flows[i].amount/flows[0].amount) + svg.Num("opacity", 0.5)
		entry("a flow of "+display.Amount(flows[i].amount), func() { v.Line(x, y, x+16, y, style) })
	}
	if slices.ContainsFunc(flows, func(f volume) bool { return f.isRating }) {
		entry("should be close", func() { v.Line(x, y, x+16, y, ratingStyle+svg.Num("stroke-width", 3)) })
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
