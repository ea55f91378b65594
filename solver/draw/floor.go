package draw

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/internal/stats"
	"github.com/antfloor/antfloor/solver/layout"
)

// In pixels.
const (
	margin, titleHeight, legendHeight = 16, 30, 58
	leastWidth                        = 540
	widestFlow                        = 14
)

// mostFlows keeps a dense problem's picture readable and small. The heaviest are drawn.
const mostFlows = 600

var (
	machineStyle = svg.Fill("#d9e8f6") + svg.Stroke("#4a7fb0", 1)
	movedStyle   = svg.Fill("#fde3bd") + svg.Stroke("#c77c11", 1)
	fixedStyle   = svg.Fill("#c4cad1") + svg.Stroke(svg.Ink, 2)
	blockedStyle = svg.Fill("#5d6670")
)

// volume is all flow between two machines, both ways, weighted by its cost.
type volume struct {
	a, b   int
	amount float64
}

// volumes lists the heaviest first.
func volumes(flows []layout.Flow) []volume {
	sums := map[[2]int]float64{}
	for _, f := range flows {
		if f.From != f.To && f.Amount*f.Cost > 0 {
			sums[[2]int{min(f.From, f.To), max(f.From, f.To)}] += f.Amount * f.Cost
		}
	}
	var all []volume
	for ends, sum := range sums {
		all = append(all, volume{ends[0], ends[1], sum})
	}
	slices.SortFunc(all, func(x, y volume) int { return cmp.Or(cmp.Compare(y.amount, x.amount), x.a-y.a, x.b-y.b) })
	return all
}

// plan draws one period of a layout, with y upward.
type plan struct {
	*svg.Picture
	problem   *layout.Problem
	layout    *layout.Layout
	period    int
	scale     float64
	left, top float64
}

// addFloor draws a period below what the picture has already. The floor fits a square of that side.
func addFloor(picture *svg.Picture, p *layout.Problem, l *layout.Layout, period int, title string, side float64) {
	// A long, thin floor gets more width, or its machines would be slivers.
	scale := side / max(p.Floor.Width, p.Floor.Height)
	scale = max(scale, min(2*scale, 40/min(p.Floor.Width, p.Floor.Height)))
	v := plan{picture, p, l, period, scale, margin, picture.Height + margin}
	if title != "" {
		picture.Text(margin, v.top+14, title, svg.Bold+svg.Num("font-size", 15))
		v.top += titleHeight
	}
	picture.Width = max(picture.Width, leastWidth, p.Floor.Width*scale+2*margin, svg.TextWidth(title, 15)+2*margin)
	picture.Height = v.top + p.Floor.Height*scale + legendHeight
	whole := layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height}
	v.rect(whole, svg.Fill("#fafbfc")+svg.Stroke(svg.Ink, 1.5))
	for _, area := range p.Floor.Blocked {
		area.Width, area.Height = min(area.Width, whole.Width-area.X), min(area.Height, whole.Height-area.Y)
		v.Group("", "blocked", func() { v.rect(area, blockedStyle) })
	}
	for m := range p.Machines {
		v.machine(m)
	}
	flows := volumes(p.Periods[period].Flows)
	widest := v.flows(flows[:min(len(flows), mostFlows)])
	v.Group(svg.Set("pointer-events", "none")+svg.Centred, "", func() {
		for m := range p.Machines {
			v.label(m)
		}
	})
	v.legend(flows, widest)
}

func (v plan) pixel(x, y float64) (float64, float64) {
	return v.left + x*v.scale, v.top + (v.problem.Floor.Height-y)*v.scale
}

func (v plan) rect(r layout.Rect, style svg.Attr) {
	x, y := v.pixel(r.X, r.Y+r.Height)
	v.Rect(x, y, r.Width*v.scale, r.Height*v.scale, style)
}

func (v plan) box(m int) layout.Rect {
	return v.problem.Machines[m].Footprint(v.layout.Periods[v.period][m])
}

func (v plan) centre(m int) (float64, float64) {
	r := v.box(m)
	return v.pixel(r.X+r.Width/2, r.Y+r.Height/2)
}

func (v plan) machine(m int) {
	machine, r, style := &v.problem.Machines[m], v.box(m), machineStyle
	tooltip := fmt.Sprintf("%s: %s × %s at %s", machine.Name, display.Plain(r.Width), display.Plain(r.Height), position(layout.Spot{X: r.X, Y: r.Y}))
	if from, moved := v.problem.Moved(v.layout, v.period, m); moved {
		style, tooltip = movedStyle, tooltip+", moved from "+position(from)
	} else if machine.Fixed {
		style, tooltip = fixedStyle, tooltip+", fixed"
	}
	v.Group(svg.Set("class", "node")+svg.Num("data-node", float64(m)), tooltip, func() { v.rect(r, style) })
}

func position(s layout.Spot) string { return display.Plain(s.X) + ", " + display.Plain(s.Y) }

// flows returns the width of the heaviest, which is narrower where machines are small.
func (v plan) flows(flows []volume) float64 {
	var sides []float64
	for _, m := range v.problem.Machines {
		sides = append(sides, min(m.Width, m.Height)*v.scale)
	}
	widest := max(3, min(widestFlow, stats.Median(sides)/4))
	opacity := max(0.15, min(0.5, 1.5*float64(len(sides))/float64(len(flows)+1)))
	v.Group(svg.Set("stroke", svg.Blue)+svg.Set("stroke-linecap", "round")+svg.Set("pointer-events", "none"), "", func() {
		for _, f := range slices.Backward(flows) {
			x1, y1 := v.centre(f.a)
			x2, y2 := v.centre(f.b)
			v.Line(x1, y1, x2, y2, svg.Set("class", fmt.Sprintf("link link-%d link-%d", f.a, f.b))+
				svg.Num("stroke-width", max(0.4, widest*f.amount/flows[0].amount))+svg.Num("opacity", opacity))
		}
	})
	return widest
}

func (v plan) label(m int) {
	const padding = 4
	r := v.box(m)
	x, y := v.centre(m)
	fitted := fitLabel(v.problem.Machines[m].Name, r.Width*v.scale-padding, r.Height*v.scale-padding)
	// A white outline keeps it legible over the flows.
	style := svg.Num("font-size", fitted.size) + svg.Stroke("#fff", fitted.size/5) + svg.Set("paint-order", "stroke") + svg.Set("stroke-linejoin", "round")
	if fitted.upright {
		style += svg.Set("transform", fmt.Sprintf("rotate(-90 %.5g %.5g)", x, y))
	}
	for i, line := range fitted.lines {
		v.Text(x, y+fitted.size*(0.35+lineSpacing*(float64(i)-float64(len(fitted.lines)-1)/2)), line, style)
	}
}

func (v plan) legend(flows []volume, widest float64) {
	x, y := v.left, v.top+v.problem.Floor.Height*v.scale+20
	entry := func(text string) {
		v.Text(x+22, y+4, text, "")
		x += 32 + svg.TextWidth(text, svg.FontSize)
	}
	for _, swatch := range []struct {
		text  string
		style svg.Attr
	}{{"machine", machineStyle}, {"moved", movedStyle}, {"fixed", fixedStyle}, {"blocked", blockedStyle}} {
		v.Rect(x, y-6, 16, 12, swatch.style)
		entry(swatch.text)
	}
	if len(flows) > 0 {
		v.Line(x, y, x+16, y, svg.Stroke(svg.Blue, widest)+svg.Num("opacity", 0.5))
		entry("a flow of " + display.Amount(flows[0].amount))
	}
	bar, note := chart.RoundStep(50/v.scale), "floor "+floorSize(v.problem)
	if len(flows) > mostFlows {
		note += fmt.Sprintf("; the heaviest %d of %d flows", mostFlows, len(flows))
	}
	v.Line(v.left, y+22, v.left+bar*v.scale, y+22, svg.Stroke(svg.Ink, 3))
	v.Text(v.left+bar*v.scale+6, y+26, fmt.Sprintf("%s; %s", withUnit(v.problem, bar), note), svg.Fill(svg.Grey))
}

func withUnit(p *layout.Problem, length float64) string {
	return strings.TrimSpace(display.Plain(length) + " " + p.Unit)
}

// sideFor grows with the floor's size against its machines, so that their labels have room.
func sideFor(p *layout.Problem, least, most float64) float64 {
	const labelRoom = 48
	var sides []float64
	for _, m := range p.Machines {
		sides = append(sides, max(m.Width, m.Height))
	}
	return max(least, min(labelRoom*max(p.Floor.Width, p.Floor.Height)/stats.Median(sides), most))
}

// SVG draws the floor to scale, with one period below the other.
func SVG(w io.Writer, p *layout.Problem, l *layout.Layout) error {
	picture := &svg.Picture{Label: "layout of " + cmp.Or(p.Name, "the floor")}
	for t := range p.Periods {
		title := cmp.Or(p.Name, "Layout")
		if len(p.Periods) > 1 {
			title = periodTitle(p, t)
		}
		addFloor(picture, p, l, t, title+": cost "+display.Amount(p.PeriodCost(l, t).Total()), sideFor(p, 720, 3000))
	}
	_, err := io.WriteString(w, picture.String())
	return err
}
