package paired

import (
	"math"
	"slices"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Evidence is all that a contest's verdicts are made from, under any policy. It can be stored as JSON.
type Evidence struct {
	rounds, full []round
	Method
}

// Method is how the samples were taken.
type Method struct {
	// Slack is that of judge.Evidence.
	Slack float64 `json:"slack"`
	// Among is the number of contests that shared the chance of a false alarm.
	Among int `json:"among"`
	// Shortened is the seconds of its longest runs if the time allowed less than go test's.
	Shortened float64 `json:"shortened,omitzero"`
	// Apart says why its sides could not run at once.
	Apart string `json:"apart,omitzero"`
}

// round is one process of each side.
type round struct {
	layout  int
	samples [2]record.Sample
}

// IsEmpty reports whether no run has ended.
func (e Evidence) IsEmpty() bool { return len(e.rounds)+len(e.full) == 0 }

// TooFew reports whether the time ran out before each of the first layouts had a sample.
func (e Evidence) TooFew() bool { return max(len(e.rounds), len(e.full)) < FirstLayouts }

// Judgement is evidence under one policy.
type Judgement struct {
	Evidence
	// Results has one entry for each unit that both sides report.
	Results []judge.Result
	// grounds are by the unit.
	grounds map[string]judge.Ground
}

// Judge takes the Unit lines that the benchmarks printed. A "same" that was cut short before its runs of full length
// is not known to hold.
func (e Evidence) Judge(policy *judge.Policy, units benchfmt.UnitMetadataMap) Judgement {
	j := e.weigh(policy, units)
	for i := range j.Results {
		if r := &j.Results[i]; len(e.full) == 0 && r.Verdict == judge.Same {
			r.Verdict, r.Settled = judge.Unsure, false
		}
	}
	return j
}

func (e Evidence) weigh(policy *judge.Policy, units benchfmt.UnitMetadataMap) Judgement {
	j := Judgement{Evidence: e, grounds: map[string]judge.Ground{}}
	for _, unit := range record.Units(sideOf(slices.Concat(e.full, e.rounds), 1)...) {
		rule := policy.Rule(unit, units)
		evidence := judge.Evidence{Rounds: pairsOf(e.rounds, unit), Full: pairsOf(e.full, unit), Slack: e.Slack}
		// Until the runs of full length are made, times are all that is known.
		if len(evidence.Full) == 0 && (len(e.full) > 0 || len(evidence.Rounds) == 0 || !rule.IsTimed()) {
			continue
		}
		// go test prints B/op first.
		if bytes := j.Result("B/op"); bytes != nil && unit == "allocs/op" {
			evidence.Bytes = bytes.Verdict
		}
		result, ground := judge.Heard(evidence, rule, judge.Alpha(e.Among))
		j.Results, j.grounds[unit] = append(j.Results, result), ground
	}
	return j
}

// Result returns the result in a unit, or nil.
func (j Judgement) Result(unit string) *judge.Result {
	if i := slices.IndexFunc(j.Results, func(r judge.Result) bool { return r.Rule.Unit == unit }); i >= 0 {
		return &j.Results[i]
	}
	return nil
}

// AtFullLength reports whether runs of full length decide a unit.
func (j Judgement) AtFullLength(unit string) bool { return j.grounds[unit] == judge.OnFull }

// Samples has one side's runs. A round keeps only the values that count: those of a unit that it helps to decide,
// or that never differs from the runs of full length.
func (j Judgement) Samples(side int) []record.Sample {
	samples, counts := sideOf(j.rounds, side), map[string]bool{}
	for _, unit := range record.Units(samples...) {
		all := pairsOf(slices.Concat(j.full, j.rounds), unit)
		varies := slices.ContainsFunc(all, func(p judge.Pair) bool { return p.Base != all[0].Base || p.Head != all[0].Head })
		counts[unit] = j.Result(unit) != nil && (!j.AtFullLength(unit) || !varies)
	}
	for i := range samples {
		samples[i] = samples[i].Only(func(unit string) bool { return counts[unit] })
	}
	return append(sideOf(j.full, side), slices.DeleteFunc(samples, func(s record.Sample) bool { return len(s.Values) == 0 })...)
}

func sideOf(rounds []round, side int) (samples []record.Sample) {
	for _, r := range rounds {
		samples = append(samples, r.samples[side])
	}
	return samples
}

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

// isOpen is false for memory that flickers: it would never settle, so it holds up a contest only if it looks changed.
func isOpen(r judge.Result) bool {
	return !r.Settled && (!r.Rule.IsMemory() || math.Abs(r.Harm()) > r.Rule.Threshold)
}

// WantsTime reports whether a result is unsure, and more time would be spent on it.
func WantsTime(r judge.Result) bool { return r.Verdict == judge.Unsure && isOpen(r) }
