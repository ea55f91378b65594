package rects

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/anneal"
)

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

// dice has 48 random bits, from which one move draws all that it needs.
type dice uint64

func (d *dice) below(n int) int {
	const bits = 48
	product := uint64(*d) * uint64(n)
	*d = dice(product & (1<<bits - 1))
	return int(product >> bits)
}

// share draws from (−1, 1).
func (d *dice) share() float64 { return float64(2*d.below(1024)-1023) / 1024 }

// adaptReach keeps about a quarter of the shifts accepted.
func (w *Worker) adaptReach(m int, accepted bool) {
	if accepted {
		w.reach[m] = min(w.reach[m]*1.09, 8*w.length)
	} else if w.reach[m] > w.length/64 {
		w.reach[m] *= 0.97
	}
}

func (w *Worker) shift(m int, at place, d *dice) place {
	axes := [...]pair{{1, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 1}}[d.below(5)]
	// A shift along an axis is at least one step long.
	along := func(share float64) float64 { return float64(share*w.reach[m]) + math.Copysign(0.51*w.step, share) }
	return w.settle(m, pair{at.corner.x + float64(axes.x*along(d.share())), at.corner.y + float64(axes.y*along(d.share()))}, at.shape)
}

// jump goes where the machine stands before or after the span, to its home, or anywhere.
func (w *Worker) jump(m int, s span, d *dice) place {
	switch kind, before := d.below(6), w.before(s.first, m); {
	case kind < 2 && before != nil:
		return *before
	case kind < 4 && s.end < len(w.places):
		return w.places[s.end][m]
	case kind < 5 && w.bodies[m].home != nil:
		return *w.bodies[m].home
	}
	return w.anywhere(m, math.Inf(1))
}

// fit lines a shape of m up with a rectangle: along each axis by one edge, the other, or the centre.
func (w *Worker) fit(m, index int, corner, size pair, d *dice) place {
	own, shares := w.bodies[m].shapes[index].size, [...]float64{0, 0.5, 1}
	return w.settle(m, pair{corner.x + float64((size.x-own.x)*shares[d.below(3)]), corner.y + float64((size.y-own.y)*shares[d.below(3)])}, index)
}

func (w *Worker) turn(m int, at place, d *dice) place {
	if len(w.bodies[m].shapes) == 1 {
		return w.shift(m, at, d)
	}
	return w.fit(m, 1-at.shape, at.corner, w.size(m, at), d)
}

// partner draws a machine in proportion to its flow with m, or returns m if there is none.
func (w *Worker) partner(m, t int, d *dice) int {
	links := w.links[t][m]
	if len(links) == 0 {
		return m
	}
	ticket, low := float32(d.below(4096))/4096*links[len(links)-1].upTo, 0
	for size := len(links); size > 1; size -= size / 2 {
		if links[low+size/2-1].upTo <= ticket {
			low += size / 2
		}
	}
	return int(links[low].to)
}

// beside draws a body near m, or returns m if there is none.
func (w *Worker) beside(m int, d *dice) int {
	if near := w.near[m]; len(near) > 0 {
		return int(near[d.below(len(near))])
	}
	return m
}

// snap puts m against a side of a machine that it has flow with, or of a body near that or near itself.
func (w *Worker) snap(m, t int, d *dice) place {
	var other int
	switch d.below(4) {
	case 0, 1:
		other = w.partner(m, t, d)
	case 2:
		other = w.beside(w.partner(m, t, d), d)
	default:
		other = w.beside(m, d)
	}
	index, side, anchor := d.below(len(w.bodies[m].shapes)), d.below(4), w.places[t][other]
	size, axis := w.size(other, anchor), side%2
	to, own := w.fit(m, index, anchor.corner, size, d), &w.bodies[m].shapes[index]
	steps := w.stepsOver(anchor.corner.on(axis) + size.on(axis) + w.gap(m, other))
	if side >= 2 {
		steps = -w.stepsOver(own.size.on(axis) + w.gap(m, other) - anchor.corner.on(axis))
	}
	to.corner = to.corner.with(axis, w.onGrid(steps*w.step, own.last.on(axis)))
	return to
}

// trySwap exchanges the lifted m with another machine, if their energies then sum to less than m's bar plus
// the other's present energy.
func (w *Worker) trySwap(m int, s span, bar float32, d *dice) bool {
	other, adjacent := m, false
	switch alike := w.bodies[m].alike; d.below(4) {
	case 0:
		other, adjacent = w.beside(m, d), d.below(2) == 0
	case 1, 2:
		other = w.beside(w.partner(m, s.from, d), d)
	default:
		if len(alike) > 0 {
			other = int(alike[d.below(len(alike))])
		}
	}
	if other == m || w.bodies[other].fixed {
		return false
	}
	here, there := w.places[s.from][m], w.places[s.from][other]
	var to, otherTo place
	if adjacent {
		to, otherTo = w.mirror(m, other, here, there)
	} else {
		to, otherTo = w.takeOver(m, other, there, d), w.takeOver(other, m, here, d)
	}
	accepted := w.exchangeEnergy(m, other, s, to, otherTo) < bar
	if accepted {
		w.set(m, s, to)
		w.set(other, s, otherTo)
	}
	w.setDown(other, s)
	return accepted
}

// takeOver fits m into another's place, mostly in the orientation that is nearer to it.
func (w *Worker) takeOver(m, other int, at place, d *dice) place {
	size, shapes, index := w.size(other, at), w.bodies[m].shapes, 0
	if len(shapes) > 1 && (shapes[0].size.x > shapes[0].size.y) != (size.x > size.y) != (d.below(6) == 0) {
		index = 1
	}
	to := w.fit(m, index, at.corner, size, d)
	// A home that is about there is hit exactly, as only that saves the move.
	if home := w.bodies[m].home; home != nil && home.corner.distance(to.corner) < w.length/2 && d.below(4) > 0 {
		return *home
	}
	return to
}

// mirror swaps two neighbours within the span that they cover together, along the axis that parts them.
func (w *Worker) mirror(a, b int, atA, atB place) (place, place) {
	sizeA, sizeB, centreA, centreB, axis := w.size(a, atA), w.size(b, atB), w.centre(a, atA), w.centre(b, atB), 0
	if math.Abs(centreA.y-centreB.y)*(sizeA.x+sizeB.x) > math.Abs(centreA.x-centreB.x)*(sizeA.y+sizeB.y) {
		axis = 1
	}
	ends := min(atA.corner.on(axis), atB.corner.on(axis)) + max(atA.corner.on(axis)+sizeA.on(axis), atB.corner.on(axis)+sizeB.on(axis))
	mirrored := func(m int, at place) place {
		return w.settle(m, at.corner.with(axis, ends-at.corner.on(axis)-w.size(m, at).on(axis)), at.shape)
	}
	return mirrored(a, atA), mirrored(b, atB)
}
