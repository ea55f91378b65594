package layout

import (
	"fmt"
	"math"
	"slices"
)

// Distance is how the length of a flow is measured, from its source's output to its target's input.
type Distance string

// The distances. The empty one is rectilinear.
const (
	Rectilinear Distance = "rectilinear"
	Euclidean   Distance = "euclidean"
	// Driven is the length of a Route. A flow to or from a machine with NoAccess counts as rectilinear.
	Driven Distance = "driven"
)

// FlowRoutes measures flows by the problem's distance, where the machines stand at spots. Only a flow that is driven
// has a Path. That may lie in a pocket: free floor between its two machines, which no vehicle can enter.
func (p *Problem) FlowRoutes(spots []Spot, flows []Flow) []Route {
	return p.flowRoutes(spots, flows, p.network)
}

// DrivableRoutes is FlowRoutes without pockets: it keeps to the aisles that count in Unreached.
func (p *Problem) DrivableRoutes(spots []Spot, flows []Flow) []Route {
	return p.flowRoutes(spots, flows, p.mainNetwork)
}

func (p *Problem) flowRoutes(spots []Spot, flows []Flow, aisles func([]Spot) *network) []Route {
	routes := make([]Route, len(flows))
	var driven []int
	var pairs [][2]int
	for i, f := range flows {
		if p.Distance == Driven && f.From != f.To && !p.Machines[f.From].NoAccess && !p.Machines[f.To].NoAccess {
			driven, pairs = append(driven, i), append(pairs, [2]int{f.From, f.To})
		} else {
			routes[i].Length = p.directLength(spots, f)
		}
	}
	if len(pairs) > 0 {
		for k, route := range p.routesOn(aisles(spots), spots, pairs) {
			routes[driven[k]] = route
		}
	}
	return routes
}

// directLength takes no heed of what is in the way.
func (p *Problem) directLength(spots []Spot, f Flow) float64 {
	source, target := &p.Machines[f.From], &p.Machines[f.To]
	if source.Sides == nil && target.Sides == nil && p.Distance != Euclidean {
		return source.Footprint(spots[f.From]).Distance(target.Footprint(spots[f.To]))
	}
	if f.From == f.To {
		return 0
	}
	_, from := source.Ports(spots[f.From])
	to, _ := target.Ports(spots[f.To])
	if dx, dy := from.X-to.X, from.Y-to.Y; p.Distance == Euclidean {
		// math.Hypot differs between architectures.
		return math.Sqrt(float64(dx*dx) + float64(dy*dy))
	}
	return from.distance(to)
}

func (p *Problem) validateDistance() error {
	switch {
	case !slices.Contains([]Distance{"", Rectilinear, Euclidean, Driven}, p.Distance):
		return fmt.Errorf("distance: there is no %q; use rectilinear, euclidean or driven", p.Distance)
	case p.Distance == Driven && p.Floor.Aisle == 0:
		return fmt.Errorf("distance: %s needs the floor's aisle, the width of the vehicle's way", Driven)
	case p.Distance == Driven && len(p.Machines) > maxDriven:
		return fmt.Errorf("distance: %d machines are over the limit of %d for %s; group them, or use rectilinear",
			len(p.Machines), maxDriven, Driven)
	}
	return nil
}
