package layout

import (
	"cmp"
	"slices"
)

// The vehicle is a square as wide as the aisle. A region is a range of places for its least corner, by axis.
type region [2]struct{ low, high float64 }

func (z region) meets(o region) bool {
	return z[0].low <= o[0].high+slack && o[0].low <= z[0].high+slack && z[1].low <= o[1].high+slack && o[1].low <= z[1].high+slack
}

// shadow is where a vehicle would overlap r.
func shadow(r Rect, side float64) region {
	return region{{r.X - side, r.X + r.Width}, {r.Y - side, r.Y + r.Height}}
}

// docks are where a vehicle stands flush against an open side of m, and faces the whole side or its own width of it.
func docks(m *Machine, spot Spot, side float64) (open []region) {
	r := m.Footprint(spot)
	z, along := shadow(r, side), facingRange(r, side)
	all := [...]region{
		Front: {along[0], {z[1].low, z[1].low}},
		Right: {{z[0].high, z[0].high}, along[1]},
		Back:  {along[0], {z[1].high, z[1].high}},
		Left:  {{z[0].low, z[0].low}, along[1]},
	}
	for _, own := range [...]Side{Left, Right, Front, Back} {
		if m.isOpenAt(own) {
			open = append(open, all[spot.facing(own)])
		}
	}
	return open
}

// facingRange is where along each axis a vehicle faces enough of a side of r.
func facingRange(r Rect, side float64) region {
	right, top := r.X+r.Width-side, r.Y+r.Height-side
	return region{{min(r.X, right), max(r.X, right)}, {min(r.Y, top), max(r.Y, top)}}
}

// track is a stretch along which the vehicle can slide: from low to high, with its other coordinate at across.
type track struct{ across, low, high float64 }

func (t track) region(axis int) (z region) {
	z[axis].low, z[axis].high, z[1-axis].low, z[1-axis].high = t.low, t.high, t.across, t.across
	return z
}

// network has the tracks along each axis that prolong the sides of every obstacle, wall and door, and those that leave
// a machine's sides nearest to its ports. Whatever the vehicle can reach, it can reach on them, and by a shortest way.
type network struct {
	// tracks is sorted by across.
	tracks [2][]track
	// stops has the regions that reach each machine, and then each door.
	stops [][]region
}

func (p *Problem) network(spots []Spot) *network {
	n, f, side := &network{}, &p.Floor, p.Floor.Aisle
	var obstacles, sources []region
	for i, spot := range spots {
		m := &p.Machines[i]
		obstacles, n.stops = append(obstacles, shadow(m.Footprint(spot), side)), append(n.stops, docks(m, spot, side))
	}
	for _, r := range f.Blocked {
		obstacles = append(obstacles, shadow(r, side))
	}
	for _, door := range f.Doors {
		sources = append(sources, shadow(Rect{X: door.X, Y: door.Y}, side))
		n.stops = append(n.stops, sources[len(sources)-1:])
	}
	floor := region{{0, f.Width - side}, {0, f.Height - side}}
	sources = slices.Concat(obstacles, sources, []region{floor})
	for axis := 0; axis < 2 && min(f.Width, f.Height) >= side; axis++ {
		var wanted []track
		for i, z := range sources {
			across, along := z[1-axis], z[axis]
			wanted = append(wanted, track{across.low, along.low, along.high}, track{across.high, along.low, along.high})
			if i < len(spots) {
				input, output := p.Machines[i].Ports(spots[i])
				facing := facingRange(p.Machines[i].Footprint(spots[i]), side)[1-axis]
				for _, port := range [...]Point{input, output} {
					at := [...]float64{port.Y, port.X}[axis] - side/2
					wanted = append(wanted, track{max(facing.low, min(at, facing.high)), along.low, along.high})
				}
			}
		}
		slices.SortFunc(obstacles, func(a, b region) int { return cmp.Compare(a[axis].low, b[axis].low) })
		n.tracks[axis] = freeStretches(wanted, obstacles, floor, axis)
	}
	return n
}

// freeStretches lists the stretches between obstacles, which are sorted along the axis, that touch a wanted one.
func freeStretches(wanted []track, obstacles []region, floor region, axis int) (tracks []track) {
	const forgiven = slack * 0.9
	slices.SortFunc(wanted, func(a, b track) int { return cmp.Compare(a.across, b.across) })
	for len(wanted) > 0 {
		across, count := wanted[0].across, 1
		for count < len(wanted) && wanted[count].across == across {
			count++
		}
		onLine, from := wanted[:count], 0.0
		if wanted = wanted[count:]; across < -forgiven || across > floor[1-axis].high+forgiven {
			continue
		}
		keep := func(to float64) {
			if from <= to+forgiven && slices.ContainsFunc(onLine, func(w track) bool { return w.low <= to+slack && from <= w.high+slack }) {
				tracks = append(tracks, track{across, min(from, to), max(from, to)})
			}
		}
		for i := range obstacles {
			if o := &obstacles[i]; o[1-axis].low+forgiven < across && across < o[1-axis].high-forgiven {
				keep(min(o[axis].low, floor[axis].high))
				from = max(from, o[axis].high)
			}
		}
		keep(floor[axis].high)
	}
	return tracks
}

// eachMeeting visits the tracks along an axis that meet a region.
func (n *network) eachMeeting(axis int, z region, visit func(index int)) {
	tracks := n.tracks[axis]
	i, _ := slices.BinarySearchFunc(tracks, z[1-axis].low-slack, func(t track, v float64) int { return cmp.Compare(t.across, v) })
	for ; i < len(tracks) && tracks[i].across <= z[1-axis].high+slack; i++ {
		if tracks[i].region(axis).meets(z) {
			visit(i)
		}
	}
}
