package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
)

type compareFlags struct {
	explain bool
	shard   string
	rules   findings.Rules
}

func compareCommand() *cobra.Command {
	f := &compareFlags{}
	cmd := withFlags(&cobra.Command{
		Use:   "compare [BASE [HEAD]]",
		Short: "Is HEAD slower than BASE?",
		Long: `Compare runs each benchmark of two commits that the change can touch, in paired rounds, until it can
tell or the time is up. HEAD defaults to the work tree as it is, and BASE to the last commit. A...B sets B against the
commit where it forked from A. Two files of saved results are compared unpaired.`,
		Example: `  antbench compare
  antbench compare main --bench Parse --out comment.md
  antbench compare main...HEAD --strict -- -short
  antbench compare old.txt new.txt`,
		Args: command.Args(0, 2),
	}, func(ctx context.Context, v *invocation, args []string) error {
		if saved, err := v.areSaved(ctx, args, false); err != nil {
			return err
		} else if saved {
			return v.compareFiles(args[0], args[1], f)
		}
		return v.compare(ctx, args, f)
	})
	cmd.Flags().BoolVar(&f.explain, "explain", true, "profile what is worse, to name the cause")
	cmd.Flags().StringVar(&f.shard, "shard", "", "measure only the part `I/N`, for \"antbench report\" to merge")
	addRuleFlags(cmd, &f.rules)
	return cmd
}

func addRuleFlags(cmd *cobra.Command, rules *findings.Rules) {
	cmd.Flags().BoolVar(&rules.Strict, "strict", false, "exit 3 if nothing is worse, but something is unsure")
	cmd.Flags().BoolVar(&rules.KeepGoing, "keep-going", false, "do not let failures on the base alone decide the exit code")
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

func (v *invocation) compare(ctx context.Context, args []string, f *compareFlags) (err error) {
	var shard *gate.Shard
	if f.shard != "" {
		if shard, err = gate.ParseShard(f.shard); err != nil {
			return fmt.Errorf("--shard: %w", err)
		}
	}
	m, err := v.planComparison(ctx, args, shard)
	if err != nil {
		return err
	}
	// A shard that is killed leaves what it has decided, marked as partial.
	noteProgress := func() (err error) {
		for _, dir := range v.folders() {
			err = cmp.Or(err, saveFolder(dir, m.unfinished()))
		}
		return err
	}
	if err := m.run(ctx, v.time, noteProgress); err != nil {
		return err
	}
	found, plan := m.conclude(ctx), m.plan
	if f.explain && !found.Interrupted {
		warnings := v.explain(ctx, plan, plan.Contests, found.Results)
		found.Warnings, found.Record.Warnings = append(found.Warnings, warnings...), append(found.Record.Warnings, warnings...)
	}
	raw := rawFiles{"base": samplesOf(plan.Base.Side, plan.Contests), "head": samplesOf(plan.Head.Side, plan.Contests)}
	for _, b := range plan.Head.Benchmarks {
		// A base that was not built has the same code, and so the same rough sample.
		if former, unchanged := plan.Unchanged[b.ID]; unchanged && plan.Base.Find(former) == nil {
			raw["base"].Samples = append(raw["base"].Samples, record.Sample{
				ID: former, Iterations: b.Iterations, Procs: b.Procs, Values: b.Values,
			})
		}
	}
	raw["base"] = plan.Base.File(raw["base"].Samples)
	v.Progress.Clear()
	return v.writeComparison(found, raw, f.rules)
}

func (v *invocation) compareFiles(basePath, headPath string, f *compareFlags) error {
	if f.shard != "" {
		return errors.New("--shard splits a measurement, and saved results need none")
	}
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
		Header: findings.NewHeader(head.Settings, slices.Concat(warnings, baseWarnings, headWarnings)),
		Base:   basePath, Head: headPath, Results: rows,
		Overall: findings.OverallOf(rows),
	}
	for i, file := range []*record.File{base, head} {
		if file.Failure != "" {
			found.Failures = append(found.Failures, &suite.Failure{
				Side: []string{"base", "head"}[i], Message: []string{basePath, headPath}[i] + ": " + file.Failure,
			})
		}
	}
	return v.writeComparison(findings.Folder{Comparison: found}, rawFiles{"base": base, "head": head}, f.rules)
}
