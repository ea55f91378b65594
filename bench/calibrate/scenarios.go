package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/internal/stats"
)

func scenarios() []scenario {
	const budget = 5 * time.Second
	all := slices.Concat(subjects...)
	var everyThird []subject
	for i := 1; i < len(all); i += 3 {
		everyThird = append(everyThird, all[i])
	}
	return []scenario{
		{"compare: no effect", all, gate{budget: budget}.ours},
		{"compare: no effect, CPU taken in bursts", all, gate{budget: budget, bursts: true}.ours},
		{"compare: 10% slower", all, gate{budget: budget, percent: 10}.ours},
		{"compare: 5% slower, in 30 s", everyThird, gate{budget: 30 * time.Second, percent: 5}.ours},
		{"usual way: no effect", all, gate{budget: budget}.usual},
		{"usual way: 10% slower", all, gate{budget: budget, percent: 10}.usual},
		{"diff: no effect", profiled, diffOfNothing},
		{"diff: computing", profiled, diffOf(computing)},
		{"diff: allocating", profiled, diffOf(allocates)},
		{"diff: system calls", profiled, diffOf(calling)},
		{"diff: waiting", profiled, diffOf(waiting)},
		{"scale: one goroutine", profiled, scaleOf("", "one goroutine")},
		{"scale: lock", threaded, scaleOf(locking, "lock")},
		{"scale: collector", threaded, scaleOf(littering, "collector")},
		{"scale: slower threads", threaded, scaleOf(sharing, "slower threads")},
	}
}

// gate is a trial of a verdict on a benchmark that is slower by percent.
type gate struct {
	budget  time.Duration
	percent int
	bursts  bool
}

// prepare commits both sides. The head always has a function that moves the code, and no more effect than that.
func (g gate) prepare(w workshop) (stop func()) {
	w.commit(w.slowed(w.published, 0))
	w.Write(fixture.Files{"a_moved.go": fmt.Sprintf(
		"package %s\n\nvar plantedHook func(int) int\n\nfunc init() {\n\tplantedHook = func(x int) int {\n%s\t\treturn x\n\t}\n\tplantedHook(1)\n}\n",
		w.clone, strings.Repeat("\t\tx = x*x + 7\n", len(w.bench)))})
	if w.commit(w.slowed(w.published, g.percent)); g.bursts {
		return fixture.Bursts()
	}
	return func() {}
}

func (g gate) judge(verdict string, started time.Time) outcome {
	want := map[bool]string{true: "same", false: "worse"}[g.percent == 0]
	return outcome{answer: verdict, right: verdict == want, wrong: verdict != want && verdict != "unsure", truth: float64(g.percent) / 100, took: time.Since(started)}
}

func (g gate) ours(w workshop) (outcome, error) {
	defer g.prepare(w)()
	started := time.Now()
	rows, err := w.antbench("compare", "HEAD~1", "HEAD", "--all", "--explain=false", "--time", g.budget.String())
	if err != nil {
		return outcome{}, err
	}
	o := g.judge(rows[0].Verdict, started)
	o.interval = &stats.Estimate{Value: rows[0].Change, Low: rows[0].Low, High: rows[0].High}
	return o, nil
}

// blamed is the function that a diff of the last commit ranks first for time, or "".
func (w workshop) blamed() (outcome, error) {
	started := time.Now()
	diffs, err := w.antbench("diff", "HEAD~1", "HEAD")
	o := outcome{took: time.Since(started)}
	for _, d := range diffs {
		if d.Unit == "sec/op" && len(d.Functions) > 0 && d.Functions[0].Verdict != "same" {
			o.answer = regexp.MustCompile(`^.*/[^.]*\.|[(*)]|\[.*\]`).ReplaceAllString(d.Functions[0].Function, "")
		}
	}
	return o, err
}

func diffOfNothing(w workshop) (outcome, error) {
	gate{}.prepare(w)
	o, err := w.blamed()
	o.right, o.wrong = o.answer == "", o.answer != ""
	return o, err
}

// diffOf plants a heavy dose first, to learn which period makes a tenth.
func diffOf(statement string) func(workshop) (outcome, error) {
	return func(w workshop) (outcome, error) {
		const heavy = 100
		w.commit(w.sow(w.published, plant{statement, never}))
		w.commit(w.sow(w.published, plant{statement, heavy}))
		rows, err := w.antbench("compare", "HEAD~1", "HEAD", "--explain=false", "--time", "900ms")
		if err != nil {
			return outcome{}, err
		}
		w.Git("reset", "--quiet", "--hard", "HEAD~1")
		w.commit(w.sow(w.published, plant{statement, max(1, int(heavy*rows[0].Change/0.1))}))
		o, err := w.blamed()
		o.right, o.wrong = o.answer == w.function, o.answer != w.function && o.answer != ""
		return o, err
	}
}

func scaleOf(statement, cause string) func(workshop) (outcome, error) {
	return func(w workshop) (outcome, error) {
		w.commit(w.sow(w.published, plant{statement, never}))
		started := time.Now()
		results, err := w.antbench("scale", "--time", "4s")
		if err != nil {
			return outcome{}, err
		}
		answer := cmp.Or(results[0].Cause, results[0].Verdict)
		return outcome{answer: answer, right: answer == cause, wrong: answer != cause && answer != "unsure", took: time.Since(started)}, nil
	}
}
