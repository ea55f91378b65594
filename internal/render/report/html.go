package report

import (
	"bytes"
	_ "embed" // for the page
	"html/template"

	"github.com/antfloor/antfloor/internal/render/svg"
)

//go:embed page.html
var pageSource string

var page = template.Must(template.New("page").Funcs(template.FuncMap{
	// Package svg has escaped all that is in a picture.
	"picture": func(p *svg.Picture) template.HTML { return template.HTML(p.String()) },
	"isRight": func(align string, column int) bool { return align[column] == 'r' },
}).Parse(pageSource))

// HTML is one file that needs no network.
func (d *Document) HTML() ([]byte, error) {
	var out bytes.Buffer
	err := page.Execute(&out, struct {
		Title  string
		Lead   []Statement
		Blocks []block
	}{d.Title, d.Lead, d.blocks})
	return out.Bytes(), err
}
