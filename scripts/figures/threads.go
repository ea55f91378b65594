package main

import (
	"fmt"
	"strings"
	"sync"

	"github.com/antfloor/antfloor/internal/render/display"
)

// scaling is the part of antbench's report that the tables show.
type scaling struct {
	Results []struct {
		Name   string `json:"benchmark"`
		Points []point
	}
}

type point struct {
	Threads, Rounds              int
	Speedup, Ceiling, Efficiency float64
	Placings                     []struct {
		Crossing   float64 `json:"crossing_ns"`
		Efficiency float64
		Rounds     int
	}
}

var scaled = sync.OnceValues(func() (scaling, error) {
	return antbench[scaling]("scale", "--bench", "Colony/machines=(12|30|100)$", "--time", "240s")
})

func machinesIn(name string) string { return name[strings.LastIndex(name, "=")+1:] }

func threads() (string, error) {
	report, err := scaled()
	table := display.NewTable("lrrrrl", "problem", "threads", "speed-up", "ceiling", "efficiency", "by the cache line's crossing time")
	for _, r := range report.Results {
		for _, p := range r.Points {
			var placings []string
			for _, placing := range p.Placings {
				placings = append(placings,
					fmt.Sprintf("%.2f at %.0f ns (%s)", placing.Efficiency, placing.Crossing, display.Count(placing.Rounds, "round")))
			}
			table.Add("shop"+machinesIn(r.Name), fmt.Sprint(p.Threads), fmt.Sprintf("%.2f", p.Speedup), fmt.Sprintf("%.2f", p.Ceiling),
				fmt.Sprintf("%.2f", p.Efficiency), strings.Join(placings, ", "))
		}
	}
	return markdown(table), err
}

// traffic projects as if all that two threads lose were the price of their bytes, and no byte got cheaper or dearer.
func traffic() (string, error) {
	report, err := scaled()
	if err != nil {
		return "", err
	}
	found, err := benchmark("Traffic", "-test.benchtime=1x")
	table := display.NewTable("lrrrrr", "problem", "kB a worker, of 2", "of 16", "of 64", "projected efficiency on 16", "on 64")
	for _, r := range report.Results {
		bytes := func(workers int) float64 {
			return found.median("B/worker", "Traffic/machines=%s/workers=%d", machinesIn(r.Name), workers)
		}
		// A loss under a hundredth cannot be told from none.
		two := min(r.Points[0].Efficiency, 0.99)
		projected := func(workers int) string {
			return fmt.Sprintf("%.2f", 1/(1+(1/two-1)*bytes(workers)/bytes(2)*float64(workers)/2))
		}
		table.Add("shop"+machinesIn(r.Name), digits(bytes(2)/1e3),
			digits(bytes(16)/1e3), digits(bytes(64)/1e3), projected(16), projected(64))
	}
	return markdown(table), err
}

func crowdedWorkers() (string, error) {
	found, err := benchmark("Workers", "-test.cpu=2")
	table := display.NewTable("rrrr", "workers", "merge and update, ms", "iteration, ms", "memory, MB")
	for _, workers := range []int{2, 16, 64} {
		value := func(phase, unit string) float64 {
			return found.median(unit, "Workers/phase=%s/workers=%d", phase, workers)
		}
		table.Add(fmt.Sprint(workers), digits(1e3*value("merge", seconds)),
			digits(1e3*value("iteration", seconds)), digits(value("iteration", "heap-B")/1e6))
	}
	return markdown(table), err
}
