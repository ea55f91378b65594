// Package paired measures two builds of a benchmark, until they can be told apart or alike, or the time is up.
//
// Short rounds give the precision, and runs of full length the truth. evidence.go has what is known, run.go which
// step comes next, plan.go how long it is, and steps.go how it is made.
package paired

import (
	"math"
	"slices"
	"time"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/display"
)

// Contest is one benchmark on two sides. Each pair in it holds the base, then the head.
type Contest struct {
	Sides [2]*suite.Side
	IDs   [2]record.ID
	Judgement
	// Failure is what ended it early, or nil.
	Failure *suite.Failure

	plan *plan
	// length is the -benchtime of its runs of full length, and fullTook what the last pair of them took.
	length, fullTook time.Duration
	spent            time.Duration
	looks, nextLook  int
	// answered says that the results are enough for the caller, and ended that it gets no more steps.
	answered, ended bool
}

// Contests pairs up the benchmarks that both sides have.
func Contests(base, head *suite.Side) []*Contest {
	var contests []*Contest
	counterparts := record.Counterparts(base.IDs(), head.IDs())
	for _, id := range head.IDs() {
		if former, found := counterparts[id]; found {
			contests = append(contests, &Contest{IDs: [2]record.ID{former, id}, Sides: [2]*suite.Side{base, head}})
		}
	}
	return contests
}

// ID is the benchmark's name in the head.
func (c *Contest) ID() record.ID { return c.IDs[1] }

// Ended reports whether it was decided or its time ran out. One that was interrupted has not.
func (c *Contest) Ended() bool { return c.ended }

// Resume starts from the samples of a contest that was interrupted. Runs of full length that were shortened are made anew.
func (c *Contest) Resume(e Evidence) {
	if c.rounds, c.Method = slices.Clone(e.rounds), e.Method; e.Shortened == 0 {
		c.full, c.length = slices.Clone(e.full), suite.FullLength
	}
}

func (c *Contest) units() benchfmt.UnitMetadataMap { return c.Sides[0].UnitsWith(c.Sides[1]) }

// noteMethod puts into the evidence what a reader must know of how it was taken.
func (c *Contest) noteMethod(among int) {
	c.Method = Method{Slack: c.plan.slack(), Among: among}
	if len(c.full) > 0 && c.length != suite.FullLength && c.plan.call < suite.FullLength {
		c.Shortened = c.length.Seconds()
	}
	if c.plan.whyApart != nil {
		c.Apart = display.FirstLine(c.plan.whyApart)
	}
}

// conclude judges all samples. One that failed has no results.
func (c *Contest) conclude(policy *judge.Policy, among int) {
	c.noteMethod(among)
	if c.Judgement = c.Judge(policy, c.units()); c.Failure != nil {
		c.Results = nil
	}
}

// isPrecise aims at a third of the threshold, or at a fifth of a large change: a reader wants the size as well as the verdict.
func isPrecise(r judge.Result) bool {
	return r.Change.High-r.Change.Low <= 2*max(r.Rule.Threshold/3, math.Abs(r.Change.Value)/5)
}

// isShaky says that a time's verdict would not hold with an interval half as wide again. Of many looks, one can fall
// just inside the threshold by chance.
func isShaky(r judge.Result) bool {
	margin := (r.Change.High - r.Change.Low) / 2
	return r.Rule.Unit == record.Seconds && r.Rule.Direction != judge.Unknown &&
		math.Abs(math.Abs(r.Change.Value)-r.Rule.Threshold) < 1.5*margin
}

// isDone is the usual reason to stop. Runs of full length are too dear to be repeated for precision alone.
func isDone(c *Contest) bool {
	r := c.Result(record.Seconds)
	if slices.ContainsFunc(c.Results, isOpen) || slices.ContainsFunc(c.Results, c.awaitsFullRuns) {
		return false
	}
	if r == nil || r.Rule.Direction == judge.Unknown || c.AtFullLength(record.Seconds) {
		return true
	}
	return isPrecise(*r) && (r.Verdict != judge.Same || len(c.rounds) >= enoughRounds)
}

// Decided reports whether it needs no more time.
func (c *Contest) Decided() bool { return c.Failure != nil || c.answered && len(c.full) > 0 }

// MayReach reports whether a unit that is still open could turn out to be worse by so much.
func (c *Contest) MayReach(harm float64) bool {
	return slices.ContainsFunc(c.Results, func(r judge.Result) bool { return isOpen(r) && r.MostHarm() >= harm })
}
