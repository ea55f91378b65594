// Package slicing anneals departments that have areas, as a tree of straight cuts through the floor. Each cut divides
// its rectangle by the areas on its two sides, so even a full floor has no overlap. Spare floor is an area like any other.
package slicing

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// leaf is a machine or, after the machines, a blocked area or spare floor. It stands in the middle of its cell.
type leaf struct {
	area float64
	// The cell's shorter side must reach short, and its longer side long. If turns is not set, those are its width and height.
	short, long float64
	turns       bool
	// thinness turns a lack in the shorter side into a fault.
	thinness float64
	// home is where it stays if its cell holds that. Otherwise it pays moveCost or, if it is fixed, the layout is not valid.
	home     *layout.Rect
	moveCost float64
	fixed    bool
}

type flow struct {
	from, to int32
	amount   float64
}

// Slicing implements anneal.Engine.
type Slicing struct {
	problem *layout.Problem
	leaves  []leaf
	flows   []flow
	kernels moves.Kernels
	// points pads the machines for the kernels. dense, unless nil, has their flows as those take them, in denseUnit.
	points    int
	dense     []float32
	denseUnit float64
	// Every area is a multiple of grain. A side may be too short by forgiven.
	grain, forgiven float64
	// spare is the floor that no leaf needs. Roomy lists the leaves that can gain by having some of it.
	spare float64
	roomy []int
	// partners lists, for each leaf, those with which it has flow: the heavy ones several times.
	partners [][]int16
	// excess has a row for each machine and one of zeros, and byArea lists the machines from the smallest up.
	excess [][]float32
	byArea []int16
	// length is a usual side, and unit what moving a machine that far usually costs.
	length, unit float64
}

// Recognise returns nil unless the problem has areas in one period, and nothing that needs room between its machines.
func Recognise(p *layout.Problem, kernels moves.Kernels) *Slicing {
	const mostBlocked = 8
	if !model.HasAreas(p) || len(p.Periods) > 1 || len(p.Machines) < 2 || p.Floor.Cell > 0 || len(p.Floor.Blocked) > mostBlocked ||
		slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Clearance > 0 }) {
		return nil
	}
	s := &Slicing{problem: p, kernels: kernels, spare: float64(p.Floor.Width * p.Floor.Height)}
	_, exponent := math.Frexp(s.spare)
	s.grain = math.Ldexp(1, exponent-52)
	for _, m := range p.Machines {
		s.add(leafOf(m))
		s.length += math.Sqrt(s.leaves[len(s.leaves)-1].area) / float64(len(p.Machines))
	}
	for _, r := range p.Floor.Blocked {
		if r.Width, r.Height = min(r.Width, p.Floor.Width-r.X), min(r.Height, p.Floor.Height-r.Y); min(r.Width, r.Height) > 0 {
			s.add(leaf{area: r.Width * r.Height, home: &r, fixed: true})
		}
	}
	if share := s.spare / (p.Floor.Width * p.Floor.Height); share < -1e-7 {
		return nil
	} else if share > 1e-4 {
		for range min(4+len(p.Machines)/4, 2+int(100*share)) {
			s.add(leaf{})
		}
	} else {
		s.spare, s.roomy = 0, nil
	}
	s.forgiven = 1e-9 * s.length
	for i := range s.leaves {
		if l := &s.leaves[i]; l.short > 0 {
			l.thinness = s.length / l.short
		}
	}
	s.addFlows()
	s.addGuesses()
	return s
}

func leafOf(m layout.Machine) leaf {
	l := leaf{
		area: max(m.Area, m.MinSide*m.MinSide), short: m.LeastSide(),
		long: m.LeastSide(), turns: true, moveCost: m.MoveCost, fixed: m.Fixed,
	}
	if m.Area == 0 {
		box := m.Footprint(layout.Spot{Rotated: m.Orientations()[0]})
		if l.area, l.long, l.turns = box.Width*box.Height, max(box.Width, box.Height), !m.NoRotate; !l.turns {
			l.short, l.long = box.Width, box.Height
		}
	}
	if m.At != nil && (m.Fixed || m.MoveCost > 0) {
		if l.home = new(m.Footprint(*m.At)); m.Fixed {
			l.area = l.home.Width * l.home.Height
		}
	}
	return l
}

func (s *Slicing) inGrains(area float64) float64 { return float64(math.Ceil(area/s.grain) * s.grain) }

func (s *Slicing) add(l leaf) {
	if l.area == 0 || l.home != nil || l.short != l.long || l.short*l.short > l.area/2 {
		s.roomy = append(s.roomy, len(s.leaves))
	}
	s.leaves, s.spare = append(s.leaves, l), s.spare-l.area
}

func (s *Slicing) addFlows() {
	total, flows := 0.0, s.problem.Periods[0].Flows
	for _, f := range flows {
		s.flows, total = append(s.flows, flow{int32(f.From), int32(f.To), f.Amount}), total+f.Amount
	}
	s.partners = make([][]int16, len(s.leaves))
	for _, f := range flows {
		for range 1 + int(min(8, f.Amount*float64(len(flows))/total)) {
			s.partners[f.From], s.partners[f.To] = append(s.partners[f.From], int16(f.To)), append(s.partners[f.To], int16(f.From))
		}
	}
	if s.unit = 2 * total * s.length / float64(len(s.problem.Machines)); s.unit == 0 {
		s.unit = 1
	}
	// The kernel takes about six pairs in the time of one flow.
	s.points = choice.RoundUp(len(s.problem.Machines), moves.PairLanes)
	if s.points > 2*moves.PairLanes && 6*len(flows) > moves.PairsLength(s.points) {
		s.dense, s.denseUnit = make([]float32, moves.PairsLength(s.points)), total
		for _, f := range flows {
			s.dense[moves.PairAt(s.points, min(f.From, f.To), max(f.From, f.To))] += float32(f.Amount / total)
		}
	}
}

// Spare is the share of the floor that no leaf needs.
func (s *Slicing) Spare() float64 { return s.spare / (s.problem.Floor.Width * s.problem.Floor.Height) }

// RunLength implements anneal.Engine.
func (s *Slicing) RunLength() float64 {
	// The first cuts freeze early and decide much, so with many leaves several runs beat one long one.
	return 12 * min(12, float64(len(s.leaves))) * portable.Pow(float64(len(s.leaves)), 2)
}

// cell is a rectangle of the floor.
type cell struct{ x, y, width, height float64 }

// overhang is how far r sticks out of the cell.
func (c *cell) overhang(r *layout.Rect) float64 {
	return max(0, c.x-r.X) + max(0, c.y-r.Y) + max(0, r.X+r.Width-c.x-c.width) + max(0, r.Y+r.Height-c.y-c.height)
}

// spot is a machine's place in a cell that is large enough.
func (s *Slicing) spot(index int, c *cell) (spot layout.Spot) {
	m, l := &s.problem.Machines[index], &s.leaves[index]
	if l.home != nil && (l.fixed || c.overhang(l.home) <= model.Slack) {
		return *m.At
	}
	if m.Area > 0 {
		spot.Width = min(c.width, c.height, math.Sqrt(l.area))
		if spot.Height = min(l.area/spot.Width, max(c.width, c.height)); c.width > c.height {
			spot.Width, spot.Height = spot.Height, spot.Width
		}
		spot.Width, spot.Height = tidySide(spot.Width), tidySide(spot.Height)
	} else if spot.Rotated = m.Orientations()[0]; len(m.Orientations()) > 1 {
		spot.Rotated = m.Width > m.Height != (c.width > c.height)
	}
	box := m.Footprint(spot)
	spot.X, spot.Y = model.Tidy(max(0, c.x+(c.width-box.Width)/2)), model.Tidy(max(0, c.y+(c.height-box.Height)/2))
	return spot
}

// tidySide leaves alone a side so short that rounding would cost it area.
func tidySide(side float64) float64 {
	if side < 0.1 {
		return side
	}
	return model.Tidy(side)
}
