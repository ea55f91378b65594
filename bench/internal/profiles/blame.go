package profiles

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/timeline"
)

// A change is told from noise if it exceeds this many standard errors, which allows for hundreds of functions,
// and this share of the benchmark.
const (
	standardErrors = 4
	leastShare     = 0.02
	// drift is the standard error of a time that was not measured side by side with the other.
	drift = 0.04
	// wrongCause is the chance of blaming one more function that differs, where the benchmark is known to have changed.
	wrongCause = 0.01
)

// changes ranks all functions. Those whose code differs are judged first, as they explain the others.
func (c *comparison) changes() []Change {
	gone := maps.Clone(c.own[0].byFunction)
	var changes []Change
	for name := range c.own[1].byFunction {
		former := cmp.Or(c.formerNames[name], name)
		delete(gone, former)
		changes = append(changes, c.judge(former, name))
	}
	for name := range gone {
		changes = append(changes, c.judge(name, name))
	}
	c.acquitBystanders(changes)
	changes = slices.DeleteFunc(changes, func(c Change) bool { return c.Base == 0 && c.Head == 0 })
	slices.SortFunc(changes, func(a, b Change) int {
		return cmp.Or(a.rank()-b.rank(), cmp.Compare(math.Abs(b.Delta), math.Abs(a.Delta)), cmp.Compare(a.Function, b.Function))
	})
	return changes
}

func (c Change) rank() int {
	rank := 3 * slices.Index([]judge.Verdict{judge.Worse, judge.Better, judge.Same}, c.Verdict)
	switch {
	case c.Function == Background: // an effect, and never a cause
		return rank + 2
	case c.Code == Stays && c.Verdict != judge.Same:
		return rank + 1
	}
	return rank
}

// judge takes a function's own cost if that tells the story. One that differs may also have changed what it asks of others.
func (c *comparison) judge(former, name string) Change {
	own := c.change(c.own, former, name)
	if !c.differing[name] {
		return own
	}
	whole := c.change(c.withCalls, former, name)
	isOwn := math.Abs(whole.Delta-own.Delta) <= max(whole.Noise, math.Abs(own.Delta)/3)
	if own.Verdict != judge.Same && isOwn || own.Verdict == judge.Same && whole.Verdict == judge.Same ||
		whole.Base+whole.Head == own.Base+own.Head {
		return own
	}
	whole.WithCalls = true
	before, after := c.withCalls[0].find(former), c.withCalls[1].find(name)
	most := own.Delta * whole.Delta
	for _, callee := range slices.Sorted(maps.Keys(c.own[1].byFunction)) {
		if gain := (after.spentIn[callee] - before.spentIn[callee]) * whole.Delta; callee != name && gain > max(most, 0) {
			whole.Through, most = callee, gain
		}
	}
	return whole
}

func (c Costs) find(name string) *Cost { return cmp.Or(c.byFunction[name], &Cost{}) }

func (c *comparison) change(costs [2]Costs, former, name string) Change {
	before, after := costs[0].find(former), costs[1].find(name)
	change := Change{
		Function: name, Was: c.formerNames[name], Base: before.Own, Head: after.Own, Delta: after.Own - before.Own, Verdict: judge.Same,
	}
	if c.differing[name] {
		change.Code = Differs
	} else if c.differing != nil && name != Background {
		change.Code = Stays
	}
	change.Noise = max(c.errorsFor(change)*math.Sqrt(c.variance(before, after)), c.least(change))
	most := 0.0
	for _, where := range timeline.Wheres {
		if gain := (after.byWhere[where] - before.byWhere[where]) * change.Delta; gain > most {
			change.Where, most = where, gain
		}
	}
	if math.Abs(change.Delta) > change.Noise {
		change.Verdict = change.direction()
	}
	if change.Verdict == judge.Better {
		change.Line = gainedMost(after, before, c.sets[1].Sources, c.sets[0].Sources)
	} else {
		change.Line = gainedMost(before, after, c.sets[0].Sources, c.sets[1].Sources)
	}
	return change
}

func (c Change) direction() judge.Verdict {
	if c.Delta < 0 {
		return judge.Better
	}
	return judge.Worse
}

// goesWithBenchmark reports whether the whole is known to have changed the same way. A time's profiles must show a
// good part of that: a cost that only long runs meet is not in them.
func (c *comparison) goesWithBenchmark(change Change) bool {
	if c.result == nil || c.result.Verdict != change.direction() {
		return false
	}
	return c.sides[1].Kind != CPU || (c.own[1].Total/c.own[0].Total-1)/c.result.Change.Value > 1.0/3
}

// errorsFor asks less of a function that differs where the benchmark has changed: the question is then not whether
// something has, but which of a few.
func (c *comparison) errorsFor(change Change) float64 {
	if change.Code != Differs || !c.goesWithBenchmark(change) {
		return standardErrors
	}
	return min(standardErrors, distuv.UnitNormal.Quantile(1-wrongCause/float64(len(c.differing))))
}

func (c *comparison) least(change Change) float64 {
	total := max(c.own[0].Total, c.own[1].Total)
	switch {
	case c.sides[1].Kind == Alloc:
		// Allocations are counted, so a small share is real. A twentieth of one per operation is a pool refilling.
		return max(total*leastShare/10, 0.05)
	case c.goesWithBenchmark(change):
		return min(total*leastShare, math.Abs(c.result.Head-c.result.Base)/c.result.Base*total/2)
	case c.result != nil:
		// What would not count for the benchmark does not for a part of it.
		return total * max(leastShare, c.result.Rule.Threshold)
	}
	return total * leastShare
}

// acquitBystanders lets an unchanged function keep its verdict only if the benchmark has changed that way, and by
// more than the own costs of the functions that differ explain. It is then called more, or gets other data.
func (c *comparison) acquitBystanders(changes []Change) {
	if c.differing == nil {
		return
	}
	unexplained := c.own[1].Total - c.own[0].Total
	for name := range c.differing {
		unexplained -= c.own[1].find(name).Own - c.own[0].find(name).Own
	}
	// No verdict is given on waiting for locks, so there it is enough that the benchmark meets the change.
	isUnjudged := c.result == nil && len(c.known.Results) > 0
	for i, change := range changes {
		if change.Code != Differs && (!c.goesWithBenchmark(change) && !isUnjudged || unexplained/change.Delta < 0.5) {
			changes[i].Verdict = judge.Same
		}
	}
}

// variance of the difference is the larger of what the rounds show and what sampling alone would cause.
func (c *comparison) variance(before, after *Cost) float64 {
	observed := varianceOfMean(before.byRound) + varianceOfMean(after.byRound)
	if c.known != nil && len(before.byRound) == len(after.byRound) {
		differences := slices.Clone(after.byRound)
		for i, v := range before.byRound {
			differences[i] -= v
		}
		observed = varianceOfMean(differences)
	}
	sampling := 0.0
	if hits := before.samples + after.samples; hits > 0 {
		// Waits and system calls are timed and not sampled. And the more of the whole a function takes, the less its share can vary.
		sampled := before.Own + after.Own
		for _, where := range []timeline.Where{timeline.Waiting, timeline.System} {
			sampled -= before.byWhere[where] + after.byWhere[where]
		}
		sampling = sampled * sampled / hits * (1 - sampled/(c.own[0].Total+c.own[1].Total))
	}
	ofTotal := c.ratioError
	if c.known == nil && c.sides[1].Kind != Alloc {
		ofTotal = drift
	}
	return max(observed, sampling) + math.Pow(ofTotal*min(before.Own, after.Own), 2)
}
