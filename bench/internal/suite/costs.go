package suite

import (
	"context"
	"math"
	"time"
)

// Costs is what a turn of a benchmark takes, whatever its length and for each operation.
type Costs struct {
	// Fixed is timed, and SetUp is not.
	Fixed, SetUp time.Duration
	// Pace is the timer's seconds for one more operation, and wall the clock's.
	Pace, wall float64
	// Parallel says that it keeps more than one core busy, the collector included.
	Parallel bool
	// StartUp is what a new process takes to get to the benchmark.
	StartUp time.Duration
}

// Costs learns them in a process of its own.
func (s *Side) Costs(ctx context.Context, job Job) (Costs, error) {
	r, err := s.Start(ctx, job)
	if err != nil {
		return Costs{}, err
	}
	defer r.Close()
	costs, err := r.costs()
	if costs.StartUp = r.StartUp; err == nil {
		_, err = r.Finish()
	}
	return costs, err
}

// costs sets a turn of one operation against a longer one.
func (r *Runner) costs() (Costs, error) {
	const telling, patience = 8 * time.Millisecond, time.Second
	one := r.First
	// The first call may have paid for a set-up that no later one does.
	for try := 0; try == 0 || try < 3 && one.Wall < patience/time.Duration(1+50*try); try++ {
		again, err := r.Run(Turn{Operations: 1, Core: AnyCore})
		if err != nil {
			return Costs{}, err
		}
		one.Timed, one.Wall = min(one.Timed, again.Timed), min(one.Wall, again.Wall)
	}
	many, enough := one, one.Wall*7/4+telling/2
	var used time.Duration
	for many.Wall < enough && many.Operations < mostOperations && one.Wall < patience {
		before, turn := r.Used(), many.Toward(2*one.Wall+telling)
		if many.Operations > 1 {
			turn.Operations = min(max(turn.Operations, 4*many.Operations), mostOperations)
		}
		var err error
		if many, err = r.Run(turn); err != nil {
			return Costs{}, err
		}
		if used = r.Used() - before; many.Wall >= enough && many.Wall < patience/10 {
			// One stall must not pass for the pace.
			before = r.Used()
			again, err := r.Run(turn)
			if err != nil {
				return Costs{}, err
			}
			if again.Wall < many.Wall {
				many, used = again, r.Used()-before
			}
		}
	}
	c := Costs{Pace: many.Pace(), wall: many.Wall.Seconds() / float64(many.Operations), Parallel: used > many.Wall*5/4}
	if more := float64(many.Operations - 1); more > 0 && many.Timed > one.Timed && many.Wall > one.Wall {
		c.Pace, c.wall = (many.Timed-one.Timed).Seconds()/more, (many.Wall-one.Wall).Seconds()/more
		// Two operations cannot tell a fixed cost from noise.
		if more > 2 {
			c.Fixed = max(0, one.Timed-seconds(2*c.Pace))
		}
		c.SetUp = max(0, one.Wall-one.Timed-seconds(c.wall-c.Pace))
	}
	return c, nil
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// ShortestTurn drowns the fixed cost, and is worth its set-up.
func (c Costs) ShortestTurn() time.Duration { return max(20*c.Fixed, 2*c.SetUp) }

// Filling is a turn whose operations take about that long.
func (c Costs) Filling(length time.Duration) Turn {
	return Turn{Operations: int(max(1, min(math.Round(length.Seconds()/c.wall), mostOperations))), Pace: c.Pace, Core: AnyCore}
}

// Takes is how long a turn will take.
func (c Costs) Takes(t Turn) time.Duration {
	return c.Fixed + c.SetUp + seconds(c.wall*float64(t.Operations))
}
