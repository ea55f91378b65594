package paired

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Engine runs contests.
type Engine struct {
	Session *suite.Session
	Policy  *judge.Policy
	// Decided says when a contest needs no more pairs. It defaults to AllSettled.
	Decided func(*Contest) bool
}

// fewestPairs are run whatever they cost.
const fewestPairs = 4

// Run fills in the contests' results, and returns the time spent measuring. Linking does not count.
// The next pair always goes to the undecided contest with the best claim.
func (e Engine) Run(ctx context.Context, contests []*Contest, budget time.Duration) (spent time.Duration, err error) {
	if e.Decided == nil {
		e.Decided = AllSettled
	}
	firstLinked := FirstLayouts
	if budget < time.Second {
		firstLinked = fewestPairs // such a budget may never get to the rest
	}
	for _, c := range contests {
		if err := e.link(ctx, c, firstLinked); err != nil {
			return 0, err
		}
	}
	for c := next(contests, true); c != nil; c = next(contests, spent < budget) {
		layout, inUse := layoutOf(c.Pairs())
		if _, before := layoutOf(max(0, c.Pairs()-1)); inUse > before || c.Pairs() == firstLinked {
			if err := e.link(ctx, c, inUse); err != nil {
				return spent, err
			}
		}
		started := time.Now()
		if c.Pairs() == 0 {
			err = c.calibrate(ctx)
		}
		if err == nil {
			err = c.runPair(ctx, layout)
		}
		if err != nil {
			return spent, err
		}
		c.spent, spent = c.spent+time.Since(started), spent+time.Since(started)
		if isLook(c.Pairs()) {
			c.look(ctx, e.Policy, len(contests))
			c.decided = e.Decided(c)
		}
		open := len(slices.DeleteFunc(slices.Clone(contests), func(c *Contest) bool { return c.decided }))
		e.Session.Progress.Bar(spent.Seconds()/budget.Seconds(), fmt.Sprintf("%d of %d undecided: %s", open, len(contests), c.ID.Name))
	}
	for _, c := range contests {
		if c.judged < c.Pairs() {
			c.look(ctx, e.Policy, len(contests))
		}
	}
	return spent, nil
}

func (e Engine) link(ctx context.Context, c *Contest, layouts int) error {
	return e.Session.Link(ctx, layouts, []string{c.ID.Package}, c.Sides[:]...)
}

// claim is higher for a contest that has had less time. One that looks worse counts its time at a quarter:
// missing a slowdown costs more than failing to prove that there is none.
func (c *Contest) claim() time.Duration {
	if slices.ContainsFunc(c.Results, func(r judge.Result) bool { return !r.Settled && r.Base > 0 && r.Harm() > r.Rule.Threshold }) {
		return -c.spent / 4
	}
	return -c.spent
}

func next(contests []*Contest, timeLeft bool) *Contest {
	var chosen *Contest
	for _, c := range contests {
		if !c.decided && (timeLeft || c.Pairs() < fewestPairs) && (chosen == nil || c.claim() > chosen.claim()) {
			chosen = c
		}
	}
	return chosen
}

// TooFew reports whether the time ran out before each of the first layouts had a pair.
func (c *Contest) TooFew() bool { return c.Pairs() < FirstLayouts }
