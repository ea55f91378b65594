package layout

import (
	"cmp"
	"slices"
)

// The vehicle is a square as wide as the aisle. A zone is a range of places for its least corner, by axis.
type zone [2]struct{ low, high float64 }

func (z zone) meets(o zone) bool {
	return z[0].low <= o[0].high+slack && o[0].low <= z[0].high+slack && z[1].low <= o[1].high+slack && o[1].low <= z[1].high+slack
}

// shadow is where a vehicle would overlap r.
func shadow(r Rect, side float64) zone {
	return zone{{r.X - side, r.X + r.Width}, {r.Y - side, r.Y + r.Height}}
}

// docks are where a vehicle stands flush against a side of r, and faces the whole side or its own width of it.
func docks(r Rect, side float64) []zone {
	z := shadow(r, side)
	alongX, alongY := z[0], z[1]
	alongX.low, alongX.high = min(r.X, r.X+r.Width-side), max(r.X, r.X+r.Width-side)
	alongY.low, alongY.high = min(r.Y, r.Y+r.Height-side), max(r.Y, r.Y+r.Height-side)
	return []zone{{{z[0].low, z[0].low}, alongY}, {{z[0].high, z[0].high}, alongY}, {alongX, {z[1].low, z[1].low}}, {alongX, {z[1].high, z[1].high}}}
}

// track is a stretch along which the vehicle can slide: from low to high, with its other coordinate at across.
type track struct{ across, low, high float64 }

func (t track) zone(axis int) (z zone) {
	z[axis].low, z[axis].high, z[1-axis].low, z[1-axis].high = t.low, t.high, t.across, t.across
	return z
}

// network has the tracks along each axis that prolong the sides of every obstacle, wall and door, and those that leave
// the middle of a machine's sides. Whatever the vehicle can reach, it can reach on them, and by a shortest way.
type network struct {
	// tracks is sorted by across.
	tracks [2][]track
	// stops has the zones that reach each machine, and then each door.
	stops [][]zone
}

func (p *Problem) network(spots []Spot) *network {
	n, f, side := &network{}, &p.Floor, p.Floor.Aisle
	var obstacles, sources []zone
	for i, spot := range spots {
		r := p.Machines[i].Footprint(spot)
		obstacles, n.stops = append(obstacles, shadow(r, side)), append(n.stops, docks(r, side))
	}
	for _, r := range f.Blocked {
		obstacles = append(obstacles, shadow(r, side))
	}
	for _, door := range f.Doors {
		sources = append(sources, shadow(Rect{X: door.X, Y: door.Y}, side))
		n.stops = append(n.stops, sources[len(sources)-1:])
	}
	floor := zone{{0, f.Width - side}, {0, f.Height - side}}
	sources = slices.Concat(obstacles, sources, []zone{floor})
	for axis := 0; axis < 2 && min(f.Width, f.Height) >= side; axis++ {
		var wanted []track
		for i, z := range sources {
			across, along := z[1-axis], z[axis]
			if wanted = append(wanted, track{across.low, along.low, along.high}, track{across.high, along.low, along.high}); i < len(spots) {
				wanted = append(wanted, track{(across.low + across.high) / 2, along.low, along.high})
			}
		}
		slices.SortFunc(obstacles, func(a, b zone) int { return cmp.Compare(a[axis].low, b[axis].low) })
		n.tracks[axis] = freeStretches(wanted, obstacles, floor, axis)
	}
	return n
}

// freeStretches lists the stretches between obstacles, which are sorted along the axis, that touch a wanted one.
func freeStretches(wanted []track, obstacles []zone, floor zone, axis int) (tracks []track) {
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

// eachMeeting visits the tracks along an axis that meet a zone.
func (n *network) eachMeeting(axis int, z zone, visit func(index int)) {
	tracks := n.tracks[axis]
	i, _ := slices.BinarySearchFunc(tracks, z[1-axis].low-slack, func(t track, v float64) int { return cmp.Compare(t.across, v) })
	for ; i < len(tracks) && tracks[i].across <= z[1-axis].high+slack; i++ {
		if tracks[i].zone(axis).meets(z) {
			visit(i)
		}
	}
}
