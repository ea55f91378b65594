package judge

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var timeRule = NewPolicy().Rule("sec/op", nil)

// machine invents rounds: a speed that drifts, bursts that only slow, jitter, and each binary's own luck.
type machine struct {
	*rand.Rand
	// luck is the spread of layouts, and jitter that of one round.
	luck, jitter float64
	drift        float64
}

func (m *machine) run(time float64) float64 {
	m.drift = 0.999*m.drift + 0.004*m.NormFloat64()
	if m.Float64() < 0.1 {
		time *= 1 + 0.3*m.Float64()
	}
	return time * math.Exp(m.drift+m.jitter*m.NormFloat64())
}

func (m *machine) rounds(count int, slowdown float64) (pairs []Pair) {
	var luck [16][2]float64
	for layout := range luck {
		luck[layout] = [2]float64{1 + m.luck*m.NormFloat64(), 1 + m.luck*m.NormFloat64()}
	}
	for i := range count {
		layout := i % len(luck)
		pairs = append(pairs, Pair{Layout: layout, Base: m.run(luck[layout][0]), Head: m.run((1 + slowdown) * luck[layout][1])})
	}
	return pairs
}

// trial looks as the rounds grow by half, as the engine does, and returns the last result.
func (m *machine) trial(slowdown float64, rule Rule, benchmarks int) (result Result) {
	pairs := m.rounds(400, slowdown)
	for count := 27; count <= len(pairs) && !result.Settled; count = count * 3 / 2 {
		result = Paired(pairs[:count], rule, Alpha(benchmarks))
	}
	return result
}

func count(trials int, m machine, slowdown float64, rule Rule, benchmarks int) map[Verdict]int {
	m.Rand = rand.New(rand.NewPCG(1, 2))
	verdicts := map[Verdict]int{}
	for range trials {
		verdicts[m.trial(slowdown, rule, benchmarks).Verdict]++
	}
	return verdicts
}

// With no threshold to help, the false alarms are the statistics' own.
func TestFalseAlarmsStayRareUnderRepeatedLooks(t *testing.T) {
	const trials = 600
	// The count is itself random, so it gets two standard deviations.
	allowed := falseAlarms*trials + 2*math.Sqrt(falseAlarms*trials)
	for _, m := range []machine{{jitter: 0.03}, {jitter: 0.01, luck: 0.05}} {
		verdicts := count(trials, m, 0, Rule{Unit: "sec/op", Direction: Lower}, 1)
		if alarms := verdicts[Worse] + verdicts[Better]; float64(alarms) > allowed {
			t.Errorf("%+v: %v", m, verdicts)
		}
	}
}

func TestANoisyBenchmarkNeedsMoreThanThreeStandardErrors(t *testing.T) {
	// The standard error is 2%.
	const rounds, scatter = 100, 0.2
	for slowdown, want := range map[float64]Verdict{0.067: Unsure, 0.08: Worse} {
		var pairs []Pair
		for i := range rounds {
			pairs = append(pairs, Pair{Layout: i / 2, Base: 1, Head: (1 + slowdown) * (1 + scatter*float64(1-i%2*2))})
		}
		if got := Paired(pairs, timeRule, Alpha(1)); got.Verdict != want {
			t.Errorf("%g slower: %+v", slowdown, got)
		}
	}
}

func TestChangesAreFound(t *testing.T) {
	for _, c := range []struct {
		m        machine
		slowdown float64
		want     Verdict
	}{
		{machine{jitter: 0.03}, 0.10, Worse},
		{machine{jitter: 0.03}, 0.05, Worse},
		{machine{jitter: 0.02, luck: 0.03}, 0.10, Worse},
		{machine{jitter: 0.03}, -0.10, Better},
		{machine{jitter: 0.03}, 0, Same},
	} {
		if verdicts := count(100, c.m, c.slowdown, timeRule, 4); verdicts[c.want] < 95 {
			t.Errorf("%+v: %v", c, verdicts)
		}
	}
}

func TestOneLayoutsLuckIsNoVerdict(t *testing.T) {
	var pairs []Pair
	for i := range 800 {
		pairs = append(pairs, Pair{Layout: i % 8, Base: 1, Head: 1 + 0.5*float64(i%8/7)})
	}
	if got := Paired(pairs, timeRule, Alpha(1)); got.Verdict == Worse {
		t.Errorf("got %+v", got)
	}
}

func TestAFewMorePairsDoNotWidenTheInterval(t *testing.T) {
	var pairs []Pair
	for i := range 16 {
		head := 1.2 + 0.02*float64(i%2)
		pairs = append(pairs, Pair{Layout: i % 8, Base: 1, Head: head})
		if got := Paired(pairs, timeRule, Alpha(20)); len(pairs) >= 8 && !got.Settled {
			t.Errorf("after %d pairs: %+v", len(pairs), got)
		}
	}
}

func TestIntervalsHoldTheTruthAsOftenAsTheySay(t *testing.T) {
	const trials, slowdown = 1000, 0.1
	for _, m := range []machine{{jitter: 0.1}, {jitter: 0.02, luck: 0.05}} {
		m.Rand = rand.New(rand.NewPCG(1, 2))
		inside := 0
		for range trials {
			if c := Paired(m.rounds(48, slowdown), timeRule, Alpha(1)).Change; c.Low <= slowdown && slowdown <= c.High {
				inside++
			}
		}
		if inside < 930 || inside > 985 {
			t.Errorf("%+v: %d of %d", m, inside, trials)
		}
	}
}

func TestACostInSomeProcessesOnlyCounts(t *testing.T) {
	var pairs []Pair
	for i := range 100 {
		pairs = append(pairs, Pair{Layout: i % 8, Base: 1, Head: [...]float64{3, 1, 1, 1, 1}[i%5]})
	}
	if got := Paired(pairs, timeRule, Alpha(1)); got.Verdict != Worse || math.Abs(got.Change.Value-0.4) > 1e-9 {
		t.Errorf("got %+v", got)
	}
}

func TestCounts(t *testing.T) {
	policy := NewPolicy()
	for _, c := range []struct {
		unit       string
		base, head []float64
		want       Verdict
	}{
		{"allocs/op", []float64{0}, []float64{1}, Worse},
		{"allocs/op", []float64{100, 100, 100}, []float64{101, 101, 101}, Worse},
		{"B/op", []float64{64, 64, 64}, []float64{0, 0, 0}, Better},
		{"B/op", []float64{0, 3, 0, 0}, []float64{0, 0, 7, 0}, Same},
		{"sec/op", []float64{1}, []float64{2}, Unsure},
		{"p99-ns", []float64{10, 11, 12, 10, 11, 12}, []float64{20, 21, 22, 20, 21, 22}, Worse},
		{"B/s", []float64{2e4, 2e4, 2e4, 2e4, 2e4}, []float64{1e4, 1e4, 1e4, 1e4, 1e4}, Unsure},
		{"widgets", []float64{1, 1, 1}, []float64{2, 2, 2}, Unsure},
	} {
		if got := Unpaired(c.base, c.head, policy.Rule(c.unit, nil), 1); got.Verdict != c.want {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestRoundingIsNoScatter(t *testing.T) {
	pairs := slices.Concat(runs(1, 3, 3), runs(1, 3, 3+1e-15))
	if got := Paired(pairs, timeRule, Alpha(3)); got.Verdict != Worse {
		t.Errorf("got %+v", got)
	}
}
