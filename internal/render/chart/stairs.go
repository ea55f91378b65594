package chart

import "github.com/antfloor/antfloor/internal/render/svg"

// Stairs is a small plot of a value that holds from one point to the next, over some number of places. Only points
// with a colour get a dot. The element of class "area" spans the places.
func Stairs(label string, places int, format func(float64) string, points []Point) *svg.Picture {
	const width, height, left, right, top, bottom = 360, 140, 66, 10, 18, 8
	var ys []float64
	for _, p := range points {
		ys = append(ys, p.Y, p.Y*1.05)
	}
	picture := &svg.Picture{Width: width, Height: height, Label: label}
	across := scale{low: 0, high: float64(max(1, places-1)), from: left, to: width - right}
	up := newScale(Axis{FromZero: true, Format: format}, ys, height-bottom, top)
	picture.Rect(left, top, width-left-right, height-top-bottom, svg.Set("class", "area")+svg.Fill("#f6f8fa"))
	for _, tick := range []float64{up.low, (up.low + up.high) / 2, up.high} {
		picture.Line(left, up.at(tick), width-right, up.at(tick), svg.Stroke(svg.Faint, 1))
		picture.Text(left-6, up.at(tick)+4, format(tick), svg.AtEnd+svg.Fill(svg.Grey))
	}
	line, dots := Series{Colour: svg.Grey, Line: true}, Series{Dots: true}
	const mostLabels = 6
	for i, p := range points {
		if i > 0 && p.X > points[i-1].X+1 {
			line.Points = append(line.Points, Point{X: p.X - 1, Y: points[i-1].Y})
		}
		if line.Points = append(line.Points, p); p.Colour != "" {
			if len(dots.Points) >= mostLabels || across.at(p.X) < left+50 {
				p.Label = ""
			}
			// After a fall the line comes from above, and would cross a label there.
			p.labelBelow = i > 0 && p.Y < points[i-1].Y && up.at(p.Y) < height-bottom-14
			dots.Points = append(dots.Points, p)
		}
	}
	line.draw(picture, across, up)
	dots.draw(picture, across, up)
	return picture
}
