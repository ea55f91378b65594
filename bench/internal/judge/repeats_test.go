package judge

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestACountThatMayRepeatByChanceNeedsAWitness(t *testing.T) {
	flickering := slices.Concat(runs(4, 4, 5, 4, 5), runs(5, 4, 5, 4, 5))
	twoKinds := slices.Concat(runs(24, 24, 72, 72, 24), runs(72, 24, 72, 24, 72))
	for _, c := range []struct {
		name, unit string
		evidence   Evidence
		want       Verdict
	}{
		{"three runs round up", "allocs/op", Evidence{Rounds: flickering, Full: runs(4, 5, 5, 5)}, Unsure},
		{"three runs round down", "allocs/op", Evidence{Rounds: flickering, Full: runs(5, 4, 4, 4)}, Unsure},
		{"the rounds are too short to flicker", "allocs/op", Evidence{Rounds: runs(5, 5, 5, 5, 5), Full: runs(4, 5, 5, 5)}, Unsure},
		{"only the difference repeats", "allocs/op", Evidence{Full: append(runs(4, 5, 5), runs(5, 6)...)}, Unsure},
		{"one byte", "B/op", Evidence{Full: runs(24, 25, 25, 25)}, Unsure},
		{"each process is of one of two kinds", "B/op", Evidence{Rounds: twoKinds, Full: runs(24, 72, 72, 72)}, Unsure},
		{"so it is with a metric of its own", "retries/op", Evidence{Rounds: twoKinds, Full: runs(24, 72, 72, 72)}, Unsure},
		{"the bytes fall", "allocs/op", Evidence{Full: runs(4, 5, 5, 5), Bytes: Better}, Unsure},
		{"the bytes rise too", "allocs/op", Evidence{Full: runs(4, 5, 5, 5), Bytes: Worse}, Worse},
		{"six runs repeat it", "allocs/op", Evidence{Rounds: flickering, Full: runs(4, 5, 5, 5, 5, 5, 5)}, Worse},
		{"the rounds repeat it", "allocs/op", Evidence{Rounds: runs(4, 5, 5, 5, 5, 5), Full: runs(4, 5)}, Worse},
		{"the rounds repeat a fall", "allocs/op", Evidence{Rounds: runs(5, 4, 4, 4, 4, 4), Full: runs(5, 4)}, Better},
		{"it is more than rounding", "allocs/op", Evidence{Full: runs(4, 6, 6, 6)}, Worse},
		{"a set-up makes the rounds scatter", "B/op", Evidence{Rounds: runs(900, 300, 2000, 700, 950), Full: runs(24, 72, 72, 72)}, Worse},
	} {
		rule := NewPolicy().Rule(c.unit, nil)
		rule.Direction = Lower
		if got, _ := Heard(c.evidence, rule, Alpha(1)); got.Verdict != c.want || c.want == Unsure && (got.Settled || got.Exact) {
			t.Errorf("%s: got %+v", c.name, got)
		}
	}
}

// As in a contest, pairs of runs are added until the result is settled. Every value is as likely on both sides.
func TestCountsThatVaryRaiseFewAlarms(t *testing.T) {
	const trials, mostRuns = 2000, 10
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(layout int, printed []float64) Pair {
		return Pair{layout % 8, printed[random.IntN(len(printed))], printed[random.IntN(len(printed))], [2]int{1e6, 1e6}}
	}
	for _, c := range []struct {
		unit             string
		rounds           int
		inRounds, inRuns []float64
	}{
		{"allocs/op", 0, nil, []float64{4, 5}},
		{"allocs/op", 3, []float64{4, 5}, []float64{4, 5}},
		{"allocs/op", 24, []float64{4, 5}, []float64{4, 5}},
		{"allocs/op", 24, []float64{5}, []float64{4, 5}},
		{"allocs/op", 24, []float64{4, 5, 6}, []float64{4, 5, 6}},
		{"B/op", 24, []float64{24, 72}, []float64{24, 72}},
	} {
		alarms := 0
		for range trials {
			var evidence Evidence
			for layout := range c.rounds {
				evidence.Rounds = append(evidence.Rounds, draw(layout, c.inRounds))
			}
			var got Result
			for layout := 0; layout < MinPairs || layout < mostRuns && !got.Settled; layout++ {
				evidence.Full = append(evidence.Full, draw(layout, c.inRuns))
				got, _ = Heard(evidence, NewPolicy().Rule(c.unit, nil), Alpha(1))
			}
			if got.Verdict == Worse || got.Verdict == Better {
				alarms++
			}
		}
		if float64(alarms) > Alpha(1)*trials {
			t.Errorf("%+v: %d alarms in %d", c, alarms, trials)
		}
	}
}
