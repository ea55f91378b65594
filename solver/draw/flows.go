package draw

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// volume is all flow between two machines, weighted by its cost. Where a machine has sides, each way is a volume of
// its own, and so is a pair's closeness.
type volume struct {
	a, b   int
	amount float64
	// forward is the part that goes from a to b.
	forward  float64
	isRating bool
}

// volumes lists the heaviest first.
func volumes(p *layout.Problem, flows []layout.Flow) []volume {
	var all []volume
	places := map[volume]int{}
	for _, f := range flows {
		key := volume{a: f.From, b: f.To, isRating: f.Rating}
		if p.Machines[f.From].Sides == nil && p.Machines[f.To].Sides == nil {
			key.a, key.b = min(f.From, f.To), max(f.From, f.To)
		}
		if f.From != f.To && f.Amount*f.Cost > 0 {
			if _, seen := places[key]; !seen {
				places[key], all = len(all), append(all, key)
			}
			sum := &all[places[key]]
			if sum.amount += f.Amount * f.Cost; f.From == key.a {
				sum.forward += f.Amount * f.Cost
			}
		}
	}
	slices.SortStableFunc(all, func(x, y volume) int { return cmp.Or(cmp.Compare(y.amount, x.amount), x.a-y.a, x.b-y.b) })
	return all
}

func flowsOf(volumes []volume) (flows []layout.Flow) {
	for _, v := range volumes {
		flows = append(flows, layout.Flow{From: v.a, To: v.b})
	}
	return flows
}

// mostDriven bounds the machines for which each flow's route is worked out.
const mostDriven = 300

// router is Problem.FlowRoutes or takenRoutes.
type router func(*layout.Problem, []layout.Spot, []layout.Flow) []layout.Route

// drivenRoutes measures flows along the aisles, whatever distance the problem prices. It is nil without an aisle, and
// with too many machines.
func drivenRoutes(p *layout.Problem, spots []layout.Spot, flows []layout.Flow, routes router) []layout.Route {
	if p.Floor.Aisle == 0 || len(p.Machines) > mostDriven {
		return nil
	}
	driven := *p
	driven.Distance = layout.Driven
	return routes(&driven, spots, flows)
}

// takenRoutes are those that a vehicle takes. Where it cannot reach everything, they may lie in pockets.
func takenRoutes(p *layout.Problem, spots []layout.Spot, flows []layout.Flow) []layout.Route {
	if len(p.Unreached(spots)) > 0 {
		return p.FlowRoutes(spots, flows)
	}
	return p.DrivableRoutes(spots, flows)
}

// course is a volume as it is drawn.
type course struct {
	volume
	// points lead from a's output to b's input: along the route if that has a path, and else straight.
	points []layout.Point
	route  layout.Route
}

func coursesOf(p *layout.Problem, spots []layout.Spot, volumes []volume) (courses []course) {
	routes := drivenRoutes(p, spots, flowsOf(volumes), takenRoutes)
	for i, v := range volumes {
		_, from := p.Machines[v.a].Ports(spots[v.a])
		to, _ := p.Machines[v.b].Ports(spots[v.b])
		c := course{volume: v, points: []layout.Point{from, to}}
		if routes != nil && !v.isRating && len(routes[i].Path) > 0 {
			c.route = routes[i]
			path := c.route.Path
			out := toVehicle(&p.Machines[v.a], spots[v.a], from, path[0])
			in := toVehicle(&p.Machines[v.b], spots[v.b], to, path[len(path)-1])
			slices.Reverse(in)
			c.points = corners(slices.Concat(out, path, in))
		}
		courses = append(courses, c)
	}
	return courses
}

// corners leaves out the points of a rectilinear line at which it does not turn.
func corners(points []layout.Point) []layout.Point {
	far := func(a, b layout.Point) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) }
	kept := points[:1]
	for i := 1; i < len(points)-1; i++ {
		last, at, next := kept[len(kept)-1], points[i], points[i+1]
		isStraight := min(math.Abs(last.X-next.X), math.Abs(last.Y-next.Y)) < 1e-6 && far(last, at)+far(at, next) < far(last, next)+1e-6
		if !isStraight && min(far(last, at), far(at, next)) > 1e-6 {
			kept = append(kept, at)
		}
	}
	return append(kept, points[len(points)-1])
}

// toVehicle leads from a port toward a vehicle at its machine, and crosses the side squarely. Where the port is only the
// centre it starts at that side, which keeps the lines off the name.
func toVehicle(m *layout.Machine, spot layout.Spot, port, vehicle layout.Point) []layout.Point {
	r := m.Footprint(spot)
	edge := layout.Point{X: max(r.X, min(vehicle.X, r.X+r.Width)), Y: max(r.Y, min(vehicle.Y, r.Y+r.Height))}
	if !model.HasPorts(*m) {
		port = edge
	}
	if math.Abs(vehicle.X-edge.X) > math.Abs(vehicle.Y-edge.Y) {
		return []layout.Point{port, {X: port.X, Y: vehicle.Y}}
	}
	return []layout.Point{port, {X: vehicle.X, Y: port.Y}}
}

// aislesOf lists rectangles that cover a network to every machine and door, and the ways that the courses take.
func aislesOf(p *layout.Problem, spots []layout.Spot, courses []course) []layout.Rect {
	legs := networkFor(p, spots, courses)
	for _, c := range courses {
		for _, leg := range c.route.Swept(p.Floor.Aisle) {
			if !slices.ContainsFunc(legs, leg.Same) {
				legs = append(legs, leg)
			}
		}
	}
	return legs
}

// networkFor also leads to the courses that lie apart from the shortest network, so that their way in is kept free.
func networkFor(p *layout.Problem, spots []layout.Spot, courses []course) []layout.Rect {
	// Each enlarges the graph that is searched. The heaviest come first.
	const mostJoined = 50
	legs, probed := p.Aisles(spots), *p
	probed.Floor.Doors = slices.Clone(p.Floor.Doors)
	isJoined := func(swept layout.Rect) bool {
		return slices.ContainsFunc(legs, func(leg layout.Rect) bool { return leg.Gap(swept) < -model.Slack })
	}
	for _, c := range courses {
		if swept := c.route.Swept(p.Floor.Aisle); len(swept) > 0 &&
			len(probed.Floor.Doors) < len(p.Floor.Doors)+mostJoined && !slices.ContainsFunc(swept, isJoined) {
			probed.Floor.Doors = append(probed.Floor.Doors, c.route.Path[0])
		}
	}
	if len(probed.Floor.Doors) == len(p.Floor.Doors) {
		return legs
	}
	return probed.Aisles(spots)
}
