package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/scale"
	"github.com/antfloor/antfloor/internal/command"
)

func scaleCommand() *cobra.Command {
	var minEfficiency float64
	cmd := withFlags(&cobra.Command{
		Use:   "scale [REV]",
		Short: "Speed-up over GOMAXPROCS, and where threads sleep",
		Long: `Scale measures each benchmark's speed-up on the cores at hand, against the ceiling that as many independent
one-thread processes reach. Select the parallel benchmarks with --bench: a serial one is sublinear.`,
		Example: "  antbench scale --bench Parallel --out scale.html",
		Args:    command.Args(0, 1),
	}, func(ctx context.Context, v *invocation, args []string) error {
		return v.scale(ctx, args, minEfficiency)
	})
	cmd.Flags().Float64Var(&minEfficiency, "min-efficiency", 0.85, "the least speed-up over ceiling that counts as linear")
	return cmd
}

func (v *invocation) scale(ctx context.Context, args []string, minEfficiency float64) error {
	if !(minEfficiency > 0 && minEfficiency <= 1) {
		return fmt.Errorf("--min-efficiency is %g, but must be above 0 and at most 1", minEfficiency)
	}
	cores := scale.Cores()
	if cores < 2 {
		return errors.New("cannot measure scaling on one core; check the container's CPU limit, the affinity mask and GOMAXPROCS")
	}
	side, err := v.single(ctx, args)
	if err != nil {
		return err
	}
	study := &scale.Study{Session: v.Session, Side: side, Cores: cores, MinEfficiency: minEfficiency}
	results, err := study.Run(ctx, v.budget(2*len(side.Benchmarks)))
	if err != nil {
		return err
	}
	var warnings []string
	for _, r := range results {
		if last := r.Points[len(r.Points)-1]; last.Ceiling < 0.7*float64(last.Threads) {
			warnings = append(warnings, fmt.Sprintf("%s: %d independent processes reach only %.2f×, so the cores are busy or shared, or memory is the limit", r.Name, last.Threads, last.Ceiling))
		}
	}
	found := findings.Scaling{Header: findings.NewHeader(side.Facts(), warnings), Commit: side.Tree.Commit.ID(), Results: results}
	return deliver(v, found, present.Scaling(found, minEfficiency), rawFiles{"scale": side.File(study.Samples)}.save,
		slices.ContainsFunc(results, func(r scale.Result) bool { return r.Verdict == scale.Sublinear }))
}
