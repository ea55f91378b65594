package main

import (
	"context"
	"time"

	"golang.org/x/perf/benchmath"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// usual runs one side and then the other. Where benchstat would print "~", it counts as "same".
func (g gate) usual(w workshop, budget time.Duration) (outcome, error) {
	const count, rampUp = 10, 1.4 // go test spends that much of -benchtime, with finding b.N
	benchtime, started := time.Duration(float64(budget)/(2*count*rampUp)), time.Now()
	var samples [2]*benchmath.Sample
	for i, revision := range []string{w.Git("rev-parse", "HEAD~1"), w.Git("rev-parse", "HEAD")} {
		if w.Git("checkout", "--quiet", revision); w.Err != nil {
			return outcome{}, w.Err
		}
		out, err := proc.Output(context.Background(), w.Dir, nil, "go", "test", "-vet=off",
			"-run=^$", "-bench="+w.pattern(), "-count=10", "-benchtime="+benchtime.String(), ".")
		if err != nil {
			return outcome{}, err
		}
		file, _, err := record.Parse([]byte(out), revision)
		if err != nil {
			return outcome{}, err
		}
		var times []float64
		for _, sample := range file.Samples {
			times = append(times, sample.Seconds())
		}
		samples[i] = benchmath.NewSample(times, &benchmath.DefaultThresholds)
	}
	verdict := "same"
	if test := benchmath.AssumeNothing.Compare(samples[0], samples[1]); test.P < test.Alpha {
		slower := benchmath.AssumeNothing.Summary(samples[1], 0.95).Center > benchmath.AssumeNothing.Summary(samples[0], 0.95).Center
		if verdict = "better"; slower {
			verdict = "worse"
		}
	}
	o := g.judge(verdict, time.Since(started))
	o.isUsual = true
	return o, nil
}
