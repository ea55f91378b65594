package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/scale"
	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/report"
	"github.com/antfloor/antfloor/internal/render/svg"
)

var causes = map[scale.Cause]string{
	scale.OneGoroutine:  "it uses one goroutine at a time.",
	scale.Lock:          "its goroutines wait on a lock.",
	scale.Collector:     "it waits on the collector; allocate less, or raise GOGC.",
	scale.SlowerThreads: "it runs on all threads, but each more slowly, as with false sharing or spinning.",
	scale.Waiting:       "its goroutines wait for each other, or have no work.",
}

// Scaling shows each benchmark's curve and what holds it back, gravest first.
func Scaling(s findings.Scaling, minEfficiency float64) *report.Document {
	d := &report.Document{Title: "antbench scale: " + short(s.Commit)}
	counts, order := map[scale.Verdict]int{}, []scale.Verdict{scale.Sublinear, scale.Unsure, scale.Linear}
	results := slices.SortedStableFunc(slices.Values(s.Results), func(a, b scale.Result) int {
		return slices.Index(order, a.Verdict) - slices.Index(order, b.Verdict)
	})
	if len(results) > 1 {
		addScalingTable(d, results)
	}
	for _, r := range results {
		if counts[r.Verdict]++; len(results) == 1 {
			d.Lead = append(d.Lead, scalingStatement(r))
		}
		addScaling(d, r, minEfficiency)
	}
	return finish(d, s.Header, fmt.Sprintf("%s: %d linear, %d sublinear, %d unsure, against an efficiency of %g.",
		display.Count(len(s.Results), "benchmark"), counts[scale.Linear], counts[scale.Sublinear], counts[scale.Unsure], minEfficiency))
}

func scalingTone(verdict scale.Verdict) report.Tone {
	return map[scale.Verdict]report.Tone{scale.Sublinear: report.Bad, scale.Linear: report.Good}[verdict]
}

func scalingStatement(r scale.Result) report.Statement {
	last := r.Points[len(r.Points)-1]
	text := fmt.Sprintf("%s is %s: %.2f× on %d threads, where this machine gives %.2f×.",
		r.Name, r.Verdict, last.Speedup, last.Threads, last.Ceiling)
	if r.Cause != "" {
		text += " Cause: " + causes[r.Cause]
	}
	return report.Statement{Tone: scalingTone(r.Verdict), Text: text}
}

func addScalingTable(d *report.Document, results []scale.Result) {
	d.Heading("Verdicts")
	table := d.Table("llrrrrl", "verdict", "benchmark", "threads", "speed-up", "ceiling", "efficiency", "cause")
	for _, r := range results {
		p := r.Points[len(r.Points)-1]
		table.Add(scalingTone(r.Verdict), string(r.Verdict), r.Name, fmt.Sprint(p.Threads),
			fmt.Sprintf("%.2f", p.Speedup), fmt.Sprintf("%.2f", p.Ceiling), fmt.Sprintf("%.2f", p.Efficiency), string(r.Cause))
	}
}

func addScaling(d *report.Document, r scale.Result, minEfficiency float64) {
	d.Heading(fmt.Sprintf("%s (%s): %s", r.Name, r.Package, r.Verdict))
	points := d.Table("rrrrrrr", "threads", "speed-up", "ceiling", "efficiency", "interval", "idle", "rounds")
	for _, p := range r.Points {
		tone := report.Neutral
		if p.Interval.High < minEfficiency {
			tone = report.Bad
		}
		points.Add(tone, fmt.Sprint(p.Threads), fmt.Sprintf("%.2f", p.Speedup),
			fmt.Sprintf("%.2f", p.Ceiling), fmt.Sprintf("%.2f", p.Efficiency),
			fmt.Sprintf("[%.2f, %.2f]", p.Interval.Low, p.Interval.High), percent(p.Idle), fmt.Sprint(p.Rounds))
	}
	addPlacings(d, r.Points[len(r.Points)-1].Placings)
	if r.Cause != "" {
		d.Paragraph("Cause: " + causes[r.Cause])
	}
	if len(r.Slower) > 0 {
		d.Paragraph("These lines take longer for each operation on many threads than on one:")
		slower := d.Table("rrll", "one thread", "many", "function", "line")
		for _, s := range r.Slower {
			slower.Add(report.Neutral, amount(s.One, record.Seconds),
				amount(s.Many, record.Seconds), function(s.Function), place(s.File, s.Line, s.Text))
		}
	}
	if len(r.Waits) > 0 {
		d.Paragraph("So many goroutines are asleep at these lines, on average:")
		threads := float64(r.Points[len(r.Points)-1].Threads)
		waits := d.Table("rlll", "asleep", "in", "function", "line")
		for _, w := range r.Waits {
			waits.Add(report.Neutral, fmt.Sprintf("%.2f", w.Share*threads), w.Reason, function(w.Function), place(w.File, w.Line, w.Text))
		}
	}
	d.Figures(report.Figure{
		Caption: "Linear is close to the ceiling, which is what as many independent processes reach here.", Picture: scalingCurve(r),
	})
	var projected []string
	for _, p := range r.Projection {
		projected = append(projected, fmt.Sprintf("%.1f× on %d", p.Speedup, p.Threads))
	}
	if projected == nil {
		d.Paragraph("There is no projection: Amdahl's law does not fit these points, or more threads gain nothing.")
	} else {
		d.Paragraph(fmt.Sprintf("Amdahl's projection, not measured, for a serial share of %s: %s threads.",
			percent(r.Serial), strings.Join(projected, ", ")))
	}
}

func addPlacings(d *report.Document, placings []scale.Placing) {
	switch len(placings) {
	case 1:
		d.Paragraph(fmt.Sprintf("A cache line took %.0f ns to cross between two cores.", placings[0].Crossing))
	case 2:
		near, far := placings[0], placings[1]
		d.Paragraph(fmt.Sprintf(
			"A cache line took %.0f ns to cross between two cores in %s, at an efficiency of %.2f, and %.0f ns in %d, at %.2f.",
			near.Crossing, display.Count(near.Rounds, "round"), near.Efficiency, far.Crossing, far.Rounds, far.Efficiency))
	}
}

func scalingCurve(r scale.Result) *svg.Picture {
	start, beyond := chart.Point{X: 1, Y: 1}, scale.Projected{Threads: r.Points[len(r.Points)-1].Threads}
	if len(r.Projection) > 0 {
		beyond = r.Projection[0]
	}
	ideal := chart.Series{
		Name: "ideal", Colour: "#b8c0c9", Line: true,
		Points: []chart.Point{start, {X: float64(beyond.Threads), Y: float64(beyond.Threads)}},
	}
	ceiling := chart.Series{Name: "ceiling", Colour: svg.Ink, Line: true, Dashed: true, Points: []chart.Point{start}}
	measured := chart.Series{Name: "measured", Colour: svg.Blue, Line: true, Dots: true, Points: []chart.Point{start}}
	for _, p := range r.Points {
		threads := float64(p.Threads)
		ceiling.Points = append(ceiling.Points, chart.Point{X: threads, Y: p.Ceiling})
		measured.Points = append(measured.Points, chart.Point{
			X: threads, Y: p.Speedup, Low: p.Interval.Low * p.Ceiling, High: p.Interval.High * p.Ceiling,
		})
	}
	all := []chart.Series{ideal, ceiling, measured}
	if len(r.Projection) > 0 {
		all = append(all, chart.Series{Name: "Amdahl's projection", Colour: svg.Blue, Line: true, Dashed: true, Points: []chart.Point{
			measured.Points[len(measured.Points)-1], {X: float64(beyond.Threads), Y: beyond.Speedup},
		}})
	}
	return chart.Plot("speed-up of "+r.Name, chart.Axis{Title: "threads", Whole: true},
		chart.Axis{Title: "speed-up", FromZero: true}, all...)
}
