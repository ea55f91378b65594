package profiles

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"time"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/timeline"
)

const (
	mostRounds    = 24
	shortestRound = 200 * time.Millisecond
	// plainShare of a round runs without the profiler and the tracer, to learn what they add.
	plainShare = 0.2
	// mostTrace bounds the time that reading a round's trace takes, for a benchmark that switches goroutines all the time.
	mostTrace = 3 << 20
	// distortion is what watching may add to a time before the plain turns set the total.
	distortion = 0.08
)

// timedRound is one process's profile, and the seconds of an operation with and without it.
type timedRound struct {
	*profile.Profile
	watched, plain float64
}

// times takes the profiles of time. The sides take turns, as in a comparison.
func (c *capture) times(ctx context.Context, budget time.Duration) error {
	turn := 4 * time.Millisecond
	for _, costs := range c.costs {
		turn = max(turn, min(costs.ShortestTurn(), suite.FullLength), costs.Takes(suite.Turn{Operations: 1}))
	}
	rounds := max(otherRounds, min(int(budget/max(shortestRound, 4*c.startUp, 4*turn)), mostRounds))
	length := max(otherLength, budget*9/10/time.Duration(rounds))
	if len(c.sides) == 1 {
		turn = max(turn, length/5) // alone, it has no use for short turns
	}
	count, taken := max(1, int(length/turn)), make([][]timedRound, len(c.sides))
	watchedTurns := max(1, int(float64(count)*(1-plainShare)))
	for round := range rounds {
		c.progress()
		found, traceSize, err := c.timedRound(ctx, roundPlan{round % c.layouts, turn, max(1, count-watchedTurns), watchedTurns})
		if err != nil {
			return err
		}
		if traceSize > mostTrace {
			watchedTurns = max(1, watchedTurns*mostTrace/int(traceSize))
		}
		for side := range taken {
			taken[side] = append(taken[side], found[side])
		}
	}
	distorted := slices.ContainsFunc(taken, isDistorted)
	for side := range taken {
		var profiles []*profile.Profile
		operations := c.costs[side].Filling(turn).Operations * count
		for _, r := range taken[side] {
			seconds := r.watched
			if distorted {
				seconds = r.plain
			}
			scaleTo(r.Profile, seconds*1e9*float64(operations))
			profiles = append(profiles, r.Profile)
		}
		if err := c.keep(side, CPU, operations, profiles); err != nil {
			return err
		}
	}
	return nil
}

func isDistorted(rounds []timedRound) bool {
	var watched, plain float64
	for _, r := range rounds {
		watched, plain = watched+r.watched, plain+r.plain
	}
	return math.Abs(watched/plain-1) > distortion
}

func scaleTo(p *profile.Profile, nanoseconds float64) {
	var sum int64
	for _, sample := range p.Sample {
		sum += sample.Value[1]
	}
	for _, sample := range p.Sample {
		sample.Value[1] = int64(math.Round(float64(sample.Value[1]) * nanoseconds / float64(max(1, sum))))
	}
}

type roundPlan struct {
	layout                   int
	turn                     time.Duration
	plainTurns, watchedTurns int
}

// timedRound has the sides take turns or, if their processes cannot run at once, come one after the other.
func (c *capture) timedRound(ctx context.Context, plan roundPlan) (found []timedRound, traceSize int64, err error) {
	found = make([]timedRound, len(c.sides))
	if len(c.sides) == 2 && !c.apart {
		jobs := [2]suite.Job{{ID: c.ids[0], Layout: plan.layout}, {ID: c.ids[1], Layout: plan.layout}}
		pair, err := suite.StartPair(ctx, [2]*suite.Side(c.sides), jobs, c.startUp)
		if c.apart = err != nil; !c.apart {
			defer pair.Close()
			traceSize, err = c.takeTurns(plan, pair[:], rand.Perm(2), found)
			return found, traceSize, err
		}
	}
	runners := make([]*suite.Runner, len(c.sides))
	for _, side := range rand.Perm(len(c.sides)) {
		if runners[side], err = c.sides[side].Start(ctx, suite.Job{ID: c.ids[side], Layout: plan.layout}); err != nil {
			return nil, 0, err
		}
		size, err := c.takeTurns(plan, runners, []int{side}, found)
		if runners[side].Close(); err != nil {
			return nil, 0, err
		}
		traceSize = max(traceSize, size)
	}
	return found, traceSize, nil
}

// takeTurns fills in what it finds of the sides in order.
func (c *capture) takeTurns(plan roundPlan, runners []*suite.Runner, order []int, found []timedRound) (traceSize int64, err error) {
	core := suite.AnyCore
	if cores := proc.Cores(); len(cores) > 1 && !slices.ContainsFunc(c.costs, func(costs suite.Costs) bool { return costs.Parallel }) {
		core = cores[rand.N(len(cores))]
	}
	// each has the sides do something in turn, some number of times, unless something has failed.
	each := func(times int, do func(side int) error) {
		for i := 0; i < times*len(order) && err == nil; i++ {
			if err = do(order[i%len(order)]); err == nil {
				runners[order[i%len(order)]].Pause()
			}
		}
	}
	run := func(side int) error {
		t := c.costs[side].Filling(plan.turn)
		t.Core = core
		_, err := runners[side].Run(t)
		return err
	}
	each(1, func(side int) error { return runners[side].Warm() })
	each(min(2, plan.plainTurns-1), run)
	each(1, func(side int) error { runners[side].Forget(); return nil })
	each(plan.plainTurns, run)
	each(1, func(side int) error {
		found[side].plain = runners[side].Kept.Pace()
		runners[side].Forget()
		return runners[side].Watch(string(CPU), c.path(side))
	})
	each(plan.watchedTurns, run)
	each(1, func(side int) error { return runners[side].Save() })
	for i := 0; i < len(order) && err == nil; i++ {
		side := order[i]
		if _, err = runners[side].Finish(); err == nil {
			found[side].Profile, found[side].watched, err = c.place(side, runners[side].Kept)
		}
		if info, err := os.Stat(c.path(side) + ".trace"); err == nil {
			traceSize = max(traceSize, info.Size())
		}
	}
	return traceSize, err
}

// place makes a profile from a side's trace, and returns the seconds of an operation in it. Without a trace that
// can be read, the profiler's own samples stand in.
func (c *capture) place(side int, timing suite.Timing) (*profile.Profile, float64, error) {
	sampled, err := c.read(side)
	if err != nil {
		return nil, 0, err
	}
	line, err := timeline.Read(c.path(side)+".trace", runtime.GOMAXPROCS(0))
	if err != nil {
		c.warnings = append(c.warnings,
			fmt.Sprintf("the execution trace cannot be read (%v), so profiles leave out waiting, and count untimed work", err))
		return sampled, timing.Pace(), nil
	}
	placed := toProfile(line, sampled)
	detach(placed, c.sides[side].Tree.Root)
	return placed, line.Timed / 1e9 / float64(timing.Operations), nil
}

// toProfile takes the header from the profiler's own, and the places at which functions start, which PGO needs.
func toProfile(line *timeline.Timeline, sampled *profile.Profile) *profile.Profile {
	p := &profile.Profile{
		SampleType: sampled.SampleType, PeriodType: sampled.PeriodType, Period: sampled.Period, DurationNanos: sampled.DurationNanos,
	}
	starts, functions, locations := map[string]int64{}, map[timeline.Frame]*profile.Function{}, map[timeline.Frame]*profile.Location{}
	for _, f := range sampled.Function {
		starts[symbol.Plain(f.Name)] = f.StartLine // a trace leaves out the type arguments
	}
	for _, piece := range line.Pieces {
		sample := &profile.Sample{
			Value: []int64{int64(piece.Hits), int64(piece.Time)}, Label: map[string][]string{whereLabel: {string(piece.Where)}},
		}
		for _, frame := range piece.Frames {
			name, whole := frame.Function, timeline.Frame{Function: frame.Function, File: frame.File}
			if functions[whole] == nil {
				functions[whole] = &profile.Function{
					ID: uint64(len(functions) + 1), Name: name, SystemName: name,
					Filename: frame.File, StartLine: starts[symbol.Plain(name)],
				}
				p.Function = append(p.Function, functions[whole])
			}
			if locations[frame] == nil {
				locations[frame] = &profile.Location{
					ID: uint64(len(locations) + 1), Line: []profile.Line{{Function: functions[whole], Line: int64(frame.Line)}},
				}
				p.Location = append(p.Location, locations[frame])
			}
			sample.Location = append(sample.Location, locations[frame])
		}
		p.Sample = append(p.Sample, sample)
	}
	return p
}
