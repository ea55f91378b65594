package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/chart"
	"github.com/antfloor/antfloor/internal/display"
	"github.com/antfloor/antfloor/internal/report"
	"github.com/antfloor/antfloor/internal/svg"
)

func isStep(s findings.Step) bool { return s.Verdict == judge.Worse || s.Verdict == judge.Better }

// History shows each time along the commits, and each other unit that takes a step.
func History(h findings.History) *report.Document {
	d := &report.Document{Title: fmt.Sprintf("antbench history: %s to %s", short(h.Commits[0].Hash), short(h.Commits[len(h.Commits)-1].Hash))}
	steps := map[judge.Verdict]int{}
	for _, series := range h.Results {
		if len(series.Points) == 0 || series.Unit != record.Seconds && (!slices.ContainsFunc(series.Points, isStep) || strings.HasSuffix(series.Unit, "/s")) {
			continue
		}
		d.Heading(fmt.Sprintf("%s (%s), %s", series.Name, series.Package, series.Unit))
		d.Figures(report.Figure{Caption: "Steps are red if worse and blue if better. A bar is the interval of the change from the commit before.", Picture: historyChart(h, series)})
		table := d.Table("rlrrrll", "", "commit", "value", "change", "interval", "verdict", "subject")
		for number, commit := range h.Commits {
			cells := []string{fmt.Sprint(number), short(commit.Hash), "", "", "", "skipped", commit.Subject}
			if i := slices.IndexFunc(series.Points, func(s findings.Step) bool { return s.Commit == commit.Hash }); i >= 0 {
				s := series.Points[i]
				copy(cells[2:], []string{amount(s.Value, series.Unit), change(s.Change), interval(s.Low, s.High), string(s.Verdict)})
				table.Add(tone(s.Verdict), cells...)
				steps[s.Verdict]++
			} else if commit.Skipped != "" {
				table.Add(report.Neutral, cells...)
			}
		}
	}
	return finish(d, h.Header, fmt.Sprintf("%s: %s for the worse, %d for the better, %d unsure.",
		display.Count(len(h.Commits), "commit"), display.Count(steps[judge.Worse], "step"), steps[judge.Better], steps[judge.Unsure]))
}

func historyChart(h findings.History, series findings.Series) *svg.Picture {
	line := chart.Series{Colour: svg.Grey, Line: true, Dots: true}
	for _, s := range series.Points {
		number := slices.IndexFunc(h.Commits, func(c findings.Commit) bool { return c.Hash == s.Commit })
		point := chart.Point{X: float64(number), Y: s.Value, Tooltip: short(s.Commit) + " " + h.Commits[number].Subject}
		if s.Low != nil && s.High != nil && *s.Change > -1 && *s.High-*s.Low < 1 {
			point.Low, point.High = s.Value*(1+*s.Low)/(1+*s.Change), s.Value*(1+*s.High)/(1+*s.Change)
		}
		if isStep(s) {
			point.Colour, point.Label = tone(s.Verdict).Colour(), strings.TrimSpace(short(s.Commit)+" "+change(s.Change))
		}
		line.Points = append(line.Points, point)
	}
	up := chart.Axis{Title: series.Unit, FromZero: true, Format: func(v float64) string { return amount(v, series.Unit) }}
	return chart.Plot(series.Name+" along the commits", chart.Axis{Title: "commit, by its number in the table", Whole: true}, up, line)
}

// Bisection shows the steps, and then what the commit did.
func Bisection(b findings.Bisection) *report.Document {
	d := &report.Document{Title: fmt.Sprintf("antbench bisect: %s to %s", short(b.Good), short(b.Bad))}
	if b.Commit == nil {
		addRows(d, b.Results)
		return finish(d, b.Header, fmt.Sprintf("Nothing is worse in %s than in %s, so there is no commit to find. %s", short(b.Bad), short(b.Good), tally(b.Results)))
	}
	followed := b.Steps[0].Row
	d.Heading(fmt.Sprintf("Following %s in %s, against %s", followed.Name, followed.Unit, short(b.Good)))
	table := d.Table("llrrl", "commit", "", "change", "interval", "subject")
	for _, step := range b.Steps {
		if step.Row == nil {
			table.Add(report.Neutral, short(step.Hash), "skipped", "", "", step.Subject)
		} else {
			word := map[bool]string{true: "bad", false: "good"}[step.Bad]
			table.Add(report.Neutral, short(step.Hash), word, change(step.Row.Change), interval(step.Row.Low, step.Row.High), step.Subject)
		}
	}
	addRows(d, b.Results)
	var names []string
	for _, c := range b.Candidates {
		names = append(names, fmt.Sprintf("%s (%s)", c.Hash, c.Subject))
	}
	if len(names) > 1 {
		return finish(d, b.Header, "The first slower commit is one of these, of which only the last could be measured: "+strings.Join(names, ", "))
	}
	return finish(d, b.Header, "The first slower commit is "+names[0])
}
