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

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/render/display"
)

func buildsCommand() *cobra.Command {
	var variants []string
	cmd := withFlags(&cobra.Command{
		Use:   "builds [REV]",
		Short: "Build tags, GOAMD64 levels, PGO and compiler flags, side by side",
		Long: `Builds sets each way to build against the default one, and ranks them. Without --build it tries the module's own
build tags, the GOAMD64 levels that this CPU runs, PGO from the benchmarks' own profile, and the compiler's -B, -l and -N -l.`,
		Example: `  antbench builds --bench Parse
  antbench builds --build tags=purego --build 'goamd64=v3;pgo=on' --build 'gcflags=all=-B'
  antbench builds --build go=$HOME/sdk/gotip`,
		Args: command.Args(0, 1),
	}, func(ctx context.Context, v *invocation, args []string) error { return v.builds(ctx, args, variants) })
	cmd.Flags().StringArrayVar(&variants, "build", nil,
		"a build to try: `settings` among tags=, goamd64=, pgo= (on, or a file), gcflags=, ldflags= and go= (a toolchain), joined by ;")
	return cmd
}

func (v *invocation) builds(ctx context.Context, args, asked []string) error {
	for _, variant := range asked {
		if _, err := build.ParseVariant(variant); err != nil {
			return fmt.Errorf("--build: %w", err)
		}
	}
	base, err := v.single(ctx, args)
	if err != nil {
		return err
	}
	variants := asked
	if asked == nil {
		variants = build.UsualVariants(ctx, base.Tree)
	}
	var sides []*suite.Side
	var contests []*paired.Contest
	var warnings []string
	for _, variant := range variants {
		side, err := v.buildVariant(ctx, base, variant)
		if err == nil && len(paired.Contests(base, side)) == 0 {
			err = fmt.Errorf("%s has none of the default build's benchmarks", variant)
		}
		if err != nil && (asked != nil || ctx.Err() != nil) {
			return err
		} else if err != nil {
			warnings = append(warnings, "passed over: "+display.FirstLine(err))
			continue
		}
		sides, contests = append(sides, side), append(contests, paired.Contests(base, side)...)
	}
	if len(sides) == 0 {
		return errors.New("no other build can be measured; " + warnings[0])
	}
	if _, err := (paired.Engine{Session: v.Session, Policy: v.policy}).Run(ctx, contests, v.timingBudget(len(contests))); err != nil {
		return err
	}
	for _, c := range contests {
		if c.Failure != nil {
			return c.Failure
		}
	}
	found, raw := findings.Builds{Commit: base.Tree.Commit.ID()}, rawFiles{"default": samplesOf(base, contests)}
	found.Builds = []findings.Build{{Name: "default", Low: new(0.0), High: new(0.0)}}
	for i, side := range sides {
		rows, few := findings.Rows(measurement.Between(base, side, contests), v.policy)
		found.Builds, warnings = append(found.Builds, findings.NewBuild(side.Name, rows)), append(warnings, few...)
		file := samplesOf(side, contests)
		file.Settings = append(file.Settings, record.Setting{Key: "build", Value: side.Name})
		raw[fmt.Sprint("build-", i+1)] = file
	}
	slices.SortStableFunc(found.Builds, func(a, b findings.Build) int { return cmp.Compare(a.Change, b.Change) })
	slices.Sort(warnings)
	found.Header = findings.NewHeader(base.Facts(), append(slices.Compact(warnings), v.warnings...))
	return deliver(v, found, present.Builds(found, v.policy.Threshold()), raw.save, false)
}

func (v *invocation) buildVariant(ctx context.Context, base *suite.Side, variant string) (*suite.Side, error) {
	settings, err := build.ParseVariant(variant)
	switch {
	case err != nil, settings.PGO == "", settings.PGO == "off":
	case settings.PGO == build.OwnProfile:
		settings.PGO, err = v.profileForPGO(ctx, base)
	default:
		settings.PGO, err = filepath.Abs(settings.PGO)
	}
	if err == nil && settings.Go != "" {
		settings.Go, err = build.FindGo(settings.Go)
	}
	if err != nil {
		return nil, err
	}
	side, err := v.ListTree(ctx, variant, variant, base.Tree, settings)
	if err != nil {
		return nil, err
	}
	return side, v.discoverAll(ctx, side)
}

// profileForPGO merges a short CPU profile of each benchmark into one file, once.
func (v *invocation) profileForPGO(ctx context.Context, side *suite.Side) (string, error) {
	path := filepath.Join(v.Scratch.Dir, "benchmarks.pgo")
	if disk.Exists(path) {
		return path, nil
	}
	budget := time.Duration(len(side.Benchmarks)+1) * time.Second
	request := profiles.Request{Benchmarks: profiles.Each(side, budget), Kinds: []profiles.Kind{profiles.CPU}}
	sets, _, err := profiles.Capture(ctx, v.Session, request, side)
	if err != nil {
		return "", err
	}
	return path, sets[0].SaveMerged(path)
}
