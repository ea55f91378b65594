package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
)

// mostCommits bounds a history, as each commit takes a copy of the sources and its own binaries.
const mostCommits = 200

func historyCommand() *cobra.Command {
	return withFlags(&cobra.Command{
		Use:   "history RANGE",
		Short: "Each benchmark along the commits, with the steps marked",
		Long: `History compares each commit of FIRST..LAST with the one before it, from FIRST on. LAST defaults to HEAD.
It follows first parents, and passes over commits that do not build or run.`,
		Example: "  antbench history HEAD~10..HEAD --out history.html",
		Args:    command.Args(1, 1),
	}, history)
}

func history(ctx context.Context, v *invocation, args []string) error {
	first, last, _ := strings.Cut(args[0], "..")
	commits, err := v.Repo.Line(ctx, first, cmp.Or(last, "HEAD"))
	if err != nil {
		return err
	}
	if len(commits) > mostCommits {
		return fmt.Errorf("%s has %d commits, over the limit of %d; take a shorter range, or use bisect", args[0], len(commits), mostCommits)
	}
	if err := v.acceptTrailers(ctx, commits[0], commits[len(commits)-1]); err != nil {
		return err
	}
	var found findings.History
	var sides []*suite.Side
	var contests []*paired.Contest
	var warnings []string
	for _, commit := range commits {
		side, entry := v.tryCommit(ctx, commit)
		if found.Commits = append(found.Commits, entry); side == nil {
			warnings = append(warnings, "passed over: "+entry.Skipped)
			continue
		}
		if len(sides) > 0 {
			contests = append(contests, paired.Contests(sides[len(sides)-1], side)...)
		}
		sides = append(sides, side)
	}
	if len(sides) < 2 {
		return fmt.Errorf("fewer than two commits can be measured; %s", warnings[0])
	}
	if err := cmp.Or(ctx.Err(), v.RequireBenchmarks(sides...)); err != nil {
		return err
	}
	if _, err := (paired.Engine{Session: v.Session, Policy: v.policy}).Run(ctx, contests, v.budget(len(contests))); err != nil {
		return err
	}
	raw, failed := rawFiles{}, false
	for i, side := range sides {
		if raw[fmt.Sprintf("%03d-%s", i, side.Tree.Commit.Short())] = samplesOf(side, contests); i > 0 {
			rows, few := findings.Rows(sides[i-1], side, contests, v.policy)
			found.Extend(sides[i-1].Tree.Commit.Hash, side.Tree.Commit.Hash, rows)
			warnings, failed = append(warnings, few...), failed || slices.ContainsFunc(rows, findings.Row.Fails)
		}
	}
	slices.Sort(warnings)
	found.Header = findings.NewHeader(sides[0].Facts(), slices.Compact(warnings))
	return deliver(v, found, present.History(found), raw.save, failed)
}

// tryCommit returns no side, and the reason, for a commit that does not build or run.
func (v *invocation) tryCommit(ctx context.Context, commit source.Commit) (*suite.Side, findings.Commit) {
	entry := findings.NewCommit(commit)
	side, err := v.Side(ctx, "commit", commit.Hash)
	if err != nil {
		reason, _, _ := strings.Cut(err.Error(), "\n")
		entry.Skipped = strings.TrimSuffix(reason, ":")
	}
	return side, entry
}
