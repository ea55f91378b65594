package plant

import (
	"slices"

	"github.com/antfloor/antfloor/solver/layout"
)

// handicap is twice what a layout only seems to save. The model prices a flow by its shortest way, even if that lies
// in a pocket which no vehicle can enter, and a layout whose stated cost cannot be driven should lose to its equals.
// Estimate is the handling along the run's own ways, which all join up.
func handicap(p *layout.Problem, l *layout.Layout, estimate float64) float64 {
	const rounding = 1e-4
	if p.Distance != layout.Driven {
		return 0
	}
	exact, isStranded := 0.0, false
	for t, spots := range l.Periods {
		flows, probed := p.Periods[t].Flows, *p
		probed.Floor.Doors = slices.Clone(p.Floor.Doors)
		for i, route := range p.FlowRoutes(spots, flows) {
			if exact += float64(flows[i].Amount * route.Length); len(route.Path) > 0 && !slices.Contains(probed.Floor.Doors, route.Path[0]) {
				probed.Floor.Doors = append(probed.Floor.Doors, route.Path[0])
			}
		}
		isStranded = isStranded || len(probed.Unreached(spots)) > 0
	}
	if !isStranded || estimate < exact*(1+rounding) {
		return 0
	}
	return 2 * (estimate - exact)
}
