// Package paired measures two builds of a benchmark, until they can be told apart or alike, or the time is up.
//
// Short rounds give the precision, and runs of full length the truth. contest.go has what is known, run.go which
// step comes next, plan.go how long it is, and steps.go how it is made.
package paired

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Contest is one benchmark on two sides. Each pair in it holds the base, then the head.
type Contest struct {
	Sides [2]*suite.Side
	IDs   [2]record.ID
	// Results has one entry for each unit that both sides report.
	Results []judge.Result
	// Failure is what ended it early, or nil.
	Failure *suite.Failure

	plan         *plan
	rounds, full []round
	// length is the -benchtime of its runs of full length, and fullTook what the last pair of them took.
	length, fullTook time.Duration
	// grounds are by the unit.
	grounds  map[string]judge.Ground
	spent    time.Duration
	nextLook int
	// answered says that the results are enough for the caller.
	answered bool
}

// round is one process of each side.
type round struct {
	layout  int
	samples [2]record.Sample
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

// Result returns the result in a unit, or nil.
func (c *Contest) Result(unit string) *judge.Result {
	if i := slices.IndexFunc(c.Results, func(r judge.Result) bool { return r.Rule.Unit == unit }); i >= 0 {
		return &c.Results[i]
	}
	return nil
}

// AtFullLength reports whether runs of full length decide a unit.
func (c *Contest) AtFullLength(unit string) bool { return c.grounds[unit] == judge.OnFull }

// Samples has one side's runs. A round keeps only the values that count: those of a unit that it helps to decide,
// or that never differs from the runs of full length.
func (c *Contest) Samples(side int) []record.Sample {
	samples, counts := sideOf(c.rounds, side), map[string]bool{}
	for _, unit := range record.Units(samples...) {
		all := pairsOf(slices.Concat(c.full, c.rounds), unit)
		varies := slices.ContainsFunc(all, func(p judge.Pair) bool { return p.Base != all[0].Base || p.Head != all[0].Head })
		counts[unit] = c.Result(unit) != nil && (!c.AtFullLength(unit) || !varies)
	}
	for i := range samples {
		samples[i] = samples[i].Only(func(unit string) bool { return counts[unit] })
	}
	return append(sideOf(c.full, side), slices.DeleteFunc(samples, func(s record.Sample) bool { return len(s.Values) == 0 })...)
}

func sideOf(rounds []round, side int) (samples []record.Sample) {
	for _, r := range rounds {
		samples = append(samples, r.samples[side])
	}
	return samples
}

// TooFew reports whether the time ran out before each of the first layouts had a sample.
func (c *Contest) TooFew() bool { return max(len(c.rounds), len(c.full)) < FirstLayouts }

// Shortened is the length of its longest runs if the time allowed less than go test's, or else 0.
func (c *Contest) Shortened() time.Duration {
	if len(c.full) == 0 || c.length == suite.FullLength || c.plan.call >= suite.FullLength {
		return 0
	}
	return c.length
}

// Apart says why its sides could not run at once, or is nil.
func (c *Contest) Apart() error { return c.plan.whyApart }

func pairsOf(rounds []round, unit string) (pairs []judge.Pair) {
	for _, r := range rounds {
		before, inBase := r.samples[0].Value(unit)
		if after, inHead := r.samples[1].Value(unit); inBase && inHead {
			operations := [2]int{r.samples[0].Iterations, r.samples[1].Iterations}
			pairs = append(pairs, judge.Pair{Layout: r.layout, Base: before, Head: after, Operations: operations})
		}
	}
	return pairs
}

func (c *Contest) judge(policy *judge.Policy, alpha float64) {
	c.Results, c.grounds = nil, map[string]judge.Ground{}
	if c.Failure != nil {
		return
	}
	known := c.Sides[0].Units()
	maps.Copy(known, c.Sides[1].Units())
	for _, unit := range record.Units(sideOf(slices.Concat(c.full, c.rounds), 1)...) {
		rule := policy.Rule(unit, known)
		evidence := judge.Evidence{Rounds: pairsOf(c.rounds, unit), Full: pairsOf(c.full, unit), Slack: c.plan.slack()}
		// Until the runs of full length are made, times are all that is known.
		if len(evidence.Full) == 0 && (len(c.full) > 0 || len(evidence.Rounds) == 0 || !rule.IsTimed()) {
			continue
		}
		// go test prints B/op first.
		if bytes := c.Result("B/op"); bytes != nil && unit == "allocs/op" {
			evidence.Bytes = bytes.Verdict
		}
		result, ground := judge.Heard(evidence, rule, alpha)
		c.Results, c.grounds[unit] = append(c.Results, result), ground
	}
}

// conclude judges all samples. A "same" that was cut short before its runs of full length is not known to hold.
func (c *Contest) conclude(policy *judge.Policy, alpha float64) {
	c.judge(policy, alpha)
	for i := range c.Results {
		if r := &c.Results[i]; len(c.full) == 0 && r.Verdict == judge.Same {
			r.Verdict, r.Settled = judge.Unsure, false
		}
	}
}

// isOpen is false for memory that flickers: it would never settle, so it holds up a contest only if it looks changed.
func isOpen(r judge.Result) bool {
	return !r.Settled && (!r.Rule.IsMemory() || math.Abs(r.Harm()) > r.Rule.Threshold)
}

// isPrecise aims at a third of the threshold, or at a fifth of a large change: a reader wants the size as well as the verdict.
func isPrecise(r judge.Result) bool {
	return r.Change.High-r.Change.Low <= 2*max(r.Rule.Threshold/3, math.Abs(r.Change.Value)/5)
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
