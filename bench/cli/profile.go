package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
)

// profileFlags are what profile and diff add to the common ones.
type profileFlags struct {
	mutex, block bool
	top          uint
}

func (f *profileFlags) addTo(cmd *cobra.Command) *cobra.Command {
	cmd.Flags().BoolVar(&f.mutex, "mutex", false, "also profile the contention on mutexes")
	cmd.Flags().BoolVar(&f.block, "block", false, "also profile where goroutines block")
	cmd.Flags().UintVar(&f.top, "top", 10, "how many functions and lines to show")
	return cmd
}

func (f *profileFlags) most() int { return int(min(f.top, 1<<20)) }

// capture profiles the benchmarks that all sides have.
func (f *profileFlags) capture(ctx context.Context, v *invocation, sides ...*suite.Side) ([]*profiles.Set, []string, error) {
	request := profiles.Request{Kinds: []profiles.Kind{profiles.CPU, profiles.Alloc}, Totals: true}
	if f.mutex {
		request.Kinds = append(request.Kinds, profiles.Mutex)
	}
	if f.block {
		request.Kinds = append(request.Kinds, profiles.Block)
	}
	var lone []string
	for _, id := range sides[0].IDs() {
		request.IDs = append(request.IDs, []record.ID{id})
	}
	if len(sides) == 2 {
		request.IDs = nil
		for _, c := range paired.Contests(sides[0], sides[1]) {
			request.IDs = append(request.IDs, c.IDs[:])
		}
	}
	for i, side := range sides {
		for _, id := range side.IDs() {
			if !slices.ContainsFunc(request.IDs, func(ids []record.ID) bool { return ids[i] == id }) {
				lone = append(lone, fmt.Sprintf("only %s has %s", side.Name, id))
			}
		}
	}
	if len(request.IDs) == 0 {
		return nil, nil, errors.New("the two sides have no benchmark in common")
	}
	// The profiler samples slowly, so a side needs several seconds for a tenth to stand out.
	request.Budget = v.budget(len(sides) * max(2, len(request.IDs)))
	sets, warnings, err := profiles.Capture(ctx, v.Session, request, sides...)
	return sets, slices.Concat(v.warnings, lone, warnings), err
}

func profileCommand() *cobra.Command {
	f := &profileFlags{}
	return f.addTo(withFlags(&cobra.Command{
		Use:   "profile [REV]",
		Short: "CPU and allocation profiles: the top functions and lines, and a flame graph",
		Long: `Profile takes CPU and allocation profiles of each benchmark of a commit, or of the work tree. It saves them as
pprof files in the folder that --out names or, without one, in the cache, until the next time.`,
		Example: "  antbench profile --bench Parse --out profiles --out flame.html",
		Args:    command.Args(0, 1),
	}, f.profile))
}

func (f *profileFlags) profile(ctx context.Context, v *invocation, args []string) error {
	side, err := v.single(ctx, args)
	if err != nil {
		return err
	}
	sets, warnings, err := f.capture(ctx, v, side)
	if err != nil {
		return err
	}
	if len(v.folders()) == 0 {
		latest := filepath.Join(v.Cache.Dir, "latest-profiles")
		if err := os.RemoveAll(latest); err != nil {
			return err
		}
		v.out = append(v.out, latest)
	}
	found := findings.Profiles{
		Header: findings.NewHeader(side.Facts(), warnings), Commit: side.Tree.Commit.ID(), Folder: v.folders()[0], Results: findings.Tops(sets[0], f.most()),
	}
	return deliver(v, found, present.Profiles(found), sets[0].Save, false)
}

func diffCommand() *cobra.Command {
	f := &profileFlags{}
	return f.addTo(withFlags(&cobra.Command{
		Use:   "diff [BASE [HEAD]]",
		Short: "Which functions gained or lost time and bytes, per operation",
		Long: `Diff profiles two commits in alternating rounds, and names the functions that changed by more than noise.
HEAD defaults to the work tree, and BASE to the last commit. It also takes two folders that "antbench profile" saved.
It exits 1 if a function is worse and its benchmark as a whole is too.`,
		Example: "  antbench diff main --bench Parse --out diff.html",
		Args:    command.Args(0, 2),
	}, f.diff))
}

func (f *profileFlags) diff(ctx context.Context, v *invocation, args []string) error {
	saved, err := v.areSaved(ctx, args, true)
	if err != nil {
		return err
	}
	obtain := f.captureBoth
	if saved {
		obtain = loadBoth
	}
	sets, warnings, err := obtain(ctx, v, args)
	if err != nil {
		return err
	}
	base, head := sets[0], sets[1]
	found := findings.Diffs{
		Header: findings.NewHeader(head.Facts, append(warnings, record.Mismatches(base.Facts, head.Facts)...)),
		Base:   base.Fact("commit"), Head: head.Fact("commit"), Results: profiles.Compare(base, head, !saved),
	}
	if len(found.Results) == 0 {
		return fmt.Errorf("%s and %s have no benchmark in common that matches --bench %q", args[0], args[1], v.Bench)
	}
	// Work that only moved from one function to another is not worse.
	failed := slices.ContainsFunc(found.Results, func(d profiles.Diff) bool {
		whole := judge.Result{Base: d.Base, Head: d.Head}
		return len(d.Functions) > 0 && d.Functions[0].Verdict == judge.Worse && d.Head-d.Base > d.Functions[0].Delta/2 &&
			whole.Harm() > v.policy.Rule(d.Unit, nil).Threshold && !v.policy.Accepts(d.Name, whole)
	})
	return deliver(v, found, present.Diffs(found, f.most()), func(dir string) error {
		return errors.Join(base.Save(filepath.Join(dir, "base")), head.Save(filepath.Join(dir, "head")))
	}, failed)
}

func (f *profileFlags) captureBoth(ctx context.Context, v *invocation, args []string) ([]*profiles.Set, []string, error) {
	base, head, err := v.baseAndHead(ctx, args)
	if err != nil {
		return nil, nil, err
	}
	return f.capture(ctx, v, base, head)
}

func loadBoth(_ context.Context, v *invocation, paths []string) (sets []*profiles.Set, warnings []string, err error) {
	for _, path := range paths {
		set, err := profiles.Load(path)
		if err != nil {
			return nil, nil, err
		}
		set.Profiles = slices.DeleteFunc(set.Profiles, func(p *profiles.Profile) bool { return !v.matches(p.ID.Name) })
		sets = append(sets, set)
	}
	return sets, []string{"the profiles are unpaired, so a time must change by about a sixth to be told from the machine's drift"}, nil
}
