package draw

import (
	"fmt"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/internal/stats"
)

const widestFlow = 9

var ratingStyle = svg.Set("stroke", "#7b4fa3") + svg.Set("stroke-dasharray", "1 6") + svg.Set("stroke-linecap", "round")

// flows returns the width of the heaviest, which is narrower where machines are small.
func (v plan) flows(courses []course) float64 {
	var sides []float64
	for _, r := range boxesOf(v.problem, v.spots()) {
		sides = append(sides, min(r.Width, r.Height)*v.scale)
	}
	widest := max(3, min(widestFlow, stats.Median(sides)/5))
	opacity := max(0.15, min(0.55, 1.5*float64(len(sides))/float64(len(courses)+1)))
	v.Group(svg.Set("stroke", svg.Blue)+svg.Set("stroke-linejoin", "round")+svg.Set("pointer-events", "none"), "", func() {
		for _, c := range slices.Backward(courses) {
			var points []svg.Point
			for _, at := range c.points {
				x, y := v.pixel(at.X, at.Y)
				points = append(points, svg.Point{X: x, Y: y})
			}
			share := c.amount / courses[0].amount
			v.Group(svg.Set("class", fmt.Sprintf("link link-%d link-%d", c.a, c.b))+svg.Num("opacity", opacity), "", func() {
				if c.isRating {
					v.Polyline(points, ratingStyle+svg.Num("stroke-width", 1.5+2.5*share))
					return
				}
				width := max(0.8, widest*share)
				if v.Polyline(points, svg.Num("stroke-width", width)); c.forward > 0 {
					v.arrow(points, width)
				}
				if slices.Reverse(points); c.forward < c.amount {
					v.arrow(points, width)
				}
			})
		}
	})
	return widest
}

// arrow draws a head in the middle of a line's longest leg, where a label is least likely.
func (v plan) arrow(points []svg.Point, width float64) {
	var from, to svg.Point
	length := 0.0
	for i := 1; i < len(points); i++ {
		if leg := math.Hypot(points[i].X-points[i-1].X, points[i].Y-points[i-1].Y); leg > length {
			from, to, length = points[i-1], points[i], leg
		}
	}
	if length == 0 {
		return
	}
	size, x, y := min(4+width, length/1.7), (from.X+to.X)/2, (from.Y+to.Y)/2
	dx, dy := size*(to.X-from.X)/length, size*(to.Y-from.Y)/length
	x, y = x-0.6*dx, y-0.6*dy
	v.triangle(svg.Point{X: x + 1.3*dx, Y: y + 1.3*dy}, svg.Point{X: x - 0.8*dy, Y: y + 0.8*dx}, svg.Point{X: x + 0.8*dy, Y: y - 0.8*dx})
}

func (v plan) triangle(a, b, c svg.Point) {
	corners := fmt.Sprintf("%.5g,%.5g %.5g,%.5g %.5g,%.5g", a.X, a.Y, b.X, b.Y, c.X, c.Y)
	v.Element("polygon", svg.Set("points", corners)+svg.Fill(svg.Blue)+svg.Set("stroke", "none"), nil)
}
