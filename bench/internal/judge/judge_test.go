package judge

import (
	"math"
	"math/rand/v2"
	"testing"
)

var timeRule = NewPolicy().Rule("sec/op", nil)

// machine invents samples: a speed that drifts, bursts that only slow, jitter, and each binary's own luck.
type machine struct {
	*rand.Rand
	// luck is what a function's alignment costs, and jitter the spread of one run.
	luck, jitter float64
	drift        float64
}

func (m *machine) run(time float64) float64 {
	m.drift = 0.999*m.drift + 0.004*m.NormFloat64()
	if m.Float64() < 0.1 {
		time *= 1 + 2*m.Float64()
	}
	return time * math.Exp(m.drift+m.jitter*m.NormFloat64())
}

// trial looks as the pairs double, as the engine does, and returns the last result.
func (m *machine) trial(slowdown float64, rule Rule, benchmarks int) Result {
	const layouts, functions = 32, 100
	luck, unlucky := make([][]float64, functions), [layouts][2]float64{}
	for f := range luck {
		for layout := range layouts {
			// The last function is the hot one.
			unlucky[layout] = [2]float64{float64(m.IntN(2)), float64(m.IntN(2))}
			luck[f] = append(luck[f], unlucky[layout][1]-unlucky[layout][0])
		}
	}
	var pairs []Pair
	var result Result
	for look := 1; look <= 6 && !result.Settled; look++ {
		for len(pairs) < 8<<look {
			layout := len(pairs) / 2 % layouts
			base, head := m.run(1+m.luck*unlucky[layout][0]), m.run((1+slowdown)*(1+m.luck*unlucky[layout][1]))
			pairs = append(pairs, Pair{Layout: layout, Base: Run{base, base}, Head: Run{head, head}})
		}
		result = Paired(pairs, Luck{Rows: luck}, rule, Alpha(benchmarks, look))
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
	for _, m := range []machine{{jitter: 0.03}, {jitter: 0.01, luck: 0.2}} {
		verdicts := count(trials, m, 0, Rule{Unit: "sec/op", Direction: Lower}, 1)
		if alarms := verdicts[Worse] + verdicts[Better]; float64(alarms) > allowed {
			t.Errorf("%+v: %v", m, verdicts)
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
		{machine{jitter: 0.02, luck: 0.2}, 0.05, Worse},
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
		pairs = append(pairs, Pair{Layout: i % 8, Base: Run{1, 1}, Head: Run{1 + 0.5*float64(i%8/7), 1}})
	}
	if got := Paired(pairs, Luck{}, timeRule, Alpha(1, 1)); got.Verdict == Worse {
		t.Errorf("got %+v", got)
	}
}

func TestAFewMorePairsDoNotWidenTheInterval(t *testing.T) {
	var pairs []Pair
	for i := range 16 {
		head := 1.2 + 0.02*float64(i%2)
		pairs = append(pairs, Pair{Layout: i % 8, Base: Run{1, 1}, Head: Run{head, head}})
		if got := Paired(pairs, Luck{}, timeRule, Alpha(20, 1)); len(pairs) >= 8 && !got.Settled {
			t.Errorf("after %d pairs: %+v", len(pairs), got)
		}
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
		{"widgets", []float64{1, 1, 1}, []float64{2, 2, 2}, Unsure},
	} {
		if got := Unpaired(c.base, c.head, policy.Rule(c.unit, nil), 1); got.Verdict != c.want {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}
