// Package svg writes pictures in which users' text stays text.
package svg

import (
	"fmt"
	"html"
	"strings"

	"github.com/antfloor/antfloor/internal/render/display"
)

// Attr is escaped attributes, ready for a tag. They join with +.
type Attr string

// Set is one attribute with a text value.
func Set(name, value string) Attr { return Attr(fmt.Sprintf(` %s="%s"`, name, escape(value))) }

// Num is one attribute with a numeric value.
func Num(name string, value float64) Attr { return Attr(fmt.Sprintf(` %s="%.5g"`, name, value)) }

// Fill sets the colour inside a shape.
func Fill(colour string) Attr { return Set("fill", colour) }

// Stroke sets the colour and width of an outline.
func Stroke(colour string, width float64) Attr {
	return Set("stroke", colour) + Num("stroke-width", width)
}

// Attributes that many pictures share.
const (
	Dashed   Attr = ` stroke-dasharray="5 4"`
	Centred  Attr = ` text-anchor="middle"`
	AtEnd    Attr = ` text-anchor="end"`
	Bold     Attr = ` font-weight="bold"`
	Unfilled Attr = ` fill="none"`
)

// The colours of all pictures. Red and blue can be told apart by most colour-blind readers.
const (
	Ink   = "#1f2933"
	Grey  = "#6b7785"
	Faint = "#e1e5ea"
	Red   = "#c8372d"
	Blue  = "#1f6fb5"
)

// FontSize is the default, in pixels.
const FontSize = 12

// TextWidth is a generous estimate of the pixels that text takes.
func TextWidth(text string, fontSize float64) float64 {
	return 0.62 * fontSize * float64(display.Width(text))
}

// Fit cuts text to a width, ending it with an ellipsis.
func Fit(text string, width, fontSize float64) string {
	if TextWidth(text, fontSize) <= width {
		return text
	}
	runes := []rune(text)
	for n := min(len(runes)-1, int(width/fontSize*2)); n > 1; n-- {
		if cut := string(runes[:n]) + "…"; TextWidth(cut, fontSize) <= width {
			return cut
		}
	}
	return ""
}

func escape(text string) string { return html.EscapeString(display.Printable(text)) }

// Point is in pixels, with y downward.
type Point struct{ X, Y float64 }

// Picture is an SVG element in the making.
type Picture struct {
	Width, Height float64
	// Label describes the picture to those who cannot see it.
	Label string
	body  strings.Builder
}

// Element writes any element. Its content may be nil.
func (p *Picture) Element(tag string, attrs Attr, content func()) {
	if content == nil {
		fmt.Fprintf(&p.body, "<%s%s/>\n", tag, attrs)
		return
	}
	fmt.Fprintf(&p.body, "<%s%s>", tag, attrs)
	content()
	fmt.Fprintf(&p.body, "</%s>\n", tag)
}

// Group draws content with a tooltip, which may be empty.
func (p *Picture) Group(attrs Attr, tooltip string, content func()) {
	p.Element("g", attrs, func() {
		if tooltip != "" {
			p.body.WriteString("<title>" + escape(tooltip) + "</title>")
		}
		content()
	})
}

// Rect draws a rectangle from its top left corner.
func (p *Picture) Rect(x, y, width, height float64, attrs Attr) {
	p.Element("rect", Num("x", x)+Num("y", y)+Num("width", max(width, 0))+Num("height", max(height, 0))+attrs, nil)
}

// Line draws a line.
func (p *Picture) Line(x1, y1, x2, y2 float64, attrs Attr) {
	p.Element("line", Num("x1", x1)+Num("y1", y1)+Num("x2", x2)+Num("y2", y2)+attrs, nil)
}

// Circle draws a circle.
func (p *Picture) Circle(x, y, radius float64, attrs Attr) {
	p.Element("circle", Num("cx", x)+Num("cy", y)+Num("r", radius)+attrs, nil)
}

// Polyline joins points.
func (p *Picture) Polyline(points []Point, attrs Attr) {
	var list strings.Builder
	for _, point := range points {
		fmt.Fprintf(&list, "%.5g,%.5g ", point.X, point.Y)
	}
	p.Element("polyline", Set("points", list.String())+Unfilled+attrs, nil)
}

// Text writes on a baseline.
func (p *Picture) Text(x, y float64, text string, attrs Attr) {
	p.Element("text", Num("x", x)+Num("y", y)+attrs, func() { p.body.WriteString(escape(text)) })
}

// String is the picture, fit for a file of its own or for a place in HTML.
func (p *Picture) String() string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" role="img"%s`+
		` width="%.0[2]f" height="%.0[3]f" viewBox="0 0 %.0[2]f %.0[3]f"`+
		` font-family="Helvetica, Arial, sans-serif" font-size="%[4]d" fill="%[5]s"><rect width="100%%" height="100%%" fill="#fff"/>`+
		"\n%[6]s</svg>\n",
		Set("aria-label", p.Label), p.Width, p.Height, FontSize, Ink, p.body.String())
}
