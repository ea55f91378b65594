package profiles

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

const (
	// Allocations are all recorded, not sampled, so a few short rounds are enough.
	otherRounds     = 3
	mostAllocations = 50_000
	otherLength     = 40 * time.Millisecond
)

// Request says what to profile.
type Request struct {
	Benchmarks []Wanted
	Kinds      []Kind
	// Totals adds the run that go test makes, for its counts of memory.
	Totals bool
	// PassOver makes a warning of a benchmark that fails.
	PassOver bool
}

// Wanted is a benchmark, with its name on each side and the time for all of them.
type Wanted struct {
	IDs    []record.ID
	Budget time.Duration
}

// Each shares a budget among the benchmarks of one side.
func Each(side *suite.Side, budget time.Duration) (wanted []Wanted) {
	for _, id := range side.IDs() {
		wanted = append(wanted, Wanted{[]record.ID{id}, budget / time.Duration(len(side.Benchmarks))})
	}
	return wanted
}

// Capture profiles benchmarks that all sides have, while their timers run.
func Capture(ctx context.Context, session *suite.Session, request Request, sides ...*suite.Side) ([]*Set, []string, error) {
	c := &capture{session: session, sides: sides}
	for _, side := range sides {
		c.sets = append(c.sets, &Set{Facts: side.Facts(), Sources: NewSources(side)})
	}
	for i, wanted := range request.Benchmarks {
		var left time.Duration
		for _, later := range request.Benchmarks[i:] {
			left += later.Budget
		}
		c.ids, c.progress = wanted.IDs, func() {
			text := fmt.Sprintf("profiling %s, about %s left", wanted.IDs[0].Name, left.Round(time.Second))
			session.Progress.Bar(float64(i)/float64(len(request.Benchmarks)), text)
		}
		share := wanted.Budget / time.Duration(len(sides))
		err := c.benchmark(ctx, request.Kinds, share)
		if err == nil && request.Totals {
			err = c.totals(ctx, share)
		}
		if err != nil && (!request.PassOver || ctx.Err() != nil) {
			return nil, nil, err
		} else if err != nil {
			c.warnings = append(c.warnings, fmt.Sprintf("%s could not be profiled: %v", wanted.IDs[0].Name, err))
		}
	}
	return c.sets, slices.Compact(c.warnings), nil
}

type capture struct {
	session  *suite.Session
	sides    []*suite.Side
	sets     []*Set
	warnings []string
	// ids, costs and startUp are those of the benchmark at hand.
	ids     []record.ID
	costs   []suite.Costs
	startUp time.Duration
	layouts int
	// apart says that the sides cannot have a process each at once.
	apart    bool
	progress func()
}

func (c *capture) benchmark(ctx context.Context, kinds []Kind, budget time.Duration) error {
	c.costs, c.startUp, c.layouts = nil, 0, max(1, min(int(budget/shortestRound), paired.FirstLayouts))
	for i, side := range c.sides {
		if err := c.session.Link(ctx, c.layouts, side.Package(c.ids[i])); err != nil {
			return err
		}
		costs, err := side.Costs(ctx, suite.Job{ID: c.ids[i]})
		if err != nil {
			return err
		}
		c.costs, c.startUp = append(c.costs, costs), max(c.startUp, costs.StartUp)
	}
	for _, kind := range kinds {
		take := func() error { return c.events(ctx, kind) }
		if kind == CPU {
			take = func() error { return c.times(ctx, budget) }
		}
		if err := take(); err != nil {
			return err
		}
	}
	return nil
}

// totals takes at most half as long again as a side's budget.
func (c *capture) totals(ctx context.Context, budget time.Duration) error {
	length := suite.LengthWithin(budget/2, func(length time.Duration) (most time.Duration) {
		for _, costs := range c.costs {
			most = max(most, costs.TakesAsUsual(length))
		}
		return most
	}, c.costs...)
	for i, side := range c.sides {
		sample, err := side.RunAsUsual(ctx, suite.Job{ID: c.ids[i], Length: length})
		if err != nil {
			return err
		}
		p := c.sets[i].Find(c.ids[i], Alloc)
		p.Printed = map[string]float64{}
		for _, metric := range Alloc.Metrics() {
			p.Printed[metric.Unit], _ = sample.Value(metric.Unit)
		}
	}
	return nil
}

// events takes a kind of profile in which every event is recorded.
func (c *capture) events(ctx context.Context, kind Kind) error {
	// All sides run equally many operations, so that what is left of set-up weighs the same in each.
	operations := c.costs[0].Filling(otherLength).Operations
	for i, side := range c.sides {
		operations = min(operations, c.costs[i].Filling(otherLength).Operations)
		if each, _ := side.Find(c.ids[i]).Value("allocs/op"); kind == Alloc {
			operations = max(1, min(operations, int(mostAllocations/max(1, each))))
		}
	}
	for side := range c.sides {
		var rounds []*profile.Profile
		for round := range otherRounds {
			take := c.watch
			if kind == Alloc {
				take = c.allocations
			}
			p, err := take(ctx, kind, side, round%c.layouts, operations)
			if err != nil {
				return err
			}
			rounds = append(rounds, p)
		}
		if kind == Alloc {
			keepSteady(rounds)
		}
		if err := c.keep(side, kind, operations, rounds); err != nil {
			return err
		}
	}
	return nil
}

func (c *capture) keep(side int, kind Kind, operations int, rounds []*profile.Profile) error {
	for round, p := range rounds {
		for _, sample := range p.Sample {
			sample.NumLabel, sample.NumUnit = map[string][]int64{roundLabel: {int64(round + 1)}}, nil
		}
	}
	merged, err := profile.Merge(rounds)
	if err != nil {
		return err
	}
	set := c.sets[side]
	set.Profiles = append(set.Profiles, &Profile{
		ID: c.ids[side], Kind: kind, Rounds: len(rounds), Operations: operations,
		Profile: merged, literals: findLiterals(merged, set.Sources),
	})
	return nil
}

// allocations subtracts a shorter run from a longer one, which leaves the operations without their set-up.
func (c *capture) allocations(ctx context.Context, kind Kind, side, layout, operations int) (*profile.Profile, error) {
	const blank = 2
	var runs []*profile.Profile
	for _, count := range []int{blank + operations, blank} {
		p, err := c.watch(ctx, kind, side, layout, count)
		if err != nil {
			return nil, err
		}
		for _, sample := range p.Sample {
			sample.NumLabel, sample.NumUnit = nil, nil
		}
		runs = append(runs, p)
	}
	runs[1].Scale(-1)
	p, err := profile.Merge(runs)
	if err != nil {
		return nil, err
	}
	p.DefaultSampleType = "alloc_space"
	return p, nil
}

func (c *capture) watch(ctx context.Context, kind Kind, side, layout, operations int) (*profile.Profile, error) {
	r, err := c.sides[side].Start(ctx, suite.Job{ID: c.ids[side], Layout: layout})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if _, err := r.Watched(string(kind), c.path(side),
		suite.Turn{Operations: operations, Pace: c.costs[side].Pace, Core: suite.AnyCore}); err != nil {
		return nil, err
	}
	if _, err := r.Finish(); err != nil {
		return nil, err
	}
	return c.read(side)
}

func (c *capture) path(side int) string {
	return filepath.Join(c.session.Scratch.Dir, fmt.Sprint("profile", side))
}

func (c *capture) read(side int) (*profile.Profile, error) {
	data, err := os.ReadFile(c.path(side))
	var p *profile.Profile
	if err == nil {
		p, err = profile.ParseData(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %s left no profile that can be read: %w", c.sides[side].Name, c.ids[side], err)
	}
	detach(p, c.sides[side].Tree.Root)
	return p, os.Remove(c.path(side))
}

// detach drops what ties a profile to one binary in a scratch folder, so that rounds merge and pprof needs no binary.
func detach(p *profile.Profile, root string) {
	mapping := &profile.Mapping{ID: 1, HasFunctions: true, HasFilenames: true, HasLineNumbers: true, HasInlineFrames: true}
	p.Mapping = []*profile.Mapping{mapping}
	for _, location := range p.Location {
		location.Address, location.Mapping = 0, mapping
	}
	for _, function := range p.Function {
		function.Filename = strings.TrimPrefix(function.Filename, filepath.ToSlash(root)+"/")
	}
}
