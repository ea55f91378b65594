// Package scale measures how benchmarks speed up with threads, against what this machine can give at best.
package scale

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/timeline"
	"github.com/antfloor/antfloor/internal/host"
)

const (
	// fewestRounds gives the sign test an interval at 95%.
	fewestRounds = 6
	// roundsInProcess are run before fresh processes take over, as each has its own luck.
	roundsInProcess = 3
	layouts         = paired.FirstLayouts / 2
)

// Study measures with some number of cores.
type Study struct {
	Session       *suite.Session
	Cores         int
	MinEfficiency float64
	// Samples gathers each side's runs of one process, at one thread and at many.
	Samples  map[*suite.Side][]record.Sample
	Warnings []string
}

// rounds has the setups take turns until the budget is spent. It returns each round's rates, in their order,
// and the time that a cache line then took between two cores.
func (s *Study) rounds(
	ctx context.Context, budget time.Duration, setups ...*setup,
) (rates [][]float64, crossings []time.Duration, err error) {
	stopAll := func() {
		for _, u := range setups {
			u.stop()
		}
	}
	defer stopAll()
	for _, u := range setups {
		if err := s.Session.Link(ctx, layouts, u.side.Package(u.id)); err != nil {
			return nil, nil, err
		}
	}
	for started := time.Now(); len(rates) < fewestRounds || time.Since(started) < budget; {
		s.Session.Progress.Bar(time.Since(started).Seconds()/budget.Seconds(), "scaling "+setups[0].id.Name)
		if len(rates)%roundsInProcess == 0 {
			stopAll()
		}
		round := make([]float64, len(setups))
		for _, i := range rand.Perm(len(setups)) {
			if setups[i].runners == nil {
				err = setups[i].start(ctx, len(rates)/roundsInProcess%layouts)
			}
			if err != nil {
				return nil, nil, err
			}
		}
		for _, i := range rand.Perm(len(setups)) {
			var sample record.Sample
			if round[i], sample, err = setups[i].run(); err != nil {
				return nil, nil, err
			}
			if setups[i].processes == 1 {
				s.Samples[setups[i].side] = append(s.Samples[setups[i].side], sample)
			}
		}
		rates, crossings = append(rates, round), append(crossings, host.Crossing())
	}
	return rates, crossings, nil
}

// Measure spends all of the budget: the figures matter as much as the verdict.
func (s *Study) Measure(ctx context.Context, side *suite.Side, id record.ID, budget time.Duration) (Result, error) {
	result, counts := Result{ID: id}, threadCounts(s.Cores)
	single := &setup{side: side, id: id, processes: 1, threads: 1}
	traced := budget / 8 / time.Duration(len(counts))
	var many watched
	for _, threads := range counts {
		parallel := &setup{side: side, id: id, processes: 1, threads: threads}
		rates, crossings, err := s.rounds(ctx, budget*3/4/time.Duration(len(counts)), single, parallel, &setup{
			side: side, id: id, processes: threads, threads: 1,
		})
		if err == nil {
			many, err = s.watch(ctx, parallel, traced)
		}
		if err != nil {
			return result, err
		}
		var rounds []round
		for i, r := range rates {
			rounds = append(rounds, round{r[0], r[1], r[2], crossings[i]})
		}
		point := newPoint(threads, rounds, 0.05)
		point.Idle = many.Idle / max(1, many.All)
		result.Points = append(result.Points, point)
	}
	result.conclude(s.MinEfficiency)
	sources := profiles.NewSources(side)
	if result.Waits = waitsOf(many, sources); result.Verdict == Linear || many.All == 0 {
		return result, nil
	}
	one, err := s.watch(ctx, single, budget/8)
	if result.Cause = causeOf(one, many); result.Cause == SlowerThreads {
		result.Slower = slowedOf(one, many, sources)
	}
	return result, err
}

// watch is a run of its own, as the tracer slows what it watches. It is empty if the trace cannot be read.
func (s *Study) watch(ctx context.Context, u *setup, length time.Duration) (watched, error) {
	defer u.stop()
	if err := u.start(ctx, 0); err != nil {
		return watched{}, err
	}
	const shortest, longest = 300 * time.Millisecond, 1500 * time.Millisecond
	turn, path := u.turn, filepath.Join(s.Session.Scratch.Dir, "profile")
	turn.Operations = max(turn.Operations, u.runners[0].Kept.Filling(max(shortest, min(length, longest)))/u.threads*u.threads)
	timing, err := u.runners[0].Watched("cpu", path, turn)
	if err != nil {
		return watched{}, err
	}
	line, err := timeline.Read(path+".trace", u.threads)
	if err != nil {
		s.Warnings = append(s.Warnings,
			fmt.Sprintf("the execution trace cannot be read (%v), so causes, waits and idle time are not known", err))
		return watched{}, nil
	}
	return watched{line.Threads, float64(timing.Operations)}, nil
}

// SpeedupUnit is that of the rows of Compare.
const SpeedupUnit = "speedup"

// Compare judges the speed-up on all cores, on two sides. Among is the number of benchmarks in the report.
func (s *Study) Compare(ctx context.Context, c *paired.Contest, rule judge.Rule, among int, budget time.Duration) (judge.Result, error) {
	var setups []*setup
	for i, side := range c.Sides {
		setups = append(setups, &setup{side: side, id: c.IDs[i], processes: 1, threads: 1}, &setup{
			side: side, id: c.IDs[i], processes: 1, threads: s.Cores,
		})
	}
	rates, _, err := s.rounds(ctx, budget, setups...)
	if err != nil {
		return judge.Result{}, err
	}
	var pairs []judge.Pair
	for i, r := range rates {
		pairs = append(pairs, judge.Pair{Layout: i / roundsInProcess, Base: r[1] / r[0], Head: r[3] / r[2]})
	}
	// There is one look only, so it may spend the chance of all four.
	rule.Direction = judge.Higher
	return judge.Paired(pairs, rule, 4*judge.Alpha(among)), nil
}
