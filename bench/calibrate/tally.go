package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/antfloor/antfloor/internal/stats"
)

// outcome is one trial's. One that is neither right nor wrong was unsure.
type outcome struct {
	// remark only goes to the log.
	answer, remark string
	right, wrong   bool
	// isUsual marks an answer of go test and benchstat.
	isUsual bool
	// interval is nil where the command gives none, and truth is the planted change.
	interval *stats.Estimate
	truth    float64
	took     time.Duration
}

func (o outcome) String() string {
	text := fmt.Sprintf("%s in %.1f s", o.answer, o.took.Seconds())
	if o.remark != "" {
		text += ", " + o.remark
	}
	if o.interval != nil {
		text += fmt.Sprintf(", %+.1f%% [%+.1f, %+.1f]", 100*o.interval.Value, 100*o.interval.Low, 100*o.interval.High)
	}
	if o.isUsual {
		text = "the usual way: " + text
	}
	if o.wrong {
		text += ", WRONG"
	}
	return text
}

type tally []outcome

func (t tally) count(holds func(outcome) bool) int { return len(t.only(holds)) }

func (t tally) only(keeps func(outcome) bool) tally {
	return slices.DeleteFunc(slices.Clone(t), func(o outcome) bool { return !keeps(o) })
}

func (t tally) median(value func(outcome) float64) float64 {
	var values []float64
	for _, o := range t {
		values = append(values, value(o))
	}
	return stats.Median(values)
}

// score has how many were right, and how many wrong.
func (t tally) score() []string {
	if len(t) == 0 {
		return []string{"", ""}
	}
	return []string{
		fmt.Sprintf("%d of %d", t.count(func(o outcome) bool { return o.right }), len(t)),
		fmt.Sprint(t.count(func(o outcome) bool { return o.wrong })),
	}
}

var columns = []string{"right", "wrong", "median interval", "truth inside", "median seconds", "usual way: right", "wrong"}

func (t tally) cells() []string {
	ours, intervals := t.only(func(o outcome) bool { return !o.isUsual }), []string{"", ""}
	if with := ours.only(func(o outcome) bool { return o.interval != nil }); len(with) > 0 {
		margin := with.median(func(o outcome) float64 { return (o.interval.High - o.interval.Low) / 2 })
		inside := with.count(func(o outcome) bool { return o.interval.Low <= o.truth && o.truth <= o.interval.High })
		intervals = []string{fmt.Sprintf("±%.1f%%", 100*margin), fmt.Sprintf("%d of %d", inside, len(with))}
	}
	seconds := fmt.Sprintf("%.1f", ours.median(func(o outcome) float64 { return o.took.Seconds() }))
	return slices.Concat(ours.score(), intervals, []string{seconds}, t.only(func(o outcome) bool { return o.isUsual }).score())
}
