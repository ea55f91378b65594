package suite

import (
	"cmp"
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
	Slicing  Slicing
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
		costs.Slicing = r.trySlices(costs)
	}
	return costs, cmp.Or(err, ctx.Err())
}

// RoughCosts are those that discovery has shown. They count no time as set-up.
func (b *Benchmark) RoughCosts() Costs {
	return Costs{Pace: b.Rough.Pace(), wall: b.Rough.Wall.Seconds() / float64(b.Rough.Operations), StartUp: b.startUp}
}

// CostsOfSlow spares the calls of a benchmark that takes long over each. It learns only whether the time with the
// timer stopped is a set-up, or comes with every operation.
func (s *Side) CostsOfSlow(ctx context.Context, job Job) (Costs, error) {
	b := s.Find(job.ID)
	costs := b.RoughCosts()
	if b.Rough.Timed > b.Rough.Wall/2 {
		return costs, nil
	}
	r, err := s.Start(ctx, job)
	if err != nil {
		return costs, err
	}
	defer r.Close()
	three, err := r.Run(Turn{Operations: 3, Core: AnyCore})
	if three.Wall < 2*b.Call {
		costs.SetUp, costs.Pace, costs.wall = three.Wall-three.Timed, three.Pace(), three.Pace()
	}
	return costs, err
}

// Telling is long enough to show a pace, and whether threads are busy.
const Telling = 8 * time.Millisecond

// costs sets a turn of one operation against a longer one.
func (r *Runner) costs() (Costs, error) {
	const patience = time.Second
	one := r.First
	// The first call may have paid for a set-up that no later one does.
	for try := 0; try == 0 || try < 3 && one.Wall < patience/time.Duration(1+50*try); try++ {
		again, err := r.Run(Turn{Operations: 1, Core: AnyCore})
		if err != nil {
			return Costs{}, err
		}
		one.Timed, one.Wall = min(one.Timed, again.Timed), min(one.Wall, again.Wall)
	}
	many, enough := one, one.Wall*7/4+Telling/2
	for many.Wall < enough && many.Operations < mostOperations && one.Wall < patience {
		turn := many.Toward(2*one.Wall + Telling)
		if many.Operations > 1 {
			turn.Operations = min(max(turn.Operations, 4*many.Operations), mostOperations)
		}
		var err error
		if many, err = r.Run(turn); err != nil {
			return Costs{}, err
		}
		if many.Wall >= enough && many.Wall < patience/10 {
			// One stall must not pass for the pace.
			again, err := r.Run(turn)
			if err != nil {
				return Costs{}, err
			}
			if again.Wall < many.Wall {
				many = again
			}
		}
	}
	c := Costs{Pace: many.Pace(), wall: many.Wall.Seconds() / float64(many.Operations), Parallel: many.IsParallel()}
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

// TimedOnce is what the timer shows for a call with one operation.
func (c Costs) TimedOnce() time.Duration { return c.Fixed + seconds(c.Pace) }

// TakesAsUsual is how long a process will take in which package testing grows b.N towards a -benchtime.
func (c Costs) TakesAsUsual(length time.Duration) time.Duration {
	takes := c.StartUp
	for n := 1.0; ; {
		timed := c.Fixed.Seconds() + n*c.Pace
		if takes += c.Takes(Turn{Operations: int(n)}); timed >= length.Seconds() || n >= mostOperations {
			return takes
		}
		n = math.Floor(min(max(1.2*n*length.Seconds()/timed, n+1), 100*n, mostOperations))
	}
}

// LengthWithin is go test's own -benchtime, or as much of it as takes no longer than room. It allows each side
// two calls, as a first one may be all set-up.
func LengthWithin(room time.Duration, takes func(length time.Duration) time.Duration, sides ...Costs) time.Duration {
	length, least := FullLength, time.Microsecond
	for _, c := range sides {
		least = max(least, 2*c.TimedOnce())
	}
	for length > least && takes(length) > room {
		length = length * 9 / 10
	}
	return length
}

// Refined takes the pace from a number of turns.
func (c Costs) Refined(t Timing, turns int) Costs {
	if t.Timed > 0 {
		c.Pace = t.Pace()
		c.wall = max(c.Pace, (t.Wall-time.Duration(turns)*c.SetUp).Seconds()/float64(t.Operations))
	}
	return c
}
