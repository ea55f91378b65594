package suite

import (
	"context"
	"math"
	"time"

	"github.com/antfloor/antfloor/bench/internal/record"
)

// Pace is what one operation of a benchmark takes, and what a process takes beside its timed operations.
type Pace struct {
	Operation float64 // seconds
	Overhead  time.Duration
	// SetUp is the overhead that each further sample adds. That of TestMain or a parent benchmark is paid only once.
	SetUp time.Duration
	// Fewest is how many operations it takes to drown a cost that the timer counts once, such as a buffer that grows.
	Fewest int
}

// Pace probes a benchmark with ever more operations, until their time holds steady.
func (s *Side) Pace(ctx context.Context, id record.ID, procs int) (Pace, error) {
	const shortest, longest, slowOperation, steady, many = 3 * time.Millisecond, 40 * time.Millisecond, 0.25, 0.7, 100
	pace := Pace{Operation: s.Find(id).Seconds()}
	iterations := max(2, pace.Iterations(shortest))
	for try := 0; try < 6 && pace.Operation < slowOperation; try++ {
		// The first sample of a process pays for fresh memory, so the faster of two counts.
		outcome, err := s.Run(ctx, Job{ID: id, Procs: procs, Iterations: iterations, Repeats: 2})
		if err != nil {
			return pace, err
		}
		if outcome.Seconds() == 0 {
			// The benchmark hides its time, so the process's must do.
			return Pace{Operation: outcome.Wall.Seconds() / float64(2*iterations)}, nil
		}
		falling := outcome.Seconds() < steady*pace.Operation
		if falling && try > 0 && iterations < many*4 {
			pace.Fewest = iterations
		}
		pace.Operation, pace.Overhead = outcome.Seconds(), outcome.Wall-2*outcome.Timed()
		pace.SetUp = outcome.LastRepeat - outcome.Timed()
		if outcome.Timed() > longest || pace.Overhead > 10*longest || outcome.Timed() > shortest/3 && (iterations >= many || try > 0 && !falling) {
			break
		}
		iterations = max(4*iterations, pace.Iterations(shortest))
	}
	return pace, nil
}

// Iterations is how many operations fill a length of time.
func (p Pace) Iterations(length time.Duration) int {
	if p.Operation <= 0 {
		return 1
	}
	return max(1, p.Fewest, int(min(math.Round(length.Seconds()/p.Operation), 1e9)))
}
