package paired

import (
	"context"
	"errors"
	"time"

	"github.com/antfloor/antfloor/bench/internal/suite"
)

const (
	// The shorter the turns, the more alike the machine is for both sides.
	shortestTurn = 400 * time.Microsecond
	// Threads need longer to get going, or waking them would be much of what is measured.
	shortestParallelTurn = 4 * time.Millisecond
	// shortestRound is what one side runs in a round. Each process has its own luck, so many short ones are best.
	shortestRound    = 16 * time.Millisecond
	longestRound     = 100 * time.Millisecond
	fewestTurns      = 6
	fewestOperations = 32
	// FullLength is go test's own.
	FullLength = time.Second
)

// plan says how a contest's rounds are run.
type plan struct {
	turns [2]suite.Turn
	// turn and length are what one turn, and all turns of a round, take on one side.
	turn, length time.Duration
	parallel     bool
	// apart says that the benchmark cannot have two processes at once, as it takes a port or a lock.
	apart bool
}

func (c *Contest) makePlan(ctx context.Context, fullLength time.Duration) (*plan, error) {
	longestTurn := max(fullLength/2, shortestRound)
	p, costs := &plan{turn: shortestTurn, length: shortestRound}, [2]suite.Costs{}
	for i, side := range c.Sides {
		var err error
		if costs[i], err = side.Costs(ctx, suite.Job{ID: c.IDs[i]}); err != nil {
			return nil, err
		}
		p.parallel, p.length = p.parallel || costs[i].Parallel, max(p.length, costs[i].StartUp)
		p.turn = max(p.turn, min(costs[i].ShortestTurn(), longestTurn))
	}
	if p.parallel {
		p.turn = max(p.turn, shortestParallelTurn)
	}
	p.turns = alike([2]suite.Turn{costs[0].Filling(p.turn), costs[1].Filling(p.turn)})
	p.turn = max(shortestTurn, costs[0].Takes(p.turns[0]), costs[1].Takes(p.turns[1]))
	// The machine's speed flips within milliseconds, so a round needs several turns to be worth its start.
	p.length = max(p.length, min(fewestTurns*p.turn, longestRound))
	// A cost that comes once in ten or twenty operations would otherwise never come in a fresh process.
	p.length = max(p.length, fewestOperations*p.turn/time.Duration(p.turns[0].Operations))
	p.length = min(p.length, max(fullLength/4, p.turn))
	return p, nil
}

// alike gives both sides equally many operations, so that they do the same work, unless their speeds are far apart.
func alike(turns [2]suite.Turn) [2]suite.Turn {
	if a, b := turns[0].Operations, turns[1].Operations; a <= 2*b && b <= 2*a {
		turns[0].Operations, turns[1].Operations = (a+b)/2, (a+b)/2
	}
	return turns
}

// together runs a round whose two processes are alive at once. If that fails, and apart does not, it stays apart.
func (c *Contest) together(atOnce, apart func() (round, error)) (round, error) {
	if !c.plan.apart {
		r, err := atOnce()
		if _, failed := errors.AsType[*suite.Failure](err); !failed {
			return r, err
		}
		c.plan.apart = true
	}
	return apart()
}
