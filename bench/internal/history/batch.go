package history

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
)

const (
	// The comparisons of a batch share their time, and have their binaries on disk at once.
	batchComparisons, batchContests = 12, 16
	// atOnce is how many contests take turns. With many, an interrupt would find much begun and nothing decided.
	atOnce = 4
	// patience is what one open verdict may take where no time is given. A history is measured once and read for long.
	patience = time.Minute
)

// pending is a comparison whose contests are yet to be run.
type pending struct {
	at   span
	plan *gate.Plan
	// stored is what the store had, or nil. kept are those of its timed entries that need no second measurement.
	stored *edge
	kept   map[record.ID]measurement.Entry
}

// given is the time that an unsure result is held against: it is measured again if it had less.
func (w *Walk) given() time.Duration { return cmp.Or(w.Time, patience) }

func (w *Walk) await(at span, plan *gate.Plan, stored *edge) error {
	p := &pending{at: at, plan: plan, stored: stored, kept: map[record.ID]measurement.Entry{}}
	for i := 0; stored != nil && i < len(stored.Entries); i++ {
		if e := stored.Entries[i]; (e.Samples != nil || e.Summaries != nil) && stored.stands(e, w.given()) {
			p.kept[e.ID] = e
		}
	}
	plan.Contests = slices.DeleteFunc(plan.Contests, func(c *paired.Contest) bool {
		_, isKept := p.kept[c.ID()]
		return isKept
	})
	p.resume()
	w.pending = append(w.pending, p)
	return w.note(p)
}

// resume gives each contest the samples that an interrupt has left of it, if they are from a machine like this one.
func (p *pending) resume() {
	if p.stored == nil || p.stored.Machine != measurement.NewMachine(p.plan.Head.Facts()) {
		return
	}
	for _, c := range p.plan.Contests {
		if e := p.stored.find(c.ID(), measurement.NotReached); e != nil && e.Samples != nil {
			c.Resume(*e.Samples)
		}
	}
}

func (w *Walk) contests() (contests []*paired.Contest) {
	for _, p := range w.pending {
		contests = append(contests, p.plan.Contests...)
	}
	return contests
}

func (w *Walk) isBatchFull() bool {
	return len(w.pending) >= batchComparisons || len(w.contests()) >= batchContests
}

// measure runs the pending comparisons in a share of the time that is left, and frees all sides but one.
func (w *Walk) measure(ctx context.Context, share float64, keep string) error {
	contests := w.contests()
	err := w.run(ctx, contests, w.spent+time.Duration(share*float64(w.Time-w.spent)))
	for commit, side := range w.sides {
		if w.Measured(side.Side, contests); commit != keep {
			w.discard(commit)
		}
	}
	w.pending = nil
	return err
}

// run takes a few contests at a time. If there is a budget for all, it ends when so much of that is spent.
func (w *Walk) run(ctx context.Context, contests []*paired.Contest, until time.Duration) error {
	engine, left := paired.Engine{Session: w.Gate.Session, Policy: w.Policy, Among: len(contests)}, len(contests)
	engine.Ended, engine.Looked = w.noteContest, w.noteContest
	for group := range slices.Chunk(contests, atOnce) {
		budget := max(time.Millisecond, (until-w.spent)*time.Duration(len(group))/time.Duration(left))
		if w.Time == 0 {
			engine.Patience, budget = patience, w.Default(len(group))
		}
		spent, err := engine.Run(ctx, group, budget)
		w.spent, left = w.spent+spent, left-len(group)
		// Those whose time ran out have ended only now.
		for _, c := range group {
			err = cmp.Or(err, w.noteContest(c))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *Walk) noteContest(c *paired.Contest) error {
	return w.note(w.pending[slices.IndexFunc(w.pending, func(p *pending) bool { return slices.Contains(p.plan.Contests, c) })])
}

// note keeps what is known of a pending comparison so far.
func (w *Walk) note(p *pending) error {
	r := measurement.OfPlan(p.plan, w.Store.Question)
	if p.at.Only != (record.ID{}) {
		r.Entries = slices.DeleteFunc(r.Entries, func(e measurement.Entry) bool {
			return e.ID != p.at.Only && (!e.IsObstacle() || !e.Covers(p.at.Only))
		})
	}
	for i := range r.Entries {
		e := &r.Entries[i]
		if kept, isKept := p.kept[e.ID]; isKept && (e.Outcome == measurement.NotReached || e.Outcome == kept.Outcome) {
			*e = kept
		} else if e.Outcome == measurement.NotReached {
			// An unsure result stands until it has been measured again.
			*e = *cmp.Or(p.stored.find(e.ID, measurement.Timed), e)
		} else if j := slices.IndexFunc(p.plan.Contests, func(c *paired.Contest) bool { return c.ID() == e.ID }); j >= 0 &&
			slices.ContainsFunc(p.plan.Contests[j].Results, paired.WantsTime) {
			e.RanOutOf = w.given().Seconds()
		}
	}
	return w.keep(p.at, r)
}
