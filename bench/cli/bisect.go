package cli

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/render/display"
)

func bisectCommand() *cobra.Command {
	return withFlags(&cobra.Command{
		Use:   "bisect GOOD BAD",
		Short: "The commit that made it slower",
		Long: `Bisect compares BAD with GOOD, takes the benchmark that is worst, and finds the first commit that has over half
of that change. It follows first parents, passes over commits that do not build or run, and exits 1 if it finds one.`,
		Example: "  antbench bisect v1.2.0 HEAD --bench Parse",
		Args:    command.Args(2, 2),
	}, bisect)
}

// bisection narrows the commits between one that is good and one that is bad.
type bisection struct {
	*invocation
	found   findings.Bisection
	commits []source.Commit
	gate    *gate.Gate
	sides   map[int]*gate.Side
	// rows has the followed row of each commit that was decided.
	rows     map[int]*findings.Row
	skipped  map[int]findings.Commit
	contests []*paired.Contest
	// followed is the row of BAD against GOOD that the search is after.
	followed  findings.Row
	good, bad int
	timeLeft  time.Duration
}

func bisect(ctx context.Context, v *invocation, args []string) error {
	commits, err := v.Repo.Heirs(ctx, args[0], args[1])
	if err != nil {
		return err
	}
	b := &bisection{
		invocation: v, gate: gate.New(v.Session, v.all), commits: commits, bad: len(commits) - 1, skipped: map[int]findings.Commit{},
	}
	plan, err := v.plan(ctx, b.gate, args, nil)
	if err != nil {
		return err
	}
	b.sides = map[int]*gate.Side{b.good: plan.Base, b.bad: plan.Head}
	b.found = findings.Bisection{Good: commits[0].Hash, Bad: commits[b.bad].Hash}
	b.timeLeft = v.timingBudget(len(plan.Contests) + 2*b.stepsLeft())
	// Only the worst is followed, so a benchmark that cannot be that needs no verdict.
	isDecided := func(c *paired.Contest) bool { return !c.MayReach(b.worstHarm(plan)) }
	if err := b.measure(ctx, plan.Contests, b.timeLeft/2, isDecided); err != nil {
		return err
	}
	ends := findings.Compared(measurement.OfPlan(plan, measurement.Question{}), v.policy)
	if b.found.Results = ends.Results; !slices.ContainsFunc(ends.Results, findings.Row.Fails) && ends.Outcome(findings.Rules{}) != nil {
		return ends.Outcome(findings.Rules{})
	}
	var warnings []string
	if worse := slices.DeleteFunc(slices.Clone(b.found.Results), func(r findings.Row) bool { return !r.Fails() }); len(worse) > 0 {
		b.followed = slices.MaxFunc(worse, func(x, y findings.Row) int { return cmp.Compare(x.Result.Harm(), y.Result.Harm()) })
		if warnings, err = b.search(ctx); err != nil {
			return err
		}
	}
	raw := rawFiles{}
	for _, side := range b.sides {
		raw[side.Tree.Commit.Short()] = samplesOf(side.Side, b.contests)
	}
	b.found.Header = findings.NewHeader(plan.Head.Facts(), slices.Concat(v.warnings, ends.Warnings, warnings))
	return deliver(v, b.found, present.Bisection(b.found), raw.save, b.found.Commit != nil)
}

// worstHarm is that of the failing rows which are decided. An added benchmark has another base, and never fails.
func (b *bisection) worstHarm(plan *gate.Plan) float64 {
	worst := math.Inf(-1)
	for _, c := range plan.Contests {
		if !c.Decided() || c.Failure != nil || c.Sides[0] != plan.Base.Side {
			continue
		}
		for _, r := range c.Results {
			if findings.NewRow(c.ID(), r, b.policy).Fails() {
				worst = max(worst, r.Harm())
			}
		}
	}
	return worst
}

// stepsLeft includes the last comparison, which confirms the commit.
func (b *bisection) stepsLeft() int { return bits.Len(uint(b.bad-b.good-1)) + 1 }

func (b *bisection) measure(
	ctx context.Context, contests []*paired.Contest, budget time.Duration, decided func(*paired.Contest) bool,
) error {
	// A wrong step spoils all that follow, so each gets enough time for one look.
	const leastStep = 700 * time.Millisecond
	spent, err := paired.Engine{Session: b.Session, Policy: b.policy, Decided: decided}.Run(ctx, contests, max(budget, leastStep))
	b.timeLeft, b.contests = b.timeLeft-spent, append(b.contests, contests...)
	return err
}

// measureFollowed returns nil if a side lacks the benchmark or its unit.
func (b *bisection) measureFollowed(
	ctx context.Context, base, head *gate.Side, decided func(*paired.Contest) bool,
) (*findings.Row, []*paired.Contest, error) {
	for _, side := range []*gate.Side{base, head} {
		if err := b.gate.Discover(ctx, side, side.Holding(b.followed.ID)...); err != nil {
			return nil, nil, err
		}
	}
	// Its package may have had another name in this commit.
	followed := record.Counterparts(head.IDs(), []record.ID{b.followed.ID})[b.followed.ID]
	contests := slices.DeleteFunc(paired.Contests(base.Side, head.Side), func(c *paired.Contest) bool { return c.ID() != followed })
	err := b.measure(ctx, contests, b.timeLeft/time.Duration(b.stepsLeft()), decided)
	rows, _ := findings.Rows(measurement.Between(base.Side, head.Side, contests), b.policy)
	i := slices.IndexFunc(rows, func(r findings.Row) bool { return r.ID == followed && r.Unit == b.followed.Unit && r.Benchstat != nil })
	if i >= 0 {
		return &rows[i], contests, err
	}
	return nil, nil, err
}

func (b *bisection) search(ctx context.Context) (warnings []string, err error) {
	b.found.Steps = []findings.Probe{{Commit: findings.NewCommit(b.commits[b.bad]), Bad: true, Row: &b.followed}}
	b.rows = map[int]*findings.Row{
		b.good: {ID: b.followed.ID, Unit: b.followed.Unit, Change: new(0.0), Verdict: judge.Same, Reason: findings.Unchanged},
		b.bad:  &b.followed,
	}
	for middle := b.middle(); middle >= 0; middle = b.middle() {
		if err := b.probe(ctx, middle); err != nil {
			return nil, err
		}
	}
	for i := b.good + 1; i < b.bad; i++ {
		b.found.Candidates, warnings = append(b.found.Candidates, b.skipped[i]), append(warnings, "passed over: "+b.skipped[i].Skipped)
	}
	b.found.Commit, b.found.Candidates = &b.commits[b.bad].Hash, append(b.found.Candidates, findings.NewCommit(b.commits[b.bad]))
	row, contests, err := b.measureFollowed(ctx, b.sides[b.good], b.sides[b.bad], nil)
	if err != nil || row == nil {
		return warnings, err
	}
	if b.found.Results = []findings.Row{*row}; row.Verdict != judge.Worse {
		warnings = append(warnings, "this commit alone is not clearly worse than the one before: "+
			`the change may be spread over several, which "antbench history" shows`)
	}
	return append(warnings, b.explain(ctx, nil, contests, b.found.Results)...), nil
}

// middle is the commit nearest to the middle that is still worth trying, or -1.
func (b *bisection) middle() int {
	best, offCentre := -1, func(i int) float64 { return math.Abs(float64(2*i - b.good - b.bad)) }
	for i := b.good + 1; i < b.bad; i++ {
		if _, skipped := b.skipped[i]; !skipped && (best < 0 || offCentre(i) < offCentre(best)) {
			best = i
		}
	}
	return best
}

func (b *bisection) probe(ctx context.Context, i int) error {
	side, err := b.gate.Open(ctx, "commit", b.commits[i].Hash)
	if err != nil {
		return err
	}
	probe := findings.Probe{Commit: findings.NewCommit(b.commits[i])}
	for _, end := range []int{b.good, b.bad} {
		like := b.sides[end]
		if alike, err := b.gate.Alike(ctx, like, side, b.followed.Function()); err != nil {
			return err
		} else if alike {
			b.Discard(side.Side)
			probe.Row, probe.Like, side = b.rows[end], like.Tree.Commit.Hash, like
			break
		}
	}
	if probe.Row == nil {
		if probe.Row, _, err = b.measureFollowed(ctx, b.sides[0], side, b.isClear); err != nil {
			return err
		}
	}
	switch b.sides[i], b.rows[i] = side, probe.Row; {
	case probe.Row == nil:
		probe.Skipped = b.commits[i].Short() + " lacks the benchmark"
		if len(side.Failures) > 0 {
			probe.Skipped = display.FirstLine(side.Failures[0])
		}
		b.skipped[i] = probe.Commit
	case b.progress(probe.Row.Result.Head, probe.Row.Result.Change.Value) > 0.5:
		b.bad, probe.Bad = i, true
	default:
		b.good = i
	}
	b.found.Steps = append(b.found.Steps, probe)
	return nil
}

// progress is 0 for a value like GOOD's and 1 for one like BAD's. The change counts, unless GOOD's value is 0.
func (b *bisection) progress(value, change float64) float64 {
	if b.followed.Change == nil {
		return value / b.followed.Result.Head
	}
	return change / *b.followed.Change
}

// isClear says that the interval lies on one side of half the change.
func (b *bisection) isClear(c *paired.Contest) bool {
	r := c.Result(b.followed.Unit)
	return r == nil || r.Change.Bounded() && (b.progress(r.Head, r.Change.Low) > 0.5) == (b.progress(r.Head, r.Change.High) > 0.5)
}
