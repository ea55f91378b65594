package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/present"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/scale"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/command"
)

func scaleCommand() *cobra.Command {
	var minEfficiency float64
	cmd := withFlags(&cobra.Command{
		Use:   "scale [REV | BASE HEAD]",
		Short: "Speed-up over GOMAXPROCS, and what holds it back",
		Long: `Scale measures each benchmark's speed-up on the cores at hand, against the ceiling that as many independent
one-thread processes reach. Select the parallel benchmarks with --bench: a serial one is sublinear.
With two commits it says whether the speed-up on all cores has become worse.`,
		Example: "  antbench scale --bench Parallel --out scale.html",
		Args:    command.Args(0, 2),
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
	study := &scale.Study{Session: v.Session, Cores: cores, MinEfficiency: minEfficiency, Samples: map[*suite.Side][]record.Sample{}}
	if len(args) == 2 || len(args) == 1 && strings.Contains(args[0], "..") {
		return v.compareScaling(ctx, study, args)
	}
	side, err := v.single(ctx, args)
	if err != nil {
		return err
	}
	var results []scale.Result
	for _, id := range side.IDs() {
		count := len(side.Benchmarks)
		result, err := study.Measure(ctx, side, id, v.budget(2*count)/time.Duration(count))
		if err != nil {
			return err
		}
		results = append(results, result)
	}
	warnings := append(slices.Compact(study.Warnings), v.warnings...)
	for _, r := range results {
		warnings = append(warnings, scalingWarnings(r)...)
	}
	found := findings.Scaling{Header: findings.NewHeader(side.Facts(), warnings), Commit: side.Tree.Commit.ID(), Results: results}
	return deliver(v, found, present.Scaling(found, minEfficiency), rawFiles{"scale": side.File(study.Samples[side])}.save,
		slices.ContainsFunc(results, func(r scale.Result) bool { return r.Verdict == scale.Sublinear }))
}

func scalingWarnings(r scale.Result) []string {
	switch last := r.Points[len(r.Points)-1]; {
	case last.Ceiling < 0.7*float64(last.Threads):
		const warning = "%s: %d independent processes reach only %.2f×, so the cores are busy or shared, or memory is the limit"
		return []string{fmt.Sprintf(warning, r.Name, last.Threads, last.Ceiling)}
	case last.Speedup > 1.5*float64(last.Threads):
		const warning = "%s: %.2f× is more than %d threads can give, so on one thread it does other work, or waits for the scheduler"
		return []string{fmt.Sprintf(warning, r.Name, last.Speedup, last.Threads)}
	}
	return nil
}

func (v *invocation) compareScaling(ctx context.Context, study *scale.Study, args []string) error {
	base, head, err := v.baseAndHead(ctx, args)
	if err != nil {
		return err
	}
	if err := v.acceptTrailers(ctx, base.Tree.Commit, head.Tree.Commit); err != nil {
		return err
	}
	found := findings.Comparison{
		Header: findings.NewHeader(head.Facts(), v.warnings), Base: base.Tree.Commit.ID(), Head: head.Tree.Commit.ID(), Paired: true,
	}
	contests := paired.Contests(base, head)
	for _, c := range contests {
		budget := v.budget(2*len(contests)) / time.Duration(len(contests))
		result, err := study.Compare(ctx, c, v.policy.Rule(scale.SpeedupUnit, nil), len(contests), budget)
		if err != nil {
			return err
		}
		found.Results = append(found.Results, findings.NewRow(c.ID(), result, v.policy))
	}
	document := present.Comparison(found)
	document.Title = strings.Replace(document.Title, "compare", fmt.Sprintf("scale, on %d threads", study.Cores), 1)
	raw := rawFiles{"base": base.File(study.Samples[base]), "head": head.File(study.Samples[head])}
	return cmp.Or(deliver(v, found, document, raw.save, false), found.Outcome(findings.Rules{}))
}
