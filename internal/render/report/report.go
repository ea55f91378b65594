// Package report holds a document once, and renders it as text, Markdown or one offline HTML file.
// Every string in it is plain text, and stays so in each form.
package report

import (
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
)

// Document is a title, and blocks in their order.
type Document struct {
	Title string
	// Lead is the answer in a few sentences. A page and a comment open with it. Text leaves it out, as a terminal
	// shows the end of a report.
	Lead   []Statement
	blocks []block
}

// Statement is a sentence with a tone.
type Statement struct {
	Tone Tone
	Text string
}

// block has one field set. They are exported for the HTML template.
type block struct {
	Heading, Paragraph, Warning string
	Table                       *Table
	Figures                     []Figure
	Gallery                     *Gallery
}

// Figure is a picture, which only HTML shows.
type Figure struct {
	Caption string
	Picture *svg.Picture
}

// Tone colours a row of a table.
type Tone string

// The tones.
const (
	Neutral Tone = ""
	Bad     Tone = "bad"
	Good    Tone = "good"
)

// Colour is the tone in a picture.
func (t Tone) Colour() string {
	return map[Tone]string{Neutral: svg.Grey, Bad: svg.Red, Good: svg.Blue}[t]
}

// Table has a tone for each row.
type Table struct {
	*display.Table
	Tones []Tone
}

// Add appends a row.
func (t *Table) Add(tone Tone, cells ...string) {
	t.Table.Add(cells...)
	t.Tones = append(t.Tones, tone)
}

// Heading starts a section.
func (d *Document) Heading(text string) { d.blocks = append(d.blocks, block{Heading: text}) }

// Paragraph adds prose.
func (d *Document) Paragraph(text string) { d.blocks = append(d.blocks, block{Paragraph: text}) }

// Warnings adds each warning.
func (d *Document) Warnings(warnings []string) {
	for _, warning := range warnings {
		d.blocks = append(d.blocks, block{Warning: warning})
	}
}

// Table adds a table to fill. Align has an 'l' or an 'r' for each column.
func (d *Document) Table(align string, header ...string) *Table {
	table := &Table{display.NewTable(align, header...), []Tone{Neutral}}
	d.blocks = append(d.blocks, block{Table: table})
	return table
}

// Figures adds pictures side by side.
func (d *Document) Figures(figures ...Figure) { d.blocks = append(d.blocks, block{Figures: figures}) }

// Gallery is many small plots along one axis, which only HTML shows. They can be filtered by their captions.
type Gallery struct {
	// Labels name the places along the axis. Hovering over a plot shows the nearest.
	Labels  []string
	Figures []Figure
}

// Gallery adds a gallery.
func (d *Document) Gallery(g Gallery) { d.blocks = append(d.blocks, block{Gallery: &g}) }
