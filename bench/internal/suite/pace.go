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
}

// Pace probes a benchmark. The rough sample may have been one cold operation, so it runs more than one where it can.
func (s *Side) Pace(ctx context.Context, id record.ID, procs int) (Pace, error) {
	const probeLength, slowOperation = 4 * time.Millisecond, 0.25
	pace := Pace{Operation: s.Find(id).Seconds()}
	for try := 0; try < 4 && pace.Operation < slowOperation; try++ {
		outcome, err := s.Run(ctx, Job{ID: id, Procs: procs, Iterations: max(2, pace.Iterations(probeLength))})
		if err != nil {
			return pace, err
		}
		if pace = (Pace{outcome.Seconds(), outcome.Wall - outcome.Timed()}); pace.Operation == 0 {
			// The benchmark hides its time, so the process's must do.
			return Pace{Operation: outcome.Wall.Seconds() / float64(outcome.Iterations)}, nil
		}
		if outcome.Timed() > probeLength/3 || pace.Overhead > 50*probeLength {
			break
		}
	}
	return pace, nil
}

// Iterations is how many operations fill a length of time.
func (p Pace) Iterations(length time.Duration) int {
	if p.Operation <= 0 {
		return 1
	}
	return int(max(1, min(math.Round(length.Seconds()/p.Operation), 1e9)))
}
