package plant

import "github.com/antfloor/antfloor/solver/layout"

// priced returns the cost of a valid layout, and its worth: that and twice what it only seems to save. The model prices
// a flow by its shortest way, even in a pocket which no vehicle can enter, and a layout whose cost cannot be driven
// should lose to its equals.
func priced(p *layout.Problem, l *layout.Layout) (cost, worth float64) {
	stated, drivable := p.Cost(l), 0.0
	for t := 0; t < len(l.Periods) && p.Distance == layout.Driven; t++ {
		flows := p.Periods[t].Flows
		for i, route := range p.DrivableRoutes(l.Periods[t], flows) {
			drivable += float64(flows[i].Amount * route.Length)
		}
	}
	return stated.Total(), stated.Total() + float64(2*max(0, drivable-stated.Handling))
}
