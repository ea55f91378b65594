package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/history"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
)

// mostCommits bounds a history, to keep its page usable.
const mostCommits = 2000

func historyCommand() *cobra.Command {
	var store string
	cmd := withFlags(&cobra.Command{
		Use:   "history RANGE",
		Short: "Each benchmark along the commits, with the steps marked",
		Long: `History compares each commit of FIRST..LAST with the one before it, from FIRST on, and then the ends of any range in
which small changes add up. LAST defaults to HEAD. It follows first parents, and passes over commits that do not build or run.`,
		Example: "  antbench history HEAD~10..HEAD --store bench-history --out history.html",
		Args:    command.Args(1, 1),
	}, func(ctx context.Context, v *invocation, args []string) error { return v.history(ctx, args[0], store) })
	cmd.Flags().StringVar(&store, "store", "", "keep the results in this `folder`, and measure only what it lacks")
	return cmd
}

func (v *invocation) commitsOf(ctx context.Context, span string) ([]source.Commit, error) {
	revisions, err := v.revisions(ctx, []string{span})
	if err != nil {
		return nil, err
	}
	commits, err := v.Repo.Line(ctx, revisions[0], cmp.Or(revisions[1], "HEAD"))
	if err != nil {
		return nil, err
	}
	if len(commits) > mostCommits {
		return nil, fmt.Errorf("%s has %d commits, over the limit of %d; take a shorter range, or use bisect",
			span, len(commits), mostCommits)
	}
	first, err := v.Repo.Resolve(ctx, revisions[0])
	if first != commits[0] {
		const warning = "%s came in through a merge, so the history starts at %s, on the first-parent line"
		v.warnings = append(v.warnings, fmt.Sprintf(warning, first.Short(), commits[0].Short()))
	}
	return commits, err
}

func (v *invocation) openStore(ctx context.Context, dir string) (store history.Store, err error) {
	store.Dir = dir
	if store.Question, err = measurement.Ask(ctx, v.Session, v.passedOn, v.all); err == nil && dir != "" {
		err = (&outputs{out: []string{dir}}).checkOutputs()
	}
	return store, err
}

func (v *invocation) history(ctx context.Context, span, storeDir string) error {
	commits, err := v.commitsOf(ctx, span)
	if err != nil {
		return err
	}
	store, err := v.openStore(ctx, storeDir)
	if err != nil {
		return err
	}
	raw := rawFiles{}
	walk := history.Walk{Gate: gate.New(v.Session, v.all), Policy: v.policy, Store: store, Time: v.time, Default: v.timingBudget}
	walk.Trailers = func(base, head string) ([]string, error) {
		// The steps so far are reported after an interrupt too.
		return v.Repo.Trailers(context.WithoutCancel(ctx), base, head, acceptTrailer)
	}
	walk.Measured = func(side *suite.Side, contests []*paired.Contest) {
		name := fmt.Sprintf("%03d-%s", slices.Index(commits, side.Tree.Commit), side.Tree.Commit.Short())
		samples := samplesOf(side, contests).Samples
		if raw[name] != nil {
			samples = append(raw[name].Samples, samples...)
		}
		raw[name] = side.File(samples)
	}
	found, unchecked, err := walk.Run(ctx, commits)
	usable := slices.DeleteFunc(slices.Clone(found.Commits), func(c findings.Commit) bool { return c.Skipped != "" })
	if err != nil && (ctx.Err() == nil || len(usable) < 2) {
		return err
	} else if len(usable) < 2 {
		return fmt.Errorf("fewer than two commits can be measured; %s", strings.Join(found.Warnings[:min(1, len(found.Warnings))], ""))
	}
	found.Warnings = append(found.Warnings, v.warnings...)
	err = cmp.Or(err, deliver(v, found, present.History(found), raw.save, slices.ContainsFunc(found.Steps, findings.Step.Fails)))
	if err == nil && len(unchecked) > 0 {
		return fmt.Errorf("the last commit could not be checked: %s", gate.Some(unchecked))
	}
	return err
}
