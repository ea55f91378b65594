package chart

import (
	"fmt"

	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/internal/stats"
)

// Interval is one row of Intervals.
type Interval struct {
	Label, Colour string
	stats.Estimate
}

// Percent spells a share with its sign.
func Percent(share float64) string {
	if share != 0 && share > -0.001 && share < 0.001 {
		return fmt.Sprintf("%+.2f%%", 100*share)
	}
	return fmt.Sprintf("%+.1f%%", 100*share)
}

// Intervals draws shares with their intervals, one below the other, over a shaded band of ± band around 0.
func Intervals(title string, band float64, rows []Interval) *svg.Picture {
	const width, right, top, bottom, rowHeight, mostLabel = 860, 80, 8, 48, 22, 380
	left, values := 60.0, []float64{-band, band}
	for _, row := range rows {
		left, values = max(left, min(mostLabel, svg.TextWidth(row.Label, svg.FontSize)+16)), append(values, row.Value)
		// One hopeless interval must not flatten the rest.
		if row.High-row.Low < 1+max(row.Value, 0) {
			values = append(values, row.Low, row.High)
		}
	}
	end := float64(top + rowHeight*len(rows))
	picture := &svg.Picture{Width: width, Height: end + bottom, Label: title}
	s := newScale(Axis{Title: title, FromZero: true, Format: func(v float64) string { return fmt.Sprintf("%.5g%%", 100*v) }},
		values, left, width-right)
	picture.Rect(s.at(-band), top, s.at(band)-s.at(-band), end-top, svg.Fill("#eef1f4"))
	drawAcross(picture, s, top, end)
	picture.Line(s.at(0), top, s.at(0), end, svg.Stroke(svg.Grey, 1))
	for i, row := range rows {
		y := top + rowHeight*(float64(i)+0.5)
		picture.Group("", row.Label, func() {
			picture.Text(left-10, y+4, svg.Fit(row.Label, left-12, svg.FontSize), svg.AtEnd)
			picture.Line(s.at(row.Low), y, s.at(row.High), y, svg.Stroke(row.Colour, 2.5))
			picture.Circle(s.at(row.Value), y, 4, svg.Fill(row.Colour))
			picture.Text(width-6, y+4, Percent(row.Value), svg.AtEnd+svg.Fill(row.Colour))
		})
	}
	return picture
}
