package plant

// A jog lets two parts of an aisle shift on their own. It takes two trunks, which no run of small moves would line up.

// eachJoint visits the ways that join a trunk, with where they come from.
func (f *floor) eachJoint(visit func(trunk *uint8, from vec)) {
	for _, m := range f.stops {
		visit(&f.accesses[m].trunk, f.accesses[m].start)
	}
	for i := range f.shortcuts {
		if s := &f.shortcuts[i]; s.isUsed {
			visit(&s.trunk, s.start)
		}
	}
}

// loads counts, for each trunk, the ways that join it and its children.
func (f *floor) loads() (joints, children [mostTrunks]int) {
	f.eachJoint(func(trunk *uint8, _ vec) { joints[*trunk]++ })
	for _, t := range f.trunks[1:] {
		children[t.parent]++
	}
	return joints, children
}

// handOver moves to one trunk what joins another, if it does so at a coordinate that is chosen.
func (f *floor) handOver(from, to int, isChosen func(along int32) bool) {
	axis := f.trunks[from].axis
	f.eachJoint(func(trunk *uint8, start vec) {
		if int(*trunk) == from && isChosen(start.on(axis)) {
			*trunk = uint8(to)
		}
	})
	for i := 1; i < len(f.trunks); i++ {
		if t := &f.trunks[i]; t.parent == from && isChosen(t.across) {
			t.parent = to
		}
	}
}

// straighten takes out the jogs that are shorter than a length, which leaves their trunks idle.
func (f *floor) straighten(shortest int32) {
	joints, children := f.loads()
	for i := len(f.trunks) - 1; i > 1; i-- {
		t := &f.trunks[i]
		jog := t.parent
		if jog > 0 && joints[jog] == 0 && children[jog] == 1 && abs(t.across-f.trunks[f.trunks[jog].parent].across) < shortest {
			before := f.trunks[jog].parent
			f.handOver(i, before, func(int32) bool { return true })
			t.across = f.trunks[before].across
			joints, children = f.loads()
		}
	}
}

// idleTrunk finds one that leads to nothing, and is not taken, or returns 0.
func (f *floor) idleTrunk(taken int) int {
	joints, children := f.loads()
	if taken > 0 {
		children[f.trunks[taken].parent]--
	}
	for i := len(f.trunks) - 1; i > 0; i-- {
		if i != taken && joints[i]+children[i] == 0 {
			return i
		}
	}
	return 0
}

// addJog cuts the way from a stop's access to its trunk's parent, or to the trunk's far end, by a jog of no length.
func (f *floor) addJog(d *dice) {
	after := f.idleTrunk(0)
	jog := f.idleTrunk(after)
	if after == 0 || jog == 0 {
		return
	}
	d.roll()
	a := &f.accesses[f.stops[d.below(len(f.stops))]]
	cut, outer := int(a.trunk), a.turn
	for cut > 0 && d.below(3) == 0 {
		cut, outer = f.trunks[cut].parent, f.trunks[cut].at(f.trunks[f.trunks[cut].parent].across)
	}
	t := f.trunks[cut]
	far, near := outer.on(t.axis), f.trunks[t.parent].across
	if cut == 0 {
		near = (t.low + t.high) / 2
	}
	at := near + scaled(far-near, int32(d.below(1024)))
	f.trunks[after], f.trunks[jog] = trunk{axis: t.axis, parent: jog, across: t.across}, trunk{axis: 1 - t.axis, parent: -1, across: at}
	f.handOver(cut, after, func(along int32) bool { return along != at && (along > at) == (far > near) })
	f.trunks[jog].parent = cut
}

// sortTrunks puts parents before their children again. The weights go with them.
func (f *floor) sortTrunks(weights []float64) {
	var order [mostTrunks]int
	var number [mostTrunks]uint8
	var kept [mostTrunks]float64
	for done, count := 0, 1; done < count; done++ {
		for i := 1; i < len(f.trunks); i++ {
			if f.trunks[i].parent == order[done] {
				order[count], number[i], count = i, uint8(count), count+1
			}
		}
	}
	copy(f.oldTrunks, f.trunks)
	copy(kept[:], weights)
	for i := range f.trunks {
		f.trunks[i], weights[i] = f.oldTrunks[order[i]], kept[order[i]]
		f.trunks[i].parent = int(number[f.trunks[i].parent])
	}
	f.eachJoint(func(trunk *uint8, _ vec) { *trunk = number[*trunk] })
}

// varyJogs moves the jogs that are of no use to other places.
func (f *floor) varyJogs(weights []float64, d *dice) {
	f.straighten(f.radius / 4)
	f.addJog(d)
	f.sortTrunks(weights)
	f.spanTrunks()
	f.followTrunks(1<<len(f.trunks) - 1)
}
