package paired

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

const (
	// firstLook is the number of rounds before any verdict. A cost that one process in six has is then met 19 times in 20.
	firstLook = 16
	// enoughRounds are made if there is time. A cost that one process in eight has is then met 99 times in 100.
	enoughRounds = 36
)

// Engine runs contests.
type Engine struct {
	Session *suite.Session
	Policy  *judge.Policy
	// Decided says when the results are enough. By default they must be settled, and the time precise.
	Decided func(*Contest) bool
	// Among is how many contests the report has, if it has more than those of one Run.
	Among int
	// Patience is how long a contest may take in all while its verdict is open or shaky, though the budget is over.
	// Together they get at most patientBudgets.
	Patience time.Duration
	// Ended hears of each contest that is decided or fails, at once, and Looked of one that has been judged and goes on.
	// An error from either ends the run.
	Ended, Looked func(*Contest) error
}

const patientBudgets = 6

// run is one call of Engine.Run.
type run struct {
	Engine
	contests []*Contest
	layouts  layouts
	// Linking more layouts gets up to a third of the budget.
	budget, spent, linking time.Duration
}

// Run fills in the contests' results, and returns the time spent. Linking the first layouts does not count.
// When ctx ends it returns that error, and the results are those of the samples so far.
func (e Engine) Run(ctx context.Context, contests []*Contest, budget time.Duration) (spent time.Duration, err error) {
	if e.Among = max(e.Among, len(contests)); e.Decided == nil {
		e.Decided = isDone
	}
	r := &run{Engine: e, contests: contests, budget: budget}
	for _, c := range contests {
		c.plan, c.nextLook = c.sketch(r.share()), firstLook
		c.noteMethod(e.Among)
	}
	r.announceOverrun()
	r.layouts = linkFirst(ctx, e.Session, contests, budget)
	for c := r.next(); c != nil && err == nil; c = r.next() {
		r.showProgress(c)
		started := time.Now()
		layout := r.layouts.next(ctx, c, r.linking < max(budget, r.spent)/3)
		linked := time.Now()
		r.linking += linked.Sub(started)
		looks := c.looks
		err = r.step(ctx, c, layout)
		c.spent, r.spent = c.spent+time.Since(linked), r.spent+time.Since(started)
		if failure, failed := errors.AsType[*suite.Failure](err); failed && ctx.Err() == nil {
			c.Failure, err = failure, nil
		}
		if err == nil && c.Decided() && !c.isOwed() {
			err = r.end(c)
		} else if err == nil && c.looks > looks && r.Looked != nil {
			err = r.Looked(c)
		}
	}
	for _, c := range contests {
		c.conclude(e.Policy, e.Among)
		c.ended = c.ended || err == nil
	}
	return r.spent, err
}

func (r *run) end(c *Contest) error {
	c.conclude(r.Policy, r.Among)
	if c.ended = true; r.Ended == nil {
		return nil
	}
	return r.Ended(c)
}

func (r *run) share() time.Duration { return r.budget / time.Duration(len(r.contests)) }

// next serves each contest until it has its runs of full length, and then those that are undecided, while there is
// time. The one that has had the least goes first.
func (r *run) next() *Contest {
	open := slices.DeleteFunc(slices.Clone(r.contests), func(c *Contest) bool { return !c.isOwed() })
	if len(open) == 0 {
		open = slices.DeleteFunc(slices.Clone(r.contests), func(c *Contest) bool { return c.Decided() || !r.hasTimeFor(c) })
	}
	if len(open) == 0 {
		return nil
	}
	return slices.MinFunc(open, func(a, b *Contest) int { return cmp.Compare(a.claim(), b.claim()) })
}

// isOwed says that no verdict could be trusted without another step, whatever that costs.
func (c *Contest) isOwed() bool {
	if c.Failure != nil || len(c.full) >= judge.MinPairs {
		return false
	}
	return len(c.full) == 0 || !c.plan.hasRounds || slices.ContainsFunc(c.Results, c.mayBeGross)
}

// mayBeGross is true of a change that is too large to pass as unsure, until there are enough runs of full length to tell.
func (c *Contest) mayBeGross(r judge.Result) bool {
	const gross = 0.5
	harm := r.Harm()
	if c.grounds[r.Rule.Unit] == judge.InDoubt {
		harm = r.MostHarm()
	}
	return isOpen(r) && r.Verdict == judge.Unsure && harm > gross && len(c.full) > 0 && len(c.full) < judge.MinPairs
}

func (c *Contest) awaitsFullRuns(r judge.Result) bool {
	ground := c.grounds[r.Rule.Unit]
	return ground == judge.InDoubt || ground == judge.OnFull && isOpen(r) || c.mayBeGross(r)
}

// limit is the budget with its overtime, which goes to verdicts and to runs as long as go test's, but not to precision.
// It is half of the overrun that is promised, as the last step may be longer than expected.
func (r *run) limit() time.Duration { return r.budget * 5 / 4 }

func (r *run) hasTimeFor(c *Contest) bool {
	end, limit := r.spent, r.budget
	if c.needsFullRuns() {
		end += c.fullTook / 2
	}
	if open := slices.ContainsFunc(c.Results, isOpen); c.spent < r.Patience && (open || slices.ContainsFunc(c.Results, isShaky)) {
		limit = patientBudgets * r.budget
	} else if open {
		limit = r.limit()
	}
	return end < limit
}

// claim counts the time of a contest that lacks only precision three times, so that verdicts come first.
func (c *Contest) claim() time.Duration {
	if len(c.full) > 0 && !slices.ContainsFunc(c.Results, isOpen) {
		return 3 * c.spent
	}
	return c.spent
}

func (c *Contest) needsFullRuns() bool {
	return !c.plan.hasRounds || slices.ContainsFunc(c.Results, c.awaitsFullRuns)
}

// isReadyForFullRuns gives the rounds up to half of a contest's share first.
func (r *run) isReadyForFullRuns(c *Contest) bool {
	settled := len(c.rounds) >= firstLook && (c.answered || !slices.ContainsFunc(c.Results, isOpen))
	return settled || len(c.rounds) >= judge.MinPairs && c.spent >= r.share()/2
}

func (r *run) step(ctx context.Context, c *Contest, layout int) error {
	if r.inheritExclusion(c); !c.plan.knowsCosts {
		return c.learnCosts(ctx)
	}
	if c.needsFullRuns() || len(c.full) == 0 && r.isReadyForFullRuns(c) {
		return r.addFullRuns(ctx, c, layout)
	}
	if fresh, rounds := r.freshLayout(c); rounds > 0 {
		return r.addFreshRounds(ctx, c, fresh, rounds)
	}
	return r.addRound(ctx, c, layout)
}

func (r *run) addRound(ctx context.Context, c *Contest, layout int) error {
	found, err := c.measure(layout, func() (samples, error) { return c.round(ctx, layout) })
	if err != nil {
		return err
	}
	// Looks get rarer, as each is a chance of a false alarm.
	if c.rounds = append(c.rounds, found); len(c.rounds) >= c.nextLook || len(c.full) > 0 && len(c.rounds) < firstLook {
		c.nextLook = max(firstLook, len(c.rounds)*3/2)
		r.look(c)
	}
	return nil
}

func (r *run) addFullRuns(ctx context.Context, c *Contest, layout int) error {
	// Later pairs get no room to grow in, as they must be as long as the first.
	var room time.Duration
	if len(c.full) == 0 {
		room = r.roomForFullRuns(c)
		c.length = c.plan.lengthWithin(room, c.isAtOnce())
	}
	defer r.watchOverrun(c)()
	for {
		started := time.Now()
		found, err := c.measure(layout, func() (samples, error) { return c.fullRuns(ctx, layout) })
		if err != nil {
			return err
		}
		c.fullTook = time.Since(started)
		if longer := lengthened(c.length, c.fullTook, room); longer > c.length {
			c.length = longer
			continue
		}
		c.full = append(c.full, found)
		r.look(c)
		return nil
	}
}

// roomForFullRuns is how long a contest's first pair of them may take.
func (r *run) roomForFullRuns(c *Contest) time.Duration {
	waiting := slices.DeleteFunc(slices.Clone(r.contests), func(c *Contest) bool { return len(c.full) > 0 || c.Failure != nil })
	room := max((r.limit()-r.spent)/time.Duration(len(waiting)), r.share()/4)
	if !c.plan.hasRounds {
		room /= judge.MinPairs
	}
	// A run may take twice as long as expected, and must not look like a hang.
	return min(room, r.Session.Timeout/3)
}

// lengthened is a -benchtime that would fill half of the room, if runs of the given one left most of it unused. They
// were then shortened for nothing: a stall while the costs were learnt had passed for a cost.
func lengthened(length, took, room time.Duration) time.Duration {
	if 4*took >= room {
		return length
	}
	return time.Duration(min(float64(length)*float64(room)/float64(2*took), float64(suite.FullLength)))
}

func (r *run) look(c *Contest) {
	c.looks++
	c.noteMethod(r.Among)
	c.Judgement = c.weigh(r.Policy, c.units())
	c.answered = r.Decided(c) && (len(c.rounds) >= firstLook || !c.plan.hasRounds)
}

// inheritExclusion spares a contest the wait that showed another of its package to take a lock.
func (r *run) inheritExclusion(c *Contest) {
	for _, other := range r.contests {
		if errors.Is(other.plan.whyApart, suite.ErrExclusive) && other.ID().Package == c.ID().Package {
			c.plan.way, c.plan.whyApart = apart, other.plan.whyApart
		}
	}
}
