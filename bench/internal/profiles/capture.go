package profiles

import (
	"context"
	"fmt"
	"math/rand/v2"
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
	// mostRounds gives each of the layouts that a comparison has linked already one round.
	mostRounds = paired.FirstLayouts
	// Allocations are all recorded, not sampled, so a few short rounds are enough.
	otherRounds     = 3
	mostAllocations = 50_000
	otherLength     = 40 * time.Millisecond
)

// Request says what to profile.
type Request struct {
	IDs   []record.ID
	Kinds []Kind
	// Budget is shared among the benchmarks and the sides.
	Budget time.Duration
}

// Capture profiles benchmarks that all sides have, in processes of their own, in alternating rounds.
func Capture(ctx context.Context, session *suite.Session, request Request, sides ...*suite.Side) ([]*Set, []string, error) {
	c := &capture{session: session, sides: sides}
	for _, side := range sides {
		c.sets = append(c.sets, &Set{Facts: side.Facts(), Sources: NewSources(side)})
	}
	for i, id := range request.IDs {
		if err := session.Link(ctx, mostRounds, []string{id.Package}, sides...); err != nil {
			return nil, nil, err
		}
		session.Progress.Bar(float64(i)/float64(len(request.IDs)), "profiling "+id.Name)
		if err := c.benchmark(ctx, id, request.Kinds, request.Budget/time.Duration(len(request.IDs)*len(sides))); err != nil {
			return nil, nil, err
		}
	}
	return c.sets, slices.Compact(c.warnings), nil
}

type capture struct {
	session  *suite.Session
	sides    []*suite.Side
	sets     []*Set
	warnings []string
}

func (c *capture) benchmark(ctx context.Context, id record.ID, kinds []Kind, budget time.Duration) error {
	// Both sides run equally many operations, so that set-up weighs the same in each.
	var slowest suite.Pace
	allocations := 1.0
	for _, side := range c.sides {
		pace, err := side.Pace(ctx, id, 0)
		if err != nil {
			return err
		}
		perOperation, _ := side.Find(id).Value("allocs/op")
		slowest, allocations = suite.Pace{Operation: max(slowest.Operation, pace.Operation), Overhead: max(slowest.Overhead, pace.Overhead), Fewest: max(slowest.Fewest, pace.Fewest)}, max(allocations, perOperation)
	}
	for _, kind := range kinds {
		rounds, operations := otherRounds, slowest.Iterations(otherLength)
		if kind == Alloc {
			operations = max(1, min(operations, int(mostAllocations/allocations)))
		}
		if kind == CPU {
			// Fewer and longer rounds where set-up or one operation is slow.
			shortest := max(4*slowest.Overhead.Seconds(), slowest.Operation)
			rounds = max(otherRounds, min(mostRounds, int(budget.Seconds()/shortest)))
			operations = slowest.Iterations(max(otherLength, budget*9/10/time.Duration(rounds)))
		}
		if err := c.rounds(ctx, Profile{ID: id, Kind: kind, Rounds: rounds, Operations: operations}); err != nil {
			return err
		}
	}
	return nil
}

func (c *capture) rounds(ctx context.Context, plan Profile) error {
	taken := make([][]*profile.Profile, len(c.sides))
	for round := range plan.Rounds {
		for _, i := range rand.Perm(len(c.sides)) {
			p, err := c.round(ctx, c.sides[i], plan, round)
			if err != nil {
				return err
			}
			for _, sample := range p.Sample {
				sample.NumLabel, sample.NumUnit = map[string][]int64{roundLabel: {int64(round + 1)}}, nil
			}
			taken[i] = append(taken[i], p)
		}
	}
	for i, set := range c.sets {
		if plan.Kind == Alloc {
			keepSteady(taken[i])
		}
		merged, err := profile.Merge(taken[i])
		if err != nil {
			return err
		}
		finished := plan
		finished.Profile = merged
		set.Profiles = append(set.Profiles, &finished)
	}
	return nil
}

func (c *capture) round(ctx context.Context, side *suite.Side, plan Profile, round int) (*profile.Profile, error) {
	job := suite.Job{ID: plan.ID, Layout: round, Iterations: plan.Operations, ProfilesCPU: plan.Kind == CPU}
	if plan.Kind == Alloc {
		return c.allocations(ctx, side, job)
	}
	p, outcome, err := c.run(ctx, side, job, "-test."+string(plan.Kind)+"profile")
	if err != nil || plan.Kind != CPU {
		return p, err
	}
	if untimed := outcome.Wall - outcome.Timed(); round == 0 && untimed > max(outcome.Wall/3, otherLength) {
		c.warnings = append(c.warnings, fmt.Sprintf("%s: over a third of its CPU profile is set-up; more --time thins that out", plan.ID.Name))
	}
	return p, scaleToCPUTime(p, outcome.CPU)
}

// scaleToCPUTime gives the samples their true weight, as they do not come at the rate that the profiler was told.
func scaleToCPUTime(p *profile.Profile, used time.Duration) error {
	var sampled int64
	for _, sample := range p.Sample {
		sampled += sample.Value[1]
	}
	if sampled == 0 {
		return nil
	}
	return p.ScaleN([]float64{1, float64(used) / float64(sampled)})
}

// allocations subtracts a shorter run from a longer one, which leaves the operations without their set-up.
func (c *capture) allocations(ctx context.Context, side *suite.Side, job suite.Job) (*profile.Profile, error) {
	const blank = 2
	job.Flags = []string{"-test.memprofilerate=1"}
	var runs []*profile.Profile
	for _, iterations := range []int{blank + job.Iterations, blank} {
		job.Iterations = iterations
		p, _, err := c.run(ctx, side, job, "-test.memprofile")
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

func (c *capture) run(ctx context.Context, side *suite.Side, job suite.Job, flag string) (*profile.Profile, suite.Outcome, error) {
	path := filepath.Join(c.session.Scratch, "profile")
	job.Flags = append(slices.Clone(job.Flags), flag+"="+path)
	outcome, err := side.Run(ctx, job)
	if err != nil {
		return nil, outcome, err
	}
	data, err := os.ReadFile(path)
	var p *profile.Profile
	if err == nil {
		p, err = profile.ParseData(data)
	}
	if err != nil {
		return nil, outcome, fmt.Errorf("%s: %s left no profile that can be read: %w", side.Name, job.ID, err)
	}
	detach(p, side.Tree.Root)
	return p, outcome, os.Remove(path)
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
