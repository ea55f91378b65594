package draw

import (
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

const portRadius = 4

var (
	stripStyle  = svg.Fill("#f7e36b") + svg.Num("fill-opacity", 0.45) + svg.Stroke("#c9ad1c", 0.6)
	inputStyle  = svg.Fill("#fff") + svg.Stroke(svg.Ink, 1.5)
	outputStyle = svg.Fill(svg.Ink)
	accessStyle = svg.Stroke("#2e7d32", 3)
	zoneColour  = "#a0569b"
	zoneStyle   = svg.Fill(zoneColour) + svg.Num("fill-opacity", 0.05) + svg.Stroke(zoneColour, 1.5) + svg.Set("stroke-dasharray", "10 4")
)

// accessEdges has the two ends of each side of which the aisle must reach one.
func accessEdges(m *layout.Machine, spot layout.Spot) (edges [][2]layout.Point) {
	r := m.Footprint(spot)
	corners := [...]layout.Point{
		{X: r.X, Y: r.Y}, {X: r.X + r.Width, Y: r.Y}, {X: r.X + r.Width, Y: r.Y + r.Height}, {X: r.X, Y: r.Y + r.Height},
	}
	for side := 0; side < 4 && m.Sides != nil; side++ {
		if first := side + spot.Angle()/90; m.Sides.Access[side] {
			edges = append(edges, [2]layout.Point{corners[first%4], corners[(first+1)%4]})
		}
	}
	return edges
}

func (v plan) zones() {
	for _, z := range v.problem.Floor.Zones {
		v.Group("", "zone "+z.Name, func() { v.rect(grown(z.Rect, 0, &v.problem.Floor), zoneStyle) })
	}
}

// zoneNames go in each zone's top left corner.
func (v plan) zoneNames() {
	const size = 11
	for _, z := range v.problem.Floor.Zones {
		r := grown(z.Rect, 0, &v.problem.Floor)
		x, y := v.pixel(r.X, r.Y+r.Height)
		v.Text(x+4, y+size+2, svg.Fit(z.Name, r.Width*v.scale-8, size), svg.Fill(zoneColour)+svg.Bold+svg.Num("font-size", size)+halo(size))
	}
}

func (v plan) strips() {
	for m, spot := range v.spots() {
		for _, strip := range model.Strips(&v.problem.Machines[m], spot) {
			v.Group("", "kept free for "+v.problem.Machines[m].Name, func() { v.rect(strip, stripStyle) })
		}
	}
}

// ports draws the output inside the input, where the two are one.
func (v plan) ports() {
	for m, spot := range v.spots() {
		machine := &v.problem.Machines[m]
		for _, edge := range accessEdges(machine, spot) {
			x1, y1 := v.pixel(edge[0].X, edge[0].Y)
			x2, y2 := v.pixel(edge[1].X, edge[1].Y)
			v.Line(x1, y1, x2, y2, accessStyle)
		}
		if !model.HasPorts(*machine) {
			continue
		}
		input, output := machine.Ports(spot)
		x, y := v.pixel(input.X, input.Y)
		v.Group("", "input of "+machine.Name, func() { v.Circle(x, y, portRadius+1, inputStyle) })
		radius := float64(portRadius)
		if x, y = v.pixel(output.X, output.Y); input == output {
			radius /= 1.6
		}
		v.Group("", "output of "+machine.Name, func() { v.Circle(x, y, radius, outputStyle) })
	}
}
