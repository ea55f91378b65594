package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/searchflags"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/draw"
	"github.com/antfloor/antfloor/solver/format"
	"github.com/antfloor/antfloor/solver/layout"
)

type solveFlags struct {
	search        *searchflags.Flags
	tables        *importFlags
	asJSON        bool
	out           []string
	start, trails string
	trailsAt      []int
}

func solveCommand(args []string) *cobra.Command {
	f := &solveFlags{search: searchflags.New(), tables: newImportFlags(args)}
	cmd := &cobra.Command{
		Use:   "solve (PROBLEM | --machines FILE --flows FILE --floor WxH)",
		Short: "Find a layout",
		Long: `Solve finds a layout, and prints its cost, a table of positions and a drawing of the floor.
PROBLEM is a problem file (JSON), a QAPLIB instance, a single-row instance, or a spreadsheet with machines and flows.
The flags of "import" read spreadsheets too.
Without --time, a small problem takes about a second and none over ten. Ctrl-C keeps the best so far.`,
		Example: `  antfloor solve hall.xlsx --floor 24x15 --out plan.html
  antfloor solve workshop.json --time 30s --out layout.json --out layout.svg
  antfloor solve workshop.json --method aco --trails trails.svg`,
		Args: command.Args(0, 1),
		RunE: f.run,
	}
	set := cmd.Flags()
	set.SortFlags = false
	set.StringArrayVar(&f.out, "out", nil, "write this `file`: .html, .svg, .dxf, .xlsx, .csv or .json (can be repeated)")
	set.BoolVar(&f.asJSON, "json", false, "print the layout file instead of the table")
	set.StringVar(&f.start, "start", "", "anneal from this layout `file`, which may have overlaps")
	set.AddFlagSet(f.search.Set)
	set.StringVar(&f.trails, "trails", "", "colony: draw each machine's trail into this .svg `file`")
	set.IntSliceVar(&f.trailsAt, "trails-at", []int{10, 50, 90}, "colony: the `iterations` after which --trails draws")
	set.AddFlagSet(f.tables.set)
	return cmd
}

// read returns the problem, and the files that it came from.
func (f *solveFlags) read(cmd *cobra.Command, args []string) (*layout.Problem, []string, error) {
	switch used := f.tables.firstUsed(); {
	case len(args) == 1 && isSheet(args[0]):
	case len(args) == 1 && used != "":
		return nil, nil, fmt.Errorf("--%s is for spreadsheets, and cannot go with the problem file %s", used, args[0])
	case len(args) == 1:
		p, err := format.ReadProblem(args[0])
		return p, args, err
	case used == "":
		return nil, nil, errors.New("name a problem file, or give --machines, --flows and --floor (see antfloor solve --help)")
	}
	p, err := f.tables.read(args, cmd.ErrOrStderr())
	return p, f.tables.files(), err
}

func (f *solveFlags) options(cmd *cobra.Command, p *layout.Problem, inputs []string) (options solver.Options, err error) {
	if options, err = f.search.Options(len(p.Machines)); err != nil {
		return options, err
	}
	if f.start != "" {
		if options.Start, _, err = format.ReadLayout(f.start, p); err != nil {
			return options, err
		}
	}
	options.Baseline = !f.asJSON || slices.ContainsFunc(f.out, func(path string) bool { return extension(path) == ".html" })
	chosen := cmd.Flags().Changed("trails-at")
	switch {
	case f.trails == "" && chosen:
		err = errors.New("--trails-at needs --trails FILE.svg")
	case f.trails == "":
	case extension(f.trails) != ".svg" || slices.Contains(f.out, f.trails):
		err = fmt.Errorf("--trails %s: the name must end in .svg, and differ from each --out", f.trails)
	case chosen && options.Iterations > 0 && slices.Max(f.trailsAt) > options.Iterations:
		err = fmt.Errorf("--trails-at %d is past --iterations %d", slices.Max(f.trailsAt), options.Iterations)
	default:
		options.TrailsAt, err = f.trailsAt, checkWritable(f.trails, inputs)
	}
	return options, cmp.Or(err, options.Validate(), checkOutputs(f.out, inputs))
}

func (f *solveFlags) run(cmd *cobra.Command, args []string) error {
	started := time.Now()
	p, inputs, err := f.read(cmd, args)
	if err != nil {
		return err
	}
	options, err := f.options(cmd, p, inputs)
	if err != nil {
		return err
	}
	const slowToRead = 200 * time.Millisecond
	if reading := time.Since(started); reading > slowToRead {
		// The search can then use the room that the file's text took.
		runtime.GC()
		options.Time -= min(reading, options.Time/2)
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
		return fmt.Errorf("%s: %w", inputs[0], err)
	}
	err = f.deliver(cmd.OutOrStdout(), solution{p, result, options.Seed})
	// These come last, or a long layout would scroll them off the terminal.
	if result.Interrupted {
		fmt.Fprintln(cmd.ErrOrStderr(), "The search was cut short. This is the best layout that it had found.")
	}
	for _, warning := range result.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return err
}

// deliver saves the files first, as a closed pipe ends the process.
func (f *solveFlags) deliver(stdout io.Writer, s solution) error {
	failures := []error{s.save(f.out)}
	if f.trails != "" && (len(s.result.Trails) > 0 || !s.result.Interrupted) {
		failures = append(failures, saveFile(f.trails, func(w io.Writer) error { return draw.Trails(w, s.problem, s.result) }))
	}
	if f.asJSON {
		return errors.Join(append(failures, s.writeJSON(stdout))...)
	}
	return errors.Join(append(failures, draw.Summary(stdout, s.problem, s.result))...)
}
