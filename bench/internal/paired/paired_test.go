package paired

import (
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

var timeRules = []judge.Rule{judge.NewPolicy().Rule(record.Seconds, nil)}

func roundOf(base, head time.Duration) (r round) {
	for side, took := range []time.Duration{base, head} {
		r.samples[side] = suite.Timing{Operations: 1, Timed: took}.Sample(record.ID{Name: "A"})
	}
	return r
}

func steady(count int, base, head time.Duration) (rounds []round) {
	for i := range count {
		r := roundOf(base+time.Duration(i%3), head+time.Duration(i%2))
		r.layout = i % FirstLayouts
		rounds = append(rounds, r)
	}
	return rounds
}

func TestRunsOfFullLengthOverruleTurnsThatMislead(t *testing.T) {
	for name, c := range map[string]struct {
		long     []round
		standing standing
		verdict  judge.Verdict
	}{
		"they agree":                {steady(1, 1000, 1030), checked, judge.Same},
		"one is a little off":       {steady(1, 1000, 1100), doubted, judge.Same},
		"one is far off":            {steady(1, 1000, 2000), contradicted, judge.Same},
		"a cache fills":             {steady(4, 1000, 15000), checked, judge.Worse},
		"one of three is disturbed": {append(steady(2, 1000, 1000), roundOf(1000, 3000)), checked, judge.Same},
		"all is slower late":        {steady(4, 9000, 18000), checked, judge.Worse},
	} {
		contest := &Contest{short: steady(24, 1000, 1000), long: c.long}
		contest.weigh(timeRules)
		if contest.judge(timeRules, judge.Alpha(1)); contest.standing != c.standing || contest.Results[0].Verdict != c.verdict {
			t.Errorf("%s: standing %d, %+v", name, contest.standing, contest.Results)
		}
	}
}

func TestRoundsAreDroppedForStrangersAndNeverForTheirTimes(t *testing.T) {
	for disturbance, want := range map[float64]judge.Verdict{0.02: judge.Worse, 0.6: judge.Same} {
		contest := &Contest{short: steady(100, 1000, 1000)}
		for i := 0; i < len(contest.short); i += 3 {
			contest.short[i].samples, contest.short[i].disturbance = roundOf(1000, 3000).samples, disturbance
		}
		if contest.judge(timeRules, judge.Alpha(1)); contest.Results[0].Verdict != want {
			t.Errorf("at %g: %+v", disturbance, contest.Results)
		}
	}
}

func TestNoSameWithoutARunOfFullLength(t *testing.T) {
	contest := &Contest{short: steady(24, 1000, 1000)}
	if next([]*Contest{contest}, false) != contest || !contest.needsFullRound() {
		t.Error("the time is up, and the run is not made")
	}
	if contest.standing = checked; next([]*Contest{contest}, false) != nil {
		t.Error("the time is up, and it goes on")
	}
}

func TestAContestThatCannotBeTheWorstIsHeardOutAndEnds(t *testing.T) {
	contest := &Contest{Sides: [2]*suite.Side{{}, {}}, standing: doubted, layouts: FirstLayouts}
	for i := range sureRounds {
		r := roundOf(1000, time.Duration(800+400*(i%2)))
		r.layout = i % FirstLayouts
		contest.short = append(contest.short, r)
	}
	for worst, ends := range map[float64]bool{0.05: false, 1: true} {
		engine := Engine{Policy: judge.NewPolicy(), Among: 1, Decided: func(c *Contest) bool { return !c.MayReach(worst) }}
		contest.standing = doubted
		engine.look(contest)
		heard := contest.needsFullRound()
		contest.standing = checked
		if engine.look(contest); AllSettled(contest) || heard != ends || contest.Decided() != ends {
			t.Errorf("beside a harm of %g: heard %t, decided %t, %+v", worst, heard, contest.Decided(), contest.Results)
		}
	}
}
