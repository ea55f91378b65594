package judge

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/stats"
)

// Evidence is all that was measured in one unit.
type Evidence struct {
	// Rounds are many and short. Full are the runs that go test makes, which are few.
	Rounds, Full []Pair
	// Slack is the share by which one pair of Full may miss the rounds' interval by chance.
	Slack float64
}

// Heard judges by the rounds if the runs of full length agree with them, and otherwise by those runs, in which case
// it reports true. The figures are always theirs.
func Heard(e Evidence, rule Rule, alpha float64) (r Result, byFull bool) {
	switch {
	case len(e.Full) == 0:
		return Paired(e.Rounds, rule, alpha), false
	case !rule.IsTimed():
		return counted(e, rule, alpha), true
	case len(e.Rounds) == 0:
		return Paired(e.Full, rule, alpha), true
	}
	r = Paired(e.Rounds, rule, alpha)
	level := stats.Median(column(e.Full, func(p Pair) float64 { return p.Base }))
	if !e.agree(r, level) {
		return Paired(e.Full, rule, alpha), true
	}
	if r.Base != 0 {
		r.Base, r.Head = level, r.Head*level/r.Base
	}
	return r, false
}

func column(pairs []Pair, value func(Pair) float64) []float64 {
	values := make([]float64, len(pairs))
	for i, p := range pairs {
		values[i] = value(p)
	}
	return values
}

// agree goes by the median, so that one disturbed run among three says nothing.
func (e Evidence) agree(rounds Result, level float64) bool {
	if rounds.Base <= 0 || level <= 0 {
		return rounds.Base == level && rounds.Head == stats.Median(column(e.Full, func(p Pair) float64 { return p.Head }))
	}
	// A core's speed varies by a factor of 2, and slices add to a time. Beyond that, the rounds measure other work.
	const farOff = 3
	if max(level/rounds.Base, rounds.Base/level) > farOff {
		return false
	}
	found := stats.Median(column(e.Full, func(p Pair) float64 { return math.Log(p.Head / p.Base) }))
	change := rounds.Change.Map(func(v float64) float64 { return math.Log1p(max(v, -1)) })
	// The two need not agree on the exact size of a large change.
	slack := e.Slack + math.Abs(change.Value)/4
	return change.Low-slack <= found && found <= change.High+slack
}

// counted takes a count from the runs of full length, as a round spreads a set-up over too few operations. While
// those runs are too few to show how far the difference varies, the rounds stand in for that.
func counted(e Evidence, rule Rule, alpha float64) Result {
	if len(e.Full) >= MinPairs {
		return Paired(e.Full, rule, alpha)
	}
	difference := func(p Pair) float64 { return p.Head - p.Base }
	r, printed, all := Result{Rule: rule, Base: e.Full[0].Base}, column(e.Full, difference), column(slices.Concat(e.Full, e.Rounds), difference)
	head := stats.Exactly(r.Base + stats.Median(printed))
	isExact := slices.Min(all) == slices.Max(all) && len(all) >= MinPairs
	switch {
	case isExact || head.Value == r.Base:
		r.Exact = isExact
		return r.Given(head, head, rule.ExactThreshold)
	case rule.Unit == "B/op" && rule.Direction != Unknown && math.Abs(head.Value-r.Base) < strayBytes:
		r = r.Given(head, head, rule.Threshold)
		r.Verdict, r.Settled = Same, true
		return r
	case len(e.Rounds) < MinPairs:
		return r.Given(stats.Unbounded(head.Value), stats.Unbounded(head.Value), rule.Threshold)
	}
	widened := func(alpha float64) stats.Estimate {
		rounds := stats.Mean(column(e.Rounds, difference), alpha)
		return stats.Estimate{Value: head.Value, Low: r.Base + min(rounds.Low, slices.Min(printed)), High: r.Base + max(rounds.High, slices.Max(printed))}
	}
	return r.Given(widened(shownAlpha), widened(alpha), rule.Threshold)
}
