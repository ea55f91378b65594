package plant

import "math"

// sidesByDetour lists the open sides of one of a flow's machines, each as the least detour of a way through it, in
// ticks and times 4, plus the side. The least comes first, and closed sides are last.
func (f *floor) sidesByDetour(flow *flow, m int) [4]int {
	at, out, in := f.places[m], f.ports[flow.from][output], f.ports[flow.to][input]
	pose := &f.bodies[m].poses[at.pose]
	key := func(s side, dock, a, b int32) int {
		if !pose.isOpenAt(s) {
			return math.MaxInt
		}
		return int(max(0, dock-max(a, b), min(a, b)-dock))<<3 | int(s)
	}
	a, b := key(0, at.low.y-f.radius, out.y, in.y), key(1, at.high.x+f.radius, out.x, in.x)
	c, d := key(2, at.high.y+f.radius, out.y, in.y), key(3, at.low.x-f.radius, out.x, in.x)
	a, b, c, d = min(a, b), max(a, b), min(c, d), max(c, d)
	a, c, b, d = min(a, c), max(a, c), min(b, d), max(b, d)
	return [4]int{a, min(b, c), max(b, c), d}
}

// chooseShortcut gives a flow its cheapest way, and returns the energy of that. It only looks for one below bar.
func (f *floor) chooseShortcut(i int32, bar float64) float64 {
	flow, best := &f.flows[i], &f.shortcuts[i]
	least := f.detourByTrunks(flow)
	if best.isUsed = false; flow.firstVoid < 0 {
		return least
	}
	exits, entries := f.sidesByDetour(flow, flow.from), f.sidesByDetour(flow, flow.to)
	bar = min(bar, least)
	for _, exit := range exits {
		for _, entry := range entries {
			if worse := max(exit, entry); worse == math.MaxInt || flow.amount*float64(worse>>2) >= bar {
				break
			}
			s := shortcut{isUsed: true, from: side(exit & 3), to: side(entry & 3)}
			f.retraceShortcut(flow, &s)
			for detour := f.detourBy(flow, &s); detour < bar; s.axis, s.turn = 1, (vec{s.start.x, s.end.y}) {
				if energy := detour + f.probeWay(&s.way, f.shortcutWeight(flow)) + f.overlap(f.bare); energy < bar {
					if energy += f.chooseFeeder(flow, &s, bar-energy); energy < bar {
						*best, least, bar = s, energy, energy
					}
				}
				if s.axis == 1 || s.isStraight() {
					break
				}
			}
		}
	}
	return least
}

// chooseFeeder tries the nearest trunks, and returns the price of the cheapest way to one.
func (f *floor) chooseFeeder(flow *flow, s *shortcut, bar float64) float64 {
	// Each is a distance, times mostTrunks, plus a trunk.
	first, second := math.MaxInt, math.MaxInt
	for i := range f.trunks {
		t := &f.trunks[i]
		at := s.start.from(t.axis)
		key := int(abs(at.y-t.across)+max(0, t.low-at.x, at.x-t.high)/2)*mostTrunks + i
		first, second = min(first, key), min(second, max(first, key))
	}
	least := math.Inf(1)
	for _, key := range [...]int{first, second} {
		var feeder way
		feeder.join(s.start, &f.trunks[key%mostTrunks])
		if price := f.probeFeeder(flow, &feeder) + f.overlap(f.bare); price < least {
			s.feeder, s.trunk, least = feeder, uint8(key%mostTrunks), price
		}
		if least < min(bar, freeEnough) {
			break
		}
	}
	return least
}

// varyShortcut tries another way for a flow.
func (f *floor) varyShortcut(i int32, tolerance float64, d *dice) {
	flow, s := &f.flows[i], &f.shortcuts[i]
	present, bar := *s, f.probeFlow(flow, s)+f.overlap(f.bare)+tolerance
	var energy float64
	if s.isUsed && s.isStraight() && d.below(2) == 0 {
		s.along = clamp(s.along+d.share()/2, -1024, 1024)
		f.retraceShortcut(flow, s)
		energy = f.probeFlow(flow, s) + f.overlap(f.bare)
	} else {
		energy = f.chooseShortcut(i, bar)
	}
	if energy >= bar {
		*s = present
		return
	}
	f.showShortcut(i)
}

// reroute is waysEnergy after choosing the ways anew. It may give up once the sum has reached bar.
func (f *floor) reroute(group []int, bar float64, d *dice) float64 {
	for _, m := range group {
		f.probeStrips(m)
	}
	if energy := f.overlap(f.bare); energy >= bar {
		return energy
	}
	for _, m := range group {
		if f.bodies[m].isStop {
			f.chooseAccess(m, d)
		}
	}
	energy := f.probeOwnWays(group) + f.overlap(f.bare)
	f.count++
	for _, m := range group {
		for _, t := range f.drivenTies(m) {
			if energy < bar && f.isNew(t.flow) {
				energy += f.chooseShortcut(t.flow, bar-energy)
			}
		}
	}
	return energy
}
