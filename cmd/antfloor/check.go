package main

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/internal/command"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/format"
	"github.com/antfloor/antfloor/solver/layout"
)

// verdict has no costs if the layout does not place the problem's machines, or if a flow has no way to be driven.
type verdict struct {
	Version       int      `json:"version"`
	Cost          *float64 `json:"cost"`
	Handling      *float64 `json:"handling"`
	Rearrangement *float64 `json:"rearrangement"`
	Faults        []string `json:"faults"`
}

func checkCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check PROBLEM [LAYOUT]",
		Short: "Print the faults and the cost of a layout, or of the current one",
		Long: `Check prints the faults and the cost of a layout file ("-" is standard input). Without one, it checks the
current layout: each machine at its "at". It exits 1 if there are faults.`,
		Args: command.Args(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			v, err := check(args[0], args[1:])
			if err != nil {
				return err
			}
			if err := v.write(cmd.OutOrStdout(), asJSON); err != nil || len(v.Faults) == 0 {
				return err
			}
			return command.ErrNo
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the cost and the faults as JSON")
	return cmd
}

func check(problemPath string, layoutPaths []string) (verdict, error) {
	p, err := format.ReadProblem(problemPath)
	if err != nil {
		return verdict{}, err
	}
	if len(layoutPaths) == 0 {
		for _, m := range p.Machines {
			if m.At == nil {
				return verdict{}, fmt.Errorf(`%s: there is no current layout, as %q has no "at"; name a layout file`, problemPath, m.Name)
			}
		}
		return judge(p, p.Current(), math.NaN()), nil
	}
	l, stated, err := format.ReadLayout(layoutPaths[0], p)
	if _, mismatch := errors.AsType[*format.MismatchError](err); mismatch {
		return verdict{Version: 1, Faults: []string{err.Error()}}, nil
	} else if err != nil {
		return verdict{}, err
	}
	return judge(p, l, stated), nil
}

func judge(p *layout.Problem, l *layout.Layout, stated float64) verdict {
	cost, faults := p.Cost(l), p.Faults(l)
	if math.IsInf(cost.Handling, 1) {
		return verdict{Version: 1, Faults: faults}
	}
	if math.Abs(stated-cost.Total()) > 1e-6*max(1, cost.Total()) {
		faults = append(faults,
			fmt.Sprintf("the stated cost %s is not the true cost %s", display.Plain(stated), display.Plain(cost.Total())))
	}
	return verdict{1, new(cost.Total()), &cost.Handling, &cost.Rearrangement, faults}
}

func (v verdict) write(w io.Writer, asJSON bool) error {
	if asJSON {
		return json.MarshalEncode(jsontext.NewEncoder(w, jsontext.WithIndent("  "), jsontext.AllowInvalidUTF8(true)), v)
	}
	for _, fault := range v.Faults {
		fmt.Fprintln(w, "fault:", fault)
	}
	if len(v.Faults) == 0 {
		fmt.Fprintln(w, "The layout is valid.")
	}
	if v.Cost == nil {
		return nil
	}
	_, err := fmt.Fprintf(w, "cost %s (handling %s, rearrangement %s)\n",
		display.Plain(*v.Cost), display.Plain(*v.Handling), display.Plain(*v.Rearrangement))
	return err
}
