package present

import (
	"fmt"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/render/chart"
	"github.com/antfloor/antfloor/internal/render/report"
	"github.com/antfloor/antfloor/internal/stats"
)

// Builds ranks the builds, and then shows each benchmark.
func Builds(b findings.Builds, threshold float64) *report.Document {
	d := &report.Document{Title: "antbench builds: " + short(b.Commit)}
	d.Heading("Time against the default build, as the geometric mean of the benchmarks")
	ranking := d.Table("rlrr", "rank", "build", "change", "interval")
	var intervals []chart.Interval
	for i, build := range b.Builds {
		estimate, shade := stats.Unbounded(build.Change), report.Neutral
		if build.Low != nil && build.High != nil {
			estimate.Low, estimate.High = *build.Low, *build.High
		}
		if estimate.Low > 0 && estimate.Value > threshold {
			shade = report.Bad
		} else if estimate.High < 0 && estimate.Value < -threshold {
			shade = report.Good
		}
		ranking.Add(shade, fmt.Sprint(i+1), build.Name, change(&build.Change), interval(build.Low, build.High))
		intervals = append(intervals, chart.Interval{Label: build.Name, Colour: shade.Colour(), Estimate: estimate})
	}
	d.Figures(report.Figure{
		Caption: "Each build with its interval. The shaded band is the threshold.",
		Picture: chart.Intervals("change in time per operation", threshold, intervals),
	})
	d.Heading("Each benchmark")
	details := d.Table("lllrrr", "build", "benchmark", "verdict", "change", "interval", "time")
	for _, build := range b.Builds {
		for _, row := range build.Results {
			if row.Unit == record.Seconds && row.Change != nil {
				details.Add(tone(row.Verdict), build.Name, row.Name, string(row.Verdict),
					change(row.Change), interval(row.Low, row.High), amount(*row.Head, row.Unit))
			}
		}
	}
	conclusion := "No build is clearly faster than the default one."
	if first := intervals[0]; first.Colour == report.Good.Colour() {
		conclusion = fmt.Sprintf("The fastest build is %s, at %s.", first.Label, change(&first.Value))
	}
	return finish(d, b.Header, conclusion)
}
