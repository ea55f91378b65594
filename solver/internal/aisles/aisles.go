// Package aisles plans the floor that a search keeps free, so that a vehicle reaches everything.
//
// Trunks are main aisles that join the doors and the fixed machines. Each other machine has a straight lane to a trunk.
// Lanes may overlap each other, so machines that face one another come to share theirs.
package aisles

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// MostTrunks bounds a plan.
const MostTrunks = 256

// site is the floor with nothing on it but what is fixed.
type site struct {
	layout.Problem
	spots     []layout.Spot
	obstacles []layout.Rect
}

func newSite(p *layout.Problem, stands func(layout.Machine) bool) *site {
	s := &site{Problem: layout.Problem{Floor: p.Floor}, obstacles: slices.Clone(p.Floor.Blocked)}
	for _, m := range p.Machines {
		if stands(m) {
			s.Machines, s.spots, s.obstacles = append(s.Machines, m), append(s.spots, *m.At), append(s.obstacles, m.Footprint(*m.At))
		}
	}
	return s
}

func isFixed(m layout.Machine) bool { return m.Fixed }

// Trunks draws one plan among many: today's aisles, a ring along the walls, or one or two aisles across the floor.
// It returns nil if that plan does not join up.
func Trunks(p *layout.Problem, random portable.Stream) []layout.Rect {
	s, f := newSite(p, isFixed), &p.Floor
	used := 0.0
	for _, m := range p.Machines {
		used += max(m.Area, float64(m.Width*m.Height))
	}
	var spines []layout.Rect
	ringIsCheap := used < 0.5*max(0, f.Width-2*f.Aisle)*max(0, f.Height-2*f.Aisle)
	switch luck := random.Float(); {
	case luck < 0.25 && slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.At != nil && !m.Fixed && m.MoveCost > 0 }):
		return newSite(p, func(m layout.Machine) bool { return m.At != nil }).join(nil)
	case random.Float() < map[bool]float64{true: 0.7, false: 0.1}[ringIsCheap]:
		for axis := range 2 {
			spines = append(spines, s.spine(axis, 0), s.spine(axis, math.Inf(1)))
		}
	default:
		for range 1 + random.Below(4)/3 {
			axis := random.Below(2)
			spines = append(spines, s.spine(axis, s.anyOffset(p, axis, &random)))
		}
	}
	return s.join(slices.DeleteFunc(spines, func(r layout.Rect) bool { return r.Width == 0 }))
}

func along(r layout.Rect, axis int) (low, high float64) {
	if axis == 0 {
		return r.X, r.X + r.Width
	}
	return r.Y, r.Y + r.Height
}

// anyOffset favours a wall, a door, and the depth of one or two machines from a wall.
func (s *site) anyOffset(p *layout.Problem, axis int, random *portable.Stream) float64 {
	_, depth := along(layout.Rect{Width: s.Floor.Width, Height: s.Floor.Height}, 1-axis)
	offset, room := 0.0, depth-s.Floor.Aisle
	switch kind := random.Below(8); {
	case kind == 0:
	case kind < 3 && len(s.Floor.Doors) > 0:
		door := s.Floor.Doors[random.Below(len(s.Floor.Doors))]
		at, _ := along(layout.Rect{X: door.X, Y: door.Y}, 1-axis)
		return at - float64(float64(random.Below(3))*s.Floor.Aisle/2)
	case kind < 6:
		for range 1 + random.Below(2) {
			m := &p.Machines[random.Below(len(p.Machines))]
			offset += cmp.Or([]float64{m.Width, m.Height}[random.Below(2)], math.Sqrt(m.Area))
		}
	default:
		grain := math.Pow10(int(math.Floor(portable.Log(depth/20) / math.Ln10)))
		offset = float64(math.Round(random.Float()*room/grain) * grain)
	}
	if random.Below(2) == 0 {
		return room - offset
	}
	return offset
}

// spine is a long free strip along an axis, as near to an offset across it as obstacles allow.
func (s *site) spine(axis int, wanted float64) (best layout.Rect) {
	whole, side := layout.Rect{Width: s.Floor.Width, Height: s.Floor.Height}, s.Floor.Aisle
	_, length := along(whole, axis)
	_, depth := along(whole, 1-axis)
	wanted = max(0, min(wanted, depth-side))
	offsets, merit := []float64{wanted}, math.Inf(-1)
	for _, o := range s.obstacles {
		low, high := along(o, 1-axis)
		offsets = append(offsets, low-side, high)
	}
	slices.SortFunc(s.obstacles, func(a, b layout.Rect) int { return []int{cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)}[axis] })
	slices.SortStableFunc(offsets, func(a, b float64) int { return cmp.Compare(math.Abs(a-wanted), math.Abs(b-wanted)) })
	for _, offset := range offsets[:min(len(offsets), 40)] {
		from := 0.0
		offer := func(to float64) {
			if m := (to-from)/length - 2*math.Abs(offset-wanted)/depth; m > merit && to-from >= side && offset >= 0 && offset <= depth-side {
				merit, best = m, []layout.Rect{{X: from, Y: offset, Width: to - from, Height: side}, {X: offset, Y: from, Width: side, Height: to - from}}[axis]
			}
		}
		for _, o := range s.obstacles {
			if low, high := along(o, 1-axis); low < offset+side-model.Slack && offset < high-model.Slack {
				start, end := along(o, axis)
				offer(min(start, length))
				from = max(from, end)
			}
		}
		offer(length)
	}
	return best
}

// join adds the ways that tie the spines, the doors and the machines that stand into one network, each by the shortest
// way to what is tied already. It passes over a machine that can move and has no way.
func (s *site) join(spines []layout.Rect) []layout.Rect {
	// A group is tied as a whole. A spine's stops are points on its middle line, opposite everything else.
	var groups [][]int
	points, side := slices.Clone(s.Floor.Doors), s.Floor.Aisle
	for i := range points {
		groups = append(groups, []int{len(s.spots) + i})
	}
	for i, m := range s.Machines {
		if r := m.Footprint(*m.At); !m.NoAccess {
			groups, points = append(groups, []int{i}), append(points, layout.Point{X: r.X + r.Width/2, Y: r.Y + r.Height/2})
		}
	}
	s.Floor.Doors, points = slices.Clone(s.Floor.Doors), points[:min(len(points), 8)]
	for _, r := range spines {
		points = append(points, layout.Point{X: r.X + r.Width/2, Y: r.Y + r.Height/2})
	}
	for _, r := range spines {
		var group []int
		for _, to := range points {
			group = append(group, len(s.spots)+len(s.Floor.Doors))
			s.Floor.Doors = append(s.Floor.Doors, layout.Point{X: max(r.X+side/2, min(to.X, r.X+r.Width-side/2)), Y: max(r.Y+side/2, min(to.Y, r.Y+r.Height-side/2))})
		}
		groups = slices.Insert(groups, 0, group)
	}
	trunks := spines
	for i, routes := range s.routesToEarlier(groups) {
		if way := slices.MinFunc(routes, func(a, b layout.Route) int { return cmp.Compare(a.Length, b.Length) }); way.Path != nil {
			for _, leg := range way.Swept(side) {
				trunks = addTrunk(trunks, leg)
			}
		} else if stop := groups[i+1][0]; stop >= len(s.spots) || s.Machines[stop].Fixed {
			return nil
		}
	}
	if len(trunks) > MostTrunks {
		return nil
	}
	return trunks
}

// routesToEarlier has, for each group but the first, its ways to the first, and to any spine before it. A way to an
// earlier machine would not do: it may end on another side than that machine's own.
func (s *site) routesToEarlier(groups [][]int) (byGroup [][]layout.Route) {
	var pairs [][2]int
	var counts []int
	for i := 1; i < len(groups); i++ {
		before := len(pairs)
		for j, earlier := range groups[:i] {
			for _, from := range earlier {
				for _, to := range groups[i] {
					if j == 0 || len(earlier) > 1 {
						pairs = append(pairs, [2]int{from, to})
					}
				}
			}
		}
		counts = append(counts, len(pairs)-before)
	}
	routes := s.Routes(s.spots, pairs)
	for _, count := range counts {
		byGroup, routes = append(byGroup, routes[:count]), routes[count:]
	}
	return byGroup
}

func addTrunk(trunks []layout.Rect, r layout.Rect) []layout.Rect {
	holds := func(outer, inner layout.Rect) bool {
		return max(outer.X-inner.X, outer.Y-inner.Y, inner.X+inner.Width-outer.X-outer.Width, inner.Y+inner.Height-outer.Y-outer.Height) <= model.Slack
	}
	if slices.ContainsFunc(trunks, func(t layout.Rect) bool { return holds(t, r) }) {
		return trunks
	}
	return append(slices.DeleteFunc(trunks, func(t layout.Rect) bool { return holds(r, t) }), r)
}

// Spaced is the problem for a method that knows no lanes: the ways between doors and fixed machines are blocked and,
// if allRound is set, each machine keeps an aisle's clearance. Its layouts are likely, not sure, to have access.
func Spaced(p *layout.Problem, allRound bool) *layout.Problem {
	if p.Floor.Aisle == 0 {
		return p
	}
	spaced, s := *p, newSite(p, isFixed)
	ways := s.join(nil)
	if len(p.Floor.Doors) == 1 && len(ways) == 0 {
		ways = s.Routes(s.spots, [][2]int{{len(s.spots), len(s.spots)}})[0].Swept(p.Floor.Aisle)
	}
	spaced.Machines, spaced.Floor.Aisle, spaced.Floor.Blocked = slices.Clone(p.Machines), 0, slices.Concat(p.Floor.Blocked, ways)
	for i := 0; i < len(p.Machines) && allRound; i++ {
		spaced.Machines[i].Clearance = max(p.Machines[i].Clearance, p.Floor.Aisle)
	}
	return &spaced
}
