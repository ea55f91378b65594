package paired

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

type samples = [2]record.Sample

// measure tries the next way whenever one fails, as the two sides may get in each other's way with a port, a lock
// or a file. What fails even apart is the benchmark's own failure.
func (c *Contest) measure(layout int, run func() (samples, error)) (round, error) {
	for p := c.plan; ; p.way++ {
		found, err := run()
		_, failed := errors.AsType[*suite.Failure](err)
		if p.way == apart || !failed && !errors.Is(err, suite.ErrExclusive) && !errors.Is(err, suite.ErrStalled) {
			return round{layout, found}, err
		}
		if p.serial = false; p.way == inTurns || errors.Is(err, suite.ErrExclusive) || suite.IsHang(err) {
			p.way, p.whyApart = inTurns, err
		}
	}
}

func (c *Contest) jobs(layout int, length time.Duration) [2]suite.Job {
	return [2]suite.Job{{ID: c.IDs[0], Layout: layout, Length: length}, {ID: c.IDs[1], Layout: layout, Length: length}}
}

// oneByOne has package testing run each side by itself.
func (c *Contest) oneByOne(ctx context.Context, layout int, length time.Duration) (found samples, err error) {
	for _, side := range rand.Perm(2) {
		if found[side], err = c.Sides[side].RunAsUsual(ctx, c.jobs(layout, length)[side]); err != nil {
			break
		}
	}
	return found, err
}

// round gives two fresh processes a short time each. That varies, so that a cost which comes at a fixed count is
// not always just in or just out.
func (c *Contest) round(ctx context.Context, layout int) (samples, error) {
	p := c.plan
	if p.way == apart {
		return c.oneByOne(ctx, layout, p.lengthWithin(4*p.length(), false))
	}
	pair, err := suite.StartPair(ctx, c.Sides, c.jobs(layout, 0), p.startUp())
	if err != nil {
		return samples{}, err
	}
	defer pair.Close()
	turns, count := p.turns(0.5 + rand.Float64())
	if err = pair.Warm(p.costs, p.allocates); err == nil && p.way == inSlices {
		err = pair.RunInSlices(p.costs[0].Slicing, roundSlice, turns, count)
	} else if err == nil {
		err = pair.RunInTurns(turns, count, !p.costs[0].Parallel && !p.costs[1].Parallel)
	}
	if err != nil {
		return samples{}, err
	}
	// The sides' costs were learnt at different moments, and from a cold heap.
	for side, r := range pair {
		p.costs[side] = p.costs[side].Refined(r.Kept, count)
	}
	return pair.Finish()
}

// isAtOnce says that the next runs of full length get a core each, which halves their time. That slows a collector
// which had a core to spare, so it is not for runs that are to overrule rounds.
func (c *Contest) isAtOnce() bool {
	return c.plan.serial && c.plan.way != apart && len(proc.Cores()) > 1 && (len(c.full) == 0 || !c.plan.hasRounds)
}

// fullRuns makes the run of go test on each side.
func (c *Contest) fullRuns(ctx context.Context, layout int) (samples, error) {
	atOnce := c.isAtOnce()
	if !atOnce && c.plan.way != inSlices {
		return c.oneByOne(ctx, layout, c.length)
	}
	pair, err := suite.StartPair(ctx, c.Sides, c.jobs(layout, c.length), c.plan.startUp()+c.length)
	if err != nil {
		return samples{}, err
	}
	defer pair.Close()
	if atOnce {
		return pair.RunAsUsual()
	}
	return pair.RunAsUsualInSlices(c.plan.costs[0].Slicing, fullSlice)
}
