package findings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
)

// Comparison is the result of "compare".
type Comparison struct {
	Header
	Base      string           `json:"base"`
	Head      string           `json:"head"`
	Paired    bool             `json:"paired"`
	Results   []Row            `json:"results"`
	Overall   *Overall         `json:"overall,omitzero"`
	Failures  []*suite.Failure `json:"failures"`
	Skipped   []suite.Skip     `json:"skipped"`
	Uncovered []edits.Function `json:"uncovered"`
	Shard     *gate.Shard      `json:"shard,omitzero"`
	// Interrupted says that the results are those of the rounds so far. NotReached has the benchmarks that wanted more.
	Interrupted bool        `json:"interrupted,omitzero"`
	NotReached  []record.ID `json:"notReached,omitzero"`
}

// Compared gives a record its verdicts.
func Compared(r *measurement.Record, policy *judge.Policy) Comparison {
	rows, warnings := Rows(r, policy)
	c := Comparison{
		Base: r.Base, Head: r.Head, Paired: true, Results: rows,
		Overall: OverallOf(rows), Uncovered: r.Uncovered, Interrupted: r.IsPartial(),
	}
	for _, e := range r.Entries {
		switch e.Outcome {
		case measurement.Failed:
			c.Failures = append(c.Failures, &suite.Failure{ID: e.ID, Side: e.Side, Message: e.Message})
		case measurement.Skipped:
			c.Skipped = append(c.Skipped, suite.Skip{ID: e.ID, Side: e.Side, Reason: e.Message})
		case measurement.NotReached:
			c.NotReached = append(c.NotReached, e.ID)
		default:
		}
	}
	c.Header = Header{Version, append(warnings, SkipWarnings(c.Skipped)...), r.Machine}
	if c.Interrupted {
		c.Warnings = append(c.Warnings, "interrupted: this is what was known so far, and benchmarks that had no round yet have no row")
	}
	return c
}

// Find returns the row of a benchmark in a unit, or nil.
func (c Comparison) Find(id record.ID, unit string) *Row {
	if i := slices.IndexFunc(c.Results, func(r Row) bool { return r.ID == id && r.Unit == unit }); i >= 0 {
		return &c.Results[i]
	}
	return nil
}

// SkipWarnings has one for each reason.
func SkipWarnings(skips []suite.Skip) (warnings []string) {
	var reasons []string
	names := map[string][]string{}
	for _, skip := range skips {
		if names[skip.Reason] == nil {
			reasons = append(reasons, skip.Reason)
		}
		if !slices.Contains(names[skip.Reason], skip.Name) {
			names[skip.Reason] = append(names[skip.Reason], skip.Name)
		}
	}
	for _, reason := range reasons {
		warnings = append(warnings, strings.TrimSuffix(fmt.Sprintf("skipped: %s: %s", gate.Some(names[reason]), reason), ": "))
	}
	return warnings
}

// ErrInterrupted says that a report is partial.
var ErrInterrupted = errors.New("interrupted before the measurement was done")

// Rules say how a comparison becomes an exit code.
type Rules struct{ Strict, KeepGoing bool }

// Outcome is nil for a pass, one of package command's errors, or else why the comparison cannot be trusted.
func (c Comparison) Outcome(rules Rules) error {
	var failures []error
	for _, f := range c.Failures {
		if !rules.KeepGoing || f.Side != measurement.Base {
			failures = append(failures, f)
		}
	}
	has := func(wanted func(Row) bool) bool { return slices.ContainsFunc(c.Results, wanted) }
	isNew := func(r Row) bool { return r.Verdict == judge.Added }
	switch {
	case c.Interrupted:
		return ErrInterrupted
	case len(failures) > 0:
		return errors.Join(failures...)
	case has(Row.Fails):
		return command.ErrNo
	// A project's first benchmarks have nothing to be compared with, and one shard may have none.
	case c.Shard == nil && !has(func(r Row) bool { return r.Base != nil && r.Head != nil }) &&
		(!has(isNew) || has(func(r Row) bool { return !isNew(r) })):
		return errors.New(strings.Join(append([]string{"nothing was compared: no benchmark ran on both sides"},
			SkipWarnings(c.Skipped)...), "\n"))
	case rules.Strict && has(func(r Row) bool { return r.Judged && r.Verdict == judge.Unsure }):
		return command.ErrUnsure
	}
	return nil
}
