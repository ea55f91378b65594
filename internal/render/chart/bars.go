package chart

import (
	"math"

	"github.com/antfloor/antfloor/internal/render/svg"
)

// Bar is one row of Bars. Noise is how far from 0 chance would take it.
type Bar struct {
	// Figure spells Value.
	Label, Figure, Colour string
	Value, Noise          float64
}

// Bars draws values to the left and the right of 0, one below the other, each over a shaded band of its noise.
func Bars(axis Axis, rows []Bar) *svg.Picture {
	const width, right, top, bottom, rowHeight, mostLabel = 860, 96, 4, 44, 24, 380
	left, largest := 60.0, 0.0
	var values []float64
	for _, row := range rows {
		left, largest = max(left, min(mostLabel, svg.TextWidth(row.Label, svg.FontSize)+16)), max(largest, math.Abs(row.Value))
	}
	for _, row := range rows {
		// One hopeless band must not flatten the bars.
		values = append(values, row.Value, min(row.Noise, 2*largest), -min(row.Noise, 2*largest))
	}
	end := float64(top + rowHeight*len(rows))
	picture := &svg.Picture{Width: width, Height: end + bottom, Label: axis.Title}
	s := newScale(axis, values, left, width-right)
	drawAcross(picture, s, top, end)
	for i, row := range rows {
		y := top + rowHeight*(float64(i)+0.5)
		picture.Group(svg.Set("class", "bar"), row.Label, func() {
			from, to := s.at(min(0, row.Value)), s.at(max(0, row.Value))
			picture.Text(left-10, y+4, svg.Fit(row.Label, left-12, svg.FontSize), svg.AtEnd)
			picture.Rect(s.at(-row.Noise), y-10, s.at(row.Noise)-s.at(-row.Noise), 20, svg.Fill("#e6eaee"))
			picture.Rect(from, y-6, to-from, 12, svg.Fill(row.Colour))
			picture.Text(width-6, y+4, row.Figure, svg.AtEnd+svg.Fill(row.Colour))
		})
	}
	picture.Line(s.at(0), top, s.at(0), end, svg.Stroke(svg.Grey, 1))
	return picture
}
