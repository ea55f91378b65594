package anneal

import (
	"context"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// track has one machine to place, whose x is the cost. Below 1 it overlaps the other.
var track = &layout.Problem{
	Floor:    layout.Floor{Width: 200, Height: 1},
	Machines: []layout.Machine{{Name: "A", Width: 1, Height: 1, At: &layout.Spot{}, Fixed: true}, {Name: "B", Width: 1, Height: 1}},
	Periods:  []layout.Period{{Flows: []layout.Flow{{From: 0, To: 1, Amount: 1, Cost: 1}}}},
}

func at(x float64) *layout.Layout { return &layout.Layout{Periods: [][]layout.Spot{{{}, {X: x}}}} }

func xOf(l *layout.Layout) float64 { return l.Periods[0][1].X }

// script is an engine whose runs are one function.
type script func(*Run) *layout.Layout

func (s script) NewWorker() Worker              { return s }
func (s script) RunLength() float64             { return 100 }
func (s script) Anneal(run *Run) *layout.Layout { return s(run) }
func (s script) Begin(*Run)                     {}
func (s script) Move(float64, int)              {}

func search10(t *testing.T, config Config, engine script) *layout.Layout {
	config.Iterations, config.Workers, config.Report = 10, max(1, config.Workers), func(float64, float64) {}
	return Search(t.Context(), track, engine, config)
}

func TestWorkersChangeNothing(t *testing.T) {
	descend := func(run *Run) *layout.Layout {
		if run.Start == nil {
			return at(100 + 90*run.Random.Float())
		}
		return at(xOf(run.Start) - run.Random.Float())
	}
	one, two := search10(t, Config{Seed: 3}, descend), search10(t, Config{Seed: 3, Workers: 2}, descend)
	if other := search10(t, Config{Seed: 4}, descend); xOf(one) != xOf(two) || xOf(one) == xOf(other) || xOf(one) > 95 {
		t.Errorf("%g on one worker, %g on two, and %g from another seed", xOf(one), xOf(two), xOf(other))
	}
}

func TestOnlyAValidLayoutWins(t *testing.T) {
	for name, c := range map[string]struct {
		config       Config
		result, want float64
	}{
		"a faulty result":   {Config{Fallback: at(50)}, 0.5, 50},
		"a cheaper start":   {Config{Starts: []*layout.Layout{at(7)}}, 9, 7},
		"a faulty start":    {Config{Starts: []*layout.Layout{at(0)}}, 9, 9},
		"a dearer fallback": {Config{Fallback: at(50)}, 9, 9},
	} {
		if got := search10(t, c.config, func(*Run) *layout.Layout { return at(c.result) }); xOf(got) != c.want {
			t.Errorf("with %s: %g, want %g", name, xOf(got), c.want)
		}
	}
}

func TestWorthCountsInsteadOfCost(t *testing.T) {
	got := search10(t, Config{}, func(run *Run) *layout.Layout {
		if run.Random.Below(2) == 0 {
			return at(12)
		}
		run.Worth = 15
		return at(10)
	})
	if xOf(got) != 12 {
		t.Errorf("%g won", xOf(got))
	}
}

func TestThePoolKeepsTheBestOfEachLine(t *testing.T) {
	var p pool
	for _, m := range []member{{cost: 5, line: 1}, {cost: 4, line: 2}, {cost: 6, line: 2}, {cost: 3, line: 1}, {cost: 4, line: 3}} {
		p.add(m, 0)
	}
	if len(p) != 2 || p[0].cost != 3 || p[1].cost != 4 || p[1].line != 2 {
		t.Errorf("%v", p)
	}
	for line := range 3 * poolSize {
		p.add(member{cost: float64(10 + line), line: 10 + line}, 0)
	}
	if picked, _ := p.pick(1, new(portable.Stream)); len(p) != poolSize || picked.cost != 3 {
		t.Errorf("%v", p)
	}
}

func TestStagesCoolAndMakeTheirMoves(t *testing.T) {
	var heats []float64
	made := 0
	for heat, moves := range (&Run{Heat: 0.8, Moves: 1000}).Stages(10) {
		heats, made = append(heats, -heat), made+moves
	}
	if made != 1000 || len(heats) != 10 || heats[0] != -0.8 || !slices.IsSorted(heats) {
		t.Errorf("%d moves at %v", made, heats)
	}
	for range StoppedRun().Stages(10) {
		t.Error("a stopped run has a stage")
	}
}

func TestACancelledSearchReturnsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	config := Config{Workers: 2, Deadline: time.Now().Add(time.Hour), Report: func(_, cost float64) {
		if !math.IsInf(cost, 1) {
			cancel()
		}
	}}
	if got := Search(ctx, track, script(func(*Run) *layout.Layout { return at(4) }), config); xOf(got) != 4 {
		t.Errorf("%g", xOf(got))
	}
}
