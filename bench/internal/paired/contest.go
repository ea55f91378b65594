// Package paired measures two builds of a benchmark in rounds, until they can be told apart or alike, or the time is up.
//
// In a round, two fresh processes take short turns. Short turns stand for a benchmark only if a run of full length
// agrees with them. Where it does not, runs of full length decide.
package paired

import (
	"maps"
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

	plan        *plan
	short, long []round
	// screening is the first run of full length, if its two sides ran at once. It can only raise doubt.
	screening []round
	// fullTurns are the turns of the last run of full length.
	fullTurns [2]suite.Turn
	standing  standing
	// misleading has the units for which short turns do not stand.
	misleading []string
	layouts    int
	spent      time.Duration
	nextLook   int
	// answered says that the results are enough for the caller, and decided that they can also be trusted.
	answered, decided bool
}

// round is one process of each side.
type round struct {
	layout  int
	samples [2]record.Sample
	// disturbance is the share of the cores that others had meanwhile.
	disturbance float64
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
func (c *Contest) AtFullLength(unit string) bool { return slices.Contains(c.misleading, unit) }

func (c *Contest) roundsFor(unit string) []round {
	if c.AtFullLength(unit) {
		return c.long
	}
	return undisturbed(c.short)
}

// Samples has one side's value of each round that decides a unit.
func (c *Contest) Samples(side int, unit string) (samples []record.Sample) {
	for _, r := range c.roundsFor(unit) {
		samples = append(samples, r.samples[side])
	}
	return samples
}

// TooFew reports whether the time ran out before each of the first layouts had a round.
func (c *Contest) TooFew() bool { return len(c.short) < FirstLayouts }

// undisturbed drops the rounds in which others took the cores far more than is usual. That is known from the
// system, and not from the times, so a cost that the benchmark has only now and then stays in.
func undisturbed(rounds []round) []round {
	if len(rounds) < FirstLayouts {
		return rounds
	}
	var shares []float64
	for _, r := range rounds {
		shares = append(shares, r.disturbance)
	}
	slices.Sort(shares)
	const leastExcess = 0.2
	limit := max(shares[len(shares)/4]+leastExcess, shares[FirstLayouts/2])
	return slices.DeleteFunc(slices.Clone(rounds), func(r round) bool { return r.disturbance > limit })
}

func pairsOf(rounds []round, unit string) (pairs []judge.Pair) {
	for _, r := range rounds {
		before, inBase := r.samples[0].Value(unit)
		if after, inHead := r.samples[1].Value(unit); inBase && inHead {
			pairs = append(pairs, judge.Pair{Layout: r.layout, Base: before, Head: after})
		}
	}
	return pairs
}

// rules has one for each unit that the head reports.
func (c *Contest) rules(policy *judge.Policy) (rules []judge.Rule) {
	units := c.Sides[0].Units()
	maps.Copy(units, c.Sides[1].Units())
	for _, r := range c.short[:min(1, len(c.short))] {
		for _, value := range r.samples[1].Values {
			rules = append(rules, policy.Rule(value.Unit, units))
		}
	}
	return rules
}

func (c *Contest) judge(rules []judge.Rule, alpha float64) {
	c.Results = nil
	for _, rule := range rules {
		if pairs := pairsOf(c.roundsFor(rule.Unit), rule.Unit); len(pairs) > 0 {
			c.Results = append(c.Results, judge.Paired(pairs, rule, alpha))
		}
	}
}

// matters is false for memory that flickers: it would never settle, so it holds up a contest only if it looks worse.
func matters(r judge.Result) bool {
	return !r.Settled && (!r.Rule.IsMemory() || r.Harm() > r.Rule.Threshold && r.Head > r.Base+0.5 && (r.Rule.Unit != "B/op" || r.Head > r.Base+strayBytes))
}

// AllSettled is the usual reason to stop.
func AllSettled(c *Contest) bool { return !slices.ContainsFunc(c.Results, matters) }

// Decided reports whether it gets no more rounds.
func (c *Contest) Decided() bool { return c.decided }

// MayReach reports whether a unit that is still open could turn out to be worse by so much.
func (c *Contest) MayReach(harm float64) bool {
	return slices.ContainsFunc(c.Results, func(r judge.Result) bool { return matters(r) && r.MostHarm() >= harm })
}

func (c *Contest) looksWorse() bool {
	return slices.ContainsFunc(c.Results, func(r judge.Result) bool { return matters(r) && r.Harm() > r.Rule.Threshold })
}
