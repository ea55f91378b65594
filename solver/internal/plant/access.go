package plant

import "math"

// A way that costs less than freeEnough ends the search for a better one.
const freeEnough = 0.015

// nearTrunk draws one, the nearer the likelier.
func (f *floor) nearTrunk(at box, d *dice) int {
	if d.below(4) == 0 {
		return d.below(len(f.trunks))
	}
	nearest, least, skipped := 0, int32(math.MaxInt32), d.below(2*len(f.trunks))
	for i := range f.trunks {
		t := &f.trunks[i]
		turned := at.from(t.axis)
		far := abs(max(turned.low.y-t.across, t.across-turned.high.y)-f.radius) + max(0, t.low-turned.high.x, turned.low.x-t.high)/2
		if i == skipped {
			far = math.MaxInt32
		}
		if far < least {
			nearest, least = i, far
		}
	}
	return nearest
}

func (f *floor) drawAccess(m int, d *dice) {
	f.aimAccess(m, f.nearTrunk(f.places[m].box, d), d)
	f.retraceAccess(m)
}

// aimAccess favours the side that faces the trunk, and the end of it that is nearer to the trunk's crossings.
func (f *floor) aimAccess(m, trunk int, d *dice) {
	at, a := f.places[m], &f.accesses[m]
	a.trunk = uint8(trunk)
	t := &f.trunks[a.trunk]
	turned := at.from(t.axis)
	towardHigh := t.low+t.high > turned.low.x+turned.high.x
	if luck := d.below(8); luck < 5 && (t.across < turned.low.y || t.across > turned.high.y) {
		a.side = sideOn(1-t.axis, t.across > turned.high.y)
	} else {
		a.side = sideOn(t.axis, towardHigh != (luck == 7))
	}
	for pose, step := &f.bodies[m].poses[at.pose], side(1+2*d.below(2)); !pose.isOpenAt(a.side); {
		a.side = (a.side + step) & 3
	}
	switch luck := d.below(4); {
	case luck == 0:
		a.along = d.share()
	case towardHigh != (luck == 1):
		a.along = 1024
	default:
		a.along = -1024
	}
}

// accessEnergy is the price of a stop's access, with the detours of the flows that use it.
func (f *floor) accessEnergy(m int) float64 {
	energy := f.probeAccess(m, &f.accesses[m].way) + f.overlap(f.bare)
	for _, t := range f.drivenTies(m) {
		if flow := &f.flows[t.flow]; flow.isDriven && !f.shortcuts[t.flow].isUsed {
			energy += f.detourByTrunks(flow)
		}
	}
	return energy
}

// chooseAccess gives a stop the cheapest of its present access and a few others.
func (f *floor) chooseAccess(m int, d *dice) {
	const tries = 3
	f.retraceAccess(m)
	best, least := f.accesses[m], math.Inf(1)
	if f.bodies[m].poses[f.places[m].pose].isOpenAt(best.side) {
		least = f.accessEnergy(m)
	}
	for try := 0; try < tries && least > freeEnough; try++ {
		d.roll()
		f.drawAccess(m, d)
		if energy := f.accessEnergy(m); energy < least {
			best, least = f.accesses[m], energy
		}
	}
	f.accesses[m] = best
}

// varyAccess tries another access for a stop, and reports whether much is in the way of the one that it keeps.
func (f *floor) varyAccess(m int, tolerance float64, d *dice) (isBlocked bool) {
	a := &f.accesses[m]
	present, before := *a, f.accessEnergy(m)
	if d.below(3) == 0 {
		a.along = clamp(a.along+d.share(), -1024, 1024)
		f.retraceAccess(m)
	} else {
		f.drawAccess(m, d)
	}
	if *a == present || f.accessEnergy(m)-before >= tolerance {
		*a = present
		return before > 2*tolerance+freeEnough
	}
	f.showAccess(m)
	return false
}
