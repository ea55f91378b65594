package findings

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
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
	// Interrupted says that the results are those of the rounds so far.
	Interrupted bool `json:"interrupted,omitzero"`
}

// Compared is what a plan found, once its contests are run.
func Compared(p *gate.Plan, policy *judge.Policy) Comparison {
	rows, warnings := Rows(p.Base.Side, p.Head.Side, p.Contests, p.Unchanged, policy)
	for i := range rows {
		rows[i].Effect = p.Effects[rows[i].ID]
	}
	c := Comparison{
		Base: p.Base.Tree.Commit.ID(), Head: p.Head.Tree.Commit.ID(), Paired: true, Results: rows, Overall: OverallOf(rows), Uncovered: p.Uncovered,
		Failures: slices.Concat(p.Base.Failures, p.Head.Failures), Skipped: slices.Concat(p.Base.Skips, p.Head.Skips),
	}
	for _, contest := range p.Contests {
		// An added benchmark is free to fail on the base's code.
		if f := contest.Failure; f != nil && (contest.Sides[0] == p.Base.Side || f.Side == p.Head.Role) {
			c.Failures = append(c.Failures, f)
		}
	}
	c.Header = NewHeader(p.Head.Facts(), slices.Concat(Mismatches(p.Base.Facts(), p.Head.Facts()), p.Warnings, warnings, SkipWarnings(c.Skipped)))
	return c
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

// Rows covers the contests that have this head, the unchanged benchmarks, and those that only one side has.
func Rows(base, head *suite.Side, contests []*paired.Contest, unchanged map[record.ID]record.ID, policy *judge.Policy) (rows []Row, warnings []string) {
	counterparts, matched := record.Counterparts(base.IDs(), head.IDs()), map[record.ID]bool{}
	var measured []*paired.Contest
	for _, b := range head.Benchmarks {
		former, isOld := counterparts[b.ID]
		i := slices.IndexFunc(contests, func(c *paired.Contest) bool { return c.ID() == b.ID && c.Sides[1] == head })
		var own []Row
		switch name, isUnchanged := unchanged[b.ID]; {
		case isUnchanged:
			former, own = name, unchangedRows(b.Sample, policy, head)
		case i >= 0 && len(contests[i].Results) > 0:
			own, measured = contestRows(contests[i], isOld, policy), append(measured, contests[i])
		case !isOld:
			own = loneRows([]record.Sample{b.Sample}, judge.Added, nil)
		}
		for j := range own {
			own[j].Was = map[bool]string{true: former.Package}[former.Package != b.Package]
		}
		rows, matched[former] = append(rows, own...), true
	}
	for _, b := range base.Benchmarks {
		if !matched[b.ID] && !head.Explains(b.ID) {
			rows = append(rows, loneRows([]record.Sample{b.Sample}, judge.Removed, nil)...)
		}
	}
	return rows, slices.Concat(slices.Compact(append(base.PlainWarnings(), head.PlainWarnings()...)), contestWarnings(measured))
}

// contestWarnings says where the method had to give way.
func contestWarnings(contests []*paired.Contest) (warnings []string) {
	var few, shortened, apart []string
	var whyApart error
	shortest := suite.FullLength
	for _, c := range contests {
		if c.TooFew() {
			few = append(few, c.ID().Name)
		}
		if length := c.Shortened(); length > 0 {
			shortened, shortest = append(shortened, c.ID().Name), min(shortest, length)
		}
		if cause := c.Apart(); cause != nil {
			apart, whyApart = append(apart, c.ID().Name), cause
		}
	}
	if few != nil {
		warnings = append(warnings, gate.Some(few)+": too few samples for any but a large change to show; raise --time")
	}
	if shortened != nil {
		const warning = "%s: --time left runs as short as %.2g s in place of go test's second, so a cost that comes later is not seen"
		warnings = append(warnings, fmt.Sprintf(warning, gate.Some(shortened), shortest.Seconds()))
	}
	if apart != nil {
		warnings = append(warnings, fmt.Sprintf("%s: the sides ran one after the other, which is less precise (%s)", gate.Some(apart), gate.FirstLine(whyApart)))
	}
	return warnings
}

// unchangedRows have the rough values of one short run.
func unchangedRows(s record.Sample, policy *judge.Policy, side *suite.Side) (rows []Row) {
	for _, v := range s.Values {
		rule := policy.Rule(v.Unit, side.Units())
		rows = append(rows, Row{
			ID: s.ID, Unit: v.Unit, Base: &v.Value, Head: &v.Value, Change: new(0.0), Low: new(0.0), High: new(0.0),
			Verdict: judge.Same, Judged: rule.Direction != judge.Unknown, Reason: Unchanged, Result: judge.Result{Rule: rule, Base: v.Value, Head: v.Value},
		})
	}
	return rows
}

func contestRows(c *paired.Contest, isOld bool, policy *judge.Policy) (rows []Row) {
	base, head := c.Samples(0), c.Samples(1)
	for _, result := range c.Results {
		row := sampledRow(c.ID(), result, base, head, policy)
		if row.FullLength = result.Rule.IsTimed() && c.AtFullLength(row.Unit); !isOld {
			row.Verdict, row.Accepted = judge.Added, false
		}
		rows = append(rows, row)
	}
	return withLoneUnits(rows, base, head)
}

func withLoneUnits(rows []Row, base, head []record.Sample) []Row {
	return slices.Concat(rows, loneRows(head, judge.Added, rows), loneRows(base, judge.Removed, rows))
}

// Rules say how a comparison becomes an exit code.
type Rules struct{ Strict, KeepGoing bool }

// Outcome is nil for a pass, one of package command's errors, or else why the comparison cannot be trusted.
func (c Comparison) Outcome(rules Rules) error {
	var failures []error
	for _, f := range c.Failures {
		if !rules.KeepGoing || f.Side != "base" {
			failures = append(failures, f)
		}
	}
	has := func(wanted func(Row) bool) bool { return slices.ContainsFunc(c.Results, wanted) }
	isNew := func(r Row) bool { return r.Verdict == judge.Added }
	switch {
	case c.Interrupted:
		return errors.New("interrupted before the measurement was done")
	case len(failures) > 0:
		return errors.Join(failures...)
	case has(Row.Fails):
		return command.ErrNo
	// A project's first benchmarks have nothing to be compared with, and one shard may have none.
	case c.Shard == nil && !has(func(r Row) bool { return r.Base != nil && r.Head != nil }) && (!has(isNew) || has(func(r Row) bool { return !isNew(r) })):
		return errors.New(strings.Join(append([]string{"nothing was compared: no benchmark ran on both sides"}, SkipWarnings(c.Skipped)...), "\n"))
	case rules.Strict && has(func(r Row) bool { return r.Judged && r.Verdict == judge.Unsure }):
		return command.ErrUnsure
	}
	return nil
}
