// Package history follows benchmarks along a line of commits. It compares neighbours, and then the ends of any
// range in which small changes seem to add up.
package history

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/source"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/display"
)

// rangeShare of the time is kept for the ranges.
const rangeShare = 0.15

// Walk is one pass along some commits.
type Walk struct {
	Gate   *gate.Gate
	Policy *judge.Policy
	Store  Store
	// Time is the budget for all. If it is 0, Default gives one for some number of contests.
	Time    time.Duration
	Default func(contests int) time.Duration
	// Trailers lists what is accepted by the commits that head has and base lacks.
	Trailers func(base, head string) ([]string, error)
	// Measured hears of each side that was timed, with its contests.
	Measured func(*suite.Side, []*paired.Contest)

	found findings.History
	// line has the comparisons of neighbours, in their order, and edges all that were made or begun.
	line    []span
	edges   map[span]*edge
	sides   map[string]*gate.Side
	pending []*pending
	spent   time.Duration
	// stale are the entries of the store that stay unsure, for want of more time.
	stale []measurement.Entry
}

// Run returns what is known so far, even with an error. If there is none, unchecked is what fails in the last commit.
func (w *Walk) Run(ctx context.Context, commits []source.Commit) (found findings.History, unchecked []string, err error) {
	w.edges, w.sides = map[span]*edge{}, map[string]*gate.Side{}
	err = w.neighbours(ctx, commits)
	a := assemble(w.line, w.edges, w.Policy)
	for err == nil && len(a.wanted) > 0 {
		err = w.ranges(ctx, a.wanted)
		a = assemble(w.line, w.edges, w.Policy)
	}
	w.describe(a, ctx.Err() != nil)
	return w.found, w.unchecked(a), err
}

func (w *Walk) neighbours(ctx context.Context, commits []source.Commit) error {
	ahead, err := w.workAhead(commits)
	if err != nil {
		return err
	}
	// last is the last commit that could be measured, like the first one with its code, and met what this run found in the way there.
	last, like, batchStart := "", "", 0
	var met []obstacle
	for i, commit := range commits {
		w.Gate.Progress.Bar(float64(i)/float64(len(commits)), fmt.Sprintf("commit %d of %d", i+1, len(commits)))
		at, entry, alike := span{From: last, To: commit.Hash}, findings.NewCommit(commit), false
		stored, err := w.load(at)
		if err == nil && stored != nil && stored.isComplete(w.given(), met) {
			w.reuse(stored)
		} else if err == nil {
			alike, entry.Skipped, err = w.prepare(ctx, at, stored, like)
		}
		if err != nil {
			return err
		}
		if w.found.Commits = append(w.found.Commits, entry); entry.Skipped != "" {
			w.found.Warnings = append(w.found.Warnings, "passed over: "+entry.Skipped)
		} else if w.line, last, met = append(w.line, at), commit.Hash, obstaclesOf(w.edges[at].Record); !alike {
			like = commit.Hash
		}
		if w.isBatchFull() || i == len(commits)-1 {
			if err := w.measure(ctx, (1-rangeShare)*ahead.share(batchStart, i+1), like); err != nil {
				return err
			}
			batchStart = i + 1
		}
	}
	return nil
}

// work counts, for each place in the line, the commits from there on that the store cannot answer for.
type work []int

func (w *Walk) workAhead(commits []source.Commit) (work, error) {
	ahead := make(work, len(commits)+1)
	for i := len(commits) - 1; i > 0; i-- {
		// Only a budget for all has to be shared out.
		if ahead[i] = ahead[i+1] + 1; w.Time == 0 {
			continue
		}
		if stored, err := w.load(span{From: commits[i-1].Hash, To: commits[i].Hash}); err != nil {
			return nil, err
		} else if stored != nil && stored.isComplete(w.given(), nil) {
			ahead[i]--
		}
	}
	ahead[0] = ahead[1]
	return ahead, nil
}

// share is the part that some commits have of all the work from their start on.
func (ahead work) share(from, to int) float64 {
	return float64(max(1, ahead[from]-ahead[to])) / float64(max(1, ahead[from]))
}

func (w *Walk) load(at span) (*edge, error) {
	r, err := w.Store.load(at)
	if r == nil {
		return nil, err
	}
	return newEdge(r, w.Policy), nil
}

func (w *Walk) reuse(stored *edge) {
	w.edges[spanOf(stored.Record)] = stored
	for _, entry := range stored.Entries {
		if entry.Outcome == measurement.Timed && stored.isUnsure(entry.ID) {
			w.stale = append(w.stale, entry)
		}
	}
}

// keep makes a record today's answer for a span.
func (w *Walk) keep(at span, r *measurement.Record) error {
	r.Base, r.Head, r.Only, r.Question = at.From, at.To, at.Only, w.Store.Question
	w.edges[at] = newEdge(r, w.Policy)
	return w.Store.save(r)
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

// prepare finishes a comparison that needs no timing, and puts another among the pending ones.
func (w *Walk) prepare(ctx context.Context, at span, stored *edge, like string) (alike bool, skipped string, err error) {
	head, err := w.side(ctx, at.To)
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
	if alike {
		w.discard(at.To)
		return true, "", w.keep(at, measurement.Alike(base.Side))
	}
	if err := w.Gate.Discover(ctx, head, head.Packages...); err != nil {
		return false, "", err
	}
	if cause := w.Gate.RequireBenchmarks(head.Side); cause != nil {
		w.discard(at.To)
		return false, display.FirstLine(cause), nil
	}
	if base == nil {
		return false, "", w.keep(at, measurement.Between(head.With(), head.Side, nil))
	}
	plan, err := w.Gate.Plan(ctx, base, head)
	if err != nil {
		return false, "", err
	}
	return false, "", w.await(at, plan, stored)
}

func (w *Walk) ranges(ctx context.Context, wanted []span) error {
	for i, at := range wanted {
		stored, err := w.load(at)
		if err == nil && stored != nil && stored.isComplete(w.given(), nil) {
			w.reuse(stored)
		} else if err == nil {
			err = w.prepareRange(ctx, at, stored)
		}
		if left := len(wanted) - 1 - i; err == nil && (w.isBatchFull() || left == 0) {
			err = w.measure(ctx, float64(len(w.pending))/float64(max(1, len(w.pending)+left)), "")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *Walk) prepareRange(ctx context.Context, at span, stored *edge) error {
	var sides [2]*gate.Side
	for i, commit := range []string{at.From, at.To} {
		side, err := w.side(ctx, commit)
		if err == nil {
			err = w.Gate.Discover(ctx, side, side.Holding(at.Only)...)
		}
		if sides[i] = side; err != nil {
			return err
		}
	}
	contests := slices.DeleteFunc(paired.Contests(sides[0].Side, sides[1].Side), func(c *paired.Contest) bool { return c.ID() != at.Only })
	return w.await(at, &gate.Plan{Base: sides[0], Head: sides[1], Contests: contests}, stored)
}
