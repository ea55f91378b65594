// Package paired measures two builds of a benchmark in short, neighbouring runs, until they can be told
// apart or alike, or the time is up.
package paired

import (
	"context"
	"maps"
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
	// Sides and Samples hold the base, then the head. Samples has every repeat of every run.
	Sides   [2]*suite.Side
	Samples [2][]record.Sample
	// Results has one entry for each unit that both sides report.
	Results []judge.Result

	iterations [2]int
	repeats    int
	// runs has the sample that stands for each run. Those of one index are a pair.
	runs    [2][]record.Sample
	layouts []int
	spent   time.Duration
	looks   int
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

// shape says how long one sample should take, and how many a process should give. A run is short, so that its
// neighbour meets the same machine. Several samples in it let it pass over a short disturbance.
func shape(pace suite.Pace, bytesPerOperation float64) (length time.Duration, repeats int) {
	const slowSetUp, slowProcess, longest = 30 * time.Millisecond, 60 * time.Millisecond, 100 * time.Millisecond
	// A sample starts on a collected heap whose pages may be gone. Only several collections drown that.
	const enoughBytes = 32 << 20
	allocates, secondsToCollect := bytesPerOperation > 0, enoughBytes/bytesPerOperation*pace.Operation
	switch {
	case pace.SetUp > slowSetUp || pace.Operation*float64(max(1, pace.Fewest)) > 0.01:
		return max(10*time.Millisecond, min(pace.Overhead/4, longest)), 1
	case allocates && secondsToCollect < 0.2:
		length, repeats = max(6*time.Millisecond, time.Duration(min(secondsToCollect, 0.04)*float64(time.Second))), 2
	case allocates || pace.Operation > 0.002:
		length, repeats = 6*time.Millisecond, 3
	default:
		length, repeats = 1500*time.Microsecond, 4
	}
	if once := pace.Overhead - 2*pace.SetUp; once > slowProcess {
		// Such processes are few, so each had better be sure.
		const mostRepeats = 16
		repeats = max(repeats, min(int(once/4/(length+max(0, pace.SetUp))), mostRepeats))
	}
	return length, repeats
}

// calibrate fixes the iterations: the same on both sides, so that set-up is spread over equally many
// operations, unless one side is so much faster that its runs would be too short to time.
func (c *Contest) calibrate(ctx context.Context) error {
	const mostUnequal, slowOperation = 4, 0.025
	var paces [2]suite.Pace
	allocated := 0.0
	for i, side := range c.Sides {
		var err error
		if paces[i], err = side.Pace(ctx, c.ID, 0); err != nil {
			return err
		}
		bytes, _ := side.Find(c.ID).Value("B/op")
		allocated = max(allocated, bytes)
	}
	// One disturbed probe must not pass for slow set-up.
	length, repeats := shape(suite.Pace{
		Operation: max(paces[0].Operation, paces[1].Operation), Fewest: min(paces[0].Fewest, paces[1].Fewest),
		Overhead: min(paces[0].Overhead, paces[1].Overhead), SetUp: min(paces[0].SetUp, paces[1].SetUp),
	}, allocated)
	c.repeats = repeats
	for i, pace := range paces {
		if c.iterations[i] = pace.Iterations(length); pace.Operation < slowOperation {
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
		outcome, err := c.Sides[i].Run(ctx, suite.Job{ID: c.ID, Layout: layout, Iterations: c.iterations[i], Repeats: c.repeats})
		if err != nil {
			return err
		}
		c.Samples[i], c.runs[i] = append(c.Samples[i], outcome.Repeats...), append(c.runs[i], outcome.Sample)
	}
	c.layouts = append(c.layouts, layout)
	return nil
}

// look judges all pairs so far, at the price of one share of the chance of error.
func (c *Contest) look(ctx context.Context, policy *judge.Policy, contests int) {
	c.looks, c.judged, c.Results = c.looks+1, c.Pairs(), nil
	luck, units := c.luck(ctx), c.Sides[0].Units()
	maps.Copy(units, c.Sides[1].Units())
	for _, value := range c.runs[1][0].Values {
		var pairs []judge.Pair
		for i, layout := range c.layouts {
			base, head := &c.runs[0][i], &c.runs[1][i]
			before, inBase := base.Value(value.Unit)
			after, inHead := head.Value(value.Unit)
			if inBase && inHead {
				pairs = append(pairs, judge.Pair{Layout: layout, Base: judge.Run{Value: before, Seconds: base.Seconds()}, Head: judge.Run{Value: after, Seconds: head.Seconds()}})
			}
		}
		if len(pairs) > 0 {
			c.Results = append(c.Results, judge.Paired(pairs, luck, policy.Rule(value.Unit, units), judge.Alpha(contests, c.looks)))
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
