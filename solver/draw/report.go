package draw

import (
	"cmp"
	"fmt"
	"io"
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
	d, l, cost, current := &report.Document{Title: "Layout of " + cmp.Or(p.Name, "the floor")}, result.Layout, result.Cost, p.Current()
	d.Paragraph(fmt.Sprintf("The new layout costs %s: %s for handling and %s for moving machines.",
		display.Amount(cost.Total()), display.Amount(cost.Handling), display.Amount(cost.Rearrangement)))
	if current != nil {
		d.Paragraph(savingSentence(p, current, cost))
	} else {
		d.Paragraph("To see the saving, give each machine its present x and y.")
	}
	if sentence := accessSentence(p, l); p.Floor.Aisle == 0 && sentence != "" {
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
	figure := func(l *layout.Layout, t int, caption string) report.Figure {
		picture := &svg.Picture{Label: caption}
		addFloor(picture, p, l, t, "", sideFor(p, 620, 1140))
		return report.Figure{Caption: caption + ": cost " + display.Amount(p.PeriodCost(l, t).Total()), Picture: picture}
	}
	for t := range p.Periods {
		if len(p.Periods) > 1 {
			d.Heading(periodTitle(p, t))
		} else {
			d.Heading("The floor")
		}
		if t > 0 || current == nil {
			d.Figures(figure(l, t, "New layout"))
		} else if before, after := figure(current, 0, "Before"), figure(l, 0, "After"); before.Picture.Width < 800 {
			d.Figures(before, after)
		} else {
			d.Figures(before)
			d.Figures(after)
		}
	}
	d.Paragraph("A line is as wide as the flow between two machines, and its arrows show the direction. Hover over a machine to light its flows.")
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
			table.Add(report.Neutral, cmp.Or(p.Periods[t].Name, fmt.Sprint(t+1)), p.Machines[m].Name, position(from), position(to),
				reshaping(from, to), display.Amount(p.Machines[m].MoveCost))
		}
	}
	if table == nil {
		d.Paragraph("No machine moves from an earlier place.")
	}
}

func reshaping(from, to layout.Spot) string {
	switch {
	case from.Width != to.Width || from.Height != to.Height:
		return fmt.Sprintf("now %s × %s", display.Amount(to.Width), display.Amount(to.Height))
	case from.Rotated != to.Rotated:
		return "turned by 90°"
	}
	return ""
}

// trip is a volume in one period, and how far it goes.
type trip struct {
	volume
	period   int
	distance float64
}

// trips lists the costliest first.
func trips(p *layout.Problem, l *layout.Layout) []trip {
	var all []trip
	for t, period := range p.Periods {
		for _, f := range volumes(period.Flows) {
			all = append(all, trip{f, t, p.Machines[f.a].Footprint(l.Periods[t][f.a]).Distance(p.Machines[f.b].Footprint(l.Periods[t][f.b]))})
		}
	}
	slices.SortStableFunc(all, func(a, b trip) int { return cmp.Compare(b.amount*b.distance, a.amount*a.distance) })
	return all
}

func addFlows(d *report.Document, p *layout.Problem, l, current *layout.Layout) {
	const mostRows, mostDots = 15, 1500
	all, handling := trips(p, l), p.Cost(l).Handling
	if len(all) == 0 {
		return
	}
	d.Heading("The costliest flows")
	table := d.Table("lllrrrr", "period", "between", "and", "volume", "distance", "cost", "share")
	for _, f := range all[:min(len(all), mostRows)] {
		table.Add(report.Neutral, cmp.Or(p.Periods[f.period].Name, fmt.Sprint(f.period+1)), p.Machines[f.a].Name, p.Machines[f.b].Name,
			display.Amount(f.amount), display.Amount(f.distance), display.Amount(f.amount*f.distance), fmt.Sprintf("%.1f%%", 100*f.amount*f.distance/handling))
	}
	dots := func(name, colour string, all []trip) chart.Series {
		series := chart.Series{Name: name, Colour: colour, Dots: true}
		for _, f := range all[:min(len(all), mostDots)] {
			series.Points = append(series.Points, chart.Point{X: f.amount, Y: f.distance, Tooltip: p.Machines[f.a].Name + " and " + p.Machines[f.b].Name})
		}
		return series
	}
	series := []chart.Series{dots("", svg.Blue, all)}
	if current != nil {
		series = []chart.Series{dots("before", "#d9a441", trips(p, current)), dots("after", svg.Blue, all)}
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
			line.Points = append(line.Points, chart.Point{X: step.Elapsed.Seconds(), Y: step.Cost}, chart.Point{X: until.Seconds(), Y: step.Cost})
		}
	}
	d.Heading("Cost over the search")
	d.Figures(report.Figure{
		Caption: fmt.Sprintf("The best cost so far. Method %s, %s, %.2f s.", result.Method, display.Count(result.Threads, "thread"), result.Elapsed.Seconds()),
		Picture: chart.Plot("cost over the search", chart.Axis{Title: "seconds", FromZero: true}, chart.Axis{Title: "cost"}, line),
	})
}
