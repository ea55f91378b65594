package draw

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/internal/stats"
	"github.com/antfloor/antfloor/solver/layout"
)

// In pixels.
const (
	margin, titleHeight, doorRadius = 16, 30, 7
	leastWidth                      = 540
	widestFlow                      = 14
)

// mostFlows keeps a dense problem's picture readable and small. The heaviest are drawn.
const mostFlows = 600

var (
	machineStyle   = svg.Fill("#d9e8f6") + svg.Stroke("#4a7fb0", 1)
	movedStyle     = svg.Fill("#fde3bd") + svg.Stroke("#c77c11", 1)
	fixedStyle     = svg.Fill("#c4cad1") + svg.Stroke(svg.Ink, 2)
	blockedStyle   = svg.Fill("#8d96a0")
	aisleStyle     = svg.Fill("#e3f1dc")
	clearanceStyle = svg.Unfilled + svg.Stroke(svg.Grey, 0.8) + svg.Dashed
	doorStyle      = svg.Fill("#2e7d32") + svg.Stroke("#fff", 1.5)
	apartStyle     = svg.Stroke(svg.Red, 1.2) + svg.Dashed
)

// volume is all flow between two machines, both ways, weighted by its cost.
type volume struct {
	a, b   int
	amount float64
	// forward is the part that goes from a to b.
	forward float64
}

// volumes lists the heaviest first.
func volumes(flows []layout.Flow) []volume {
	var all []volume
	places := map[[2]int]int{}
	for _, f := range flows {
		if ends := [2]int{min(f.From, f.To), max(f.From, f.To)}; f.From != f.To && f.Amount*f.Cost > 0 {
			if _, seen := places[ends]; !seen {
				places[ends], all = len(all), append(all, volume{a: ends[0], b: ends[1]})
			}
			sum := &all[places[ends]]
			if sum.amount += f.Amount * f.Cost; f.From < f.To {
				sum.forward += f.Amount * f.Cost
			}
		}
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
	whole := layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height}
	v.rect(whole, svg.Fill("#fafbfc")+svg.Stroke(svg.Ink, 1.5))
	v.Group(aisleStyle+svg.Set("class", "aisles"), "", func() {
		for _, leg := range p.Aisles(l.Periods[period]) {
			v.rect(leg, "")
		}
	})
	for i, area := range p.Floor.Blocked {
		v.Group("", cmp.Or(blockedName(&p.Floor, i), "blocked"), func() { v.rect(grown(area, 0, &p.Floor), blockedStyle) })
	}
	for m := range p.Machines {
		v.machine(m)
	}
	v.rules()
	flows := volumes(p.Periods[period].Flows)
	widest := v.flows(flows[:min(len(flows), mostFlows)])
	var keyed []string
	v.Group(svg.Set("pointer-events", "none")+svg.Centred, "", func() {
		for m := range p.Machines {
			keyed = v.label(v.box(m), p.Machines[m].Name, keyed)
		}
		for i, area := range p.Floor.Blocked {
			if name := blockedName(&p.Floor, i); name != "" {
				keyed = v.label(grown(area, 0, &p.Floor), name, keyed)
			}
		}
	})
	v.legend(flows, widest, keyed)
}

// rules draws the walls again, and then the clearances, the pairs that keep apart and the doors.
func (v plan) rules() {
	const mostPairs = 30
	p := v.problem
	v.rect(layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height}, svg.Unfilled+svg.Stroke(svg.Ink, 1.5))
	for m, machine := range p.Machines {
		if machine.Clearance > 0 {
			v.rect(grown(v.box(m), machine.Clearance, &p.Floor), clearanceStyle)
		}
	}
	for _, rule := range p.Apart[:min(len(p.Apart), mostPairs)] {
		x1, y1 := v.centre(rule.A)
		x2, y2 := v.centre(rule.B)
		v.Group("", "at least "+withUnit(p, rule.Gap)+" apart", func() { v.Line(x1, y1, x2, y2, apartStyle) })
	}
	for _, door := range p.Floor.Doors {
		x, y := v.pixel(door.X, door.Y)
		v.Group("", "door at "+position(layout.Spot{X: door.X, Y: door.Y}), func() { v.Circle(x, y, doorRadius, doorStyle) })
	}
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
	for _, r := range boxesOf(v.problem, v.layout.Periods[v.period]) {
		sides = append(sides, min(r.Width, r.Height)*v.scale)
	}
	widest := max(3, min(widestFlow, stats.Median(sides)/4))
	opacity := max(0.15, min(0.5, 1.5*float64(len(sides))/float64(len(flows)+1)))
	v.Group(svg.Set("stroke", svg.Blue)+svg.Set("stroke-linecap", "round")+svg.Set("pointer-events", "none"), "", func() {
		for _, f := range slices.Backward(flows) {
			x1, y1 := v.centre(f.a)
			x2, y2 := v.centre(f.b)
			width := max(0.4, widest*f.amount/flows[0].amount)
			v.Group(svg.Set("class", fmt.Sprintf("link link-%d link-%d", f.a, f.b))+svg.Num("opacity", opacity), "", func() {
				if v.Line(x1, y1, x2, y2, svg.Num("stroke-width", width)); f.forward > 0 {
					v.arrow(x1, y1, x2, y2, width)
				}
				if f.forward < f.amount {
					v.arrow(x2, y2, x1, y1, width)
				}
			})
		}
	})
	return widest
}

// arrow draws a head just past the middle of a line, where no label is.
func (v plan) arrow(x1, y1, x2, y2, width float64) {
	length := max(1, math.Hypot(x2-x1, y2-y1))
	size, x, y := min(5+width, length/5), x1+0.53*(x2-x1), y1+0.53*(y2-y1)
	dx, dy := size*(x2-x1)/length, size*(y2-y1)/length
	points := fmt.Sprintf("%.5g,%.5g %.5g,%.5g %.5g,%.5g", x+1.5*dx, y+1.5*dy, x-0.8*dy, y+0.8*dx, x+0.8*dy, y-0.8*dx)
	v.Element("polygon", svg.Set("points", points)+svg.Fill(svg.Blue)+svg.Set("stroke", "none"), nil)
}

// label writes a number in place of a name that does not fit, and adds that name to keyed.
func (v plan) label(r layout.Rect, name string, keyed []string) []string {
	const padding = 4
	x, y := v.pixel(r.X+r.Width/2, r.Y+r.Height/2)
	fitted := fitLabel(name, r.Width*v.scale-padding, r.Height*v.scale-padding)
	if fitted.size < smallestFont {
		if !slices.Contains(keyed, name) {
			keyed = append(keyed, name)
		}
		fitted = label{lines: []string{fmt.Sprintf("(%d)", slices.Index(keyed, name)+1)}, size: smallestFont + 1}
	}
	// A white outline keeps it legible over the flows.
	style := svg.Num("font-size", fitted.size) + svg.Stroke("#fff", fitted.size/5) + svg.Set("paint-order", "stroke") + svg.Set("stroke-linejoin", "round")
	if fitted.upright {
		style += svg.Set("transform", fmt.Sprintf("rotate(-90 %.5g %.5g)", x, y))
	}
	for i, line := range fitted.lines {
		v.Text(x, y+fitted.size*(0.35+lineSpacing*(float64(i)-float64(len(fitted.lines)-1)/2)), line, style)
	}
	return keyed
}

func withUnit(p *layout.Problem, length float64) string {
	return strings.TrimSpace(display.Plain(length) + " " + p.Unit)
}

// sideFor grows with the floor's size against its machines, so that their labels have room.
func sideFor(p *layout.Problem, least, most float64) float64 {
	const labelRoom = 48
	var sides []float64
	for _, m := range p.Machines {
		sides = append(sides, max(m.Width, m.Height, math.Sqrt(m.Area)))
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
