package findings

import (
	"fmt"
	"slices"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Rows judges the entries of a record. Those that failed or were skipped have no row.
func Rows(r *measurement.Record, policy *judge.Policy) (rows []Row, warnings []string) {
	units := r.Units()
	for _, e := range r.Entries {
		for _, row := range entryRows(e, policy, units) {
			row.ID, row.Was, row.Effect = e.ID, e.Was, e.Effect
			rows = append(rows, row)
		}
	}
	return rows, slices.Concat(r.Warnings, methodWarnings(r.Entries))
}

func entryRows(e measurement.Entry, policy *judge.Policy, units benchfmt.UnitMetadataMap) (rows []Row) {
	if e.Samples != nil {
		if rows = sampledRows(e, policy, units); rows != nil {
			return rows
		}
	}
	for _, s := range e.Summaries {
		rows = append(rows, NewRow(e.ID, s.Judge(policy), policy))
	}
	for _, v := range e.Rough {
		switch e.Outcome {
		case measurement.Added:
			rows = append(rows, loneRow(e.ID, v.Unit, v.Value, judge.Added))
		case measurement.Removed:
			rows = append(rows, loneRow(e.ID, v.Unit, v.Value, judge.Removed))
		default:
			rows = append(rows, unchangedRow(v.Value, policy.Rule(v.Unit, units)))
		}
	}
	return rows
}

func unchangedRow(value float64, rule judge.Rule) Row {
	return Row{
		Unit: rule.Unit, Base: &value, Head: &value, Change: new(0.0), Low: new(0.0), High: new(0.0),
		Verdict: judge.Same, Judged: rule.Direction != judge.Unknown,
		Reason: Unchanged, Result: judge.Result{Rule: rule, Base: value, Head: value},
	}
}

func sampledRows(e measurement.Entry, policy *judge.Policy, units benchfmt.UnitMetadataMap) (rows []Row) {
	j := e.Samples.Judge(policy, units)
	if len(j.Results) == 0 {
		return nil
	}
	base, head := j.Samples(0), j.Samples(1)
	for _, result := range j.Results {
		row := sampledRow(e.ID, result, base, head, policy)
		if row.FullLength = result.Rule.IsTimed() && j.AtFullLength(row.Unit); e.Outcome == measurement.Added {
			row.Verdict, row.Accepted = judge.Added, false
		}
		rows = append(rows, row)
	}
	return withLoneUnits(rows, base, head)
}

// methodWarnings says where the method had to give way.
func methodWarnings(entries []measurement.Entry) (warnings []string) {
	var few, shortened, apart []string
	whyApart, shortest := "", suite.FullLength.Seconds()
	for _, e := range entries {
		if e.Samples == nil || e.Samples.IsEmpty() {
			continue
		}
		if e.Samples.TooFew() {
			few = append(few, e.Name)
		}
		if length := e.Samples.Shortened; length > 0 {
			shortened, shortest = append(shortened, e.Name), min(shortest, length)
		}
		if e.Samples.Apart != "" {
			apart, whyApart = append(apart, e.Name), e.Samples.Apart
		}
	}
	if few != nil {
		warnings = append(warnings, gate.Some(few)+": too few samples for any but a large change to show; raise --time")
	}
	if shortened != nil {
		const warning = "%s: --time left runs as short as %.2g s in place of go test's second, so a cost that comes later is not seen"
		warnings = append(warnings, fmt.Sprintf(warning, gate.Some(shortened), shortest))
	}
	if apart != nil {
		warnings = append(warnings,
			fmt.Sprintf("%s: the sides ran one after the other, which is less precise (%s)", gate.Some(apart), whyApart))
	}
	return warnings
}
