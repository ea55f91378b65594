package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/render/display"
)

// invocation is one command's common flags, and the session that it runs in.
type invocation struct {
	*suite.Session
	outputs
	config suite.Config
	dir    string
	time   time.Duration
	policy *judge.Policy
	// matches applies --bench to saved results.
	matches func(name string) bool

	// all times even what is unchanged.
	all bool
	// passedOn are the words after "--", and warnings are about them.
	passedOn, warnings []string

	cacheSize string
	settings  judge.Settings
	// trailers are those that the policy has accepted.
	trailers []string
}

// withFlags gives cmd the common flags, and makes it call run inside a session.
func withFlags(cmd *cobra.Command, run func(context.Context, *invocation, []string) error) *cobra.Command {
	v, set := &invocation{}, cmd.Flags()
	set.SortFlags = false
	set.StringSliceVar(&v.config.Patterns, "pkg", nil, "the `packages` to measure (default all below the folder, in every module)")
	set.StringVar(&v.config.Bench, "bench", ".", "the benchmarks to measure: a `regexp`, as in go test")
	set.StringVar(&v.config.Tags, "tags", "", "build `tags`")
	set.DurationVar(&v.time, "time", 0, "the budget for measuring, without building (default a few seconds a benchmark, at least 15s)")
	addPolicyFlags(set, &v.settings)
	v.addOutputFlags(set)
	set.DurationVar(&v.config.Timeout, "timeout", 0,
		"how long one run may take before it counts as hung (default 30s, or --time if longer)")
	set.StringVar(&v.cacheSize, "cache-size", "2GB", "the bound on the cache of binaries, which ANTBENCH_CACHE can move")
	if slices.Contains([]string{"compare", "diff", "history", "bisect"}, cmd.Name()) {
		set.StringVar(&v.config.BenchmarksFrom, "benchmarks-from", "", "give every side the test files and testdata of this `commit`")
		set.BoolVar(&v.all, "all", false, "time every benchmark in full, even one whose code is unchanged")
	}
	set.StringVarP(&v.dir, "dir", "C", ".", "measure the module in this `folder`")
	cmd.Use, cmd.Annotations = cmd.Use+" [flags] [-- TEST FLAGS]", map[string]string{command.PassesOn: "to the test binaries"}
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			v.passedOn, args = args[dash:], args[:dash]
		}
		if err := v.open(cmd); err != nil {
			return err
		}
		defer v.Close()
		err = run(cmd.Context(), v, args)
		if err != nil && cmd.Context().Err() != nil {
			return findings.ErrInterrupted
		}
		return err
	}
	return cmd
}

func addPolicyFlags(set *pflag.FlagSet, s *judge.Settings) {
	set.StringSliceVar(&s.Thresholds, "threshold", nil, "the `change` that counts: 5%, or UNIT=5% for one unit (default 3%)")
	set.StringSliceVar(&s.Directions, "better", nil, "a unit's direction: `UNIT=higher`, UNIT=lower or UNIT=ignore")
	set.StringArrayVar(&s.Accepted, "accept", nil, "let these benchmarks be worse: `REGEXP`, or REGEXP:20% up to a limit")
}

func (v *invocation) open(cmd *cobra.Command) error {
	if v.time < 0 || v.config.Timeout < 0 || v.time == 0 && cmd.Flags().Changed("time") {
		return errors.New("--time and --timeout must be positive")
	}
	if v.config.Timeout == 0 {
		v.config.Timeout = max(30*time.Second, v.time)
	}
	size, err := humanize.ParseBytes(v.cacheSize)
	if err != nil {
		return fmt.Errorf("--cache-size %q is not a size, such as 500MB", v.cacheSize)
	}
	v.config.Cache = build.Cache{Dir: cacheDir(), MaxBytes: int64(min(size, 1<<62))}
	v.config.Progress, v.stdout = display.NewLoggedProgress(cmd.ErrOrStderr()), cmd.OutOrStdout()
	if v.matches, err = record.Matcher(v.config.Bench); err != nil {
		return fmt.Errorf("--bench: %w", err)
	}
	if v.config.Flags, v.warnings, err = build.ParseFlags(v.passedOn); err != nil {
		return err
	}
	v.policy, err = v.settings.Policy()
	if err := errors.Join(err, v.checkOutputs()); err != nil {
		return err
	}
	v.Session, err = suite.Open(cmd.Context(), v.dir, v.config)
	return err
}

func cacheDir() string {
	if dir := os.Getenv("ANTBENCH_CACHE"); dir != "" {
		return dir
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		dir = os.TempDir()
	}
	return filepath.Join(dir, "antbench")
}

// budget is --time, or its default for profiling or scaling that many benchmarks.
func (v *invocation) budget(benchmarks int) time.Duration {
	return cmp.Or(v.time, max(15*time.Second, time.Duration(benchmarks)*5*time.Second))
}

// timingBudget is that for comparing them: 15 s for one. 2.5 s more is a run of full length and the first rounds.
func (v *invocation) timingBudget(benchmarks int) time.Duration {
	return cmp.Or(v.time, time.Duration(5+benchmarks)*2500*time.Millisecond)
}

// budgetAfter gives up to a third of the default to builds and traces that have taken long, so that a large suite
// takes 4 s a benchmark in all. A quarter of what is left is kept for overtime.
func (v *invocation) budgetAfter(built time.Duration, benchmarks int) time.Duration {
	usual, whole := v.timingBudget(benchmarks), max(2*time.Minute, time.Duration(benchmarks)*4*time.Second)
	return cmp.Or(v.time, min(usual, max(usual*2/3, (whole-built)*3/4)))
}
