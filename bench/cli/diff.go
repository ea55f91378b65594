package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/internal/command"
)

type diffFlags struct {
	profileFlags
	rules findings.Rules
}

func diffCommand() *cobra.Command {
	f := &diffFlags{}
	cmd := f.addTo(withFlags(&cobra.Command{
		Use:   "diff [BASE [HEAD]]",
		Short: "Which functions gained or lost time and bytes, per operation",
		Long: `Diff compares two commits as compare does, and has the same exit code. It then profiles them in alternating rounds,
and names the functions that are behind each change. HEAD defaults to the work tree, and BASE to the last commit.
It also takes two folders that "antbench profile" saved, and then exits 1 if a function is worse and its benchmark is too.`,
		Example: "  antbench diff main --bench Parse --out diff.html",
		Args:    command.Args(0, 2),
	}, func(ctx context.Context, v *invocation, args []string) error {
		if saved, err := v.areSaved(ctx, args, true); err != nil {
			return err
		} else if saved {
			return f.diffSaved(v, args)
		}
		return f.diff(ctx, v, args)
	}))
	addRuleFlags(cmd, &f.rules)
	return cmd
}

func (f *diffFlags) diff(ctx context.Context, v *invocation, args []string) error {
	m, err := v.planComparison(ctx, args, nil)
	if err != nil {
		return err
	}
	if err := m.run(ctx, v.time*2/3, func() error { return nil }); err != nil {
		return err
	}
	compared := m.conclude(ctx).Comparison
	found := findings.Diffs{
		Header: compared.Header, Base: compared.Base, Head: compared.Head,
		Verdicts: compared.Results, Failures: compared.Failures, Skipped: compared.Skipped,
	}
	var sets []*profiles.Set
	if !compared.Interrupted {
		sets, err = f.profileBoth(ctx, v, m, &found)
	}
	if err != nil && ctx.Err() == nil {
		return err
	}
	if found.Interrupted = ctx.Err() != nil; found.Interrupted {
		compared.Interrupted = true
	}
	return cmp.Or(deliver(v, found, present.Diffs(found, f.most()), saveBoth(sets), false), compared.Outcome(f.rules))
}

// glance is the time for the profiles of a benchmark that is unchanged, in which nothing can be blamed.
const glance = 400 * time.Millisecond

func (f *diffFlags) profileBoth(ctx context.Context, v *invocation, m *comparison, found *findings.Diffs) ([]*profiles.Set, error) {
	base, head := m.plan.Base, m.plan.Head
	if err := m.gate.Discover(ctx, base, base.Packages...); err != nil {
		return nil, err
	}
	timed := slices.DeleteFunc(slices.Clone(m.plan.Contests), func(c *paired.Contest) bool {
		return c.Failure != nil || c.Sides[0] != base.Side
	})
	// The profiler samples slowly, so a side needs several seconds for a tenth to stand out.
	budget := v.budget(2 * len(timed))
	if v.time > 0 {
		budget = max(v.time-m.spent, v.time/2)
	}
	request, known := profiles.Request{Kinds: f.kinds(), PassOver: true}, map[record.ID]profiles.Known{}
	for _, c := range paired.Contests(base.Side, head.Side) {
		if i := slices.IndexFunc(timed, func(t *paired.Contest) bool { return t.ID() == c.ID() }); i >= 0 {
			request.Benchmarks = append(request.Benchmarks, profiles.Wanted{IDs: c.IDs[:], Budget: budget / time.Duration(len(timed))})
			known[c.ID()] = knownOf(timed[i], m.plan)
		} else if _, isUnchanged := m.plan.Unchanged[c.ID()]; isUnchanged {
			request.Benchmarks = append(request.Benchmarks, profiles.Wanted{IDs: c.IDs[:], Budget: glance})
			known[c.ID()] = profiles.Known{Differing: symbol.Set{}}
		}
	}
	sets, warnings, err := profiles.Capture(ctx, v.Session, request, base.Side, head.Side)
	if err != nil {
		return nil, err
	}
	for _, wanted := range request.Benchmarks {
		notePrinted(sets, wanted.IDs, found.Verdicts)
	}
	found.Results = profiles.Compare(sets[0], sets[1], known)
	found.Warnings = slices.Concat(found.Warnings, warnings, loneWarnings(base.Side, head.Side))
	if request = secondLook(request, found.Results, known); v.time > 0 || len(request.Benchmarks) == 0 {
		return sets, nil
	}
	longer, _, err := profiles.Capture(ctx, v.Session, request, base.Side, head.Side)
	if err != nil {
		return nil, err
	}
	for i, set := range sets {
		set.Renew(longer[i])
	}
	found.Results = profiles.Compare(sets[0], sets[1], known)
	return sets, nil
}

// secondLook gives twice the time to a few benchmarks that are slower, and in which no function stands out.
func secondLook(first profiles.Request, diffs []profiles.Diff, known map[record.ID]profiles.Known) profiles.Request {
	second := profiles.Request{Kinds: []profiles.Kind{profiles.CPU}, PassOver: true}
	for _, wanted := range first.Benchmarks {
		k := known[wanted.IDs[1]]
		isSlower := slices.ContainsFunc(k.Results, func(r judge.Result) bool {
			return r.Rule.Unit == record.Seconds && r.Verdict == judge.Worse
		})
		hasCause := slices.ContainsFunc(diffs, func(d profiles.Diff) bool {
			return d.ID == wanted.IDs[1] && d.Kind == profiles.CPU && d.HasCause()
		})
		if isSlower && k.OnRounds && !hasCause && len(second.Benchmarks) < mostExplained {
			second.Benchmarks = append(second.Benchmarks, profiles.Wanted{IDs: wanted.IDs, Budget: 2 * wanted.Budget})
		}
	}
	return second
}

// knownOf takes a nil plan where the functions that differ are not known.
func knownOf(c *paired.Contest, plan *gate.Plan) profiles.Known {
	known := profiles.Known{Results: c.Results, OnRounds: !c.AtFullLength(record.Seconds)}
	if plan != nil {
		known.Differing = plan.Differing[c.ID().Package]
	}
	return known
}

// notePrinted gives the profiles of allocations the totals that go test prints.
func notePrinted(sets []*profiles.Set, ids []record.ID, rows []findings.Row) {
	before, after := sets[0].Find(ids[0], profiles.Alloc), sets[1].Find(ids[1], profiles.Alloc)
	if before == nil || after == nil {
		return
	}
	before.Printed, after.Printed = map[string]float64{}, map[string]float64{}
	for _, row := range rows {
		if row.ID == ids[1] && row.Result.Rule.IsMemory() {
			before.Printed[row.Unit], after.Printed[row.Unit] = row.Result.Base, row.Result.Head
		}
	}
}

func loneWarnings(base, head *suite.Side) (warnings []string) {
	contests := paired.Contests(base, head)
	for i, side := range []*suite.Side{base, head} {
		for _, id := range side.IDs() {
			if !slices.ContainsFunc(contests, func(c *paired.Contest) bool { return c.IDs[i] == id }) {
				warnings = append(warnings, fmt.Sprintf("only %s has %s", side.Name, id))
			}
		}
	}
	return warnings
}

func saveBoth(sets []*profiles.Set) func(dir string) error {
	return func(dir string) (err error) {
		for i, set := range sets {
			err = errors.Join(err, set.Save(filepath.Join(dir, roles[i])))
		}
		return err
	}
}

func (f *diffFlags) diffSaved(v *invocation, paths []string) error {
	var sets []*profiles.Set
	for _, path := range paths {
		set, err := profiles.Load(path)
		if err != nil {
			return err
		}
		set.Profiles = slices.DeleteFunc(set.Profiles, func(p *profiles.Profile) bool { return !v.matches(p.ID.Name) })
		sets = append(sets, set)
	}
	base, head := sets[0], sets[1]
	warnings := []string{"the profiles are unpaired, so a time must change by about a sixth to be told from the machine's drift"}
	found := findings.Diffs{
		Header: findings.NewHeader(head.Facts, append(warnings, record.Mismatches(base.Facts, head.Facts)...)),
		Base:   base.Fact("commit"), Head: head.Fact("commit"), Results: profiles.Compare(base, head, nil),
	}
	if len(found.Results) == 0 {
		return fmt.Errorf("%s and %s have no benchmark in common that matches --bench %q", paths[0], paths[1], v.Bench)
	}
	failed := slices.ContainsFunc(found.Results, func(d profiles.Diff) bool {
		return d.IsWorse(v.policy.Rule(d.Unit, nil).Threshold) && !v.policy.Accepts(d.Name, judge.Result{Base: d.Base, Head: d.Head})
	})
	return deliver(v, found, present.Diffs(found, f.most()), saveBoth(sets), failed)
}
