package layout

// Cost is what a layout costs over all periods.
type Cost struct {
	Handling, Rearrangement float64
}

// Total is handling plus rearrangement.
func (c Cost) Total() float64 { return c.Handling + c.Rearrangement }

// Cost prices l, which must hold a spot for each machine in each period. It need not be free of faults.
func (p *Problem) Cost(l *Layout) Cost {
	var cost Cost
	for t := range p.Periods {
		period := p.PeriodCost(l, t)
		cost.Handling += period.Handling
		cost.Rearrangement += period.Rearrangement
	}
	return cost
}

// PeriodCost is the handling in one period, and the moves made at its start.
func (p *Problem) PeriodCost(l *Layout, period int) Cost {
	var cost Cost
	spots := l.Periods[period]
	for _, f := range p.Periods[period].Flows {
		from, to := p.Machines[f.From].Footprint(spots[f.From]), p.Machines[f.To].Footprint(spots[f.To])
		// The conversion forbids a fused multiply-add, which would differ between architectures.
		cost.Handling += float64(f.Amount * f.Cost * from.Distance(to))
	}
	for m := range p.Machines {
		if _, moved := p.Moved(l, period, m); moved {
			cost.Rearrangement += p.Machines[m].MoveCost
		}
	}
	return cost
}

// Moved reports whether a machine is moved at the start of a period, and from where.
func (p *Problem) Moved(l *Layout, period, machine int) (from Spot, moved bool) {
	m := &p.Machines[machine]
	switch {
	case period > 0:
		from = l.Periods[period-1][machine]
	case m.At != nil:
		from = *m.At
	default:
		return Spot{}, false
	}
	return from, !m.Footprint(from).Same(m.Footprint(l.Periods[period][machine]))
}
