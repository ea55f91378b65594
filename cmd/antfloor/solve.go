package main

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/display"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/draw"
	"github.com/antfloor/antfloor/solver/format"
)

type solveFlags struct {
	search *searchFlags
	asJSON bool
	out    []string
	start  string
}

func solveCommand() *cobra.Command {
	f := &solveFlags{search: newSearchFlags()}
	cmd := &cobra.Command{
		Use:   "solve PROBLEM",
		Short: "Find a layout",
		Long: `Solve finds a layout, and prints its cost, a table of positions and a drawing of the floor.
PROBLEM is a problem file (JSON), a QAPLIB instance or a single-row instance.`,
		Example: `  antfloor solve workshop.json
  antfloor solve workshop.json --method aco --seed 7 --out layout.json`,
		Args: command.Args(1, 1),
		RunE: f.run,
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.StringArrayVar(&f.out, "out", nil, "write the layout to this `file` (.json)")
	set.BoolVar(&f.asJSON, "json", false, "print the layout file instead of the table")
	set.StringVar(&f.start, "start", "", "anneal from this layout `file`, which may have overlaps")
	set.AddFlagSet(f.search.set)
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, args []string) error {
	p, err := format.ReadProblem(args[0])
	if err != nil {
		return err
	}
	options, err := f.search.resolve(len(p.Machines))
	if err != nil {
		return err
	}
	if f.start != "" {
		if options.Start, _, err = format.ReadLayout(f.start, p); err != nil {
			return err
		}
	}
	if err := checkOutputs(f.out, args); err != nil {
		return err
	}
	progress := display.NewProgress(cmd.ErrOrStderr())
	options.Progress = func(now solver.Progress) {
		if math.IsInf(now.Cost, 1) {
			progress.Bar(now.Done, "no layout yet")
		} else {
			progress.Bar(now.Done, "best cost "+display.Amount(now.Cost))
		}
	}
	result, err := solver.Solve(cmd.Context(), p, options)
	progress.Clear()
	if err != nil {
		return fmt.Errorf("%s: %w", args[0], err)
	}
	if result.Interrupted {
		fmt.Fprintln(cmd.ErrOrStderr(), "The search was cut short. This is the best layout that it had found.")
	}
	solved := solution{p, result, options.Seed}
	if err := solved.save(f.out); err != nil {
		return err
	}
	if f.asJSON {
		return solved.writeJSON(cmd.OutOrStdout())
	}
	return draw.Text(cmd.OutOrStdout(), p, result.Layout)
}
