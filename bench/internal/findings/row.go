// Package findings holds what the commands found, in the form in which --json prints it.
package findings

import (
	"slices"

	"golang.org/x/perf/benchmath"

	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/stats"
)

// Version is that of every JSON document.
const Version = 1

// Header starts every JSON document.
type Header struct {
	Version  int                 `json:"version"`
	Warnings []string            `json:"warnings"`
	Machine  measurement.Machine `json:"machine"`
}

// NewHeader reads the machine off the settings of a file of samples.
func NewHeader(settings []record.Setting, warnings []string) Header {
	return Header{Version, warnings, measurement.NewMachine(settings)}
}

// Row is one benchmark in one unit. What is not known is nil.
type Row struct {
	record.ID
	Unit    string        `json:"unit"`
	Base    *float64      `json:"base"`
	Head    *float64      `json:"head"`
	Change  *float64      `json:"change"`
	Low     *float64      `json:"low"`
	High    *float64      `json:"high"`
	Verdict judge.Verdict `json:"verdict"`
	// Judged is false for a unit whose direction is not known.
	Judged   bool `json:"judged"`
	Accepted bool `json:"accepted,omitzero"`
	// Threshold is the change that counts, and Exact says that the values never vary.
	Threshold float64 `json:"threshold,omitzero"`
	Exact     bool    `json:"exact,omitzero"`
	// Reason is Unchanged for a row that was not timed. Effect says why another was.
	Reason string `json:"reason,omitzero"`
	impact.Effect
	// Brief is only read, from shards of version 1. It marks a row that had a tenth of the usual time.
	Brief bool `json:"brief,omitzero"`
	// FullLength marks a time for which the rounds do not stand.
	FullLength bool `json:"fullLength,omitzero"`
	// Was is its package in the base, if that is another.
	Was       string     `json:"was,omitzero"`
	Benchstat *Benchstat `json:"benchstat,omitzero"`
	// Causes are the top lines of a diff, for a row that is worse.
	Causes []profiles.Change `json:"causes,omitzero"`

	Result judge.Result `json:"-"`
}

// Unchanged is the reason why a row is "same" without timing.
const Unchanged = "unchanged"

// Estimate is the change with its interval. It needs a Change.
func (r Row) Estimate() stats.Estimate {
	if r.Low == nil || r.High == nil {
		return stats.Unbounded(*r.Change)
	}
	return stats.Estimate{Value: *r.Change, Low: *r.Low, High: *r.High}
}

// Benchstat is what that tool makes of the same samples, taken as unpaired.
type Benchstat struct {
	Base    Summary `json:"base"`
	Head    Summary `json:"head"`
	P       float64 `json:"p"`
	Samples int     `json:"samples"`
}

// Summary is a median, and benchstat's ± for it.
type Summary struct {
	Median float64 `json:"median"`
	Range  string  `json:"range"`
}

func values(samples []record.Sample, unit string) (found []float64) {
	for i := range samples {
		if v, has := samples[i].Value(unit); has {
			found = append(found, v)
		}
	}
	return found
}

// NewRow is a result as it is reported.
func NewRow(id record.ID, r judge.Result, policy *judge.Policy) Row {
	row := Row{
		ID: id, Unit: r.Rule.Unit, Base: stats.Finite(r.Base), Head: stats.Finite(r.Head),
		Change: stats.Finite(r.Change.Value), Verdict: r.Verdict,
		Judged: r.Rule.Direction != judge.Unknown, Accepted: r.Verdict == judge.Worse && policy.Accepts(id.Name, r), Result: r,
		Threshold: r.Rule.Threshold, Exact: r.Exact,
	}
	if r.Change.Bounded() {
		row.Low, row.High = stats.Finite(r.Change.Low), stats.Finite(r.Change.High)
	}
	return row
}

func sampledRow(id record.ID, r judge.Result, base, head []record.Sample, policy *judge.Policy) Row {
	row := NewRow(id, r, policy)
	before := benchmath.NewSample(values(base, row.Unit), &benchmath.DefaultThresholds)
	after := benchmath.NewSample(values(head, row.Unit), &benchmath.DefaultThresholds)
	summary := func(s *benchmath.Sample) Summary {
		found := benchmath.AssumeNothing.Summary(s, 0.95)
		return Summary{found.Center, found.PctRangeString()}
	}
	row.Benchstat = &Benchstat{summary(before), summary(after), benchmath.AssumeNothing.Compare(before, after).P, len(after.Values)}
	return row
}

// loneRows are for the units of samples that the other side has no match for.
func loneRows(samples []record.Sample, verdict judge.Verdict, matched []Row) []Row {
	var rows []Row
	for _, unit := range record.Units(samples...) {
		if slices.ContainsFunc(matched, func(r Row) bool { return r.Unit == unit }) {
			continue
		}
		rows = append(rows, loneRow(samples[0].ID, unit, stats.Median(values(samples, unit)), verdict))
	}
	return rows
}

func loneRow(id record.ID, unit string, value float64, verdict judge.Verdict) Row {
	if verdict == judge.Added {
		return Row{ID: id, Unit: unit, Head: stats.Finite(value), Verdict: verdict, Judged: true}
	}
	return Row{ID: id, Unit: unit, Base: stats.Finite(value), Verdict: verdict, Judged: true}
}

func withLoneUnits(rows []Row, base, head []record.Sample) []Row {
	return slices.Concat(rows, loneRows(head, judge.Added, rows), loneRows(base, judge.Removed, rows))
}

// Summary is the row's result, if it was timed on both sides.
func (r Row) Summary() (s measurement.Summary, isTimed bool) {
	if r.Base == nil || r.Head == nil || r.Reason != "" || r.Verdict == judge.Added {
		return s, false
	}
	return measurement.Summary{
		Unit: r.Unit, Base: *r.Base, Head: *r.Head, Change: r.Change, Low: r.Low, High: r.High,
		Verdict: r.Verdict, Judged: r.Judged, Threshold: r.Threshold, Exact: r.Exact,
	}, true
}

// Fails reports whether the row should stop a change.
func (r Row) Fails() bool { return r.Verdict == judge.Worse && !r.Accepted }
