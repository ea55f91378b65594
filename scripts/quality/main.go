// Command quality prints the gap to each cost in a folder's targets.tsv. Run it through "make quality DATA=FOLDER".
//
// After its header, targets.tsv has a file, a cost and a status (optimal, best known or reference) on each line.
package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/stats"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/format"
)

var (
	data    = flag.String("data", "", "the folder with targets.tsv")
	only    = flag.String("only", "", "take the files that match this regexp")
	seeds   = flag.Int("seeds", 5, "runs on each instance")
	limit   = flag.Duration("time", 10*time.Second, "the time of a run")
	threads = flag.Int("threads", 2, "the threads of a run")
	toEnd   = flag.Bool("to-end", false, "let every run take its whole time, also after it has reached the target")
)

func main() {
	if flag.Parse(); *data == "" {
		log.Fatal("name the folder with targets.tsv: make quality DATA=FOLDER")
	}
	targets, err := readTargets(filepath.Join(*data, "targets.tsv"))
	if err != nil {
		log.Fatal(err)
	}
	table := display.NewTable("lrlrrrrr", "instance", "target", "status", "median gap", "best", "worst", "spread", "median seconds to target")
	for _, row := range targets {
		if !regexp.MustCompile(*only).MatchString(row[0]) {
			continue
		}
		target, err := strconv.ParseFloat(row[1], 64)
		if err != nil {
			log.Fatal(err)
		}
		figures, err := measure(filepath.Join(*data, row[0]), target, row[2])
		if err != nil {
			log.Fatal(err)
		}
		table.Add(append([]string{filepath.Base(row[0]), row[1], row[2]}, figures...)...)
		log.Println(table.Rows[len(table.Rows)-1])
	}
	table.Write(os.Stdout)
}

func readTargets(path string) ([][]string, error) {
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
	return rows[min(1, len(rows)):], nil
}

func measure(path string, target float64, status string) ([]string, error) {
	const worthBeating = 30
	p, err := format.ReadProblem(path)
	if err != nil {
		return nil, err
	}
	// A run that has met a record, or the reference of a small problem, has little more to show.
	stops := !*toEnd && (status != "reference" || len(p.Machines)*len(p.Periods) < worthBeating)
	var gaps, seconds []float64
	for seed := range uint64(*seeds) {
		ctx, stop := context.WithCancel(context.Background())
		reached := math.Inf(1)
		result, err := solver.Solve(ctx, p, solver.Options{Seed: seed + 1, Time: *limit, Threads: *threads, Progress: func(now solver.Progress) {
			if now.Cost <= target*(1+1e-12) {
				if reached = min(reached, now.Elapsed.Seconds()); stops {
					stop()
				}
			}
		}})
		if stop(); err != nil {
			return nil, err
		}
		gaps, seconds = append(gaps, result.Cost.Total()/target-1), append(seconds, reached)
	}
	percent := func(gap float64) string { return fmt.Sprintf("%.3f%%", 100*gap) }
	best, worst := slices.Min(gaps), slices.Max(gaps)
	figures := []string{percent(stats.Median(gaps)), percent(best), percent(worst), percent((1+worst)/(1+best) - 1), ""}
	if median := stats.Median(seconds); !math.IsInf(median, 1) {
		figures[4] = fmt.Sprintf("%.2f", median)
	}
	return figures, nil
}
