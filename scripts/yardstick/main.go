// Command yardstick times the colony beside the C++ one, per ant on one thread, in alternating runs.
// Each round has its own seed. Run it through "make yardstick".
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/stats"
	"github.com/antfloor/antfloor/scripts/internal/solved"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/format"
)

// The contenders, in the order in which a round runs them.
const (
	tuned = iota
	flat
	avx2
	purego
	literal
	contenders
)

func main() {
	rounds := flag.Int("rounds", 5, "alternating runs of each contender")
	iterations := flag.Int("iterations", 180, "iterations in a run")
	flag.Parse()
	table := display.NewTable("lrrrrrrr", "problem", "tuned µs/ant", "antfloor µs/ant", "tuned ÷ antfloor", "literal ÷ antfloor",
		"avx2 ÷ antfloor", "purego ÷ antfloor", "cost against tuned")
	for _, path := range flag.Args() {
		row, err := race(path, *rounds, *iterations)
		if err != nil {
			log.Fatal(err)
		}
		table.Add(row...)
	}
	table.Write(os.Stdout)
}

func race(path string, rounds, iterations int) ([]string, error) {
	p, err := format.ReadProblem(path)
	if err != nil {
		return nil, err
	}
	commands := [contenders][]string{
		tuned:   {"bench/yardstick/run", "tuned"},
		flat:    {"bin/antfloor", "solve", "--method=aco", "--json"},
		avx2:    {"env", "ANTFLOOR_SIMD=avx2", "bin/antfloor", "solve", "--method=aco", "--json"},
		purego:  {"bin/antfloor-purego", "solve", "--method=aco", "--json"},
		literal: {"bench/yardstick/run", "literal"},
	}
	var micros, ratios, costs [contenders][]float64
	for round := range rounds {
		for i, command := range commands {
			length, ants := iterations, solver.DefaultColony(len(p.Machines)).Ants
			if i == literal {
				// Its time per ant does not depend on the trails, and a whole run would take hours.
				length, ants = 1, 30
			}
			l, err := solved.Run(append(command, path, "--threads", "1", "--seed", strconv.Itoa(round+1),
				"--iterations", strconv.Itoa(length), "--ants", strconv.Itoa(ants))...)
			if err != nil {
				return nil, err
			}
			micros[i], costs[i] = append(micros[i], 1e6*l.Run.Seconds/l.Run.Ants), append(costs[i], l.Cost)
		}
		for i := range ratios {
			ratios[i] = append(ratios[i], micros[i][round]/micros[flat][round])
		}
	}
	median := func(values []float64) string { return fmt.Sprintf("%.2f", stats.Median(values)) }
	return []string{
		filepath.Base(path), median(micros[tuned]), median(micros[flat]), median(ratios[tuned]),
		fmt.Sprintf("%.0f", stats.Median(ratios[literal])), median(ratios[avx2]), median(ratios[purego]),
		fmt.Sprintf("%+.2f%%", 100*(stat.Mean(costs[flat], nil)/stat.Mean(costs[tuned], nil)-1)),
	}, nil
}
