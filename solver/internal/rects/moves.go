package rects

import "math"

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
	return w.settle(m, pair{
		corner.x + float64((size.x-own.x)*shares[d.below(3)]), corner.y + float64((size.y-own.y)*shares[d.below(3)]),
	}, index)
}

func (w *Worker) turn(m int, at place, d *dice) place {
	if len(w.bodies[m].shapes) == 1 {
		return w.shift(m, at, d)
	}
	index := 1 - at.shape
	if count := len(w.bodies[m].shapes); count > 2 {
		index = (at.shape + 1 + d.below(count-1)) % count
	}
	return w.fit(m, index, at.corner, w.size(m, at), d)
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
	to, gap := w.fit(m, index, anchor.corner, size, d), w.gap(m, other)
	own, steps := &w.bodies[m].shapes[to.shape], w.stepsOver(anchor.corner.on(axis)+size.on(axis)+gap)
	if side >= 2 {
		steps = -w.stepsOver(own.size.on(axis) + gap - anchor.corner.on(axis))
	}
	to.corner = to.corner.with(axis, w.onGrid(steps*w.step, own.last.on(axis)))
	return to
}
