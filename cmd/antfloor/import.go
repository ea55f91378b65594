package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/intake"
	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/format"
	"github.com/antfloor/antfloor/solver/layout"
)

// importFlags make a problem from spreadsheets.
type importFlags struct {
	set     *pflag.FlagSet
	request intake.Request
	// args is the whole command line, from which a refusal makes the one that works.
	args []string
}

func newImportFlags(args []string) *importFlags {
	f := &importFlags{set: pflag.NewFlagSet("import", pflag.ContinueOnError), args: args}
	set, r := f.set, &f.request
	set.SortFlags = false
	period := func(flag string) func(string) error {
		return func(path string) error {
			r.Periods = append(r.Periods, intake.Source{Flag: flag, Path: path})
			return nil
		}
	}
	set.StringVar(&r.Machines, "machines", "", "the machine list: an .xlsx, CSV or TSV `file`, or FILE:SHEET")
	set.Func("flows", "a `file` with a list of flows or a from-to chart; each one is a period", period("flows"))
	set.Func("routes", "a `file` with the parts' routings; each one is a period", period("routes"))
	set.StringVar(&r.Floor, "floor", "", "the floor's `size`, as in 24x15 or 18000x14000mm")
	set.StringArrayVar(&r.Blocked, "blocked", nil, "a blocked `area`, as X,Y,WxH (can be repeated)")
	set.Float64Var(&r.Cell, "cell", 0, "keep positions on a grid of this `length`")
	set.Float64Var(&r.Aisle, "aisle", 0, "keep a way of this `width` to every machine and door")
	set.StringArrayVar(&r.Doors, "door", nil, "a door that the aisles must reach, as `X,Y` (can be repeated)")
	set.StringVar(&r.Distance, "distance", "", "how flows are `measured`: rectilinear (the default), euclidean, or driven along the aisles")
	set.StringArrayVar(&r.Zones, "zone", nil, "a part of the floor that the list's zone column names, as `NAME,X,Y,WxH` (can be repeated)")
	set.StringArrayVar(&r.Apart, "apart", nil, "keep two machines apart, as `A,B,GAP` (can be repeated)")
	set.Float64Var(&r.MaxRatio, "max-ratio", 0, "the most that an area's longer side may be, in `times` its shorter (default 4)")
	set.StringVar(&r.Closeness, "closeness", "",
		"read closeness ratings, with these `amounts`; X or a negative number keeps a pair apart, by X=GAP or an average machine's side")
	set.Lookup("closeness").NoOptDefVal = intake.DefaultCloseness
	set.BoolVar(&r.ShareCopies, "share-copies", false, "make as many machines of a row as its quantity says, and share its flows evenly")
	set.StringVar(&r.Unit, "unit", "", "the `unit` of the lengths whose header names none: m, cm, mm, ft, in or yd")
	set.StringArrayVar(&r.Columns, "column", nil,
		"say what a column is, as `ROLE=HEADER` or ROLE=LETTER, such as width=C (can be repeated)")
	set.StringVar(&r.Sheet.Encoding, "encoding", "", "the code `page` of text files that are not Unicode, such as windows-1250")
	set.Func("separator", "the `separator` in text files: comma, semicolon, tab, bar or space", oneOf(&r.Sheet.Separator, sheet.Separators))
	set.Func("decimal", "the decimal `mark`: point or comma", oneOf(&r.Sheet.Decimal, sheet.DecimalMarks))
	return f
}

// oneOf takes a character, or its name.
func oneOf(target *rune, named map[string]rune) func(string) error {
	return func(text string) error {
		for name, r := range named {
			if strings.EqualFold(text, name) || strings.ReplaceAll(text, `\t`, "\t") == string(r) {
				*target = r
				return nil
			}
		}
		return fmt.Errorf("expected one of %s", strings.Join(slices.Sorted(maps.Keys(named)), ", "))
	}
}

// firstUsed names a flag that was given, or is "".
func (f *importFlags) firstUsed() (name string) {
	f.set.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && name == "" {
			name = flag.Name
		}
	})
	return name
}

func (f *importFlags) files() []string {
	files := []string{intake.File(f.request.Machines)}
	for _, source := range f.request.Periods {
		files = append(files, intake.File(source.Path))
	}
	return files
}

// isSheet reports whether a path is that of a spreadsheet, which then stands for --machines and --flows.
func isSheet(path string) bool {
	return slices.Contains([]string{".xlsx", ".xlsm", ".csv", ".tsv"}, extension(intake.File(path)))
}

// read says on stderr how each file was read. A file among args holds whatever the flags do not name.
func (f *importFlags) read(args []string, stderr io.Writer) (*layout.Problem, error) {
	r := &f.request
	for _, path := range args {
		r.Machines = cmp.Or(r.Machines, path)
		if len(r.Periods) == 0 {
			r.Periods = []intake.Source{{Flag: "flows", Path: path}}
		}
	}
	switch {
	case r.Machines == "":
		return nil, errors.New("--machines is missing: name the machine list")
	case len(r.Periods) == 0:
		return nil, errors.New("--flows or --routes is missing: name the file that says what moves between the machines")
	}
	p, notes, err := intake.Import(*r)
	for _, note := range notes {
		fmt.Fprintln(stderr, display.Printable(note))
	}
	if refusal, hasWays := errors.AsType[*intake.Refusal](err); hasWays {
		return nil, errors.New(advice(refusal, f.args))
	}
	return p, err
}

func importCommand(args []string) *cobra.Command {
	f := newImportFlags(args)
	cmd := &cobra.Command{
		Use:   "import (FILE | --machines FILE (--flows FILE | --routes FILE)...) --floor WxH",
		Short: "Print a problem file, made from spreadsheets",
		Long: `Import reads a machine list and flows from .xlsx, CSV or TSV, and prints a problem file. It finds the tables and
the columns by the names that both use, and says on standard error what it found. FILE alone holds both.
FILE:SHEET names a sheet, and FILE@B12 the table around a cell.`,
		Example: "  antfloor import --machines hall.xlsx --flows hall.xlsx:2027 --flows hall.xlsx:2028 --floor 24x15 > hall.json",
		Args:    command.Args(0, 1),
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := f.read(files, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			return format.WriteProblem(cmd.OutOrStdout(), p)
		},
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().AddFlagSet(f.set)
	return cmd
}
