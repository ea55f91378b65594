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
	n := p.network(spots)
	main, reaching := p.mainPart(n, n.parts())
	for stop, parts := range reaching {
		if p.needsAccess(stop) && !slices.Contains(parts, main) {
			stops = append(stops, stop)
		}
	}
	return stops
}

func (p *Problem) needsAccess(stop int) bool {
	return stop >= len(p.Machines) || !p.Machines[stop].NoAccess
}

// mainPart is the one with the most doors, and then machines. Reaching has the parts at each stop that needs access.
func (p *Problem) mainPart(n *network, parts [2][]int) (main int, reaching [][]int) {
	main, reaching = len(n.tracks[0]), make([][]int, len(n.stops))
	merits := make([]int, main+1)
	for stop, regions := range n.stops {
		if !p.needsAccess(stop) {
			continue
		}
		merit := 1
		if stop >= len(p.Machines) {
			merit += len(p.Machines)
		}
		for _, z := range regions {
			for axis, part := range parts {
				n.eachMeeting(axis, z, func(i int) {
					if part[i] >= 0 && !slices.Contains(reaching[stop], part[i]) {
						reaching[stop] = append(reaching[stop], part[i])
						if merits[part[i]] += merit; merits[part[i]] > merits[main] {
							main = part[i]
						}
					}
				})
			}
		}
	}
	return main, reaching
}

// mainNetwork has the tracks of the main part alone. The others are pockets.
func (p *Problem) mainNetwork(spots []Spot) *network {
	n := p.network(spots)
	parts := n.parts()
	main, _ := p.mainPart(n, parts)
	for axis, tracks := range n.tracks {
		n.tracks[axis] = tracks[:0]
		for i, t := range tracks {
			if parts[axis][i] == main {
				n.tracks[axis] = append(n.tracks[axis], t)
			}
		}
	}
	return n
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
