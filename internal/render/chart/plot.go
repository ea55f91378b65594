package chart

import (
	"cmp"

	"github.com/antfloor/antfloor/internal/render/svg"
)

// Point is a value, with an interval along y unless Low equals High.
type Point struct {
	X, Y      float64
	Low, High float64
	// Tooltip shows on hover, and Label beside the point.
	Tooltip, Label string
	// Colour overrules the series', and makes the point stand out.
	Colour string

	labelBelow bool
}

// Series is one set of points. It is in the legend if it has a name.
type Series struct {
	Name, Colour       string
	Points             []Point
	Line, Dots, Dashed bool
}

// Plot draws series over two axes.
func Plot(label string, x, y Axis, series ...Series) *svg.Picture {
	const width, height, left, right, top, bottom = 720, 340, 92, 36, 34, 48
	var xs, ys []float64
	for _, s := range series {
		for _, p := range s.Points {
			if xs, ys = append(xs, p.X), append(ys, p.Y); p.Low != p.High {
				ys = append(ys, p.Low, p.High)
			}
		}
	}
	picture := &svg.Picture{Width: width, Height: height, Label: label}
	across, up := newScale(x, xs, left, width-right), newScale(y, ys, height-bottom, top)
	drawAcross(picture, across, top, height-bottom)
	for _, tick := range up.ticks() {
		picture.Line(left, up.at(tick), width-right, up.at(tick), svg.Stroke(svg.Faint, 1))
		picture.Text(left-6, up.at(tick)+4, up.Format(tick), svg.AtEnd+svg.Fill(svg.Grey))
	}
	picture.Text(-(top+height-bottom)/2, 14, y.Title, svg.Centred+svg.Set("transform", "rotate(-90)"))
	legend := float64(left)
	for _, s := range series {
		s.draw(picture, across, up)
		if s.Name != "" {
			picture.Line(legend, 14, legend+22, 14, s.stroke())
			picture.Text(legend+28, 18, s.Name, "")
			legend += 40 + svg.TextWidth(s.Name, svg.FontSize)
		}
	}
	return picture
}

func drawAcross(picture *svg.Picture, s scale, top, bottom float64) {
	for _, tick := range s.ticks() {
		picture.Line(s.at(tick), top, s.at(tick), bottom, svg.Stroke(svg.Faint, 1))
		picture.Text(s.at(tick), bottom+16, s.Format(tick), svg.Centred+svg.Fill(svg.Grey))
	}
	picture.Text((s.from+s.to)/2, bottom+36, s.Title, svg.Centred)
}

func (s Series) stroke() svg.Attr {
	if s.Dashed {
		return svg.Stroke(s.Colour, 1.5) + svg.Dashed
	}
	return svg.Stroke(s.Colour, 2)
}

func (s Series) draw(picture *svg.Picture, across, up scale) {
	if s.Line {
		var path []svg.Point
		for _, p := range s.Points {
			path = append(path, svg.Point{X: across.at(p.X), Y: up.at(p.Y)})
		}
		picture.Polyline(path, s.stroke())
	}
	for i := 0; s.Dots && i < len(s.Points); i++ {
		p := s.Points[i]
		x, y, colour, radius := across.at(p.X), up.at(p.Y), cmp.Or(p.Colour, s.Colour), 3.5
		if p.Colour != "" {
			radius = 5.5
		}
		picture.Group(svg.Fill(colour), p.Tooltip, func() {
			if p.Low != p.High {
				picture.Line(x, up.at(p.Low), x, up.at(p.High), svg.Stroke(colour, 1.5))
			}
			picture.Circle(x, y, radius, svg.Num("fill-opacity", 0.8))
			if p.Label != "" && p.labelBelow {
				picture.Text(x-8, y+14, p.Label, svg.AtEnd)
			} else if p.Label != "" {
				picture.Text(x-8, y-7, p.Label, svg.AtEnd)
			}
		})
	}
}
