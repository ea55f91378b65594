package rects

import "github.com/antfloor/antfloor/solver/internal/anneal"

// visitMoves are tried on one machine in a row, so that its present energy is priced once for all of them.
const visitMoves = 8

// The kinds of move, as their ends among 64 tickets. The rest are swaps. Jumps get one ticket unless moves cost.
const (
	jumpEnd   = 6
	shiftEnd  = 30
	rotateEnd = shiftEnd + 6
	snapEnd   = rotateEnd + 14
)

// visit goes round the machines until it has priced about that many moves.
func (w *Worker) visit(moves int) {
	for moves > 0 && len(w.movable) > 0 {
		m := int(w.movable[w.next])
		if w.next++; w.next == len(w.movable) {
			w.next = 0
		}
		s := w.chooseSpan(m)
		w.visitMachine(m, s)
		moves -= visitMoves * (s.end - s.first)
	}
}

// chooseSpan mostly takes the periods through which the machine stays, so that moving it costs no new move.
func (w *Worker) chooseSpan(m int) span {
	if len(w.places) == 1 {
		return span{0, 1, 0}
	}
	if w.random.Below(3) == 0 {
		first, end := anneal.PeriodRun(&w.random, len(w.places))
		return span{first, end, first + w.random.Below(end-first)}
	}
	t := w.random.Below(len(w.places))
	s, at := span{t, t + 1, t}, w.places[t][m]
	for s.first > 0 && w.places[s.first-1][m].same(at) {
		s.first--
	}
	for s.end < len(w.places) && w.places[s.end][m].same(at) {
		s.end++
	}
	return s
}

func (w *Worker) visitMachine(m int, s span) {
	w.lift(m, s)
	present := w.presentEnergy(m, s)
	for range visitMoves {
		draw := w.random.Uint64()
		tolerance, kind := float32(w.temperature*w.tolerances.At(draw)), draw>>10%64
		at, dice := w.places[s.from][m], dice(draw>>16)
		var to place
		switch {
		case kind == 0 || kind < jumpEnd && (w.hasMoves || w.bodies[m].home != nil):
			to = w.jump(m, s, &dice)
		case kind < shiftEnd:
			to = w.shift(m, at, &dice)
		case kind < rotateEnd:
			to = w.turn(m, at, &dice)
		case kind < snapEnd:
			to = w.snap(m, s.from, &dice)
		default:
			if w.trySwap(m, s, present+tolerance, &dice) {
				present = w.presentEnergy(m, s)
			}
			continue
		}
		energy := w.energy(m, s, to)
		accepted := energy-present < tolerance
		if accepted {
			present = energy
			w.set(m, s, to)
		}
		if kind >= jumpEnd && kind < shiftEnd {
			w.adaptReach(m, accepted)
		}
	}
	w.setDown(m, s)
}
