package main

import (
	"fmt"
	"log"
	"maps"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

func scenarios() []scenario {
	return []scenario{
		gate{budget: 10 * time.Second}.scenario("identical code"),
		gate{budget: 10 * time.Second, bursts: true}.scenario("identical code, CPU taken in bursts"),
		gate{budget: 10 * time.Second, unrelated: true}.scenario("an unrelated function added"),
		gate{budget: 10 * time.Second, percent: 10}.scenario("10% slower"),
		gate{budget: 30 * time.Second, percent: 5}.scenario("5% slower, in 30 s"),
		{name: "bisect: 20% slower among 16 commits", trials: 10, run: bisect},
		{name: "diff: one helper slower", trials: 10, run: diff("sec/op", func(h *fixture.Helper) { h.Work += 400 })},
		{name: "diff: one helper allocates", trials: 10, run: diff("allocs/op", func(h *fixture.Helper) { h.Allocates = true })},
		{name: "diff: identical code", trials: 10, run: diff("", nil)},
		{name: "scale: parallel and locked", trials: 10, run: scale},
	}
}

// gate is a trial of compare, with one of four benchmarks slower by percent.
type gate struct {
	budget            time.Duration
	percent           int
	bursts, unrelated bool
}

func (g gate) scenario(name string) scenario { return scenario{name, 20, g.run, g.usual} }

func (g gate) culprits(number int) []string {
	if g.percent == 0 {
		return nil
	}
	return []string{fixture.MicroNames[number%4]}
}

func (g gate) run(repo *fixture.Repo, number int) (bool, error) {
	var extra [4]int
	// Each trial has code of its own, so that none inherits another's luck in layouts.
	repo.Write(fixture.Unrelated(1 + number))
	repo.Commit("base", fixture.Micro(extra))
	if extra[number%4] = g.percent; g.unrelated {
		repo.Write(fixture.Files{"b.go": "package m\n\nvar Other func() int\n\nfunc init() { Other = func() int { return Hook(2) }; _ = Other() }\n"})
	}
	repo.Commit("head", fixture.Micro(extra))
	if g.bursts {
		defer fixture.Bursts()()
	}
	a, err := antbench(repo, "compare", "HEAD~1", "HEAD", "--explain=false", "--time", g.budget.String())
	var blamed []string
	for _, r := range a.Results {
		if r.Verdict == "worse" {
			blamed = append(blamed, r.Benchmark)
		}
	}
	if !slices.Equal(blamed, g.culprits(number)) {
		log.Printf("wrong, with %v slower:", g.culprits(number))
		for _, r := range slices.DeleteFunc(a.Results, func(r result) bool { return r.Unit != "sec/op" }) {
			log.Printf("  %s %s %+.3f [%+.3f, %+.3f], %d samples", r.Benchmark, r.Verdict, r.Change, r.Low, r.High, r.Benchstat.Samples)
		}
		return false, err
	}
	return true, err
}

func bisect(repo *fixture.Repo, number int) (bool, error) {
	var extra [4]int
	culprit, want := 1+number*3%16, ""
	for i := range 17 {
		if i == culprit {
			extra[number%4] = 20
		}
		files := fixture.Micro(extra)
		maps.Copy(files, fixture.Unrelated(1+i))
		if hash := repo.Commit(fmt.Sprint("commit ", i), files); i == culprit {
			want = hash
		}
	}
	a, err := antbench(repo, "bisect", "HEAD~16", "HEAD", "--time", "10s")
	return a.Commit == want, err
}

// diff is right if the planted helper comes first in unit or, with nothing planted, if nothing is blamed.
func diff(unit string, plant func(*fixture.Helper)) trial {
	return func(repo *fixture.Repo, number int) (bool, error) {
		helpers := fixture.Helpers()
		repo.Commit("base", fixture.Pipeline(helpers))
		if plant != nil {
			plant(&helpers[number%4])
			repo.Write(fixture.Pipeline(helpers))
		}
		a, err := antbench(repo, "diff", "--time", "10s")
		for _, r := range a.Results {
			if len(r.Functions) > 0 && r.Functions[0].Verdict != "same" && (plant == nil || r.Unit == unit) {
				return plant != nil && r.Functions[0].Function == "example.com/m."+helpers[number%4].Name, err
			}
		}
		return plant == nil, err
	}
}

func scale(repo *fixture.Repo, _ int) (bool, error) {
	repo.Commit("base", fixture.Threads())
	a, err := antbench(repo, "scale", "--time", "10s")
	if err != nil {
		return false, err
	}
	parallel, locked := a.Results[0], a.Results[1]
	return parallel.Verdict == "linear" && locked.Verdict == "sublinear" && len(locked.Waits) > 0 && locked.Waits[0].Line == fixture.LockLine, nil
}
