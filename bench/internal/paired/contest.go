// Package paired measures two builds of a benchmark in short, neighbouring runs, until they can be told
// apart or alike, or the time is up.
package paired

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Contest is one benchmark on two sides.
type Contest struct {
	ID record.ID
	// Sides and Samples hold the base, then the head. Samples of one index are a pair.
	Sides   [2]*suite.Side
	Samples [2][]record.Sample
	// Results has one entry for each unit that both sides report.
	Results []judge.Result

	iterations [2]int
	layouts    []int
	spent      time.Duration
	looks      int
	// judged is the number of pairs at the last look.
	judged  int
	decided bool
}

// Contests pairs up the benchmarks that both sides have.
func Contests(base, head *suite.Side) []*Contest {
	var contests []*Contest
	for _, b := range head.Benchmarks {
		if base.Find(b.ID) != nil {
			contests = append(contests, &Contest{ID: b.ID, Sides: [2]*suite.Side{base, head}})
		}
	}
	return contests
}

// Pairs counts the pairs of runs.
func (c *Contest) Pairs() int { return len(c.layouts) }

// Result returns the result in a unit, or nil.
func (c *Contest) Result(unit string) *judge.Result {
	if i := slices.IndexFunc(c.Results, func(r judge.Result) bool { return r.Rule.Unit == unit }); i >= 0 {
		return &c.Results[i]
	}
	return nil
}

// A run is short, so that its neighbour meets the same machine. One with slow set-up is made longer, to be worth it.
const (
	shortestRun = 8 * time.Millisecond
	longestRun  = 100 * time.Millisecond
)

// calibrate fixes the iterations: the same on both sides, so that set-up is spread over equally many
// operations, unless one side is so much faster that its runs would be too short to time.
func (c *Contest) calibrate(ctx context.Context) error {
	const mostUnequal = 4
	for i, side := range c.Sides {
		pace, err := side.Pace(ctx, c.ID, 0)
		if err != nil {
			return err
		}
		c.iterations[i] = pace.Iterations(max(shortestRun, min(pace.Overhead/4, longestRun)))
		if pace.Operation < longestRun.Seconds()/4 {
			// With a count of 1, package testing reports its cold first run.
			c.iterations[i] = max(2, c.iterations[i])
		}
	}
	if fewer := slices.Min(c.iterations[:]); slices.Max(c.iterations[:]) <= mostUnequal*fewer {
		c.iterations = [2]int{fewer, fewer}
	}
	return nil
}

func (c *Contest) runPair(ctx context.Context, layout int) error {
	first := rand.IntN(2)
	for _, i := range []int{first, 1 - first} {
		outcome, err := c.Sides[i].Run(ctx, suite.Job{ID: c.ID, Layout: layout, Iterations: c.iterations[i]})
		if err != nil {
			return err
		}
		c.Samples[i] = append(c.Samples[i], outcome.Sample)
	}
	c.layouts = append(c.layouts, layout)
	return nil
}

// look judges all pairs so far, at the price of one share of the chance of error.
func (c *Contest) look(policy *judge.Policy, contests int) {
	c.looks, c.judged, c.Results = c.looks+1, c.Pairs(), nil
	units := c.Sides[0].Units()
	maps.Copy(units, c.Sides[1].Units())
	for _, value := range c.Samples[1][0].Values {
		var pairs []judge.Pair
		for i, layout := range c.layouts {
			base, head := &c.Samples[0][i], &c.Samples[1][i]
			before, inBase := base.Value(value.Unit)
			after, inHead := head.Value(value.Unit)
			if inBase && inHead {
				pairs = append(pairs, judge.Pair{Layout: layout, Base: before, Head: after, Disturbance: math.Sqrt(base.Seconds() * head.Seconds())})
			}
		}
		if len(pairs) > 0 {
			c.Results = append(c.Results, judge.Paired(pairs, policy.Rule(value.Unit, units), judge.Alpha(contests, c.looks)))
		}
	}
}

// AllSettled is the usual reason to stop. A count of bytes that is 0 but for stray allocations would never
// settle, so it does not keep a contest going unless it looks worse.
func AllSettled(c *Contest) bool {
	return !slices.ContainsFunc(c.Results, func(r judge.Result) bool {
		return !r.Settled && (r.Rule.Unit != "B/op" || r.Base > 0 && r.Harm() > r.Rule.Threshold)
	})
}
