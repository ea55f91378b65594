package main

import (
	"fmt"
	"strings"

	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/scripts/internal/race"
)

var shopSizes = []int{6, 12, 30, 100}

func speedFigures() []figure {
	const page = "docs/performance.md"
	return []figure{
		{page, "machine", machine}, {page, "yardstick", yardstick}, {page, "kernels", kernelTimes}, {page, "stages", stages},
		{page, "sets", rankSets}, {page, "moves", moveRates}, {page, "costs", exactCosts},
		{page, "threads", threads}, {page, "traffic", traffic}, {page, "workers", crowdedWorkers},
		{page, "growth", growth}, {page, "compiler", compilerOptions},
	}
}

func yardstick() (string, error) {
	compiler, err := output(".", "g++", "-dumpfullversion")
	if err != nil {
		return "", err
	}
	var shops []string
	for _, machines := range shopSizes {
		shops = append(shops, fmt.Sprintf("bench/testdata/shop%d.json", machines))
	}
	table, err := race.Usual.Table(shops)
	if err != nil {
		return "", err
	}
	return markdown(table) + "\nThe compiler is g++ " + strings.TrimSpace(string(compiler)) + ".\n", nil
}

// tableBySet starts a table with a column for each set, and returns the sets' names in benchmarks.
func tableBySet(sets []kernels.Set, header ...string) (table *display.Table, names []string) {
	align := "l" + strings.Repeat("r", len(header)+len(sets)-1)
	for _, set := range sets {
		header, names = append(header, set.String()), append(names, strings.ReplaceAll(set.String(), "/", "-"))
	}
	names[len(names)-1] = "flat"
	return display.NewTable(align, header...), names
}

func kernelTimes() (string, error) {
	found, err := benchmark("(Order|Position|Selection|Ant|Update)//machines=30$")
	table, names := tableBySet(kernels.All(), "benchmark")
	for _, label := range []string{
		"Order: H_ord for one walk", "Position: H_pos for one walk",
		"Selection: twenty choices", "Ant: a whole walk", "Update: all trails, once",
	} {
		row := []string{label}
		for _, name := range names {
			row = append(row, digits(1e6*found.median(seconds, "%s/impl=%s/machines=30", label[:strings.Index(label, ":")], name)))
		}
		table.Add(row...)
	}
	return markdown(table), err
}

func moveRates() (string, error) {
	found, err := benchmark("Moves")
	table, names := tableBySet(kernels.All()[2:], "engine", "machines")
	for _, c := range []struct {
		label, engine string
		machines      int
	}{
		{"rectangles", "rectangles", 30}, {"rectangles", "rectangles", 100},
		{"slots", "slots", 100}, {"slots, in 5 periods", "periods", 30},
		{"row (no vector code)", "row", 100}, {"plant, rectilinear", "plant", 16}, {"plant, euclidean", "euclidean", 16},
		{"plant, driven", "driven", 16}, {"plant, driven", "driven", 100},
	} {
		row := []string{c.label, fmt.Sprint(c.machines)}
		for _, name := range names {
			row = append(row, digits(found.median("moves/s", "Moves/impl=%s/engine=%s/machines=%d", name, c.engine, c.machines)/1e6))
		}
		table.Add(row...)
	}
	return markdown(table), err
}

func exactCosts() (string, error) {
	found, err := benchmark("Cost")
	table := display.NewTable("lrr", "distance", "16 machines, µs", "100 machines, µs")
	for _, distance := range []string{"rectilinear", "euclidean", "driven"} {
		micros := func(machines int) string {
			return digits(1e6 * found.median(seconds, "Cost/distance=%s/machines=%d", distance, machines))
		}
		table.Add(distance, micros(16), micros(100))
	}
	return markdown(table), err
}

func growth() (string, error) {
	found, err := benchmark("Growth")
	table := display.NewTable("rrrr", "machines", "floor", "µs an ant", "memory, MB")
	for _, size := range [][2]int{{10, 52}, {30, 90}, {100, 160}, {300, 280}, {30, 285}, {100, 506}} {
		value := func(unit string) float64 { return found.median(unit, "Growth/machines=%d/side=%d", size[0], size[1]) }
		table.Add(fmt.Sprint(size[0]), fmt.Sprintf("%d × %[1]d", size[1]), digits(1e6/value("ants/s")), digits(value("heap-B")/1e6))
	}
	return markdown(table), err
}

// builds is the part of antbench's report that the tables show.
type builds struct {
	Builds []struct {
		Name              string
		Change, Low, High float64
	}
}

func rankSets() (string, error) {
	return rankBuilds("Colony/machines=6$", "10s", "tags=kernel_scalar", "tags=kernel_blocked", "tags=purego")
}

func compilerOptions() (string, error) {
	return rankBuilds("Colony/machines=12$|Moves/flat$/rectangles/machines=30$",
		"20s", "pgo=on", "goamd64=v3", "gcflags=all=-B", "gcflags=all=-N -l")
}

func rankBuilds(pattern, time string, names ...string) (string, error) {
	args := []string{"builds", "--bench", pattern, "--time", time}
	for _, name := range names {
		args = append(args, "--build", name)
	}
	report, err := antbench[builds](args...)
	table := display.NewTable("lrr", "build", "time against the default", "interval")
	for _, b := range report.Builds {
		if b.Low < b.High {
			table.Add("`"+b.Name+"`", digits(1+b.Change)+"×", fmt.Sprintf("[%s, %s]", digits(1+b.Low), digits(1+b.High)))
		}
	}
	return markdown(table), err
}
