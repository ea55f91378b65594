package paired

import (
	"cmp"
	"context"
	"math/rand/v2"
	"os"
	"sync"
	"time"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// duo is the processes of a round. One that is nil is not running.
type duo [2]*suite.Runner

// both does something for each side, at once.
func both(do func(side int) error) error {
	var failures [2]error
	var group sync.WaitGroup
	for _, side := range rand.Perm(2) {
		group.Go(func() { failures[side] = do(side) })
	}
	group.Wait()
	return cmp.Or(failures[0], failures[1])
}

// inTurn does something for one side, and then for the other.
func inTurn(do func(side int) error) error {
	first := rand.N(2)
	if err := do(first); err != nil {
		return err
	}
	return do(1 - first)
}

func (d *duo) close() {
	d[0].Close()
	d[1].Close()
}

// accounted is the cores' time so far that no stranger has had.
func (d *duo) accounted() time.Duration {
	return d[0].Used() + d[1].Used() + proc.Used(os.Getpid()) + proc.Idle()
}

// shortRound has two fresh processes take turns. Each is stopped during the other's, so that its collector and
// its timers do not run off the clock.
func (c *Contest) shortRound(ctx context.Context, layout int) (round, error) {
	return c.together(func() (round, error) { return c.takeTurns(ctx, layout) }, func() (round, error) {
		r, count := round{layout: layout}, c.plan.turnsInRound()
		err := inTurn(func(side int) error {
			runner, err := c.ready(ctx, side, layout)
			if err != nil {
				return err
			}
			defer runner.Close()
			for i := 0; i < count && err == nil; i++ {
				_, err = runner.Run(c.plan.turns[side])
			}
			if err == nil {
				r.samples[side], err = runner.Finish()
			}
			return err
		})
		return r, err
	})
}

// turnsInRound varies, so that a cost that comes at a fixed count is not always just in or just out.
func (p *plan) turnsInRound() int {
	return max(1, int((0.5+rand.Float64())*float64(p.length)/float64(p.turn)+0.5))
}

func (p *plan) warmingTurns() int {
	switch {
	case p.turn >= p.length:
		return 0
	case p.turn >= shortestParallelTurn:
		return 1
	}
	return 2
}

// ready starts a process, and lets it pay for its pages and caches.
func (c *Contest) ready(ctx context.Context, side, layout int) (*suite.Runner, error) {
	r, err := c.Sides[side].Start(ctx, suite.Job{ID: c.IDs[side], Layout: layout})
	if err != nil {
		return nil, err
	}
	err = r.Warm()
	for i := 1; i <= c.plan.warmingTurns() && err == nil; i++ {
		_, err = r.Run(c.plan.turns[side])
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	r.Forget()
	r.Pause()
	return r, nil
}

func (c *Contest) takeTurns(ctx context.Context, layout int) (round, error) {
	r, d := round{layout: layout}, duo{}
	defer d.close()
	if err := both(func(side int) (err error) {
		d[side], err = c.ready(ctx, side, layout)
		return err
	}); err != nil {
		return r, err
	}
	turns := c.plan.turns
	if cores := proc.Cores(); len(cores) > 1 && !c.plan.parallel {
		// Cores differ from moment to moment, so both start on one. Neither is held there.
		turns[0].Core = cores[rand.N(len(cores))]
		turns[1].Core = turns[0].Core
	}
	first, accounted, started := rand.N(2), d.accounted(), time.Now()
	for i := range 2 * c.plan.turnsInRound() {
		side := (first + i) % 2
		if _, err := d[side].Run(turns[side]); err != nil {
			return r, err
		}
		d[side].Pause()
	}
	r.disturbance = 1 - float64(d.accounted()-accounted)/float64(time.Since(started))/float64(max(1, len(proc.Cores())))
	err := both(func(side int) (err error) {
		r.samples[side], err = d[side].Finish()
		return err
	})
	return r, err
}
