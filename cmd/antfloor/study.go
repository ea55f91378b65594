package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/searchflags"
	"github.com/antfloor/antfloor/cmd/antfloor/internal/slurm"
	"github.com/antfloor/antfloor/cmd/antfloor/internal/study"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/render/display"
)

type studyFlags struct {
	request       study.Request
	cluster       slurm.Options
	search        *searchflags.Flags
	dir           string
	jobs          int
	slurm, asJSON bool
	out           []string
}

var studyWriters = map[string]func(*study.Summary, io.Writer) error{
	".html": (*study.Summary).WriteHTML, ".csv": (*study.Summary).WriteCSV, ".json": (*study.Summary).WriteJSON,
}

func studyCommand() *cobra.Command {
	f := &studyFlags{search: searchflags.New()}
	cmd := &cobra.Command{
		Use:   "study PROBLEM... --vary NAME=A,B,… --dir DIR",
		Short: "Try every combination of problem, setting and seed, and rank the settings",
		Long: `Study runs every combination of problem, setting and seed, on this machine's cores or on a Slurm cluster.
Each run is kept in DIR, so the same command again runs only what is missing, and more seeds or values extend the study.
Any of solve's search flags can be varied or fixed. Here --seed is the first seed, and --threads is for each run (default 1).`,
		Example: `  antfloor study shop.json --vary alpha=0.01,0.025,0.1 --vary beta=2,3 --seeds 10 --dir tuning
  antfloor study *.json --vary method=aco,anneal --time 10s --dir methods --slurm --sbatch=--partition=short`,
		Args: command.Args(1, -1),
		RunE: f.run,
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.StringArrayVar(&f.request.Vary, "vary", nil, "a flag of solve and its values, as `NAME=A,B` (can be repeated)")
	set.IntVar(&f.request.Seeds, "seeds", 10, "seeds for each problem and setting")
	set.StringVar(&f.dir, "dir", "", "the `folder` that keeps the study")
	set.BoolVar(&f.asJSON, "json", false, "print the runs and the ranking as JSON")
	set.StringArrayVar(&f.out, "out", nil, "write this `file`: .html plots the ranking, .csv lists the runs, .json has both")
	set.IntVar(&f.jobs, "jobs", 0, "runs at a time on this machine (default as many as the cores allow)")
	set.BoolVar(&f.slurm, "slurm", false, "run on a Slurm cluster, which must see DIR and this program")
	set.StringArrayVar(&f.cluster.Sbatch, "sbatch", nil, "`options` for sbatch, as in --sbatch=--time=30 (can be repeated)")
	set.IntVar(&f.cluster.Batch, "batch", 0, "runs in one Slurm task (default about a minute's worth)")
	set.IntVar(&f.cluster.Retries, "retries", 3, "how often a Slurm task that fails or times out is submitted again")
	set.StringVar(&f.request.Start, "start", "", "anneal from this layout `file`")
	set.AddFlagSet(f.search.Set)
	return cmd
}

func (f *studyFlags) check(problems []string) error {
	switch {
	case f.dir == "":
		return errors.New("--dir is missing: name a folder to keep the study in")
	case f.jobs < 0 || f.cluster.Batch < 0 || f.cluster.Retries < 0:
		return errors.New("--jobs, --batch and --retries must not be negative")
	case !f.slurm && f.cluster.Sbatch != nil:
		return errors.New("--sbatch needs --slurm")
	}
	for _, path := range f.out {
		if studyWriters[extension(path)] == nil {
			return fmt.Errorf("--out %s: the name must end in .html, .csv or .json", path)
		}
		// The study's own folder is yet to be made.
		if _, err := os.Stat(f.dir); err != nil && filepath.Dir(path) == filepath.Clean(f.dir) {
			continue
		}
		if err := checkWritable(path, append(problems, filepath.Join(f.dir, study.ManifestName))); err != nil {
			return err
		}
	}
	return nil
}

func (f *studyFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(args); err != nil {
		return err
	}
	f.request.Problems = args
	f.search.Set.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed {
			f.request.Fixed = append(f.request.Fixed, study.Setting{Name: flag.Name, Value: searchflags.Spell(flag)})
		}
	})
	plan, err := study.NewPlan(f.request)
	if err != nil {
		return err
	}
	store, err := study.Open(f.dir, plan)
	if err != nil {
		return err
	}
	defer store.Close()
	if err := f.execute(cmd.Context(), store, plan, cmd.ErrOrStderr()); cmd.Context().Err() != nil {
		return errors.New("interrupted; the finished runs are kept, any Slurm jobs go on, and the same command takes the study up again")
	} else if err != nil {
		return err
	}
	summary, err := study.Summarise(plan, store)
	if err != nil {
		return err
	}
	var failures []error
	for _, path := range f.out {
		failures = append(failures, saveFile(path, func(w io.Writer) error { return studyWriters[extension(path)](summary, w) }))
	}
	if f.asJSON {
		return errors.Join(append(failures, summary.WriteJSON(cmd.OutOrStdout()))...)
	}
	return errors.Join(append(failures, summary.Document().WriteText(cmd.OutOrStdout()))...)
}

func (f *studyFlags) execute(ctx context.Context, store *study.Store, plan *study.Plan, stderr io.Writer) error {
	progress := display.NewProgress(stderr)
	defer progress.Clear()
	if f.slurm {
		f.cluster.Log, f.cluster.Progress = stderr, progress
		return slurm.Run(ctx, store, plan.Runs, f.cluster)
	}
	return store.RunMissing(ctx, plan.Runs, f.jobs, progress)
}

// studyTaskCommand is what a Slurm job runs. It is no part of the interface.
func studyTaskCommand() *cobra.Command {
	return &cobra.Command{
		Use:    slurm.TaskCommand + " DIR BATCH TASK",
		Hidden: true,
		Args:   command.Args(3, 3),
		RunE: func(cmd *cobra.Command, args []string) error {
			task, err := strconv.Atoi(args[2])
			if err != nil {
				return err
			}
			return slurm.RunTask(cmd.Context(), args[0], args[1], task)
		},
	}
}
