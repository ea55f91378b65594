// Package race times the colony beside the C++ one, per ant on one thread, in alternating runs.
// It needs bin/antfloor and bin/antfloor-purego.
package race

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"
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
	tunedAVX2
	flatAVX2
	purego
	literal
	contenders
)

var commands = [contenders][]string{
	tuned:     {"bench/yardstick/run", "tuned"},
	flat:      {"bin/antfloor", "solve", "--method=aco", "--json"},
	tunedAVX2: {"bench/yardstick/run", "--avx2", "tuned"},
	flatAVX2:  {"env", "ANTFLOOR_SIMD=avx2", "bin/antfloor", "solve", "--method=aco", "--json"},
	purego:    {"bin/antfloor-purego", "solve", "--method=aco", "--json"},
	literal:   {"bench/yardstick/run", "literal"},
}

// Rules say how long a race on one problem is. It has Rounds at least, and more until Time is spent. Each has its own seed.
type Rules struct {
	Rounds, Iterations int
	Time               time.Duration
}

// Usual are the rules of the figures in the docs.
var Usual = Rules{Rounds: 3, Iterations: 180, Time: 20 * time.Second}

// Table has a row for each problem file.
func (r Rules) Table(paths []string) (*display.Table, error) {
	table := display.NewTable("lrrrrrrrr", "problem", "rounds", "tuned, µs", "antfloor, µs", "times faster than tuned", "both held to AVX2",
		"than literal", "purego takes", "mean cost against tuned")
	for _, path := range paths {
		row, err := r.race(path)
		if err != nil {
			return nil, err
		}
		table.Add(row...)
	}
	return table, nil
}

func (r Rules) race(path string) ([]string, error) {
	p, err := format.ReadProblem(path)
	if err != nil {
		return nil, err
	}
	var micros, costs [contenders][]float64
	for round, started := 0, time.Now(); round < r.Rounds || time.Since(started) < r.Time; round++ {
		for i, command := range commands {
			length, ants := r.Iterations, solver.DefaultColony(len(p.Machines)).Ants
			switch {
			case (i == tunedAVX2 || i == flatAVX2) && !cpuid.CPU.Has(cpuid.AVX512F):
				// Without AVX-512 they are the two before them.
				micros[i] = micros[i-tunedAVX2]
				continue
			case i == literal:
				// Its time per ant does not depend on the trails, and a whole run would take hours.
				length, ants = 1, max(3, 300/len(p.Machines))
			}
			l, err := solved.Run(append(command, path, "--threads", "1", "--seed", strconv.Itoa(round+1),
				"--iterations", strconv.Itoa(length), "--ants", strconv.Itoa(ants))...)
			if err != nil {
				return nil, err
			}
			micros[i], costs[i] = append(micros[i], 1e6*l.Run.Seconds/l.Run.Ants), append(costs[i], l.Cost)
		}
	}
	ratio := func(over, under int) float64 {
		var ratios []float64
		for round := range micros[over] {
			ratios = append(ratios, micros[over][round]/micros[under][round])
		}
		return stats.Median(ratios)
	}
	twoPlaces := func(v float64) string { return fmt.Sprintf("%.2f", v) }
	return []string{
		strings.TrimSuffix(filepath.Base(path), ".json"), strconv.Itoa(len(costs[flat])),
		twoPlaces(stats.Median(micros[tuned])), twoPlaces(stats.Median(micros[flat])),
		twoPlaces(ratio(tuned, flat)), twoPlaces(ratio(tunedAVX2, flatAVX2)),
		fmt.Sprintf("%.0f", ratio(literal, flat)), twoPlaces(ratio(purego, flat)) + "×",
		fmt.Sprintf("%+.2f%%", 100*(stat.Mean(costs[flat], nil)/stat.Mean(costs[tuned], nil)-1)),
	}, nil
}
