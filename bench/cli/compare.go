package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/internal/command"
)

func compareCommand() *cobra.Command {
	var explain bool
	cmd := withFlags(&cobra.Command{
		Use:   "compare [BASE [HEAD]]",
		Short: "Is HEAD slower than BASE?",
		Long: `Compare runs each benchmark of two commits in short, paired rounds, until it can tell or the time is up.
HEAD defaults to the work tree as it is, and BASE to the last commit. Two files of saved results are compared unpaired.`,
		Example: `  antbench compare
  antbench compare main --bench Parse --out comment.md
  antbench compare old.txt new.txt`,
		Args: command.Args(0, 2),
	}, func(ctx context.Context, v *invocation, args []string) error {
		if saved, err := v.areSaved(ctx, args, false); err != nil {
			return err
		} else if saved {
			return v.compareFiles(args[0], args[1])
		}
		return v.compare(ctx, args, explain)
	})
	cmd.Flags().BoolVar(&explain, "explain", true, "profile what is worse, to name the cause")
	return cmd
}

// areSaved reports whether args name files (or folders, if allowed) and not commits. A commit wins over a folder.
func (v *invocation) areSaved(ctx context.Context, args []string, folders bool) (bool, error) {
	var paths, others []string
	for _, arg := range args {
		info, err := os.Stat(arg)
		if _, noCommit := v.Repo.Resolve(ctx, arg); err == nil && noCommit != nil && (folders || !info.IsDir()) {
			paths = append(paths, arg)
		} else {
			others = append(others, arg)
		}
	}
	switch {
	case len(paths) == 1 && len(others) == 1:
		return false, fmt.Errorf("%s: there is no such file to set against %s", others[0], paths[0])
	case len(paths) == 1:
		return false, fmt.Errorf("%s is no commit; saved results need a second one to be compared with", paths[0])
	}
	return len(paths) == 2, nil
}

func (v *invocation) compare(ctx context.Context, args []string, explain bool) error {
	base, head, err := v.baseAndHead(ctx, args)
	if err != nil {
		return err
	}
	if err := v.acceptTrailers(ctx, base.Tree.Commit, head.Tree.Commit); err != nil {
		return err
	}
	contests := paired.Contests(base, head)
	if _, err := (paired.Engine{Session: v.Session, Policy: v.policy}).Run(ctx, contests, v.budget(len(contests))); err != nil {
		return err
	}
	rows, warnings := findings.Rows(base, head, contests, v.policy)
	if explain {
		warnings = append(warnings, v.explain(ctx, base, head, rows)...)
	}
	found := findings.Comparison{
		Header: findings.NewHeader(head.Facts(), append(findings.Mismatches(base.Facts(), head.Facts()), warnings...)),
		Base:   base.Tree.Commit.ID(), Head: head.Tree.Commit.ID(), Paired: true, Results: rows,
	}
	raw := rawFiles{"base": samplesOf(base, contests), "head": samplesOf(head, contests)}
	return deliver(v, found, present.Comparison(found), raw.save, slices.ContainsFunc(rows, findings.Row.Fails))
}

// acceptTrailer, in a commit message, does what --accept does.
const acceptTrailer = "Antbench-Accept"

func (v *invocation) acceptTrailers(ctx context.Context, base, head source.Commit) error {
	values, err := v.Repo.Trailers(ctx, base, head, acceptTrailer)
	for _, value := range values {
		if err := v.policy.Accept(value); err != nil {
			return fmt.Errorf("the commit trailer %s: %s: %w", acceptTrailer, value, err)
		}
	}
	return err
}

func (v *invocation) compareFiles(basePath, headPath string) error {
	base, baseWarnings, baseErr := record.Read(basePath)
	head, headWarnings, headErr := record.Read(headPath)
	if err := errors.Join(baseErr, headErr); err != nil {
		return err
	}
	for _, file := range []*record.File{base, head} {
		file.Samples = slices.DeleteFunc(file.Samples, func(s record.Sample) bool { return !v.matches(s.Name) })
	}
	if len(base.Samples) == 0 || len(head.Samples) == 0 {
		return fmt.Errorf("no benchmark matches --bench %q in both %s and %s", v.Bench, basePath, headPath)
	}
	rows, warnings := findings.Saved(base, head, v.policy)
	found := findings.Comparison{
		Header: findings.NewHeader(head.Settings, slices.Concat(warnings, baseWarnings, headWarnings)), Base: basePath, Head: headPath, Results: rows,
	}
	return deliver(v, found, present.Comparison(found), rawFiles{"base": base, "head": head}.save, slices.ContainsFunc(rows, findings.Row.Fails))
}
