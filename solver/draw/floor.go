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

// plan draws one stage of a layout, with y upward.
type plan struct {
	*svg.Picture
	problem   *layout.Problem
	layout    *layout.Layout
	stage     stage
	scale     float64
	left, top float64
}

// addFloor draws a stage below what the picture has already. The floor fits a square of that side.
func addFloor(picture *svg.Picture, p *layout.Problem, l *layout.Layout, s stage, title string, side float64) {
	// A long, thin floor gets more width, or its machines would be slivers.
	scale := side / max(p.Floor.Width, p.Floor.Height)
	scale = max(scale, min(2*scale, 40/min(p.Floor.Width, p.Floor.Height)))
	v := plan{picture, p, l, s, scale, margin, picture.Height + margin}
	if title != "" {
		picture.Text(margin, v.top+14, title, svg.Bold+svg.Num("font-size", 15))
		v.top += titleHeight
	}
	picture.Width = max(picture.Width, leastWidth, p.Floor.Width*scale+2*margin, svg.TextWidth(title, 15)+2*margin)
	whole := layout.Rect{Width: p.Floor.Width, Height: p.Floor.Height}
	v.rect(whole, svg.Fill("#fafbfc")+svg.Stroke(svg.Ink, 1.5))
	flows := volumes(p, s.flows(p))
	courses := coursesOf(p, v.spots(), flows[:min(len(flows), mostFlows)])
	v.Group(aisleStyle+svg.Set("class", "aisles"), "", func() {
		for _, leg := range aislesOf(p, v.spots(), courses) {
			v.rect(leg, "")
		}
	})
	v.zones()
	v.strips()
	for i, area := range p.Floor.Blocked {
		v.Group("", cmp.Or(blockedName(&p.Floor, i), "blocked"), func() { v.rect(grown(area, 0, &p.Floor), blockedStyle) })
	}
	for m := range p.Machines {
		v.machine(m)
	}
	v.rules()
	widest := v.flows(courses)
	v.ports()
	v.zoneNames()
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
		x1, y1, x2, y2 := v.between(v.box(rule.A), v.box(rule.B))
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

func (v plan) spots() []layout.Spot { return v.layout.Periods[v.stage.first] }

func (v plan) box(m int) layout.Rect { return v.problem.Machines[m].Footprint(v.spots()[m]) }

// between is the shortest line from one rectangle to another, so that it does not cross them.
func (v plan) between(a, b layout.Rect) (x1, y1, x2, y2 float64) {
	ends := func(lowA, highA, lowB, highB float64) (float64, float64) {
		middle := (max(lowA, lowB) + min(highA, highB)) / 2
		return max(lowA, min(middle, highA)), max(lowB, min(middle, highB))
	}
	x1, x2 = ends(a.X, a.X+a.Width, b.X, b.X+b.Width)
	y1, y2 = ends(a.Y, a.Y+a.Height, b.Y, b.Y+b.Height)
	x1, y1 = v.pixel(x1, y1)
	x2, y2 = v.pixel(x2, y2)
	return x1, y1, x2, y2
}

func (v plan) machine(m int) {
	machine, r, style := &v.problem.Machines[m], v.box(m), machineStyle
	tooltip := fmt.Sprintf("%s: %s × %s at %s", machine.Name, display.Plain(r.Width),
		display.Plain(r.Height), position(layout.Spot{X: r.X, Y: r.Y}))
	if machine.Sides != nil {
		tooltip += fmt.Sprintf(", turned by %d°", v.spots()[m].Angle())
	}
	if from, moved := v.problem.Moved(v.layout, v.stage.first, m); moved {
		style, tooltip = movedStyle, tooltip+", moved from "+position(from)
	} else if machine.Fixed {
		style, tooltip = fixedStyle, tooltip+", fixed"
	}
	v.Group(svg.Set("class", "node")+svg.Num("data-node", float64(m)), tooltip, func() { v.rect(r, style) })
}

func position(s layout.Spot) string { return display.Plain(s.X) + ", " + display.Plain(s.Y) }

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
	style := svg.Num("font-size", fitted.size) + halo(fitted.size)
	if fitted.upright {
		style += svg.Set("transform", fmt.Sprintf("rotate(-90 %.5g %.5g)", x, y))
	}
	for i, line := range fitted.lines {
		v.Text(x, y+fitted.size*(0.35+lineSpacing*(float64(i)-float64(len(fitted.lines)-1)/2)), line, style)
	}
	return keyed
}

// halo is a white outline, which keeps text legible over the flows.
func halo(fontSize float64) svg.Attr {
	return svg.Stroke("#fff", fontSize/5) + svg.Set("paint-order", "stroke") + svg.Set("stroke-linejoin", "round")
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

// SVG draws the floor to scale, with one period below the other. Periods in a row that have one layout are drawn once.
func SVG(w io.Writer, p *layout.Problem, l *layout.Layout) error {
	picture := &svg.Picture{Label: "layout of " + cmp.Or(p.Name, "the floor")}
	for _, s := range stagesOf(p, l) {
		title := cmp.Or(p.Name, "Layout")
		if len(p.Periods) > 1 {
			title = s.title(p)
		}
		addFloor(picture, p, l, s, title+": cost "+display.Amount(s.cost(p, l)), sideFor(p, 720, 3000))
	}
	_, err := io.WriteString(w, picture.String())
	return err
}
