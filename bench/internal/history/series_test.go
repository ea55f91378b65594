package history

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/record"
)

var policy = judge.NewPolicy()

var benchmarkA = record.ID{Package: "p", Name: "A"}

// measured has one benchmark, whose interval is ±0.8%.
func measured(at span, base, change float64) *measurement.Record {
	summary := measurement.Summary{
		Unit: record.Seconds, Base: base, Head: base * (1 + change), Change: &change, Low: new(change - 0.008), High: new(change + 0.008),
	}
	return having(at, measurement.Entry{ID: benchmarkA, Outcome: measurement.Timed, Summaries: []measurement.Summary{summary}})
}

func having(at span, entries ...measurement.Entry) *measurement.Record {
	return &measurement.Record{Version: measurement.Version, Base: at.From, Head: at.To, Only: at.Only, Entries: entries}
}

func between(from, to int) span { return span{From: fmt.Sprint(from), To: fmt.Sprint(to)} }

// joined assembles records of neighbours, whose ranges truly differ by truth a commit.
func joined(truth float64, records ...*measurement.Record) *assembly {
	var line []span
	edges := map[span]*edge{}
	for _, r := range records {
		line, edges[spanOf(r)] = append(line, spanOf(r)), newEdge(r, policy)
	}
	for {
		a := assemble(line, edges, policy)
		if len(a.wanted) == 0 {
			return a
		}
		for _, at := range a.wanted {
			from, _ := strconv.Atoi(at.From)
			to, _ := strconv.Atoi(at.To)
			edges[at] = newEdge(measured(at, 7, math.Pow(1+truth, float64(to-from))-1), policy)
		}
	}
}

// follow assembles commits whose neighbours seem to differ as given.
func follow(seen []float64, truth float64) *assembly {
	var records []*measurement.Record
	for i, change := range seen {
		// Each is from a machine of another speed.
		records = append(records, measured(between(i, i+1), float64(1+i), change))
	}
	return joined(truth, records...)
}

func lastValue(a *assembly) float64 {
	points := a.tracks[0].series().Points
	return points[len(points)-1].Value
}

func TestSmallStepsAreFoundTogether(t *testing.T) {
	a := follow([]float64{0.02, 0.02, 0.02, 0.02, 0.02}, 0.02)
	if len(a.steps) != 1 || a.steps[0].Verdict != judge.Worse || len(a.steps[0].Behind) != 5 || math.Abs(lastValue(a)-1.104) > 0.002 {
		t.Errorf("steps %+v, ending at %g", a.steps, lastValue(a))
	}
}

func TestNoiseDoesNotAddUp(t *testing.T) {
	if a := follow([]float64{0.01, 0.015, 0.01, 0.02, 0.01, 0.015, 0.01, 0.01}, 0); len(a.steps) > 0 || math.Abs(lastValue(a)-1) > 0.015 {
		t.Errorf("steps %+v, ending at %g", a.steps, lastValue(a))
	}
}

func TestNoiseBesideARiseIsNotBlamed(t *testing.T) {
	a := follow([]float64{0.003, 0.02, 0.02, 0.02, 0.001, 0.003}, 0.02)
	if len(a.steps) != 1 || a.steps[0].From != "1" || a.steps[0].To != "4" {
		t.Errorf("steps %+v", a.steps)
	}
}

func TestACommitJustUnderTheThresholdIsMeasuredAgainAlone(t *testing.T) {
	for _, seen := range [][]float64{{-0.004, 0.028, 0.002}, {0.003, 0.028, 0.003}, {0, 0.028, -0.002}} {
		for truth, want := range map[float64]judge.Verdict{0.04: judge.Worse, 0.028: judge.Unsure, 0.015: judge.Same} {
			a := follow(seen, truth)
			isBlamedAlone := len(a.steps) == 1 && a.steps[0].From == "1" && a.steps[0].To == "2"
			if got := a.tracks[0].series().Points[2].Verdict; got != want || isBlamedAlone != (want == judge.Worse) || len(a.steps) > 1 {
				t.Errorf("%v, truly %g: %s, with the steps %+v", seen, truth, got, a.steps)
			}
		}
	}
}

func TestASlowRiseKeepsAllItsCommits(t *testing.T) {
	a := follow(slices.Repeat([]float64{0.002}, 30), 0.002)
	if len(a.steps) != 1 || len(a.steps[0].Behind) != 30 {
		t.Errorf("steps %+v", a.steps)
	}
}

func TestOnlyAnEntryMakesACommitUnchanged(t *testing.T) {
	entry := func(outcome measurement.Outcome, side string) measurement.Entry {
		return measurement.Entry{ID: benchmarkA, Outcome: outcome, Side: side}
	}
	unchanged := entry(measurement.Unchanged, "")
	for name, c := range map[string]struct {
		second []measurement.Entry
		points int
		state  state
	}{
		"unchanged":   {[]measurement.Entry{unchanged}, 4, running},
		"no entry":    {nil, 2, absent},
		"not reached": {[]measurement.Entry{entry(measurement.NotReached, "")}, 2, absent},
		"skipped":     {[]measurement.Entry{entry(measurement.Skipped, measurement.Head)}, 2, absent},
		"failed":      {[]measurement.Entry{entry(measurement.Failed, measurement.Head)}, 2, failing},
		"its package fails": {
			[]measurement.Entry{{ID: record.ID{Package: "p"}, Outcome: measurement.Failed, Side: measurement.Head}}, 2, failing,
		},
		"the base failed": {[]measurement.Entry{entry(measurement.Failed, measurement.Base)}, 4, running},
	} {
		track := joined(0, measured(between(0, 1), 1, 0), having(between(1, 2), c.second...), having(between(2, 3), unchanged)).tracks[0]
		if points := track.series().Points; len(points) != c.points || track.state != c.state {
			t.Errorf("%s: state %d, points %+v", name, track.state, points)
		}
	}
}

func TestAStepIsFoundAcrossAFailure(t *testing.T) {
	failed := func(side string) measurement.Entry {
		return measurement.Entry{ID: benchmarkA, Outcome: measurement.Failed, Side: side}
	}
	a := joined(0.1, measured(between(0, 1), 1, 0),
		having(between(1, 2), failed(measurement.Head)), having(between(2, 3), failed(measurement.Base)))
	if len(a.steps) != 1 || a.steps[0].From != "1" || a.steps[0].To != "3" || math.Abs(lastValue(a)-1.21) > 1e-9 {
		t.Errorf("steps %+v, ending at %g", a.steps, lastValue(a))
	}
}

func TestATrailerAcceptsOnlyItsOwnStep(t *testing.T) {
	for name, c := range map[string]struct {
		seen     []float64
		trailers map[string]string
		accepted []bool
	}{
		"a later step":          {[]float64{0.5, 0.5}, map[string]string{"1": "A"}, []bool{true, false}},
		"an earlier step":       {[]float64{0.5, 0.5}, map[string]string{"2": "A"}, []bool{false, true}},
		"beyond its limit":      {[]float64{0.5}, map[string]string{"1": "A:20%"}, []bool{false}},
		"it cannot be read":     {[]float64{0.5}, map[string]string{"1": "A("}, []bool{false}},
		"a part of a slow rise": {[]float64{0.02, 0.02}, map[string]string{"1": "A"}, []bool{false}},
		"all of a slow rise":    {[]float64{0.02, 0.02}, map[string]string{"1": "A", "2": "A"}, []bool{true}},
	} {
		w := Walk{Trailers: func(_, head string) ([]string, error) { return strings.Fields(c.trailers[head]), nil }}
		var got []bool
		for _, s := range follow(c.seen, 0.02).steps {
			got = append(got, w.isAccepted(s))
		}
		if !slices.Equal(got, c.accepted) {
			t.Errorf("%s: accepted %v, want %v", name, got, c.accepted)
		}
	}
}
