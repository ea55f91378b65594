// Package gaps measures how far the default search ends from each cost in a folder's targets.tsv.
//
// After its header, targets.tsv has a file, a cost and a status (optimal, best known, published or reference) on each line.
package gaps

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/stats"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/format"
)

// Rules say how an instance is run.
type Rules struct {
	Seeds, Threads int
	Time           time.Duration
	// ToEnd lets every run take its whole time, also after it has reached the target.
	ToEnd bool
}

// Usual are the rules of the figures in the docs.
var Usual = Rules{Seeds: 5, Threads: 2, Time: 10 * time.Second}

// Instance is a line of targets.tsv, and for each seed its gap and the seconds to the target or +Inf.
type Instance struct {
	File, Target, Status string
	Gaps, Seconds        []float64
}

// Measure runs the instances whose files it takes.
func (r Rules) Measure(folder string, takes func(file string) bool) (instances []Instance, err error) {
	path := filepath.Join(folder, "targets.tsv")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = '\t', 3
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, row := range rows[min(1, len(rows)):] {
		if in := (Instance{File: row[0], Target: row[1], Status: row[2]}); takes(in.File) {
			if err := r.run(folder, &in); err != nil {
				return nil, fmt.Errorf("%s: %s: %w", path, in.File, err)
			}
			log.Println(in.row())
			instances = append(instances, in)
		}
	}
	return instances, nil
}

func (r Rules) run(folder string, in *Instance) error {
	const worthBeating = 30
	target, err := strconv.ParseFloat(in.Target, 64)
	if err != nil {
		return err
	}
	p, err := format.ReadProblem(filepath.Join(folder, in.File))
	if err != nil {
		return err
	}
	// A run that has met a record, or the reference of a small problem, has little more to show.
	stops := !r.ToEnd && (in.Status != "reference" || len(p.Machines)*len(p.Periods) < worthBeating)
	for seed := range uint64(r.Seeds) {
		ctx, stop := context.WithCancel(context.Background())
		reached := math.Inf(1)
		result, err := solver.Solve(ctx, p,
			solver.Options{Seed: seed + 1, Time: r.Time, Threads: r.Threads, Progress: func(now solver.Progress) {
				if now.Cost <= target*(1+1e-12) {
					if reached = min(reached, now.Elapsed.Seconds()); stops {
						stop()
					}
				}
			}})
		if stop(); err != nil {
			return err
		}
		in.Gaps, in.Seconds = append(in.Gaps, result.Cost.Total()/target-1), append(in.Seconds, reached)
	}
	return nil
}

// Percent writes a gap.
func Percent(gap float64) string { return fmt.Sprintf("%.3f%%", math.Round(1e5*gap)/1e3+0) }

func (in *Instance) row() []string {
	best, worst, seconds := slices.Min(in.Gaps), slices.Max(in.Gaps), ""
	if median := stats.Median(in.Seconds); !math.IsInf(median, 1) {
		seconds = fmt.Sprintf("%.2f", median)
	}
	return []string{
		filepath.Base(in.File), in.Target, in.Status, Percent(stats.Median(in.Gaps)),
		Percent(best), Percent(worst), Percent((1+worst)/(1+best) - 1), seconds,
	}
}

// Table has a row for each instance.
func Table(instances []Instance) *display.Table {
	table := display.NewTable("lrlrrrrr", "instance", "target", "status",
		"median gap", "best", "worst", "spread", "median seconds to target")
	for _, in := range instances {
		table.Add(in.row()...)
	}
	return table
}
