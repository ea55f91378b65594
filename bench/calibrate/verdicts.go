package main

import (
	"cmp"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/internal/stats"
)

// gate is a trial of a verdict on a benchmark that is slower by a share.
type gate struct {
	slower float64
	bursts bool
	// flags are for compare, whose defaults hold otherwise.
	flags []string
}

// prepare commits both sides. The head's code always differs, so that it is timed.
func (g gate) prepare(w workshop) {
	const nothing = 1e-9
	w.commit(lengthened(w.published, 0))
	w.Write(moved(w.clone))
	w.commit(lengthened(w.published, cmp.Or(g.slower, nothing)))
}

func (g gate) judge(verdict string, took time.Duration) outcome {
	want := "worse"
	if g.slower == 0 {
		want = "same"
	}
	return outcome{answer: verdict, right: verdict == want, wrong: verdict != want && verdict != "unsure", truth: g.slower, took: took}
}

// judgeRow takes a benchmark's time. Where nothing has changed, an alarm in any of its units is wrong.
func (g gate) judgeRow(row result, report []result, took time.Duration) outcome {
	o := g.judge(row.Verdict, took)
	o.interval = &stats.Estimate{Value: row.Change, Low: row.Low, High: row.High}
	for _, other := range report {
		if g.slower == 0 && other.isAlarm() && other.Package == row.Package && other.Benchmark == row.Benchmark {
			o.answer, o.right, o.wrong = other.Verdict+" in "+other.Benchmark+" "+other.Unit, false, true
		}
	}
	return o
}

// try gives the usual way as long as antbench has taken, builds included.
func (g gate) try(w workshop) ([]outcome, error) {
	if g.prepare(w); g.bursts {
		defer fixture.Bursts()()
	}
	started := time.Now()
	rows, err := w.antbench(append([]string{"compare", "HEAD~1", "HEAD", "--explain=false"}, g.flags...)...)
	if err != nil {
		return nil, err
	}
	ours := g.judgeRow(rows[0], rows, time.Since(started))
	if !*withUsual || slices.Contains(tunedOn, w.clone) {
		return []outcome{ours}, nil
	}
	usual, err := g.usual(w, ours.took)
	return []outcome{ours, usual}, err
}

// trySuite changes all benchmarks of a repository to no effect. Each is an outcome, with its share of the time.
func trySuite(w workshop) (outcomes []outcome, err error) {
	gate{}.prepare(w)
	started := time.Now()
	rows, err := w.antbench("compare", "HEAD~1", "HEAD")
	times := slices.DeleteFunc(slices.Clone(rows), func(r result) bool { return r.Unit != "sec/op" || r.Reason != "" })
	took := time.Since(started)
	for _, row := range times {
		outcomes = append(outcomes, gate{}.judgeRow(row, rows, took/time.Duration(len(times))))
	}
	return outcomes, err
}
