package main

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"time"
)

func scenarios() []scenario {
	var everyOther []subject
	for i := 0; i < len(timed); i += 2 {
		everyOther = append(everyOther, timed[i])
	}
	return []scenario{
		{"compare: no effect", timed, gate{}.try},
		{"compare: no effect, CPU taken in bursts", timed, gate{bursts: true}.try},
		{"compare: 10% slower", timed, gate{slower: 0.1}.try},
		{"compare: 5% slower", timed, gate{slower: 0.05}.try},
		{"compare: 2% slower, in 30 s at 1%", everyOther, gate{slower: 0.02, flags: []string{"--time", "30s", "--threshold", "1%"}}.try},
		{"suite: no effect on any benchmark", suites, trySuite},
		{"diff: no effect", slices.Repeat(profiled, 2), one(diffOfNothing)},
		{"diff: computing", profiled, one(diffOf(computing))},
		{"diff: allocating", profiled, one(diffOf(allocates))},
		{"diff: system calls", profiled, one(diffOf(calling))},
		{"diff: waiting", profiled, one(diffOf(sleeping))},
		{"scale: one goroutine", unthreaded, one(scaleOf("", "one goroutine"))},
		{"scale: lock", threaded, one(scaleOf(locking, "lock"))},
		{"scale: collector", threaded, one(scaleOf(littering, "collector"))},
		{"scale: slower threads", threaded, one(scaleOf(sharing, "slower threads"))},
	}
}

// one adapts a trial that has a single outcome.
func one(try func(workshop) (outcome, error)) func(workshop) ([]outcome, error) {
	return func(w workshop) ([]outcome, error) {
		o, err := try(w)
		return []outcome{o}, err
	}
}

// blamed is the function that a diff of the last commit ranks first for time, or "".
func (w workshop) blamed() (outcome, error) {
	started := time.Now()
	diffs, err := w.antbench("diff", "HEAD~1", "HEAD")
	o := outcome{took: time.Since(started)}
	for _, d := range diffs {
		if d.Unit == "sec/op" {
			o.remark = fmt.Sprintf("%+.1f%%", 100*(d.Head/d.Base-1))
		}
		if d.Unit == "sec/op" && len(d.Functions) > 0 && d.Functions[0].Verdict != "same" {
			o.answer = regexp.MustCompile(`^.*/[^.]*\.|[(*)]|\[.*\]`).ReplaceAllString(d.Functions[0].Function, "")
		}
	}
	return o, err
}

// diffOfNothing has two functions differ, so that there is something to blame.
func diffOfNothing(w workshop) (outcome, error) {
	w.commit(w.sow(w.published, plant{computing, never}))
	w.Write(moved(w.clone))
	w.commit(w.sow(w.published, plant{computing, never - 1}))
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
