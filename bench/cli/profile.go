package cli

import (
	"context"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/profiles"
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

func (f *profileFlags) kinds() []profiles.Kind {
	kinds := []profiles.Kind{profiles.CPU, profiles.Alloc}
	if f.mutex {
		kinds = append(kinds, profiles.Mutex)
	}
	if f.block {
		kinds = append(kinds, profiles.Block)
	}
	return kinds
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
	request := profiles.Request{Benchmarks: profiles.Each(side, v.budget(len(side.Benchmarks))), Kinds: f.kinds(), Totals: true}
	sets, warnings, err := profiles.Capture(ctx, v.Session, request, side)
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
		Header: findings.NewHeader(side.Facts(), append(v.warnings, warnings...)), Commit: side.Tree.Commit.ID(),
		Folder: v.folders()[0], Results: findings.Tops(sets[0], f.most()),
	}
	return deliver(v, found, present.Profiles(found), sets[0].Save, false)
}
