package present

import (
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
	"github.com/antfloor/antfloor/internal/render/svg"
)

// History leads with the steps. Then it shows each time along the commits, and each other unit that takes a step.
func History(h findings.History) *report.Document {
	d := &report.Document{
		Title: fmt.Sprintf("antbench history: %s to %s", short(h.Commits[0].Hash), short(h.Commits[len(h.Commits)-1].Hash)),
	}
	steps := slices.DeleteFunc(slices.Clone(h.Steps), func(s findings.Step) bool { return s.Unit == "B/s" })
	counts := addSteps(d, steps)
	places, gallery := map[string]int{}, report.Gallery{}
	for i, c := range h.Commits {
		places[c.Hash], gallery.Labels = i, append(gallery.Labels, short(c.Hash)+" "+c.Subject)
	}
	var shown []findings.Series
	for _, series := range h.Results {
		own := slices.DeleteFunc(slices.Clone(steps), func(s findings.Step) bool { return s.Name != series.Name || s.Unit != series.Unit })
		if series.Unit == record.Seconds || len(own) > 0 {
			shown = append(shown, series)
			caption := fmt.Sprintf("%s, %s (%s)", series.Name, series.Unit, series.Package)
			gallery.Figures = append(gallery.Figures, report.Figure{
				Caption: caption, Picture: historyChart(series, own, places, gallery.Labels),
			})
		}
		for _, p := range series.Points {
			if series.Unit == record.Seconds && p.Reason == "" && (p.Verdict == judge.Unsure || p.Verdict == judge.Same) {
				counts[p.Verdict]++
			}
		}
	}
	d.Gallery(gallery)
	const mostTables, mostRows = 6, 60
	if len(shown) <= mostTables && len(h.Commits) <= mostRows {
		for _, series := range shown {
			addSeries(d, h, series)
		}
	}
	conclusion := fmt.Sprintf("%s: %s for the worse, %d for the better, %d unsure, %d measured as the same.",
		display.Count(len(h.Commits), "commit"), display.Count(counts[judge.Worse], "step"),
		counts[judge.Better], counts[judge.Unsure], counts[judge.Same])
	gaps := slices.DeleteFunc(slices.Clone(h.Gaps), func(g findings.Gap) bool { return g.Outcome == measurement.NotReached })
	if len(gaps) > 0 {
		conclusion += " " + display.Count(len(gaps), "gap") + "."
	}
	if left := len(h.Gaps) - len(gaps); left > 0 {
		conclusion += fmt.Sprintf(" %d not reached.", left)
	}
	if h.Interrupted {
		conclusion = "Interrupted after " + conclusion
	}
	return finish(d, h.Header, conclusion)
}

func addSteps(d *report.Document, steps []findings.Step) map[judge.Verdict]int {
	counts := map[judge.Verdict]int{}
	if d.Heading("Steps"); len(steps) == 0 {
		d.Paragraph("No step was found.")
		return counts
	}
	table := d.Table("lllrrll", "verdict", "benchmark", "unit", "change", "interval", "commit", "subject")
	for _, s := range steps {
		counts[s.Verdict]++
		cells := []string{verdictWord(s.Row), s.Name, s.Unit, change(s.Change), interval(s.Low, s.High)}
		const mostCommits = 8
		for _, c := range s.Behind[:min(len(s.Behind), mostCommits)] {
			table.Add(rowTone(s.Row), append(cells, short(c.Hash), c.Subject)...)
			cells = make([]string, len(cells))
		}
		if len(s.Behind) > mostCommits {
			table.Add(rowTone(s.Row), append(cells, "…", fmt.Sprintf("and %d more, up to %s", len(s.Behind)-mostCommits, short(s.To)))...)
		}
	}
	return counts
}

func addSeries(d *report.Document, h findings.History, series findings.Series) {
	d.Heading(fmt.Sprintf("%s (%s), %s", series.Name, series.Package, series.Unit))
	table := d.Table("lrrrll", "commit", "value", "change", "interval", "verdict", "subject")
	for _, commit := range h.Commits {
		gap := slices.IndexFunc(h.Gaps, func(g findings.Gap) bool {
			return g.Commit == commit.Hash && g.Covers(series.ID)
		})
		i := slices.IndexFunc(series.Points, func(p findings.Point) bool { return p.Commit == commit.Hash })
		switch {
		case i >= 0 && series.Points[i].Reason != "":
			table.Add(report.Neutral, short(commit.Hash), "", "", "", series.Points[i].Reason, commit.Subject)
		case i >= 0:
			p := series.Points[i]
			table.Add(tone(p.Verdict), short(commit.Hash), amount(p.Value, series.Unit),
				change(p.Change), interval(p.Low, p.High), string(p.Verdict), commit.Subject)
		case gap >= 0:
			table.Add(report.Neutral, short(commit.Hash), "", "", "", string(h.Gaps[gap].Outcome), commit.Subject)
		case commit.Skipped != "":
			table.Add(report.Neutral, short(commit.Hash), "", "", "", "skipped", commit.Subject)
		}
	}
}

func historyChart(series findings.Series, steps []findings.Step, places map[string]int, labels []string) *svg.Picture {
	var points []chart.Point
	for i, p := range series.Points {
		point := chart.Point{X: float64(places[p.Commit]), Y: p.Value}
		if j := slices.IndexFunc(steps, func(s findings.Step) bool {
			return s.To == p.Commit && (s.Package == series.Package || s.Change == p.Change)
		}); j >= 0 {
			point.Colour, point.Label, point.Tooltip = tone(steps[j].Verdict).Colour(), change(steps[j].Change), labels[places[p.Commit]]
		}
		if p.Reason == "" || i == len(series.Points)-1 {
			points = append(points, point)
		}
	}
	return chart.Stairs(series.Name+" along the commits", len(labels), func(v float64) string { return amount(v, series.Unit) }, points)
}
