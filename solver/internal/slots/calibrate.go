package slots

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/anneal"
)

// calibrate looks at what it costs to leave a local optimum. Where most pairs have flows that nearly cancel, that is far less than their
// size suggests, and the usual temperatures would never let the layout settle.
func (s *Slots) calibrate() {
	w := s.newWorker()
	w.Begin(&anneal.Run{})
	w.descend(func() bool { return false })
	if barrier := w.barrierHere(); barrier > 0 && barrier < s.unit/5 {
		s.barrier = barrier
	}
}

// barrierHere is the mean over the machines of the least that a swap adds.
func (w *Worker) barrierHere() (barrier float64) {
	t := &w.tables[0]
	for a := range w.movable {
		least := math.MaxInt
		for b := range t.at {
			if delta := t.delta(a, b); b != a && delta > 0 {
				least = min(least, delta)
			}
		}
		if least < math.MaxInt {
			barrier += float64(least) / float64(len(w.movable))
		}
	}
	return barrier
}
