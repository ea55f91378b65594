// Package rects anneals any problem that does not need package plant. Machines may overlap, at a price that rises as the run
// cools. What overlap is left is then pushed apart, and each axis is compacted exactly.
package rects

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

type shape struct {
	size pair
	// last is the greatest corner on the grid that keeps the shape inside the walls.
	last pair
	// spot has all of a spot but its position. onlyAtHome marks today's shape of an area, if that is not allowed elsewhere.
	spot       layout.Spot
	onlyAtHome bool
}

// apart is a gap that a machine keeps to one other.
type apart struct {
	other int
	gap   float64
}

// body is a machine or, after the machines, a blocked area.
type body struct {
	shapes              []shape
	clearance, moveCost float64
	// home is its At, if it can stand there.
	home             *place
	fixed, isMachine bool
	// widestGap is the most of its clearance and the gaps of apart.
	apart     []apart
	widestGap float64
	// alike lists machines of nearly its size, which could take its place.
	alike []int32
}

type link struct {
	to int32
	// upTo sums the amounts of a machine's links so far, for a weighted draw.
	amount, upTo float32
}

// Rects implements anneal.Engine.
type Rects struct {
	problem *layout.Problem
	kernels moves.Kernels
	floor   pair
	bodies  []body
	movable []int32
	// links is by period, then by machine. dense has the same as rows for the kernel, unless they would be too large.
	links [][][]link
	dense [][]float32
	lanes int
	// step divides every coordinate but a home's. It is the cell or, without one, fine enough to lose nothing.
	step, perStep float64
	// length is a machine's usual side, and unit what moving one that far usually costs. The kernel counts in both.
	length, perLength, unit float64
	hasMoves, hasApart      bool
}

// New takes any canonical problem.
func New(p *layout.Problem, kernels moves.Kernels) *Rects {
	r := &Rects{problem: p, kernels: kernels, floor: pair{p.Floor.Width, p.Floor.Height}, step: chooseStep(p), hasApart: len(p.Apart) > 0}
	for i := range p.Machines {
		r.addMachine(&p.Machines[i])
	}
	for _, rule := range p.Apart {
		for _, ends := range [][2]int{{rule.A, rule.B}, {rule.B, rule.A}} {
			b := &r.bodies[ends[0]]
			b.apart, b.widestGap = append(b.apart, apart{ends[1], rule.Gap}), max(b.widestGap, rule.Gap)
		}
	}
	for _, area := range p.Floor.Blocked {
		r.bodies = append(r.bodies, body{
			shapes: []shape{{size: pair{area.Width, area.Height}}}, home: &place{corner: pair{area.X, area.Y}}, fixed: true,
		})
	}
	r.lanes = choice.RoundUp(len(r.bodies), moves.Lanes)
	r.findScales()
	r.perStep, r.perLength = 1/r.step, 1/r.length
	r.addFlows()
	r.findAlike()
	return r
}

func chooseStep(p *layout.Problem) float64 {
	if p.Floor.Cell > 0 {
		return p.Floor.Cell
	}
	lengths := []float64{p.Floor.Width, p.Floor.Height}
	for _, m := range p.Machines {
		if lengths = append(lengths, m.Width, m.Height, m.Clearance); m.At != nil {
			lengths = append(lengths, m.At.X, m.At.Y, m.At.Width, m.At.Height)
		}
		for _, s := range model.Shapes(p, &m) {
			lengths = append(lengths, s.Width, s.Height)
		}
	}
	for _, rule := range p.Apart {
		lengths = append(lengths, rule.Gap)
	}
	for _, area := range p.Floor.Blocked {
		lengths = append(lengths, area.X, area.Y, area.Width, area.Height)
	}
	// An optimum has edges that touch and centres that line up, so it lies on half the common divisor.
	return max(model.CommonDivisor(lengths)/2, 1e-9, max(p.Floor.Width, p.Floor.Height)*1e-14)
}

// stepsOver is the fewest steps that span a length, and stepsUnder the most that fit in it.
func (r *Rects) stepsOver(length float64) float64 {
	return math.Ceil((length - min(model.Slack, r.step*0.9)) / r.step)
}
func (r *Rects) stepsUnder(length float64) float64 {
	return math.Floor((length + model.Slack) / r.step)
}

func (r *Rects) addMachine(m *layout.Machine) {
	b := body{clearance: m.Clearance, widestGap: m.Clearance, moveCost: m.MoveCost, fixed: m.Fixed, isMachine: true}
	spots, today := model.Shapes(r.problem, m), layout.Spot{}
	if m.At != nil {
		today = layout.Spot{Rotated: m.At.Rotated && m.Area == 0, Width: m.At.Width, Height: m.At.Height}
	}
	switch {
	case m.Area > 0 && m.Fixed:
		spots = []layout.Spot{today}
	case m.Area > 0 && m.At != nil && !slices.Contains(spots, today) &&
		(len(spots) == 0 || today.Width <= r.floor.x && today.Height <= r.floor.y):
		spots = append(spots, today)
	case len(spots) == 0: // it overhangs by less than the model forgives
		spots = []layout.Spot{{Rotated: m.Orientations()[0], Width: min(m.Area, r.floor.x), Height: min(m.Area, r.floor.y)}}
	}
	for i, spot := range spots {
		box := m.Footprint(spot)
		s := shape{size: pair{box.Width, box.Height}, spot: spot, onlyAtHome: m.Area > 0 && spot == today && !model.Allows(m, spot)}
		s.last = pair{max(0, r.stepsUnder(r.floor.x-box.Width)*r.step), max(0, r.stepsUnder(r.floor.y-box.Height)*r.step)}
		b.shapes = append(b.shapes, s)
		if m.At != nil && spot == today && (m.Fixed || max(m.At.X+box.Width-r.floor.x, m.At.Y+box.Height-r.floor.y) <= model.Slack) {
			b.home = &place{corner: pair{m.At.X, m.At.Y}, shape: i}
		}
	}
	if !m.Fixed {
		r.movable, r.hasMoves = append(r.movable, int32(len(r.bodies))), r.hasMoves || m.MoveCost > 0
	}
	r.bodies = append(r.bodies, b)
}

func (r *Rects) findScales() {
	var amounts, moveCosts float64
	for _, m := range r.movable {
		b := &r.bodies[m]
		r.length += max(r.step, math.Sqrt((b.shapes[0].size.x+b.clearance)*(b.shapes[0].size.y+b.clearance))) / float64(len(r.movable))
		moveCosts += b.moveCost
	}
	for _, period := range r.problem.Periods {
		for _, f := range period.Flows {
			amounts += f.Amount
		}
	}
	r.length = cmp.Or(r.length, 1)
	r.unit = cmp.Or(2*amounts*r.length/float64(len(r.problem.Periods)), moveCosts, 1) / float64(max(1, len(r.movable)))
}

func (r *Rects) addFlows() {
	const mostDense = 1 << 24
	n := len(r.problem.Machines)
	for _, period := range r.problem.Periods {
		links, counts := make([][]link, n), make([]int, n)
		for _, f := range period.Flows {
			counts[f.From]++
			counts[f.To]++
		}
		for m, count := range counts {
			links[m] = make([]link, 0, count)
		}
		for _, f := range period.Flows {
			amount := float32(f.Amount * r.length / r.unit)
			for _, ends := range [][2]int{{f.From, f.To}, {f.To, f.From}} {
				upTo := amount
				if earlier := links[ends[0]]; len(earlier) > 0 {
					upTo += earlier[len(earlier)-1].upTo
				}
				links[ends[0]] = append(links[ends[0]], link{int32(ends[1]), amount, upTo})
			}
		}
		if r.links = append(r.links, links); len(r.problem.Periods)*n*r.lanes <= mostDense {
			dense := make([]float32, n*r.lanes)
			for m := range links {
				spread(dense[m*r.lanes:], links[m])
			}
			r.dense = append(r.dense, dense)
		}
	}
}

func spread(row []float32, links []link) {
	for _, l := range links {
		row[l.to] = l.amount
	}
}

func (r *Rects) findAlike() {
	const most = 10
	unlike := make([]float64, len(r.bodies))
	for _, m := range r.movable {
		size, alike := r.bodies[m].shapes[0].size, make([]int32, 0, most+1)
		for _, other := range r.movable {
			unlike[other] = math.Inf(1)
			for _, s := range r.bodies[other].shapes {
				unlike[other] = min(unlike[other], s.size.distance(size))
			}
			if other != m && (len(alike) < most || unlike[other] < unlike[alike[most-1]]) {
				i, _ := slices.BinarySearchFunc(alike, unlike[other], func(k int32, v float64) int { return cmp.Compare(unlike[k], v) })
				alike = slices.Insert(alike, i, other)[:min(most, len(alike)+1)]
			}
		}
		r.bodies[m].alike = alike
	}
}

// RunLength implements anneal.Engine.
func (r *Rects) RunLength() float64 {
	return 60 * portable.Pow(float64(len(r.movable)+3), 3) * portable.Pow(float64(len(r.links)), 1.5)
}

func (r *Rects) layoutOf(places [][]place) *layout.Layout {
	l := model.NewLayout(r.problem)
	for t, spots := range l.Periods {
		for m := range spots {
			at, b := places[t][m], &r.bodies[m]
			spots[m] = b.shapes[at.shape].spot
			spots[m].X, spots[m].Y = model.Tidy(at.corner.x), model.Tidy(at.corner.y)
			if b.home != nil && at.same(*b.home) {
				spots[m] = *r.problem.Machines[m].At
			}
		}
	}
	return l
}
