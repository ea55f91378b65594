package main

import (
	"context"
	"slices"
	"time"

	"golang.org/x/perf/benchmath"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// usual runs one side and then the other, and blames what benchstat would show as significantly slower.
func (g gate) usual(repo *fixture.Repo, number int) (bool, error) {
	const count, rampUp = 10, 1.3 // go test spends a third more than -benchtime on finding b.N
	if g.bursts {
		defer fixture.Bursts()()
	}
	benchtime := time.Duration(float64(g.budget) / (2 * count * rampUp * float64(len(fixture.MicroNames))))
	var times [2]map[string][]float64
	for i, revision := range []string{"main~1", "main"} {
		repo.Git("checkout", "--quiet", revision)
		out, err := proc.Output(context.Background(), repo.Dir, nil, "go", "test", "-run=^$", "-bench=.", "-count=10", "-benchtime="+benchtime.String())
		if err != nil {
			return false, err
		}
		file, _, err := record.Parse([]byte(out), revision)
		if err != nil {
			return false, err
		}
		times[i] = map[string][]float64{}
		for _, sample := range file.Samples {
			times[i][sample.Name] = append(times[i][sample.Name], sample.Seconds())
		}
	}
	var blamed []string
	for _, name := range fixture.MicroNames {
		base, head := benchmath.NewSample(times[0][name], &benchmath.DefaultThresholds), benchmath.NewSample(times[1][name], &benchmath.DefaultThresholds)
		slower := benchmath.AssumeNothing.Summary(head, 0.95).Center > benchmath.AssumeNothing.Summary(base, 0.95).Center
		if test := benchmath.AssumeNothing.Compare(base, head); slower && test.P < test.Alpha {
			blamed = append(blamed, name)
		}
	}
	return slices.Equal(blamed, g.culprits(number)), nil
}
