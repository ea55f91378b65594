package paired

import (
	"context"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// way is how the two sides of a round are kept close in time, from the most precise to the one that always works.
type way int

const (
	// inSlices passes the cores back and forth in the middle of a call.
	inSlices way = iota
	// inTurns alternates whole calls.
	inTurns
	// apart ends one side's process before it starts the other's.
	apart
)

const (
	// A shared machine's speed changes within half a millisecond, and passing a core costs up to 30 µs.
	roundSlice = 150 * time.Microsecond
	// A long run has enough slices anyway, and its figures are the ones that are shown.
	fullSlice = time.Millisecond
	// The workers of RunParallel have new luck in each call, so many are best. Waking them must not be most of one.
	parallelCall = 2 * time.Millisecond
	// Whole calls go through this process, which takes about half as long again.
	alternatedCall = 500 * time.Microsecond
	// shortestRound is one side's part. Starting two processes takes about as long.
	shortestRound = 20 * time.Millisecond
	// Workers that allocate nothing keep their luck with cache lines for a whole process, so more processes beat
	// longer ones. In less than this, their start would dilute a change.
	shortestSteadyRound = 8 * time.Millisecond
)

// plan says how a contest is run.
type plan struct {
	way      way
	whyApart error
	// costs come from discovery, until knowsCosts is set.
	costs      [2]suite.Costs
	knowsCosts bool
	// call is the least that one call of the benchmark takes, and longest the most that a side gets in a round.
	call, longest time.Duration
	// hasRounds is false if a call is too long for them, and serial says that a side needs one core only.
	hasRounds, serial bool
	// allocates is true if either side does.
	allocates bool
}

// Learning the costs, the fewest rounds and the runs of full length take this many processes and calls.
const leastProcesses, leastCalls = 10, 20

// sketch plans from discovery alone. Half of a contest's share is for the first rounds, of two sides each.
func (c *Contest) sketch(share time.Duration) *plan {
	p := &plan{way: inTurns, serial: true, longest: min(share/(4*firstLook), suite.FullLength)}
	for i, side := range c.Sides {
		b := side.Find(c.IDs[i])
		p.costs[i], p.call, p.serial = b.RoughCosts(), max(p.call, b.Call), p.serial && !b.Rough.IsParallel()
		p.allocates = p.allocates || b.Allocates()
		if side.Package(c.IDs[i]).Ungrafted() != nil {
			p.way, p.knowsCosts = apart, true
		}
	}
	p.hasRounds = leastCalls*p.call < max(share, suite.FullLength)
	return p
}

// leastTime is what the steps take that are owed.
func (c *Contest) leastTime() time.Duration {
	p := c.plan
	if p.hasRounds {
		return leastProcesses*(p.startUp()+suite.Telling) + leastCalls*p.call
	}
	return judge.MinPairs * p.fullTakes(p.lengthWithin(0, false), c.isAtOnce())
}

func (c *Contest) learnCosts(ctx context.Context) (err error) {
	p, learn := c.plan, (*suite.Side).Costs
	if !p.hasRounds {
		learn = (*suite.Side).CostsOfSlow
	}
	for i, side := range c.Sides {
		if p.costs[i], err = learn(side, ctx, suite.Job{ID: c.IDs[i]}); err != nil {
			return err
		}
	}
	slicing := p.costs[0].Slicing
	if p.knowsCosts = true; slicing == p.costs[1].Slicing && slicing.Cores > 0 && p.way == inTurns {
		p.way = inSlices
	}
	if p.hasRounds {
		p.serial = p.way == inSlices && !slicing.Parallel
	}
	return nil
}

func (p *plan) startUp() time.Duration { return max(p.costs[0].StartUp, p.costs[1].StartUp) }

// length is what a side runs in a round. A slow start-up is worth a longer one, but few rounds give no interval.
func (p *plan) length() time.Duration {
	shortest := shortestRound
	if p.way == inSlices && !p.serial && !p.allocates {
		shortest = shortestSteadyRound
	}
	return min(max(shortest, p.startUp()/4), p.longest)
}

// turns sizes a round's calls, each scaled by a factor, and counts them.
func (p *plan) turns(scale float64) (turns [2]suite.Turn, count int) {
	call := alternatedCall
	if p.way == inSlices && p.serial {
		call = p.length()
	} else if p.way == inSlices {
		call = parallelCall
	}
	// A timed set-up is a hundredth of a call at most, or a difference in it would weigh far more than under go test.
	for _, costs := range p.costs {
		call = max(call, min(max(100*costs.Fixed, 2*costs.SetUp), p.longest))
	}
	for i, costs := range p.costs {
		turns[i] = costs.Filling(time.Duration(scale * float64(call)))
	}
	// Equal numbers are equal work, but would keep a far faster side waiting.
	if a, b := turns[0].Operations, turns[1].Operations; a <= 2*b && b <= 2*a {
		// The pace sizes the batches of RunParallel, and so decides how many workers get any. A side's own would feed on its luck.
		turns[0].Operations, turns[0].Pace = (a+b)/2, (turns[0].Pace+turns[1].Pace)/2
		turns[1] = turns[0]
	}
	takes := max(p.costs[0].Takes(turns[0]), p.costs[1].Takes(turns[1]), call/2)
	return turns, max(1, int(scale*float64(p.length())/float64(takes)+0.5))
}

// fullTakes is how long a pair of runs of some -benchtime will take.
func (p *plan) fullTakes(length time.Duration, atOnce bool) time.Duration {
	base, head := p.costs[0].TakesAsUsual(length), p.costs[1].TakesAsUsual(length)
	if atOnce {
		return max(base, head)
	}
	return base + head
}

func (p *plan) lengthWithin(room time.Duration, atOnce bool) time.Duration {
	return suite.LengthWithin(room, func(length time.Duration) time.Duration { return p.fullTakes(length, atOnce) }, p.costs[:]...)
}

// slack is about two standard deviations of a pair of runs of full length, on a noisy machine. With several
// goroutines, each run has the luck of which cache lines they share.
func (p *plan) slack() float64 {
	if p.serial {
		return 0.06
	}
	return 0.15
}
