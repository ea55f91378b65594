package plant

import "github.com/antfloor/antfloor/solver/internal/anneal"

// visitMoves are tried on one machine in a row, so that its present energy is priced once for all of them.
const visitMoves = 8

// On average a visit ends with groupMoves, and a round with trunkMoves for each trunk.
const groupMoves, trunkMoves = 1.6, 1

// tolerance rolls the dice for a new move, and draws how much that may add.
func (w *Worker) tolerance() float64 {
	return float64(w.temperature * float64(w.tolerances.At(w.roll())))
}

// visit goes round the machines and the ways until it has tried about that many moves.
func (w *Worker) visit(moves int) {
	for moves > 0 {
		if w.next == len(w.movable) {
			w.visitWays()
			w.next, w.round, moves = 0, w.round+1, moves-1
			continue
		}
		m := w.movable[w.next]
		if w.climateOf[m] == sheltered && (w.round+w.next)%w.calm != 0 {
			w.next++
			continue
		}
		w.temperature = w.climates[w.climateOf[m]].temperature
		s := w.chooseSpan(m)
		w.visitMachine(m, s)
		for range int(groupMoves + w.Float()) {
			w.visitGroup(m, s)
		}
		w.next, moves = w.next+1, moves-visitMoves*(s.end-s.first)
	}
}

// chooseSpan mostly takes the periods through which the machine stays, so that moving it costs no new move.
func (w *Worker) chooseSpan(m int) span {
	first, count := w.melted.first, w.melted.end-w.melted.first
	if count == 1 {
		return span{first, first + 1, first}
	}
	if w.Below(3) == 0 {
		from, end := anneal.PeriodRun(&w.Stream, count)
		return span{first + from, first + end, first + from + w.Below(end-from)}
	}
	t := first + w.Below(count)
	s, at := span{t, t + 1, t}, w.floors[t].places[m]
	for s.first > first && w.floors[s.first-1].places[m] == at {
		s.first--
	}
	for s.end < w.melted.end && w.floors[s.end].places[m] == at {
		s.end++
	}
	return s
}

func (w *Worker) visitMachine(m int, s span) {
	w.open(s, m)
	b, f, to := &w.bodies[m], w.floors[s.from], &w.change.to[0]
	for range visitMoves {
		tolerance, at := w.tolerance(), f.places[m]
		switch kind := w.below(64); {
		case kind < 2 || kind < 6 && (w.hasMoves || b.home != nil):
			*to = w.jump(m, s)
		case kind < 22 && b.area > 0:
			*to = w.stretch(m, at)
			w.try(tolerance, false)
			continue
		case kind < 40:
			*to = w.shift(m, at)
			w.adaptReach(m, w.try(tolerance, false))
			continue
		case kind < 46:
			*to = w.turn(m, at)
		case kind < 52 && len(f.ties[m]) > 0:
			*to = w.couple(f, m, w.anyTie(f, m))
		default:
			*to = w.snap(f, m)
		}
		w.try(tolerance, true)
	}
	w.close()
}

// visitWays tries another for each trunk and access, and for every other shortcut.
func (w *Worker) visitWays() {
	w.temperature = w.climates[w.climateOf[len(w.climateOf)-1]].temperature
	for _, f := range w.meltedFloors() {
		for i := range f.trunks {
			for range int(trunkMoves + w.Float()) {
				f.varyTrunk(i, w.tolerance(), &w.dice)
			}
		}
		w.visitAccesses(f)
		for i := 0; i < len(f.flows) && w.isDriven; i++ {
			if f.flows[i].firstVoid >= 0 && (i+w.round)%2 == 0 {
				f.varyShortcut(int32(i), w.tolerance(), &w.dice)
			}
		}
	}
}

// visitAccesses ends with a few tries at a branch, for those that are blocked.
func (w *Worker) visitAccesses(f *floor) {
	const branches = 4
	blocked := w.listed[:0]
	for _, m := range w.stops {
		if f.varyAccess(m, w.tolerance(), &w.dice) {
			blocked = append(blocked, m)
		}
	}
	if len(blocked) == 0 {
		return
	}
	for try, idle := 0, f.idleTrunk(0); try < branches && idle > 1; try++ {
		if f.branchOut(blocked[w.Below(len(blocked))], idle, w.tolerance(), &w.dice) {
			return
		}
	}
}
