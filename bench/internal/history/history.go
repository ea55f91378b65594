// Package history follows benchmarks along a line of commits. It compares neighbours, and then the ends of any
// range in which small changes seem to add up.
package history

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

const (
	// batch is how many comparisons share their time, and have their binaries on disk at once.
	batch = 12
	// rangeShare of the time is kept for the ranges.
	rangeShare = 0.15
)

// Walk is one pass along some commits.
type Walk struct {
	Gate   *gate.Gate
	Policy *judge.Policy
	Store  Store
	// Time is the budget for all. If it is 0, Default gives one for some number of contests.
	Time    time.Duration
	Default func(contests int) time.Duration
	// Measured hears of each side that was timed, with its contests.
	Measured func(*suite.Side, []*paired.Contest)

	found   findings.History
	edges   []*edge
	direct  map[span]*edge
	sides   map[string]*gate.Side
	pending []pendingEdge
	spent   time.Duration
}

type pendingEdge struct {
	*edge
	plan *gate.Plan
}

// Run returns what is known so far, even with an error.
func (w *Walk) Run(ctx context.Context, commits []source.Commit) (findings.History, error) {
	w.direct, w.sides = map[span]*edge{}, map[string]*gate.Side{}
	err := w.neighbours(ctx, commits)
	w.edges = slices.DeleteFunc(w.edges, func(e *edge) bool {
		return slices.ContainsFunc(w.pending, func(p pendingEdge) bool { return p.edge == e })
	})
	a := assemble(w.edges, w.direct, w.Policy)
	for err == nil && len(a.wanted) > 0 {
		err = w.ranges(ctx, a.wanted)
		a = assemble(w.edges, w.direct, w.Policy)
	}
	w.describe(a)
	return w.found, err
}

func (w *Walk) neighbours(ctx context.Context, commits []source.Commit) error {
	// last is the last commit that could be measured, and like the first one with its code.
	last, like, done := "", "", 0
	for i, commit := range commits {
		w.Gate.Progress.Bar(float64(i)/float64(len(commits)), fmt.Sprintf("commit %d of %d", i+1, len(commits)))
		entry := findings.NewCommit(commit)
		e, err := w.Store.load(span{From: last, To: commit.Hash})
		alike := false
		if e == nil && err == nil {
			e = &edge{span: span{From: last, To: commit.Hash}}
			alike, entry.Skipped, err = w.prepare(ctx, e, like)
		}
		if err != nil {
			return err
		}
		if w.found.Commits = append(w.found.Commits, entry); entry.Skipped != "" {
			w.found.Warnings = append(w.found.Warnings, "passed over: "+entry.Skipped)
		} else if w.edges, last = append(w.edges, e), commit.Hash; !alike {
			like = commit.Hash
		}
		if len(w.pending) == batch || i == len(commits)-1 {
			if err := w.measure(ctx, (1-rangeShare)*float64(i+1-done)/float64(len(commits)-done), like); err != nil {
				return err
			}
			done = i + 1
		}
	}
	return nil
}

func (w *Walk) side(ctx context.Context, commit string) (side *gate.Side, err error) {
	if w.sides[commit] == nil {
		if side, err = w.Gate.Open(ctx, "commit", commit); err != nil {
			return nil, err
		}
		w.sides[commit] = side
	}
	return w.sides[commit], nil
}

func (w *Walk) discard(commit string) {
	w.Gate.Discard(w.sides[commit].Side)
	delete(w.sides, commit)
}

// prepare finishes an edge that needs no timing, and puts another among the pending ones.
func (w *Walk) prepare(ctx context.Context, e *edge, like string) (alike bool, skipped string, err error) {
	head, err := w.side(ctx, e.To)
	var base *gate.Side
	if err == nil && like != "" {
		if base, err = w.side(ctx, like); err == nil {
			err = w.Gate.Discover(ctx, base, base.Packages...)
		}
		if err == nil {
			alike, err = w.Gate.Alike(ctx, base, head, "")
		}
	}
	if err != nil {
		return false, "", err
	}
	if e.Machine = findings.NewHeader(head.Facts(), nil).Machine; alike {
		w.discard(e.To)
		return true, "", w.Store.save(e)
	}
	if err := w.Gate.Discover(ctx, head, head.Packages...); err != nil {
		return false, "", err
	}
	if cause := w.Gate.RequireBenchmarks(head.Side); cause != nil {
		w.discard(e.To)
		return false, gate.FirstLine(cause), nil
	}
	for _, failure := range head.Failures {
		w.found.Warnings = append(w.found.Warnings, gate.FirstLine(failure))
	}
	if base == nil {
		e.Rows, _ = findings.Rows(head.With(), head.Side, nil, nil, w.Policy)
		return false, "", w.Store.save(e)
	}
	plan, err := w.Gate.Plan(ctx, base, head)
	w.pending = append(w.pending, pendingEdge{e, plan})
	return false, "", err
}

// measure runs the pending edges in a share of the time that is left, and frees all sides but one.
func (w *Walk) measure(ctx context.Context, share float64, keep string) error {
	var contests []*paired.Contest
	for _, p := range w.pending {
		contests = append(contests, p.plan.Contests...)
	}
	budget := w.Default(len(contests))
	if w.Time > 0 {
		budget = max(time.Millisecond, time.Duration(share*float64(w.Time-w.spent)))
	}
	spent, err := paired.Engine{Session: w.Gate.Session, Policy: w.Policy}.Run(ctx, contests, budget)
	if w.spent += spent; err != nil {
		return err
	}
	for _, p := range w.pending {
		w.fill(p)
		if err := w.Store.save(p.edge); err != nil {
			return err
		}
	}
	for commit, side := range w.sides {
		if w.Measured(side.Side, contests); commit != keep {
			w.discard(commit)
		}
	}
	w.pending = nil
	return nil
}

func (w *Walk) fill(p pendingEdge) {
	c := findings.Compared(p.plan, w.Policy)
	w.found.Warnings = append(w.found.Warnings, c.Warnings...)
	for _, row := range c.Results {
		if row.Benchstat, row.Effect = nil, (impact.Effect{}); p.Only == row.ID || p.Only == (record.ID{}) && (row.Reason == "" || row.Was != "") {
			p.Rows = append(p.Rows, row)
		}
	}
	// What fails or is skipped has a gap in its series.
	for _, b := range p.plan.Base.Benchmarks {
		if p.Only == (record.ID{}) && p.plan.Head.Find(b.ID) == nil && p.plan.Head.Explains(b.ID) {
			for _, v := range b.Values {
				p.Rows = append(p.Rows, findings.Row{ID: b.ID, Unit: v.Unit, Verdict: judge.Removed})
			}
		}
	}
}

func (w *Walk) ranges(ctx context.Context, wanted []span) error {
	for i, s := range wanted {
		e, err := w.Store.load(s)
		if e == nil && err == nil {
			e = &edge{span: s}
			err = w.prepareRange(ctx, e)
		}
		if err != nil {
			return err
		}
		if w.direct[s] = e; len(w.pending) == batch || i == len(wanted)-1 && len(w.pending) > 0 {
			if err := w.measure(ctx, float64(len(w.pending))/float64(len(w.pending)+len(wanted)-1-i), ""); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Walk) prepareRange(ctx context.Context, e *edge) error {
	var sides [2]*gate.Side
	for i, commit := range []string{e.From, e.To} {
		side, err := w.side(ctx, commit)
		if err == nil {
			err = w.Gate.Discover(ctx, side, side.Holding(e.Only)...)
		}
		if sides[i] = side; err != nil {
			return err
		}
	}
	contests := slices.DeleteFunc(paired.Contests(sides[0].Side, sides[1].Side), func(c *paired.Contest) bool { return c.ID() != e.Only })
	e.Machine = findings.NewHeader(sides[1].Facts(), nil).Machine
	w.pending = append(w.pending, pendingEdge{e, &gate.Plan{Base: sides[0], Head: sides[1], Contests: contests}})
	return nil
}

func (w *Walk) describe(a *assembly) {
	places := map[string]int{}
	for i, c := range w.found.Commits {
		places[c.Hash] = i
	}
	for _, t := range a.tracks {
		if len(t.links) > 0 {
			w.found.Results = append(w.found.Results, t.series())
		}
	}
	for _, step := range a.steps {
		for i, c := range step.Behind {
			step.Behind[i] = w.found.Commits[places[c.Hash]]
		}
	}
	w.found.Steps = slices.SortedStableFunc(slices.Values(a.steps), func(x, y findings.Step) int { return cmp.Compare(places[x.To], places[y.To]) })
	var machines []string
	for _, e := range w.edges {
		if name := e.Machine.Go + " on " + e.Machine.CPU; !slices.Contains(machines, name) {
			machines = append(machines, name)
		}
		w.found.Machine = e.Machine
	}
	if len(machines) > 1 {
		w.found.Warnings = append(w.found.Warnings, "the steps were measured with "+strings.Join(machines, ", and ")+"; only their ratios are chained")
	}
	slices.Sort(w.found.Warnings)
	w.found.Version, w.found.Warnings = findings.Version, slices.Compact(w.found.Warnings)
}
