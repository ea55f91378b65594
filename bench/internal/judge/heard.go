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
	// Slack is the share by which a pair of Full may miss the rounds by chance.
	Slack float64
	// Bytes is the verdict on B/op, where the unit is allocs/op.
	Bytes Verdict
}

// Ground is what a result rests on.
type Ground int

const (
	// OnRounds says that the runs of full length agree with them, or are yet to be made.
	OnRounds Ground = iota
	// InDoubt says that they disagree, and are too few for a verdict of their own. The interval holds both.
	InDoubt
	// OnFull says that they decide.
	OnFull
)

// Heard judges by the rounds as far as the runs of full length agree with them. The figures are always those runs'.
func Heard(e Evidence, rule Rule, alpha float64) (Result, Ground) {
	switch {
	case len(e.Full) == 0:
		return Paired(e.Rounds, rule, alpha), OnRounds
	case !rule.IsTimed():
		return e.allowingForRepeats(counted(e, rule, alpha), alpha).AllowingForStrays(sidesOf(e.Full), sidesOf(e.Rounds)), OnFull
	case len(e.Rounds) == 0:
		return Paired(e.Full, rule, alpha), OnFull
	}
	rounds, full := Paired(e.Rounds, rule, alpha), Paired(e.Full, rule, alpha)
	// A core's speed varies by a factor of 2, and slices add to a time. Beyond that, the rounds measure other work.
	const farOff = 3
	if min(rounds.Base, rounds.Head, full.Base, full.Head) <= 0 || max(full.Base/rounds.Base, rounds.Base/full.Base) > farOff {
		return full, OnFull
	}
	// With the median, one disturbed run says nothing. Of two in the middle, it is the one nearer to the rounds.
	each := slices.Sorted(slices.Values(mapped(e.Full, logRatio)))
	found := max(each[(len(each)-1)/2], min(math.Log1p(rounds.Change.Value), each[len(each)/2]))
	agree, all := e.agree(found, rounds), Paired(slices.Concat(e.Rounds, e.Full), rule, alpha)
	// Rounds that meet a large cost only now and then scatter too much to say so. Luck would point both ways.
	opposes := func(p Pair) bool { return logRatio(p)/found < -0.25 }
	isSharper := all.Verdict == Unsure && len(e.Full) > 1 && !slices.ContainsFunc(e.Rounds, opposes)
	switch {
	case full.Verdict != Unsure && (!agree || isSharper && full.Verdict != Same):
		// A cost that few rounds meet may come late, or in some processes only. So few runs cannot tell which.
		if len(e.Full) < MinPairs && rounds.Verdict == full.Verdict {
			full.Change.Low, full.Change.High = min(full.Change.Low, rounds.Change.Low), max(full.Change.High, rounds.Change.High)
		}
		return full, OnFull
	case agree:
		return all.at(full.Base), OnRounds
	}
	head := rounds.Change.Map(func(change float64) float64 { return full.Base * (1 + change) })
	head.Low, head.High = min(head.Low, full.Base*math.Exp(found)), max(head.High, full.Base*math.Exp(found))
	both := rounds.at(full.Base).Given(head, head, rule.Threshold)
	if both.Verdict != rounds.Verdict {
		both.Verdict, both.Settled = Unsure, false
	}
	return both, InDoubt
}

// at is the same change from another base.
func (r Result) at(base float64) Result {
	r.Base, r.Head = base, r.Head*base/r.Base
	return r
}

func logRatio(p Pair) float64 { return math.Log(p.Head / p.Base) }

// agree takes the logarithm of the ratio at full length.
func (e Evidence) agree(found float64, rounds Result) bool {
	change, each := rounds.Change.Map(math.Log1p), slices.Sorted(slices.Values(mapped(e.Rounds, logRatio)))
	// A run is one process, with that one's luck, so it may be like the middle half of the rounds and not like their mean.
	low, high := min(change.Low, each[len(each)/4]), max(change.High, each[len(each)-1-len(each)/4])
	// That luck is no excuse for a run that finds still more of a certain change: a cost may come too late for most rounds.
	if rounds.isAlarm() && change.Value > 0 {
		high = change.High
	} else if rounds.isAlarm() {
		low = change.Low
	}
	// On the size of a large change the two need not agree so well.
	slack := e.Slack + math.Abs(change.Value)/4
	return low-slack <= found && found <= high+slack
}

// counted takes a count from the runs of full length, as a round spreads a set-up over too few operations. While
// those runs are too few to show how far the difference varies, the rounds stand in for that.
func counted(e Evidence, rule Rule, alpha float64) Result {
	if len(e.Full) >= MinPairs {
		return Paired(e.Full, rule, alpha)
	}
	difference := func(p Pair) float64 { return p.Head - p.Base }
	r := Result{Rule: rule, Base: e.Full[0].Base}
	printed := mapped(e.Full, difference)
	all := mapped(slices.Concat(e.Full, e.Rounds), difference)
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
		rounds := stats.Mean(mapped(e.Rounds, difference), alpha)
		return stats.Estimate{
			Value: head.Value, Low: r.Base + min(rounds.Low, slices.Min(printed)), High: r.Base + max(rounds.High, slices.Max(printed)),
		}
	}
	return r.Given(widened(shownAlpha), widened(alpha), rule.Threshold)
}
