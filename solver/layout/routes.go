package layout

import (
	"math"
	"slices"
)

// Route is a shortest way along the aisles.
type Route struct {
	// Length goes from a machine's output to the vehicle's centre, along the path, and on to the other's input. A door
	// is its own port. It is +Inf where there is no way.
	Length float64
	// Path has the corners of the way that the vehicle's centre takes.
	Path []Point
}

// Routes finds one for each pair of stops, which are as in Unreached. The floor must have an aisle.
func (p *Problem) Routes(spots []Spot, pairs [][2]int) []Route {
	return p.routesOn(p.network(spots), spots, pairs)
}

func (p *Problem) routesOn(n *network, spots []Spot, pairs [][2]int) []Route {
	g, routes, bySource := n.graph(p.Floor.Aisle), make([]Route, len(pairs)), map[int][]int{}
	for i, pair := range pairs {
		bySource[pair[0]] = append(bySource[pair[0]], i)
	}
	for source, wanted := range bySource {
		_, output := p.portsOf(source, spots)
		g.spreadFrom(source, output)
		for _, i := range wanted {
			input, _ := p.portsOf(pairs[i][1], spots)
			routes[i] = g.route(g.nearest(pairs[i][1], input))
		}
	}
	return routes
}

// Aisles lists rectangles that together are a short network of aisles, from the first door to all that it can reach.
// They may overlap.
func (p *Problem) Aisles(spots []Spot) (legs []Rect) {
	var stops []int
	for stop := len(spots) + len(p.Floor.Doors) - 1; stop >= 0 && p.Floor.Aisle > 0; stop-- {
		if p.needsAccess(stop) {
			stops = append(stops, stop)
		}
	}
	if len(stops) == 0 {
		return nil
	}
	g, hub := p.network(spots).graph(p.Floor.Aisle), stops[max(0, len(p.Floor.Doors)-1)]
	_, start := p.portsOf(hub, spots)
	g.spreadFrom(hub, start)
	// The way to the farthest stop is the main aisle. Each next one is the nearest to what is there.
	for sign := -1.0; ; sign = 1 {
		chosen, last, least := -1, int32(-1), math.Inf(1)
		for i, stop := range stops {
			input, _ := p.portsOf(stop, spots)
			if end, _ := g.nearest(stop, input); end >= 0 && sign*g.nodes[end].length < least {
				chosen, last, least = i, end, sign*g.nodes[end].length
			}
		}
		if chosen < 0 {
			return legs
		}
		var way []int32
		for at := last; at >= 0; at = g.nodes[at].from {
			way = append(way, at)
		}
		if stops = slices.Delete(stops, chosen, chosen+1); sign < 0 || len(way) > 1 {
			legs = append(legs, g.route(last, 0).Swept(p.Floor.Aisle)...)
		}
		if sign < 0 {
			g.forget()
		}
		g.spread(way, func(Point) float64 { return 0 })
	}
}

func (p *Problem) portsOf(stop int, spots []Spot) (input, output Point) {
	if stop >= len(spots) {
		return p.Floor.Doors[stop-len(spots)], p.Floor.Doors[stop-len(spots)]
	}
	return p.Machines[stop].Ports(spots[stop])
}

func (a Point) distance(b Point) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) }

// Swept lists the rectangles that a vehicle of that side covers on the route: one for each straight leg.
func (r Route) Swept(side float64) (legs []Rect) {
	for i, to := range r.Path {
		if from := r.Path[max(0, i-1)]; i > 0 || len(r.Path) == 1 {
			legs = append(legs, Rect{
				min(from.X, to.X) - side/2, min(from.Y, to.Y) - side/2, math.Abs(from.X-to.X) + side, math.Abs(from.Y-to.Y) + side,
			})
		}
	}
	return legs
}
