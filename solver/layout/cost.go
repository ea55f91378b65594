package layout

// Cost is what a layout costs over all periods.
type Cost struct {
	Handling, Rearrangement float64
}

// Total is handling plus rearrangement.
func (c Cost) Total() float64 { return c.Handling + c.Rearrangement }

// Cost prices l, which must hold a spot for each machine in each period. It need not be free of faults,
// but a flow that has no way to be driven makes the handling +Inf.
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
	cost := Cost{Handling: p.handling(l.Periods[period], p.Periods[period].Flows)}
	for m := range p.Machines {
		if _, moved := p.Moved(l, period, m); moved {
			cost.Rearrangement += p.Machines[m].MoveCost
		}
	}
	return cost
}

// handling converts each product, which forbids a fused multiply-add: that would differ between architectures.
func (p *Problem) handling(spots []Spot, flows []Flow) (sum float64) {
	if p.Distance != Driven {
		for _, f := range flows {
			sum += float64(f.Amount * f.Cost * p.directLength(spots, f))
		}
		return sum
	}
	for i, route := range p.FlowRoutes(spots, flows) {
		if weight := flows[i].Amount * flows[i].Cost; weight > 0 {
			sum += float64(weight * route.Length)
		}
	}
	return sum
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
	return from, !m.standsAlike(from, l.Periods[period][machine])
}
