package plant

import "math"

// These propose a place for one machine, in the period that a change starts from. A stance is a place at the origin.

func (w *Worker) settled(m int, wanted place) place {
	at, _ := w.settle(m, wanted)
	return at
}

// stride is up to a machine's reach either way. On a grid it is at least half a cell.
func (w *Worker) stride(m int) int32 {
	share := w.share()
	return scaled(w.reach[m], share) + (w.cell/2+1)*(share>>31|1)
}

// slid moves a machine as it is, but for a shape that it may only have at home.
func (w *Worker) slid(m int, at place, by vec) place {
	if b := &w.bodies[m]; b.area > 0 && b.home != nil {
		at = w.reshaped(m, at)
	}
	at.box = at.moved(by)
	return w.settled(m, at)
}

func (w *Worker) shift(m int, at place) place {
	axes := [...]vec{{1, 0}, {1, 0}, {0, 1}, {0, 1}, {1, 1}}[w.below(5)]
	return w.slid(m, at, vec{axes.x * w.stride(m), axes.y * w.stride(m)})
}

// leastReach is in ticks, and enough for a reach to grow again.
const leastReach = 16

// adaptReach keeps about a quarter of the shifts accepted.
func (w *Worker) adaptReach(m int, accepted bool) {
	factor := int32(993)
	if accepted {
		factor = 1116
	}
	w.reach[m] = clamp(scaled(w.reach[m], factor), max(leastReach, w.length/256), min(2*w.length, widestFloor))
}

// sized is the stance of an area with about that length along an axis. On a grid it is whole cells.
func (w *Worker) sized(m, axis int, length int32) place {
	if w.cell > 0 && 2*w.cell < length {
		length = (length + w.cell/2) / w.cell * w.cell
	}
	return place{box: box{high: w.bodies[m].sizeAt(axis, length)}}
}

func (w *Worker) posed(m, pose int) place {
	return place{box{high: w.bodies[m].poses[pose].size}, int32(pose)}
}

// anyStance draws a pose or a shape.
func (w *Worker) anyStance(m int) place {
	b := &w.bodies[m]
	if b.area == 0 {
		return w.posed(m, w.below(len(b.poses)))
	}
	// Thin shapes have the nearest centres, so the thinnest gets some more draws.
	square := int32(math.Sqrt(b.area))
	least := max(b.leastSide, square/4)
	return w.sized(m, w.below(2), least+scaled(square-least, max(0, 410+scaled(w.share(), 614))))
}

// lined puts a stance in line with a rectangle: along each axis by one edge, the other, or the centre.
func (w *Worker) lined(stance place, to box) place {
	spare := to.size().minus(stance.size())
	stance.box = stance.moved(to.low.plus(vec{spare.x * int32(w.below(3)) >> 1, spare.y * int32(w.below(3)) >> 1}))
	return stance
}

// stretch changes an area's shape a little.
func (w *Worker) stretch(m int, at place) place {
	axis := w.below(2)
	length := at.size().on(axis)
	return w.settled(m, w.lined(w.sized(m, axis, max(length/2, length+w.stride(m))), at.box))
}

func (w *Worker) turn(m int, at place) place { return w.settled(m, w.lined(w.anyStance(m), at.box)) }

// anywhere is within spread of the middle of one of the machine's rooms.
func (w *Worker) anywhere(m int, spread int32) place {
	at := w.anyStance(m)
	rooms := w.bodies[m].poses[at.pose].rooms
	r := &rooms[w.Below(len(rooms))]
	w.roll()
	size := r.size()
	at.box = at.moved(r.centre().minus(at.centre()).
		plus(vec{scaled(min(spread, size.x/2), w.share()), scaled(min(spread, size.y/2), w.share())}))
	return w.settled(m, at)
}

// jump goes where the machine stands before or after the span, to its home, or anywhere.
func (w *Worker) jump(m int, s span) place {
	switch kind, before := w.below(6), w.before(s.first, m); {
	case kind < 2 && before != nil:
		return *before
	case kind < 4 && s.end < len(w.floors):
		return w.floors[s.end].places[m]
	case kind < 5 && w.bodies[m].home != nil:
		return *w.bodies[m].home
	}
	return w.anywhere(m, widestFloor)
}

// anyTie draws one in proportion to its amount. The machine must have one.
func (w *Worker) anyTie(f *floor, m int) *tie {
	ties := f.ties[m]
	ticket, low := float64(w.below(1024))/1024*ties[len(ties)-1].upTo, 0
	for size := len(ties); size > 1; size -= size / 2 {
		if ties[low+size/2-1].upTo <= ticket {
			low += size / 2
		}
	}
	return &ties[low]
}

// partner draws a machine by its flow with m, or returns m if there is none.
func (w *Worker) partner(f *floor, m int) int {
	if len(f.ties[m]) == 0 {
		return m
	}
	return int(w.anyTie(f, m).other)
}

// beside draws a solid near m, or returns m if there is none.
func (w *Worker) beside(m int) int {
	if near := w.near[m]; len(near) > 0 {
		return int(near[w.below(len(near))])
	}
	return m
}

// against slides m to a side of another solid, with the room between them that they need, or an aisle's.
func (w *Worker) against(f *floor, m int, at place, other int, s side) place {
	anchor, own, its := f.places[other], &w.bodies[m], &w.bodies[other]
	gap := max(its.poses[anchor.pose].strips[s], own.poses[at.pose].strips[s.opposite()])
	if other < len(w.problem.Machines) {
		gap = max(gap, own.clearance, its.clearance)
	}
	if luck := w.below(6); luck == 0 || luck < 3 && w.isDriven {
		gap = max(gap, 2*w.radius)
	}
	at.box = at.moved(vecOn(s.normal(), anchor.beyond(s, gap+max(0, w.cell/2-1))-at.beyond(s.opposite(), 0), 0))
	return w.settled(m, at)
}

// snap puts m against a machine that it has flow with, or a solid near that or near itself.
func (w *Worker) snap(f *floor, m int) place {
	var other int
	switch w.below(4) {
	case 0, 1:
		other = w.partner(f, m)
	case 2:
		other = w.beside(w.partner(f, m))
	default:
		other = w.beside(m)
	}
	w.roll()
	stance, s, anchor := w.anyStance(m), side(w.below(4)), f.places[other].box
	if along := 1 - s.normal(); w.bodies[m].area > 0 && w.below(3) == 0 {
		stance = w.sized(m, along, anchor.size().on(along))
	}
	return w.against(f, m, w.lined(stance, anchor), other, s)
}

// depthOf is how far a port, which leads from the centre, lies inside a side.
func depthOf(port, size vec, s side) int32 {
	return size.on(s.normal())/2 - s.sign()*port.on(s.normal())
}

// couple puts m where one of its flows goes straight across from port to port. Of equal sides and poses it takes any.
func (w *Worker) couple(f *floor, m int, t *tie) place {
	anchor, poses := f.places[t.other], w.bodies[m].poses
	port, s := w.bodies[t.other].poses[anchor.pose].ports[1-t.port], side(w.below(4))
	for first, i := s, side(1); i < 4; i++ {
		if next := (first + i) & 3; depthOf(port, anchor.size(), next) < depthOf(port, anchor.size(), s) {
			s = next
		}
	}
	at := w.anyStance(m)
	for first, i := int(at.pose), 1; i < len(poses); i++ {
		next := (first + i) % len(poses)
		if depthOf(poses[next].ports[t.port], poses[next].size,
			s.opposite()) < depthOf(poses[at.pose].ports[t.port], at.size(), s.opposite()) {
			at = w.posed(m, next)
		}
	}
	at.box = at.moved(anchor.centre().plus(port).minus(at.centre().plus(poses[at.pose].ports[t.port])))
	return w.against(f, m, at, int(t.other), s)
}

// takeOver fits m into another's place, mostly in the stance that is nearest to it.
func (w *Worker) takeOver(m int, there box) place {
	w.roll()
	b, size := &w.bodies[m], there.size()
	var at place
	switch luck := w.below(6); {
	case b.area == 0:
		pose := w.below(len(b.poses))
		if own := b.poses[pose].size; (own.x > own.y) != (size.x > size.y) && luck > 0 && len(b.poses) > 1 {
			pose = (pose + 1) % len(b.poses)
		}
		at = w.posed(m, pose)
	case luck < 2:
		at = w.reshaped(m, place{box: box{high: size}})
	default:
		at = w.sized(m, luck&1, size.on(luck&1))
	}
	at = w.settled(m, w.lined(at, there))
	// A home that is about there is hit exactly, as only that saves the move.
	if b.home != nil && b.home.centre().distance(at.centre()) < w.length/2 && w.below(4) > 0 {
		return *b.home
	}
	return at
}

// mirror swaps two neighbours within the span that they cover together, along the axis that parts them.
func (w *Worker) mirror(a, b int, atA, atB place) (place, place) {
	axis, both := 0, atA.union(atB.box)
	if gaps := atA.gaps(atB.box); gaps.y > gaps.x {
		axis = 1
	}
	return w.mirrored(a, atA, both, axis), w.mirrored(b, atB, both, axis)
}

func (w *Worker) mirrored(m int, at place, within box, axis int) place {
	if b := &w.bodies[m]; len(b.poses) > 2 {
		at.pose = b.imageOf(at.pose, axis)
	}
	return w.slid(m, at, vecOn(axis, within.low.plus(within.high).minus(at.low.plus(at.high)).on(axis), 0))
}
