package plant

import "slices"

// These move several machines at once.

// visitGroup tries one move of m together with others.
func (w *Worker) visitGroup(m int, s span) {
	tolerance, f := w.tolerance(), w.floors[s.from]
	switch kind := w.below(64); {
	case kind < 8:
		w.reflect(f, m, s, tolerance)
	case kind < 16:
		w.split(f, m, s, tolerance)
	case kind < 21:
		w.shove(f, m, s, tolerance)
	case kind < 24:
		w.pivot(f, m, s, tolerance)
	default:
		w.swap(f, m, s, tolerance)
	}
}

// pairTries share the work of lifting two machines.
const pairTries = 2

// joined adds a body to a group, if it can move and is not yet there.
func (e *Plant) joined(group []int, m int) []int {
	if e.bodies[m].fixed || slices.Contains(group, m) {
		return group
	}
	return append(group, m)
}

// swap tries to exchange m with a neighbour, with a partner's neighbour, or with any machine.
func (w *Worker) swap(f *floor, m int, s span, tolerance float64) {
	var other int
	adjacent := false
	switch w.below(4) {
	case 0:
		other, adjacent = w.beside(m), w.below(2) == 0
	case 1, 2:
		other = w.beside(w.partner(f, m))
	default:
		other = w.movable[w.below(len(w.movable))]
	}
	if other == m || w.bodies[other].fixed {
		return
	}
	w.open(s, m, other)
	to := w.change.to
	for range pairTries {
		if adjacent {
			to[0], to[1] = w.mirror(m, other, f.places[m], f.places[other])
		} else {
			to[0], to[1] = w.takeOver(m, f.places[other].box), w.takeOver(other, f.places[m].box)
		}
		if adjacent = false; w.try(tolerance, true) {
			break
		}
	}
	w.close()
}

// reflect mirrors the machines that lie between m and a neighbour's neighbour, which reverses a row or turns a block over.
func (w *Worker) reflect(f *floor, m int, s span, tolerance float64) {
	const most = 6
	other := w.beside(w.beside(m))
	if other == m || w.bodies[other].fixed {
		return
	}
	within, group := f.places[m].union(f.places[other].box), append(w.listed[:0], m, other)
	for _, k := range w.movable {
		if centre := f.places[k].centre(); k != m && k != other && within.gap(box{centre, centre}) < 0 {
			group = append(group, k)
		}
	}
	if len(group) > most {
		return
	}
	w.open(s, group...)
	for axis := range 2 {
		for i, k := range group {
			w.change.to[i] = w.mirrored(k, f.places[k], within, axis)
		}
		if w.try(tolerance, true) {
			break
		}
	}
	w.close()
}

// split shares out the rectangle that m and a neighbour cover together anew, by a cut either way.
func (w *Worker) split(f *floor, m int, s span, tolerance float64) {
	other := w.beside(m)
	if other == m || w.bodies[other].fixed {
		return
	}
	w.open(s, m, other)
	a, b := f.places[m].size(), f.places[other].size()
	own, its := float64(float64(a.x)*float64(a.y)), float64(float64(b.x)*float64(b.y))
	for range pairTries {
		w.roll()
		axis := w.below(2)
		first := f.places[m].union(f.places[other].box).from(axis)
		second, length := first, int32(float64(first.size().x)*own/max(1, own+its))
		if w.below(2) == 0 {
			first.high.x, second.low.x = first.low.x+length, first.low.x+length
		} else {
			first.low.x, second.high.x = first.high.x-length, first.high.x-length
		}
		w.change.to[0], w.change.to[1] = w.takeOver(m, first.from(axis)), w.takeOver(other, second.from(axis))
		if w.try(tolerance, true) {
			break
		}
	}
	w.close()
}

// shove shifts m together with a partner or a neighbour, and perhaps one of that.
func (w *Worker) shove(f *floor, m int, s span, tolerance float64) {
	group := append(w.listed[:0], m)
	for range 1 + w.below(3) {
		next := group[w.below(len(group))]
		if w.below(2) == 0 {
			next = w.partner(f, next)
		} else {
			next = w.beside(next)
		}
		w.roll()
		group = w.joined(group, next)
	}
	if len(group) == 1 {
		return
	}
	w.open(s, group...)
	for range 3 {
		by := vecOn(w.below(2), w.stride(m), 0)
		for i, k := range group {
			w.change.to[i] = w.slid(k, f.places[k], by)
		}
		w.try(tolerance, false)
		tolerance = w.tolerance()
	}
	w.close()
}

// pivot couples m to one partner, and takes along, as one rigid piece, the machines that hang on it by short flows.
func (w *Worker) pivot(f *floor, m int, s span, tolerance float64) {
	const most = 12
	if len(f.ties[m]) < 2 {
		return
	}
	t, group, limit := w.anyTie(f, m), append(w.listed[:0], m), 2+w.below(most-1)
	for i := 0; i < len(group); i++ {
		for _, next := range f.ties[group[i]] {
			k := int(next.other)
			if len(group) < limit && next.other != t.other && 4*next.amount >= t.amount &&
				f.ports[group[i]][next.port].distance(f.ports[k][1-next.port]) < 2*w.length {
				group = w.joined(group, k)
			}
		}
	}
	if len(group) == 1 {
		return
	}
	w.roll()
	from, to := f.places[m], w.couple(f, m, t)
	turns := w.turnsBetween(m, from, to)
	for i, k := range group {
		at, possible := w.turned(k, f.places[k], turns)
		if !possible {
			return
		}
		offset := f.places[k].centre().minus(from.centre())
		for range turns {
			offset = vec{-offset.y, offset.x}
		}
		w.change.to[i] = w.slid(k, at, to.centre().plus(offset).minus(at.centre()))
	}
	w.open(s, group...)
	w.try(tolerance, true)
	w.close()
}

// turnsBetween counts the quarter turns from one of a machine's stances to another. Of several it takes any.
func (w *Worker) turnsBetween(m int, from, to place) int {
	if poses := w.bodies[m].poses; len(poses) > 2 {
		return (poses[to.pose].spot.Angle() - poses[from.pose].spot.Angle()) / 90 & 3
	}
	turns := 2 * w.below(2)
	if a, b := from.size(), to.size(); (a.x > a.y) != (b.x > b.y) {
		turns++
	}
	return turns
}

// turned is a stance after some quarter turns.
func (w *Worker) turned(m int, at place, turns int) (stance place, possible bool) {
	b := &w.bodies[m]
	if b.area > 0 {
		return place{box: box{high: at.size().from(turns & 1)}}, true
	}
	angle := (b.poses[at.pose].spot.Angle() + 90*turns) % 360
	for i := range b.poses {
		p := &b.poses[i]
		if p.spot.Angle() == angle || w.problem.Machines[m].Sides == nil && p.size == at.size().from(turns&1) {
			return w.posed(m, i), true
		}
	}
	return at, false
}

// imageOf is the pose that is most like the mirror image of one.
func (b *body) imageOf(index int32, axis int) int32 {
	own, best, least := &b.poses[index], index, int32(-1)
	for i := range b.poses {
		p, unlike := &b.poses[i], int32(0)
		for port, at := range own.ports {
			at = at.from(axis)
			unlike += vecOn(axis, -at.x, at.y).distance(p.ports[port])
		}
		if p.size == own.size && (least < 0 || unlike < least || unlike == least && int32(i) == index) {
			best, least = int32(i), unlike
		}
	}
	return best
}
