package paired

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

const (
	// FirstLayouts are linked for every contest. They double while their luck is what keeps it open.
	FirstLayouts               = 8
	fewestLayouts, mostLayouts = 2, 32
	// fewestRounds are run whatever they cost.
	fewestRounds = 4
	// sureRounds are likely to meet a cost that only one process in ten has. Only a gross change is decided sooner.
	sureRounds = 24
)

// Engine runs contests.
type Engine struct {
	Session *suite.Session
	Policy  *judge.Policy
	// Decided says when a contest needs no more rounds. It defaults to AllSettled.
	Decided func(*Contest) bool
	// Among is how many contests the report has, if it has more than those of one Run.
	Among int
}

// Run fills in the contests' results, and returns the time spent measuring. Linking does not count.
// When ctx ends it returns that error, and the results are those of the rounds so far.
func (e Engine) Run(ctx context.Context, contests []*Contest, budget time.Duration) (spent time.Duration, err error) {
	if e.Among = max(e.Among, len(contests)); e.Decided == nil {
		e.Decided = AllSettled
	}
	defer e.conclude(ctx, contests)
	for _, c := range contests {
		c.nextLook, c.layouts = FirstLayouts, FirstLayouts
		// Linking should not take many times as long as measuring.
		if budget < time.Second/4 {
			c.layouts = fewestLayouts
		} else if budget < time.Second {
			c.layouts = FirstLayouts / 2
		}
	}
	length := min(FullLength, budget/time.Duration(4*max(1, len(contests))))
	for linked := map[*build.Package]int{}; ; {
		c := next(contests, spent < budget)
		if c == nil {
			return spent, nil
		}
		if err := e.link(ctx, contests, linked); err != nil {
			return spent, err
		}
		open := len(slices.DeleteFunc(slices.Clone(contests), func(c *Contest) bool { return c.decided }))
		e.Session.Progress.Bar(spent.Seconds()/budget.Seconds(),
			fmt.Sprintf("%d of %d undecided, about %s left at most: %s", open, len(contests), max(0, budget-spent).Round(time.Second), c.ID().Name))
		started := time.Now()
		err := e.step(ctx, c, length)
		c.spent, spent = c.spent+time.Since(started), spent+time.Since(started)
		if failure, failed := errors.AsType[*suite.Failure](err); failed && ctx.Err() == nil {
			c.Failure, c.decided = failure, true
		} else if err != nil {
			return spent, err
		}
	}
}

// link makes the layouts that are wanted and missing, all at once. A failure shows again when the binary is run.
func (e Engine) link(ctx context.Context, contests []*Contest, linked map[*build.Package]int) error {
	for layouts := mostLayouts; layouts >= fewestLayouts; layouts /= 2 {
		var packages []*build.Package
		for _, c := range contests {
			for i, side := range c.Sides {
				if p := side.Package(c.IDs[i]); c.layouts == layouts && linked[p] < layouts {
					packages, linked[p] = append(packages, p), layouts
				}
			}
		}
		_ = e.Session.Link(ctx, layouts, packages...)
	}
	return ctx.Err()
}

// step runs the one round that a contest needs most.
func (e Engine) step(ctx context.Context, c *Contest, length time.Duration) (err error) {
	if c.plan == nil {
		if c.plan, err = c.makePlan(ctx, length); err == nil && c.plan.turn >= length/2 {
			c.standing = checked // the turns are of full length themselves
		}
		return err
	}
	if c.needsFullRound() {
		if err := c.fullRound(ctx, length); err != nil {
			return err
		}
		if c.standing != checked {
			c.weigh(c.rules(e.Policy))
		}
		e.look(c)
		return nil
	}
	r, err := c.shortRound(ctx, c.leastUsedLayout())
	if err != nil {
		return err
	}
	if c.short = append(c.short, r); len(c.short) >= c.nextLook {
		c.nextLook = len(c.short) * 3 / 2
		e.look(c)
	}
	return nil
}

func (c *Contest) needsFullRound() bool {
	if c.standing == checked {
		return slices.ContainsFunc(c.Results, func(r judge.Result) bool { return c.AtFullLength(r.Rule.Unit) && matters(r) })
	}
	return len(c.short) >= FirstLayouts && (c.standing != doubted || c.answered)
}

func (c *Contest) leastUsedLayout() int {
	counts := make([]int, c.layouts)
	for _, r := range c.short {
		counts[r.layout]++
	}
	return slices.Index(counts, slices.Min(counts))
}

func (e Engine) look(c *Contest) {
	c.judge(c.rules(e.Policy), judge.Alpha(e.Among))
	gross := slices.ContainsFunc(c.Results, func(r judge.Result) bool { return r.Settled && (r.Change.Low > 0.25 || r.Change.High < -0.2) })
	c.answered = e.Decided(c)
	c.decided = c.answered && c.standing == checked && (gross || len(c.short) >= sureRounds)
	if !c.decided && len(c.short) >= 2*c.layouts && slices.ContainsFunc(c.Results, func(r judge.Result) bool { return matters(r) && r.NeedsLayouts }) {
		c.layouts = min(2*c.layouts, mostLayouts)
	}
}

// conclude judges all rounds. A "same" that was cut short before its run of full length is not known to hold.
func (e Engine) conclude(ctx context.Context, contests []*Contest) {
	for _, c := range contests {
		if c.judge(c.rules(e.Policy), judge.Alpha(e.Among)); c.Failure != nil {
			c.Results = nil
		}
		for i := range c.Results {
			if r := &c.Results[i]; ctx.Err() != nil && !c.decided && c.standing != checked && r.Verdict == judge.Same {
				r.Verdict, r.Settled = judge.Unsure, false
			}
		}
	}
}

// claim is lower for a contest that has had less time. One that looks worse counts its time at a third:
// missing a slowdown costs more than failing to prove that there is none.
func (c *Contest) claim() float64 {
	if c.looksWorse() {
		return c.spent.Seconds() / 3
	}
	return c.spent.Seconds()
}

// isOwed says that no verdict could be trusted without another round.
func (c *Contest) isOwed() bool {
	const mostOwed = 2 * hearings
	switch {
	case len(c.short) < fewestRounds:
		return true
	case c.standing == checked:
		return c.needsFullRound() && c.looksWorse() && len(c.long) < mostOwed
	}
	return c.standing != doubted
}

func next(contests []*Contest, timeLeft bool) (chosen *Contest) {
	for _, c := range contests {
		if !c.decided && (timeLeft || c.isOwed()) && (chosen == nil || c.claim() < chosen.claim()) {
			chosen = c
		}
	}
	return chosen
}
