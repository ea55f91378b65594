package scale

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// shortestTurn lets threads get going, and processes that start together overlap.
const shortestTurn = 25 * time.Millisecond

// setup is one way to run a benchmark: some processes at once, with some threads each.
type setup struct {
	side               *suite.Side
	id                 record.ID
	processes, threads int
	turn               suite.Turn
	runners            []*suite.Runner
}

// plan sizes the turn, unless that is done.
func (s *setup) plan(ctx context.Context) error {
	if s.turn.Operations > 0 {
		return nil
	}
	if s.side.Find(s.id).Seconds() == 0 {
		return fmt.Errorf("%s reports no time, so it has no speed-up", s.id)
	}
	costs, err := s.side.Costs(ctx, suite.Job{ID: s.id, Procs: s.threads})
	s.turn = costs.Filling(max(shortestTurn, min(costs.ShortestTurn(), time.Second)))
	// Several operations for each thread, or the last one would leave the others idle.
	s.turn.Operations = max(4, (s.turn.Operations+s.threads-1)/s.threads) * s.threads
	return err
}

func (s *setup) start(ctx context.Context, layout int) error {
	err := s.plan(ctx)
	for len(s.runners) < s.processes && err == nil {
		var r *suite.Runner
		if r, err = s.side.Start(ctx, suite.Job{ID: s.id, Layout: layout, Procs: s.threads}); err == nil {
			s.runners, err = append(s.runners, r), r.Warm()
		}
	}
	if err == nil {
		_, _, err = s.run()
	}
	return err
}

// run returns the operations per second of all its processes, and the sample of the first.
func (s *setup) run() (rate float64, sample record.Sample, failure error) {
	for _, r := range s.runners {
		r.Begin(s.turn)
	}
	for _, r := range s.runners {
		timing, err := r.Await()
		sample, failure = timing.Sample(s.id), cmp.Or(failure, err)
		rate += 1 / sample.Seconds()
		r.Pause()
	}
	return rate, sample, failure
}

func (s *setup) stop() {
	for _, r := range s.runners {
		_, _ = r.Finish() // its turns are counted, and it only cleans up
		r.Close()
	}
	s.runners = nil
}
