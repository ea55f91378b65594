package study

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
	"github.com/antfloor/antfloor/internal/stats"
)

// settingsObject is Settings as a JSON object, whose values are numbers where they can be.
type settingsObject Settings

func (s settingsObject) MarshalJSONTo(encoder *jsontext.Encoder) error {
	err := encoder.WriteToken(jsontext.BeginObject)
	for _, setting := range s {
		value := jsontext.String(setting.Value)
		if number, notNumber := strconv.ParseFloat(setting.Value, 64); notNumber == nil {
			value = jsontext.Float(number)
		}
		err = cmp.Or(err, encoder.WriteToken(jsontext.String(setting.Name)), encoder.WriteToken(value))
	}
	return cmp.Or(err, encoder.WriteToken(jsontext.EndObject))
}

type runEntry struct {
	Problem  string         `json:"problem"`
	Seed     uint64         `json:"seed"`
	Settings settingsObject `json:"settings"`
	Cost     *float64       `json:"cost"`
}

type rankEntry struct {
	Settings   settingsObject `json:"settings"`
	Gap        *float64       `json:"gap"`
	Low        *float64       `json:"low"`
	High       *float64       `json:"high"`
	Behind     *float64       `json:"behind"`
	BehindLow  *float64       `json:"behind_low"`
	BehindHigh *float64       `json:"behind_high"`
	Tied       bool           `json:"tied"`
	Failures   int            `json:"failures"`
}

func (s *Summary) pathOf(r Result) string {
	return s.plan.problems[slices.IndexFunc(s.plan.problems, func(in input) bool { return in.digest == r.Problem })].path
}

// WriteJSON leaves out the times, so that a study with fixed iterations prints the same wherever it ran.
func (s *Summary) WriteJSON(w io.Writer) error {
	document := struct {
		Version int         `json:"version"`
		Runs    []runEntry  `json:"runs"`
		Ranking []rankEntry `json:"ranking"`
	}{Version: formatVersion}
	for _, r := range s.results {
		document.Runs = append(document.Runs, runEntry{s.pathOf(r), r.Seed, settingsObject(r.Settings), r.Cost})
	}
	for _, r := range s.ranking {
		finite := stats.Finite
		document.Ranking = append(document.Ranking, rankEntry{
			settingsObject(r.settings), finite(r.gap.Value), finite(r.gap.Low), finite(r.gap.High),
			finite(r.behind.Value), finite(r.behind.Low), finite(r.behind.High), r.tied, r.failures,
		})
	}
	return json.MarshalEncode(jsontext.NewEncoder(w, jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true)), document)
}

// WriteCSV lists the runs.
func (s *Summary) WriteCSV(w io.Writer) error {
	records := [][]string{slices.Concat([]string{"problem", "seed"}, s.plan.varied, []string{"cost", "gap", "seconds"})}
	best := bestCosts(s.results)
	for _, r := range s.results {
		record := []string{sheet.Guard(s.pathOf(r)), fmt.Sprint(r.Seed)}
		for _, setting := range r.Settings {
			record = append(record, setting.Value)
		}
		cost, gap := "", ""
		if r.Cost != nil {
			cost, gap = display.Plain(*r.Cost), display.Plain(gapOf(r, best))
		}
		records = append(records, append(record, cost, gap, display.Plain(r.Seconds)))
	}
	return sheet.WriteCSV(w, records)
}

// WriteHTML plots the ranking.
func (s *Summary) WriteHTML(w io.Writer) error {
	page, err := s.Document().HTML()
	if err == nil {
		_, err = w.Write(page)
	}
	return err
}

func spell(e stats.Estimate) (value, interval string) {
	if math.IsNaN(e.Value) {
		return "", ""
	}
	if value = fmt.Sprintf("%.2f%%", 100*e.Value); e.Bounded() {
		interval = fmt.Sprintf("[%.2f%%, %.2f%%]", 100*e.Low, 100*e.High)
	}
	return value, interval
}

// Document has the ranking, and what it allows one to say.
func (s *Summary) Document() *report.Document {
	seeds := len(s.ranking[0].gaps)
	d := &report.Document{Title: fmt.Sprintf("antfloor study: %s, %s, %s",
		display.Count(len(s.plan.problems), "problem"), display.Count(len(s.ranking), "setting"), display.Count(seeds, "seed"))}
	if len(s.plan.fixed) > 0 {
		d.Paragraph("Fixed: " + s.plan.fixed.String())
	}
	table := d.Table("rlrrrrrl", "rank", "settings", "mean gap", "interval", "behind the first", "paired interval", "seconds", "")
	var gaps, behind []chart.Interval
	var tied []string
	for i, r := range s.ranking {
		name, tone, remark := cmp.Or(r.settings.String(), "(as given)"), report.Neutral, ""
		gap, gapInterval := spell(r.gap)
		lag, lagInterval := spell(r.behind)
		switch {
		case i == 0:
			tone, lag, lagInterval = report.Good, "", ""
		case r.tied:
			tone, remark, tied = report.Good, "tied with the first", append(tied, name)
		}
		if r.failures > 0 {
			remark = "no layout in " + display.Count(r.failures, "run")
		}
		table.Add(tone, fmt.Sprint(i+1), name, gap, gapInterval, lag, lagInterval, fmt.Sprintf("%.3g", r.seconds), remark)
		if lagIsKnown := !math.IsNaN(r.behind.Value); lagIsKnown {
			gaps = append(gaps, chart.Interval{Label: name, Colour: tone.Colour(), Estimate: r.gap})
			behind = append(behind, chart.Interval{Label: name, Colour: tone.Colour(), Estimate: r.behind})
		}
	}
	d.Paragraph(s.conclusion(tied, seeds))
	d.Figures(report.Figure{
		Caption: "The mean gap to the best cost found for each problem, with its 95% interval.",
		Picture: chart.Intervals("mean gap", 0, gaps),
	})
	d.Figures(report.Figure{
		Caption: "Against the first, seed by seed. An interval that reaches 0 (blue) cannot be told apart from it.",
		Picture: chart.Intervals("behind the first", 0, behind),
	})
	return d
}

func (s *Summary) conclusion(tied []string, seeds int) string {
	const mostNamed = 4
	switch leader := s.ranking[0].settings.String(); {
	case math.IsNaN(s.ranking[0].gap.Value):
		return "No setting found a layout for every problem."
	case len(s.ranking) == 1:
		return "There is one setting, so nothing to rank. Add --vary."
	case seeds == 1:
		return "With one seed, the settings cannot be told apart."
	case len(tied) == 0:
		return leader + " is better than each other setting."
	case len(tied) > mostNamed:
		return fmt.Sprintf("%s leads, but %d other settings cannot be told apart from it. More seeds may part them.", leader, len(tied))
	default:
		return fmt.Sprintf("%s leads, but cannot be told apart from %s. More seeds may part them.", leader, strings.Join(tied, "; "))
	}
}
