package paired

import (
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// scattered are rounds whose head is slower by a share, and by turns that much more or less.
func scattered(count int, slower, scatter float64) (rounds []round) {
	const base = float64(time.Millisecond)
	for i := range count {
		r, sign := round{layout: i % FirstLayouts}, float64(1-i/FirstLayouts%2*2)
		for side, took := range []float64{base, base * (1 + slower + sign*scatter)} {
			r.samples[side] = suite.Timing{Operations: 1, Timed: time.Duration(took)}.Sample(record.ID{Name: "A"})
		}
		rounds = append(rounds, r)
	}
	return rounds
}

func newRun(budget, spent time.Duration) *run {
	return &run{Engine: Engine{Policy: judge.NewPolicy(), Decided: isDone, Among: 1}, budget: budget, spent: spent}
}

// add has the run look at a contest with those samples.
func (r *run) add(rounds, full []round, spent time.Duration) *Contest {
	c := &Contest{Sides: [2]*suite.Side{{}, {}}, plan: &plan{hasRounds: true, serial: true}, spent: spent}
	c.rounds, c.full = rounds, full
	r.contests = append(r.contests, c)
	r.look(c)
	return c
}

func TestWhenAContestIsDone(t *testing.T) {
	const quiet, noisy = 0.002, 0.2
	for _, c := range []struct {
		name         string
		rounds, full []round
		want         judge.Verdict
		done         bool
	}{
		{"same after enough rounds", scattered(enoughRounds, 0, quiet), scattered(1, 0, 0), judge.Same, true},
		{"same after the first look", scattered(firstLook, 0, quiet), scattered(1, 0, 0), judge.Same, false},
		{"worse after the first look", scattered(firstLook, 0.1, quiet), scattered(1, 0.1, 0), judge.Worse, true},
		{"worse before the first look", scattered(firstLook-1, 0.1, quiet), scattered(1, 0.1, 0), judge.Worse, false},
		{"no run of full length", scattered(enoughRounds, 0, quiet), nil, judge.Unsure, false},
		{"a run of full length disagrees", scattered(enoughRounds, 0, quiet), scattered(1, 0.2, 0), judge.Unsure, false},
		{"the rounds scatter", scattered(enoughRounds, 0, noisy), scattered(1, 0, 0), judge.Unsure, false},
	} {
		r := newRun(time.Second, 0)
		contest := r.add(c.rounds, c.full, 0)
		done := contest.Decided()
		contest.conclude(r.Policy, 1)
		if got := contest.Result(record.Seconds).Verdict; got != c.want || done != c.done {
			t.Errorf("%s: %s, and done is %t", c.name, got, done)
		}
	}
}

func TestWhichContestIsNext(t *testing.T) {
	const budget = 8 * time.Second
	r := newRun(budget, 0)
	unsure := r.add(scattered(firstLook, 0, 0.2), scattered(1, 0, 0), 2*time.Second)
	same := r.add(scattered(firstLook, 0, 0.002), scattered(1, 0, 0), time.Second)
	if r.next() != unsure {
		t.Error("precision comes before a verdict")
	}
	if unsure.spent = 4 * time.Second; r.next() != same {
		t.Error("a verdict that does not come takes all the time")
	}
	if r.spent = budget; r.next() != unsure {
		t.Error("overtime does not go to the open verdict")
	}
	if r.spent = r.limit(); r.next() != nil {
		t.Error("the limit is not kept")
	}
	if unheard := r.add(scattered(firstLook, 0, 0.002), nil, budget); r.next() != unheard {
		t.Error("the run of full length is left out for want of time")
	}
}

func TestAGrossChangeDoesNotPassAsUnsureForWantOfTime(t *testing.T) {
	r := newRun(time.Second, time.Minute)
	gross := r.add(scattered(firstLook, 0, 0.002), scattered(1, 1, 0), time.Minute)
	if r.next() != gross || !gross.needsFullRuns() {
		t.Errorf("no more runs of full length for %+v", gross.Result(record.Seconds))
	}
}

func TestOnlyWorkersThatAllocateNothingGetShorterRounds(t *testing.T) {
	for _, c := range []struct {
		plan plan
		want time.Duration
	}{
		{plan{way: inSlices}, shortestSteadyRound},
		{plan{way: inSlices, allocates: true}, shortestRound},
		{plan{way: inSlices, serial: true}, shortestRound},
		{plan{way: inTurns}, shortestRound},
	} {
		if c.plan.longest = time.Second; c.plan.length() != c.want {
			t.Errorf("%+v: %s", c.plan, c.plan.length())
		}
	}
}

func TestSidesOfLikePaceGetTheSameTurn(t *testing.T) {
	costs := func(took time.Duration) suite.Costs {
		return suite.Costs{}.Refined(suite.Timing{Operations: 1, Timed: took, Wall: took}, 1)
	}
	p := plan{way: inTurns, longest: time.Second, costs: [2]suite.Costs{costs(time.Microsecond), costs(1500 * time.Nanosecond)}}
	if turns, _ := p.turns(1); turns[0] != turns[1] {
		t.Errorf("got %+v", turns)
	}
	p.costs[1] = costs(10 * time.Microsecond)
	if turns, _ := p.turns(1); turns[0].Operations != 10*turns[1].Operations {
		t.Errorf("a side that is ten times as slow gets %+v", turns)
	}
}

func TestPatienceGoesToVerdictsThatAreOpenOrShaky(t *testing.T) {
	for name, c := range map[string]struct {
		slower, scatter float64
		spent           time.Duration
		goesOn          bool
	}{
		"firmly the same":    {0, 0.01, 0, false},
		"just the same":      {0.008, 0.02, 0, true},
		"open":               {0.03, 0.02, 0, true},
		"open, for too long": {0.03, 0.02, time.Minute, false},
		"firmly worse":       {0.3, 0.02, 0, false},
	} {
		r := &run{
			Engine: Engine{Policy: judge.NewPolicy(), Decided: isDone, Among: 1, Patience: time.Minute},
			budget: time.Second, spent: 2 * time.Second,
		}
		contest := r.add(scattered(4*FirstLayouts, c.slower, 2.5*c.scatter), scattered(1, c.slower, 0), c.spent)
		if r.look(contest); r.hasTimeFor(contest) != c.goesOn {
			t.Errorf("%s: %+v", name, contest.Results[0])
		}
	}
}
