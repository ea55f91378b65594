package cli

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// comparison is the measurement of two commits that compare and diff both go by.
type comparison struct {
	v        *invocation
	gate     *gate.Gate
	plan     *gate.Plan
	question measurement.Question
	shard    *gate.Shard
	// planning and spent are what building and measuring took.
	planning, spent time.Duration
}

func (v *invocation) planComparison(ctx context.Context, args []string, shard *gate.Shard) (m *comparison, err error) {
	g, started := gate.New(v.Session, v.all), time.Now()
	m, g.Coverage = &comparison{v: v, gate: g, shard: shard}, true
	if m.plan, err = v.plan(ctx, g, args, shard); err != nil {
		return nil, err
	}
	m.question, err = measurement.Ask(ctx, v.Session, v.passedOn, v.all)
	m.planning = time.Since(started)
	return m, err
}

// run takes the default budget for 0, and calls decided after each verdict. An interrupt is no error: conclude tells of it.
func (m *comparison) run(ctx context.Context, budget time.Duration, decided func() error) (err error) {
	contests := m.plan.Contests
	engine := paired.Engine{Session: m.v.Session, Policy: m.v.policy, Ended: func(*paired.Contest) error { return decided() }}
	if m.shard != nil {
		engine.Among = m.shard.Count * len(contests)
	}
	if m.spent, err = engine.Run(ctx, contests, cmp.Or(budget, m.v.budgetAfter(m.planning, len(contests)))); ctx.Err() == nil {
		return err
	}
	return nil
}

// unfinished has the record so far, and no verdicts.
func (m *comparison) unfinished() findings.Folder {
	r := measurement.OfPlan(m.plan, m.question)
	r.Sources, r.Warnings = m.plan.Head.Sources(), append(r.Warnings, m.v.warnings...)
	header := findings.Header{Version: findings.Version, Machine: r.Machine}
	return findings.Folder{
		Comparison: findings.Comparison{Header: header, Base: r.Base, Head: r.Head, Paired: true, Shard: m.shard, Interrupted: true},
		Settings:   m.v.settings, Trailers: m.v.trailers, Record: r,
	}
}

func (m *comparison) conclude(ctx context.Context) findings.Folder {
	f := m.unfinished()
	f.Comparison = findings.Compared(f.Record, m.v.policy)
	f.Shard, f.Interrupted = m.shard, f.Interrupted || ctx.Err() != nil
	return f
}

// plan reads the two revisions in args, and finds what has to be measured.
func (v *invocation) plan(ctx context.Context, g *gate.Gate, args []string, shard *gate.Shard) (*gate.Plan, error) {
	revisions, err := v.revisions(ctx, args)
	if err != nil {
		return nil, err
	}
	var sides [2]*gate.Side
	for i, role := range roles {
		if sides[i], err = g.Open(ctx, role, revisions[i]); err != nil {
			return nil, err
		}
	}
	if err := v.acceptTrailers(ctx, sides[0].Tree.Commit, sides[1].Tree.Commit); err != nil {
		return nil, err
	}
	mayBeEmpty := shard != nil && shard.Narrow(v.Bench, sides[:]...)
	plan, err := g.Plan(ctx, sides[0], sides[1])
	if err == nil && !mayBeEmpty && len(sides[0].Failures)+len(sides[1].Failures)+len(sides[1].Skips) == 0 {
		err = v.RequireBenchmarks(sides[0].Side, sides[1].Side)
	}
	return plan, err
}

// acceptTrailer, in a commit message, does what --accept does.
const acceptTrailer = "Antbench-Accept"

func (v *invocation) acceptTrailers(ctx context.Context, base, head source.Commit) error {
	values, err := v.Repo.Trailers(ctx, base.Hash, head.Hash, acceptTrailer)
	for _, value := range values {
		if err := v.policy.Accept(value); err != nil {
			return fmt.Errorf("the commit trailer %s: %s: %w", acceptTrailer, value, err)
		}
	}
	v.trailers = values
	return err
}
