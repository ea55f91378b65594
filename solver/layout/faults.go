package layout

import "fmt"

// maxFaults bounds the list: 2,000 machines on one spot make two million pairs a period.
const maxFaults = 1000

// Faults describes the rules that l breaks, the first 1,000 at most. A valid layout has none.
func (p *Problem) Faults(l *Layout) []string {
	if len(l.Periods) != len(p.Periods) {
		return []string{fmt.Sprintf("the layout has %d periods, the problem %d", len(l.Periods), len(p.Periods))}
	}
	var faults []string
	for t, spots := range l.Periods {
		for _, fault := range p.periodFaults(spots, maxFaults-len(faults)) {
			if len(p.Periods) > 1 {
				fault = fmt.Sprintf("period %d: %s", t+1, fault)
			}
			faults = append(faults, fault)
		}
	}
	return faults
}

func (p *Problem) periodFaults(spots []Spot, most int) []string {
	if len(spots) != len(p.Machines) {
		return []string{fmt.Sprintf("the layout has %d machines, the problem %d", len(spots), len(p.Machines))}
	}
	var faults []string
	boxes := make([]Rect, len(spots))
	for i := range p.Machines {
		m := &p.Machines[i]
		boxes[i] = m.Footprint(spots[i])
		faults = append(faults, p.Floor.spotFaults(m, spots[i])...)
		for j := 0; j < i && len(faults) < most; j++ {
			if fault := pairFault(&p.Machines[j], m, boxes[j], boxes[i]); fault != "" {
				faults = append(faults, fault)
			}
		}
	}
	for i := range p.Machines {
		for j := 0; j < len(boxes) && p.Machines[i].Sides != nil && len(faults) < most; j++ {
			if fault := stripFault(&p.Machines[i], spots[i], &p.Machines[j], boxes[j]); fault != "" && i != j {
				faults = append(faults, fault)
			}
		}
	}
	for _, rule := range p.Apart {
		if fault := p.apartFault(rule, boxes[rule.A], boxes[rule.B]); fault != "" {
			faults = append(faults, fault)
		}
	}
	for _, stop := range p.Unreached(spots) {
		faults = append(faults, fmt.Sprintf("no aisle of %g reaches %s", p.Floor.Aisle, p.stopName(stop)))
	}
	return faults[:max(0, min(len(faults), most))]
}

// spotFaults lists what is wrong with m at a spot, whatever the other machines do.
func (f *Floor) spotFaults(m *Machine, spot Spot) []string {
	var faults []string
	add := func(broken bool, what string) {
		if broken {
			faults = append(faults, fmt.Sprintf("%q %s", m.Name, what))
		}
	}
	var home Spot
	if m.At != nil {
		home = *m.At
	}
	box, stays := m.Footprint(spot), m.At != nil && m.standsAlike(spot, home)
	add(!f.contains(box), "leaves the floor")
	add(m.Fixed && !stays, "is fixed but moved")
	add(!stays && !f.onGrid(box), "is off the grid")
	if m.Area > 0 && !stays {
		short, long := min(box.Width, box.Height), max(box.Width, box.Height)
		add(short*long < m.Area*(1-slack), fmt.Sprintf("has an area of %.6g, but needs %g", short*long, m.Area))
		add(m.tooThin(short, long), fmt.Sprintf("is too thin, at %.6g × %.6g", box.Width, box.Height))
	}
	home.X, home.Y = spot.X, spot.Y
	add(m.Area == 0 && m.NoRotate && !m.standsAlike(spot, home), "may not be rotated")
	add(f.blocks(box), "stands in a blocked area")
	if !f.isInZone(m, box) {
		add(true, fmt.Sprintf("is outside its zone %q", m.Zone))
	}
	for side := range Left + 1 {
		if strip, exists := m.Strip(spot, side); exists && (!f.contains(strip) || f.blocks(strip)) {
			add(true, fmt.Sprintf("needs %g free at its %s, where there is a wall or a blocked area", m.Sides.KeepFree[side], side))
		}
	}
	return faults
}

func stripFault(m *Machine, spot Spot, other *Machine, box Rect) string {
	for side := range Left + 1 {
		if strip, exists := m.Strip(spot, side); exists && strip.Gap(box) < -slack {
			return fmt.Sprintf("%q needs %g free at its %s, where %q stands", m.Name, m.Sides.KeepFree[side], side, other.Name)
		}
	}
	return ""
}

func pairFault(a, b *Machine, boxA, boxB Rect) string {
	gap, needed := boxA.Gap(boxB), max(a.Clearance, b.Clearance)
	switch {
	case gap >= needed-slack:
		return ""
	case gap < -slack:
		return fmt.Sprintf("%q and %q overlap", a.Name, b.Name)
	}
	return fmt.Sprintf("%q and %q stand %.6g apart, but need a clearance of %g", a.Name, b.Name, max(gap, 0), needed)
}

func (p *Problem) apartFault(rule Apart, a, b Rect) string {
	if gap := a.Gap(b); gap < rule.Gap-slack {
		return fmt.Sprintf("%q and %q stand %.6g apart, but must keep %g",
			p.Machines[rule.A].Name, p.Machines[rule.B].Name, max(gap, 0), rule.Gap)
	}
	return ""
}
