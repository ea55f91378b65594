package layout

import (
	"fmt"
	"slices"
)

// Unreached lists the stops that no aisle reaches, where the machines stand at spots. A stop is a machine's index, or
// a door's after all the machines. Of several networks of aisles, that with the most doors, and then machines, counts.
func (p *Problem) Unreached(spots []Spot) (stops []int) {
	if p.Floor.Aisle == 0 {
		return nil
	}
	n := p.mainNetwork(spots)
	for stop := range n.stops {
		isReached := !p.needsAccess(stop)
		n.eachReaching(stop, func(int, int) { isReached = true })
		if !isReached {
			stops = append(stops, stop)
		}
	}
	return stops
}

func (p *Problem) needsAccess(stop int) bool {
	return stop >= len(p.Machines) || !p.Machines[stop].NoAccess
}

// mainNetwork keeps the connected part with the most doors, and then machines. The others are pockets.
func (p *Problem) mainNetwork(spots []Spot) *network {
	n := p.network(spots)
	parts, best := n.parts(), len(n.tracks[0])
	merits, counted := make([]int, best+1), slices.Repeat([]int{-1}, best)
	for stop := range n.stops {
		merit := 1
		if stop >= len(spots) {
			merit += len(spots)
		}
		n.eachReaching(stop, func(axis, i int) {
			if part := parts[axis][i]; part >= 0 && counted[part] != stop && p.needsAccess(stop) {
				counted[part] = stop
				if merits[part] += merit; merits[part] > merits[best] {
					best = part
				}
			}
		})
	}
	for axis, tracks := range n.tracks {
		n.tracks[axis] = tracks[:0]
		for i, t := range tracks {
			if parts[axis][i] == best {
				n.tracks[axis] = append(n.tracks[axis], t)
			}
		}
	}
	return n
}

// eachReaching visits the tracks that reach a stop, some of them more than once.
func (n *network) eachReaching(stop int, visit func(axis, index int)) {
	for _, z := range n.stops[stop] {
		for axis := range n.tracks {
			n.eachMeeting(axis, z, func(i int) { visit(axis, i) })
		}
	}
}

// parts gives each track the number of the connected part that it is in.
func (n *network) parts() (parts [2][]int) {
	for axis := range parts {
		parts[axis] = slices.Repeat([]int{-1}, len(n.tracks[axis]))
	}
	type found struct{ axis, index int }
	for first := range n.tracks[0] {
		if parts[0][first] >= 0 {
			continue
		}
		parts[0][first] = first
		for open := []found{{0, first}}; len(open) > 0; open = open[1:] {
			other := 1 - open[0].axis
			n.eachMeeting(other, n.tracks[1-other][open[0].index].region(1-other), func(i int) {
				if parts[other][i] < 0 {
					parts[other][i], open = first, append(open, found{other, i})
				}
			})
		}
	}
	return parts
}

func (p *Problem) stopName(stop int) string {
	if stop < len(p.Machines) {
		return fmt.Sprintf("%q", p.Machines[stop].Name)
	}
	door := p.Floor.Doors[stop-len(p.Machines)]
	return fmt.Sprintf("the door at %g, %g", door.X, door.Y)
}
