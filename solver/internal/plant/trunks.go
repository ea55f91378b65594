package plant

import "math/bits"

// alongside is the line of a vehicle that passes flush by one side of any body.
func (f *floor) alongside(axis int, d *dice) int32 {
	return f.places[d.below(len(f.places))].beyond(sideOn(1-axis, d.below(2) == 0), f.radius)
}

func (f *floor) keepInside(t *trunk) {
	inside := f.inside.from(t.axis)
	t.across = clamp(t.across, inside.low.y, inside.high.y)
}

// layTrunks draws a tree.
func (f *floor) layTrunks(d *dice) {
	for i := range f.trunks {
		d.roll()
		t := trunk{axis: d.below(2)}
		if i > 0 {
			t.parent = d.below(i)
			t.axis = 1 - f.trunks[t.parent].axis
		}
		t.across = f.alongside(t.axis, d)
		f.keepInside(&t)
		f.trunks[i] = t
	}
}

func (a *arrangement) hasChildren(i int) bool {
	for _, t := range a.trunks[i+1:] {
		if t.parent == i {
			return true
		}
	}
	return false
}

// anyTrunk shifts one, lays it along a body's side, or hangs it on another parent. One without children may turn so.
func (f *floor) anyTrunk(i int, d *dice) trunk {
	t, kind := f.trunks[i], d.below(8)
	if kind == 0 && i > 1 {
		parent := d.below(i)
		if axis := 1 - f.trunks[parent].axis; axis == t.axis {
			t.parent = parent
			return t
		} else if !f.hasChildren(i) {
			t.parent, t.axis = parent, axis
		}
	}
	switch {
	case kind < 3 || f.cell > 0 && kind < 6:
		t.across = f.alongside(t.axis, d)
	case f.cell > 0:
		t.across += int32(2*d.below(2)-1) * f.cell
	default:
		t.across += scaled(f.length>>(1+d.below(4)), d.share())
	}
	f.keepInside(&t)
	return t
}

// trunkDetours sums those of the flows that have no shortcut.
func (f *floor) trunkDetours() (sum float64) {
	for i := 0; i < len(f.flows) && f.isDriven; i++ {
		if f.flows[i].isDriven && !f.shortcuts[i].isUsed {
			sum += f.detourByTrunks(&f.flows[i])
		}
	}
	return sum
}

// keptWay is a stop's access or, counted after the bodies, a flow's feeder, as it was.
type keptWay struct {
	owner int
	way
}

func (f *floor) wayOf(owner int) *way {
	if owner < len(f.bodies) {
		return &f.accesses[owner].way
	}
	return &f.shortcuts[owner-len(f.bodies)].feeder
}

// followTrunks lets the ways to a set of trunks follow them, and lists those that change.
func (f *floor) followTrunks(set uint64) []keptWay {
	changed := f.oldWays[:0]
	for _, m := range f.stops {
		if a := &f.accesses[m]; set>>a.trunk&1 != 0 {
			old := a.way
			if f.retraceAccess(m); a.way != old {
				changed = append(changed, keptWay{m, old})
			}
		}
	}
	for i := 0; i < len(f.shortcuts) && f.isDriven; i++ {
		if s := &f.shortcuts[i]; s.isUsed && set>>s.trunk&1 != 0 {
			old := s.feeder
			if s.feeder.join(s.start, &f.trunks[s.trunk]); s.feeder != old {
				changed = append(changed, keptWay{len(f.bodies) + i, old})
			}
		}
	}
	return changed
}

// trunksEnergy is that of a set of trunks, and of some ways to them: as they were, or as they are.
func (f *floor) trunksEnergy(trunks []trunk, set uint64, ways []keptWay, asKept bool) (energy float64) {
	for ; set != 0; set &= set - 1 {
		energy += f.probeTrunk(trunks, bits.TrailingZeros64(set))
	}
	for i := range ways {
		owner, w := ways[i].owner, &ways[i].way
		if !asKept {
			w = f.wayOf(owner)
		}
		if owner < len(f.bodies) {
			energy += f.probeAccess(owner, w)
		} else {
			energy += f.probeFeeder(&f.flows[owner-len(f.bodies)], w)
		}
	}
	return energy + f.overlap(f.bare)
}

// varyTrunk tries another line or parent for one.
func (f *floor) varyTrunk(i int, tolerance float64, d *dice) {
	bar := tolerance + f.trunkDetours()
	f.layTrunk(i, f.anyTrunk(i, d))
	f.judgeTrunk(i, bar)
}

// branchOut tries to lead a stop's access round what is in its way, by a trunk that is idle.
func (f *floor) branchOut(m, idle int, tolerance float64, d *dice) (accepted bool) {
	a, bar := &f.accesses[m], tolerance+f.trunkDetours()
	present, t := *a, trunk{parent: d.below(idle)}
	t.axis = 1 - f.trunks[t.parent].axis
	t.across = f.alongside(t.axis, d)
	f.keepInside(&t)
	f.layTrunk(idle, t)
	f.aimAccess(m, idle, d)
	if accepted = f.judgeTrunk(idle, bar); !accepted {
		*a = present
	}
	return accepted
}

func (f *floor) layTrunk(i int, t trunk) {
	copy(f.oldTrunks, f.trunks)
	f.trunks[i] = t
	f.spanTrunks()
}

// judgeTrunk keeps one that has just been laid, if what it changes and the detours then cost less than bar more.
func (f *floor) judgeTrunk(i int, bar float64) (accepted bool) {
	var set uint64
	for k := range f.trunks {
		if now, old := &f.trunks[k], &f.oldTrunks[k]; k == i || now.low != old.low || now.high != old.high {
			set |= 1 << k
		}
	}
	changed := f.followTrunks(set)
	bar += f.trunksEnergy(f.oldTrunks, set, changed, true)
	if energy := f.trunksEnergy(f.trunks, set, changed, false); energy >= bar || energy+f.trunkDetours() >= bar {
		copy(f.trunks, f.oldTrunks)
		for _, kept := range changed {
			*f.wayOf(kept.owner) = kept.way
		}
		return false
	}
	f.showTrunks()
	for _, kept := range changed {
		if kept.owner < len(f.bodies) {
			f.showAccess(kept.owner)
		} else {
			f.showShortcut(int32(kept.owner - len(f.bodies)))
		}
	}
	return true
}
