package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/internal/render/display"
)

type stage struct {
	name string
	// functions has those under which its time lies. A sample goes to the first stage that it fits.
	functions *regexp.Regexp
}

var colonyStages = []stage{
	{"H_ord, and choosing the machine", regexp.MustCompile(`\.chooseMachines$`)},
	{"H_pos: free corners", regexp.MustCompile(`\.(castShadows|findFree)$`)},
	{"H_pos: bounds", regexp.MustCompile(`\.boundTiles$`)},
	{"H_pos: listing and pricing tiles", regexp.MustCompile(`\.list(First|Worthy)$`)},
	{"H_pos: sifting and scoring them", regexp.MustCompile(`\.ScorePlaces$`)},
	{"choosing the position", regexp.MustCompile(`\.(Pick|Draw)Place$`)},
	{"the rest of a walk", regexp.MustCompile(`\.Walk$`)},
	{"update", regexp.MustCompile(`\.UpdateTrails$`)},
}

func stages() (string, error) {
	folder, err := os.MkdirTemp("", "figures")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	table := display.NewTable("lrrrr", "share of an iteration")
	for _, s := range colonyStages {
		table.Add(s.name)
	}
	for _, machines := range shopSizes {
		shares, err := stageShares(filepath.Join(folder, "cpu.pprof"), machines)
		if err != nil {
			return "", err
		}
		table.Rows[0] = append(table.Rows[0], fmt.Sprint("shop", machines))
		for i, share := range shares {
			table.Rows[i+1] = append(table.Rows[i+1], fmt.Sprintf("%.0f%%", 100*share))
		}
	}
	return markdown(table), nil
}

func stageShares(path string, machines int) ([]float64, error) {
	if _, err := output("bench", "../bin/bench.test", "-test.run=^$", fmt.Sprintf("-test.bench=Colony/machines=%d$", machines),
		"-test.cpu=1", "-test.benchtime=5s", "-test.cpuprofile="+path); err != nil {
		return nil, err
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	p, err := profile.ParseData(content)
	if err != nil {
		return nil, err
	}
	shares, total := make([]float64, len(colonyStages)), 0.0
	for _, sample := range p.Sample {
		fits := func(s stage) bool {
			return slices.ContainsFunc(sample.Location, func(l *profile.Location) bool {
				return slices.ContainsFunc(l.Line, func(line profile.Line) bool { return s.functions.MatchString(line.Function.Name) })
			})
		}
		if i := slices.IndexFunc(colonyStages, fits); i >= 0 {
			shares[i], total = shares[i]+float64(sample.Value[0]), total+float64(sample.Value[0])
		}
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares, nil
}
