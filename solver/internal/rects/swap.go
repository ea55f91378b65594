package rects

import "math"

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
	if len(shapes) > 2 {
		for range 4 {
			if i := d.below(len(shapes)); shapes[i].size.distance(size) < shapes[index].size.distance(size) {
				index = i
			}
		}
	} else if len(shapes) > 1 && (shapes[0].size.x > shapes[0].size.y) != (size.x > size.y) != (d.below(6) == 0) {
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
