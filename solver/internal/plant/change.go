package plant

// span is a run of periods, from first up to end, and the one among them from which moves are proposed.
type span struct{ first, end, from int }

// change moves a group of machines, each to one place throughout a span. While it is open they are lifted.
type change struct {
	span
	group []int
	to    []place
	// energy is that of the group where it stands.
	energy float64
	// What a try has overwritten, in the order of the periods and then of the group.
	places    []place
	accesses  []access
	shortcuts []shortcut
}

// open lifts the group.
func (w *Worker) open(s span, group ...int) {
	c := &w.change
	c.span, c.group, c.energy = s, append(c.group[:0], group...), 0
	for _, f := range w.floors[s.first:s.end] {
		c.energy += f.waysEnergy(c.group)
		for _, m := range c.group {
			f.hideWays(m)
		}
		for _, m := range c.group {
			f.hideBody(m)
			c.energy += f.handling(m, f.places[m]) + f.crowding(m, f.places[m].box)
		}
	}
	for i := 0; i < len(c.group) && w.hasMoves; i++ {
		m := c.group[i]
		for t := s.first; t < s.end; t++ {
			c.energy += w.moveInto(t, m, w.floors[t].places[m])
		}
		c.energy += w.moveOutOf(s.end, m, w.floors[s.end-1].places[m])
	}
}

// close sets the group down.
func (w *Worker) close() {
	c := &w.change
	for _, f := range w.floors[c.first:c.end] {
		for _, m := range c.group {
			f.showBody(m)
		}
		for _, m := range c.group {
			f.showWays(m)
		}
	}
}

// try moves the group to change.to if that adds less than tolerance. A move that is far chooses its ways anew.
// No part of the energy is negative, so most tries end early.
func (w *Worker) try(tolerance float64, isFar bool) (accepted bool) {
	c := &w.change
	floors, bar, energy := w.floors[c.first:c.end], c.energy+tolerance, 0.0
	for i := 0; i < len(c.group) && w.hasMoves; i++ {
		energy += w.moveInto(c.first, c.group[i], c.to[i]) + w.moveOutOf(c.end, c.group[i], c.to[i])
	}
	c.places = c.places[:0]
bodies:
	for _, f := range floors {
		for i, m := range c.group {
			to := c.to[i]
			if energy += f.handling(m, to); energy >= bar {
				break bodies
			}
			if energy += f.crowding(m, to.box); energy >= bar {
				break bodies
			}
			isFar = isFar || f.places[m].pose != to.pose
			c.places, f.places[m] = append(c.places, f.places[m]), to
			f.showBody(m)
		}
	}
	if energy < bar {
		ways := w.tryWays(floors, bar-energy, isFar)
		if accepted = ways < bar-energy; accepted {
			c.energy = energy + ways
		}
	}
	for t, replaced := 0, c.places; len(replaced) > 0; t++ {
		for _, m := range c.group[:min(len(c.group), len(replaced))] {
			if floors[t].hideBody(m); !accepted {
				floors[t].places[m] = replaced[0]
			}
			replaced = replaced[1:]
		}
	}
	return accepted
}

// tryWays leaves the ways as they were, unless their energy is below bar.
func (w *Worker) tryWays(floors []*floor, bar float64, isFar bool) (energy float64) {
	c := &w.change
	c.accesses, c.shortcuts = c.accesses[:0], c.shortcuts[:0]
	for _, f := range floors {
		for _, m := range c.group {
			c.accesses = append(c.accesses, f.accesses[m])
			for _, t := range f.drivenTies(m) {
				c.shortcuts = append(c.shortcuts, f.shortcuts[t.flow])
			}
		}
		if isFar {
			energy += f.reroute(c.group, bar-energy, &w.dice)
			continue
		}
		for _, m := range c.group {
			f.retrace(m)
		}
		energy += f.waysEnergy(c.group)
	}
	if energy < bar {
		return energy
	}
	accesses, shortcuts := c.accesses, c.shortcuts
	for _, f := range floors {
		for _, m := range c.group {
			f.accesses[m], accesses = accesses[0], accesses[1:]
			for _, t := range f.drivenTies(m) {
				f.shortcuts[t.flow], shortcuts = shortcuts[0], shortcuts[1:]
			}
		}
	}
	return energy
}

// before is where a machine stands before a period, or nil if that makes no difference.
func (w *Worker) before(t, m int) *place {
	if t == 0 {
		return w.bodies[m].home
	}
	return &w.floors[t-1].places[m]
}

func (w *Worker) moveInto(t, m int, at place) float64 {
	if from := w.before(t, m); from == nil || *from == at {
		return 0
	}
	return w.bodies[m].moveCost
}

func (w *Worker) moveOutOf(end, m int, at place) float64 {
	if end == len(w.floors) || w.floors[end].places[m] == at {
		return 0
	}
	return w.bodies[m].moveCost
}
