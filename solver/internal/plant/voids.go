package plant

func (f *floor) hideVoid(void int) { hide(f.all, f.solids+void) }

func (f *floor) showVoid(void int, b box, weight float32) { show(f.all, f.solids+void, b, weight) }

func (f *floor) trunkWeight(i int) float32 { return f.weights[len(f.bodies)+i] }

// hasLeg is false for a trunk that lies wholly inside its parent.
func hasLeg(trunks []trunk, i int) bool { return i == 0 || trunks[i].low < trunks[i].high }

func (f *floor) showTrunks() {
	for i := range f.trunks {
		if t := &f.trunks[i]; hasLeg(f.trunks, i) {
			f.showVoid(i, f.leg(t.at(t.low), t.at(t.high)), f.trunkWeight(i))
		} else {
			f.hideVoid(i)
		}
	}
}

// probeTrunk returns the trunk's own price.
func (f *floor) probeTrunk(trunks []trunk, i int) float64 {
	t := &trunks[i]
	if hasLeg(trunks, i) {
		f.probe(f.leg(t.at(t.low), t.at(t.high)), 0, f.trunkWeight(i))
	}
	return f.paving(t.high - t.low)
}

// paving is a slight price for the length of the aisles, as short ones leave the machines more room.
func (f *floor) paving(length int32) float64 {
	return float64(0.008 * float64(length) / float64(f.length))
}

func (f *floor) showWay(first int, w *way, weight float32) {
	if w.isStraight() {
		f.showVoid(first, f.leg(w.start, w.end), weight)
		f.hideVoid(first + 1)
		return
	}
	f.showVoid(first, f.leg(w.start, w.turn), weight)
	f.showVoid(first+1, f.leg(w.turn, w.end), weight)
}

// probeWay returns the price of what it takes of the walls.
func (f *floor) probeWay(w *way, weight float32) float64 {
	if w.isStraight() {
		f.probe(f.leg(w.start, w.end), 0, weight)
	} else {
		f.probe(f.leg(w.start, w.turn), 0, weight)
		f.probe(f.leg(w.turn, w.end), 0, weight)
	}
	return float64(float64(f.outside(w.start)+f.outside(w.end)) * float64(f.length) * float64(4*weight))
}

func (f *floor) probeAccess(m int, w *way) float64 {
	return f.probeWay(w, f.weights[m]) + f.paving(w.start.distance(w.end))
}

func (f *floor) probeStrips(m int) {
	at := f.places[m]
	p := &f.bodies[m].poses[at.pose]
	for s := side(0); s < 4 && p.hasStrips; s++ {
		if depth := p.strips[s]; depth > 0 {
			f.probe(at.strip(s, depth), 0, f.weights[m])
		}
	}
}

// Shortcuts weigh less than machines, and feeders less still, as many of them lie on one aisle.
func (f *floor) feederWeight(flow *flow) float32 { return float32(f.shortcutWeight(flow) * 0.45) }

func (f *floor) shortcutWeight(flow *flow) float32 {
	return (f.weights[flow.from] + f.weights[flow.to]) / 3
}

func (f *floor) retraceAccess(m int) { f.traceAccess(&f.accesses[m], f.places[m].box, f.trunks) }

func (f *floor) retraceShortcut(flow *flow, s *shortcut) {
	middle := box{f.ports[flow.from][output], f.ports[flow.to][input]}.centre()
	f.traceShortcut(s, f.places[flow.from].box, f.places[flow.to].box, middle)
	s.feeder.join(s.start, &f.trunks[s.trunk])
}

// detour is what a flow costs beyond the rectilinear, if it goes that far between two docks.
func (f *floor) detour(flow *flow, start, end vec, length int) float64 {
	out, in := f.ports[flow.from][output], f.ports[flow.to][input]
	return float64(flow.amount * float64(length+int(out.distance(start)+end.distance(in)-out.distance(in))))
}

func (f *floor) detourByTrunks(flow *flow) float64 {
	from, to := &f.accesses[flow.from], &f.accesses[flow.to]
	return f.detour(flow, from.start, to.start, f.byTrunks(from, to))
}

func (f *floor) detourBy(flow *flow, s *shortcut) float64 {
	return f.detour(flow, s.start, s.end, int(s.start.distance(s.end)))
}

// probeFeeder leaves out one that has no length, as the shortcut itself covers that.
func (f *floor) probeFeeder(flow *flow, w *way) float64 {
	if w.start == w.end {
		return 0
	}
	return f.probeWay(w, f.feederWeight(flow)) + f.paving(w.start.distance(w.end))
}

// probeFlow returns a driven flow's detour.
func (f *floor) probeFlow(flow *flow, s *shortcut) float64 {
	if !s.isUsed {
		return f.detourByTrunks(flow)
	}
	return f.detourBy(flow, s) + f.probeWay(&s.way, f.shortcutWeight(flow)) + f.probeFeeder(flow, &s.feeder)
}

// drivenTies has none unless the distance is driven.
func (f *floor) drivenTies(m int) []tie {
	if !f.isDriven || !f.bodies[m].isStop {
		return nil
	}
	return f.ties[m]
}

// isNew reports whether a flow is driven, and not yet part of this count.
func (f *floor) isNew(i int32) bool {
	isNew := f.flows[i].isDriven && f.counted[i] != f.count
	f.counted[i] = f.count
	return isNew
}

// probeOwnWays takes several bodies' strips and accesses.
func (f *floor) probeOwnWays(group []int) (energy float64) {
	for _, m := range group {
		if f.probeStrips(m); f.bodies[m].isStop {
			energy += f.probeAccess(m, &f.accesses[m].way)
		}
	}
	return energy
}

// waysEnergy is that of the ways of several bodies, with each flow between them counted once.
func (f *floor) waysEnergy(group []int) float64 {
	energy := f.probeOwnWays(group)
	f.count++
	for _, m := range group {
		for _, t := range f.drivenTies(m) {
			if f.isNew(t.flow) {
				energy += f.probeFlow(&f.flows[t.flow], &f.shortcuts[t.flow])
			}
		}
	}
	return energy + f.overlap(f.bare)
}

// retrace lets a body's ways follow it.
func (f *floor) retrace(m int) {
	if f.bodies[m].isStop {
		f.retraceAccess(m)
	}
	for _, t := range f.drivenTies(m) {
		if s := &f.shortcuts[t.flow]; s.isUsed {
			f.retraceShortcut(&f.flows[t.flow], s)
		}
	}
}

func (f *floor) showAccess(m int) { f.showWay(f.bodies[m].firstVoid, &f.accesses[m].way, f.weights[m]) }

func (f *floor) showShortcut(i int32) {
	f.hideShortcut(i)
	if flow, s := &f.flows[i], &f.shortcuts[i]; s.isUsed {
		f.showWay(flow.firstVoid, &s.way, f.shortcutWeight(flow))
		if s.feeder.start != s.feeder.end {
			f.showWay(flow.firstVoid+wayLegs, &s.feeder, f.feederWeight(flow))
		}
	}
}

func (f *floor) hideShortcut(i int32) {
	if first := f.flows[i].firstVoid; first >= 0 {
		for leg := range shortcutLegs {
			f.hideVoid(first + leg)
		}
	}
}

func (f *floor) showWays(m int) {
	b, at := &f.bodies[m], f.places[m]
	void := b.firstVoid
	if b.isStop {
		f.showAccess(m)
		void += wayLegs
	}
	for s := side(0); void < b.endVoid; s++ {
		if depth := b.poses[at.pose].strips[s]; depth > 0 {
			f.showVoid(void, at.strip(s, depth), f.weights[m])
			void++
		}
	}
	for _, t := range f.drivenTies(m) {
		f.showShortcut(t.flow)
	}
}

func (f *floor) hideWays(m int) {
	for void := f.bodies[m].firstVoid; void < f.bodies[m].endVoid; void++ {
		f.hideVoid(void)
	}
	for _, t := range f.drivenTies(m) {
		f.hideShortcut(t.flow)
	}
}
