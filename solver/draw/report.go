package draw

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
	"github.com/antfloor/antfloor/internal/render/svg"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/layout"
)

// HTML writes one offline page: before and after, each period, the moves, the costliest flows, and the search.
func HTML(w io.Writer, p *layout.Problem, result *solver.Result) error {
	d := &report.Document{Title: "Layout of " + cmp.Or(p.Name, "the floor")}
	l := result.Layout
	cost := result.Cost
	current := cmp.Or(result.Baseline, p.Current())
	d.Paragraph(fmt.Sprintf("The new layout costs %s: %s for handling and %s for moving machines.",
		display.Amount(cost.Total()), display.Amount(cost.Handling), display.Amount(cost.Rearrangement)))
	d.Paragraph(cmp.Or(savingSentence(p, l, current), "To see the saving, give the machines that stand today their x and y."))
	if sentence := accessSentence(p, l, current); p.Floor.Aisle == 0 && sentence != "" {
		d.Warnings([]string{sentence})
	} else if sentence != "" {
		d.Paragraph(sentence)
	}
	if result.Interrupted {
		d.Warnings([]string{"The search was cut short. This is the best layout that it had found."})
	}
	addFloors(d, p, l, current)
	addMoves(d, p, l)
	addFlows(d, p, l, current)
	addSearch(d, result)
	page, err := d.HTML()
	if err == nil {
		_, err = w.Write(page)
	}
	return err
}

func addFloors(d *report.Document, p *layout.Problem, l, current *layout.Layout) {
	figure := func(l *layout.Layout, s stage, caption string) report.Figure {
		picture := &svg.Picture{Label: caption}
		addFloor(picture, p, l, s, "", sideFor(p, 620, 1140))
		if cost := s.cost(p, l); !math.IsInf(cost, 1) {
			caption += ": cost " + display.Amount(cost)
		}
		return report.Figure{Caption: caption, Picture: picture}
	}
	unmoved := "Before"
	if hasNewMachines(p) {
		unmoved = "Without moves"
	}
	for _, s := range stagesOf(p, l) {
		if len(p.Periods) > 1 {
			d.Heading(s.title(p))
		} else {
			d.Heading("The floor")
		}
		if s.first > 0 || current == nil {
			d.Figures(figure(l, s, "New layout"))
		} else if before, after := figure(current, s, unmoved), figure(l, s, "After"); before.Picture.Width < 800 {
			d.Figures(before, after)
		} else {
			d.Figures(before)
			d.Figures(after)
		}
	}
	d.Paragraph("A line is as wide as the flow between two machines, and " +
		"its arrows show the direction. Hover over a machine to light its flows.")
}

func addMoves(d *report.Document, p *layout.Problem, l *layout.Layout) {
	d.Heading("Moves")
	var table *report.Table
	for t, spots := range l.Periods {
		for m, to := range spots {
			from, moved := p.Moved(l, t, m)
			if !moved {
				continue
			}
			if table == nil {
				table = d.Table("llrrlr", "period", "machine", "from", "to", "", "cost")
			}
			table.Add(report.Neutral, stage{t, t + 1}.label(p), p.Machines[m].Name, position(from), position(to),
				reshaping(&p.Machines[m], from, to), display.Amount(p.Machines[m].MoveCost))
		}
	}
	if table == nil {
		d.Paragraph("No machine moves from an earlier place.")
	}
}

func reshaping(m *layout.Machine, from, to layout.Spot) string {
	switch {
	case from.Width != to.Width || from.Height != to.Height:
		return fmt.Sprintf("now %s × %s", display.Amount(to.Width), display.Amount(to.Height))
	case m.Sides != nil && from.Angle() != to.Angle():
		return fmt.Sprintf("turned by %d° anticlockwise", (to.Angle()-from.Angle()+360)%360)
	case from.Rotated != to.Rotated:
		return "turned by 90°"
	}
	return ""
}

// trip is a volume in one stage, and how far it goes.
type trip struct {
	volume
	stage    stage
	distance float64
}

// trips lists the costliest first.
func trips(p *layout.Problem, l *layout.Layout, stages []stage) []trip {
	var all []trip
	for _, s := range stages {
		flows := volumes(p, s.flows(p))
		for i, route := range p.FlowRoutes(l.Periods[s.first], flowsOf(flows)) {
			if !math.IsInf(route.Length, 1) {
				all = append(all, trip{flows[i], s, route.Length})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b trip) int { return cmp.Compare(b.amount*b.distance, a.amount*a.distance) })
	return all
}

func addFlows(d *report.Document, p *layout.Problem, l, current *layout.Layout) {
	const mostRows, mostDots = 15, 1500
	stages := stagesOf(p, l)
	all, handling := trips(p, l, stages), p.Cost(l).Handling
	if len(all) == 0 {
		return
	}
	d.Heading("The costliest flows")
	table := d.Table("lllrrrr", "period", "between", "and", "volume", "distance", "cost", "share")
	for _, f := range all[:min(len(all), mostRows)] {
		amount := display.Amount(f.amount)
		if f.isRating {
			amount = "closeness " + amount
		}
		table.Add(report.Neutral, f.stage.label(p), p.Machines[f.a].Name, p.Machines[f.b].Name,
			amount, display.Amount(f.distance), display.Amount(f.amount*f.distance),
			fmt.Sprintf("%.1f%%", 100*f.amount*f.distance/cmp.Or(handling, 1)))
	}
	dots := func(name, colour string, all []trip) chart.Series {
		series := chart.Series{Name: name, Colour: colour, Dots: true}
		for _, f := range all[:min(len(all), mostDots)] {
			series.Points = append(series.Points, chart.Point{
				X: f.amount, Y: f.distance, Tooltip: p.Machines[f.a].Name + " and " + p.Machines[f.b].Name,
			})
		}
		return series
	}
	series := []chart.Series{dots("", svg.Blue, all)}
	if current != nil {
		series = []chart.Series{dots("before", "#d9a441", trips(p, current, stages)), dots("after", svg.Blue, all)}
	}
	d.Heading("Distance against volume")
	d.Figures(report.Figure{
		Caption: "Each dot is a pair of machines. In a good layout the heavy flows, to the right, are short.",
		Picture: chart.Plot("distance against volume", chart.Axis{Title: "volume (amount × cost)", FromZero: true},
			chart.Axis{Title: strings.TrimSuffix("distance in "+p.Unit, " in "), FromZero: true}, series...),
	})
}

func addSearch(d *report.Document, result *solver.Result) {
	line := chart.Series{Colour: svg.Blue, Line: true}
	for i, step := range result.History {
		until := result.Elapsed
		if i+1 < len(result.History) {
			until = result.History[i+1].Elapsed
		}
		// A crude first layout would flatten all that follows it.
		if i > 0 || len(result.History) == 1 || step.Cost < 1.5*result.History[1].Cost {
			line.Points = append(line.Points, chart.Point{X: step.Elapsed.Seconds(), Y: step.Cost},
				chart.Point{X: until.Seconds(), Y: step.Cost})
		}
	}
	d.Heading("Cost over the search")
	d.Figures(report.Figure{
		Caption: fmt.Sprintf("The best cost so far. Method %s, %s, %.2f s.",
			result.Method, display.Count(result.Threads, "thread"), result.Elapsed.Seconds()),
		Picture: chart.Plot("cost over the search", chart.Axis{Title: "seconds", FromZero: true}, chart.Axis{Title: "cost"}, line),
	})
}
