// Package plant anneals the problems that have aisles, sides, zones or another distance than the rectilinear.
//
// The ways that a vehicle needs are part of the state, and move as the machines do. Machines may overlap them and
// each other, at a price that rises as a run cools. A linear program then finds the best positions, shapes and ways
// for the arrangement that the run has come to.
package plant

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// flow has its amount in Plant.unit for each tick.
type flow struct {
	from, to int
	amount   float64
	isDriven bool
	// firstVoid is that of its shortcut, or -1 if it always goes by the trunks.
	firstVoid int
}

// tie is a flow as one of its two machines sees it.
type tie struct {
	flow, other int32
	// port is the machine's own: input or output.
	port int32
	// upTo sums the amounts of the machine's ties so far, for a weighted draw.
	amount, upTo float64
}

// demand is the flows of one period.
type demand struct {
	flows []flow
	ties  [][]tie
	voids int
}

// Plant implements anneal.Breeder.
type Plant struct {
	problem *layout.Problem
	kernels moves.Kernels
	ruler
	// radius is half the vehicle's side, and inside is where its centre may be. cell is 0 without a grid.
	radius, cell int32
	inside       box
	bodies       []body
	// fixtures has the blocked areas and the doors, as they are given.
	fixtures []layout.Rect
	// solids counts the machines and the blocked areas.
	solids         int
	movable, stops []int
	trunkCount     int
	demands        []demand
	// length is a machine's usual side, and unit what moving one that far usually costs.
	length             int32
	unit               float64
	hasMoves, isDriven bool
	// steady has the flows of all periods in one. It is nil if there is only one.
	steady *Plant
	// steadyShare is the share of the runs from such a layout that keep to one.
	steadyShare float64
}

// IsNeeded reports whether a problem has something that no other engine heeds.
func IsNeeded(p *layout.Problem) bool {
	return p.Floor.Aisle > 0 || p.Distance == layout.Euclidean ||
		model.HasSides(p) || slices.ContainsFunc(p.Machines, func(m layout.Machine) bool { return m.Zone != "" })
}

// New takes any canonical problem that passes CheckRoom.
func New(p *layout.Problem, kernels moves.Kernels) *Plant {
	e := &Plant{problem: p, kernels: kernels, ruler: rulerFor(&p.Floor), isDriven: p.Distance == layout.Driven}
	e.radius, e.cell = e.ticks(p.Floor.Aisle/2), e.ticks(p.Floor.Cell)
	e.inside = box{vec{e.radius, e.radius}, vec{e.ticks(p.Floor.Width) - e.radius, e.ticks(p.Floor.Height) - e.radius}}
	for i := range p.Machines {
		e.addMachine(&p.Machines[i])
	}
	for _, rule := range p.Apart {
		a, b := &e.bodies[rule.A], &e.bodies[rule.B]
		a.apart = append(a.apart, apart{rule.B, e.ticks(rule.Gap), rule.Gap})
		b.apart = append(b.apart, apart{rule.A, e.ticks(rule.Gap), rule.Gap})
	}
	for _, area := range p.Floor.Blocked {
		e.addFixture(area, false)
	}
	e.solids = len(e.bodies)
	for i := 0; i < len(p.Floor.Doors) && p.Floor.Aisle > 0; i++ {
		e.addFixture(layout.Rect{X: p.Floor.Doors[i].X, Y: p.Floor.Doors[i].Y}, true)
	}
	e.findScales()
	voids := e.assignVoids()
	for _, period := range p.Periods {
		e.demands = append(e.demands, e.demandOf(period.Flows, voids))
	}
	e.findFactors()
	if len(p.Periods) > 1 {
		e.steady, e.steadyShare = New(model.Summed(p), kernels), e.shareOfDearMoves()
	}
	return e
}

// shareOfDearMoves counts those that cost more than a fifth of a unit, and is never all.
func (e *Plant) shareOfDearMoves() (share float64) {
	const dear, most = 0.2, 0.88
	for _, m := range e.movable {
		share += min(1, e.bodies[m].moveCost/dear)
	}
	return most * share / float64(max(1, len(e.movable)))
}

func (e *Plant) findScales() {
	var amounts, moveCosts, usual float64
	for _, m := range e.movable {
		machine := &e.problem.Machines[m]
		usual += (math.Sqrt(max(machine.Area, machine.Width*machine.Height)) + machine.Clearance) / float64(len(e.movable))
		moveCosts += machine.MoveCost
	}
	for _, period := range e.problem.Periods {
		for _, f := range period.Flows {
			amounts += f.Amount
		}
	}
	usual = cmp.Or(usual, e.problem.Floor.Aisle, 1)
	e.length = max(16, e.ticks(usual))
	e.unit = cmp.Or(2*amounts*usual/float64(len(e.problem.Periods)), moveCosts, 1) / float64(max(1, len(e.movable)))
	for _, m := range e.movable {
		e.bodies[m].moveCost = e.problem.Machines[m].MoveCost / e.unit
	}
}

// assignVoids numbers the rectangles that must stay free in every period, the trunks first, and counts them.
func (e *Plant) assignVoids() (voids int) {
	for m, b := range e.bodies {
		if b.isStop {
			e.stops = append(e.stops, m)
		}
	}
	// There are this many trunks for each machine along one side of a square of them all.
	const trunksEach = 1.7
	if len(e.stops) > 0 {
		e.trunkCount = min(mostTrunks, 2+int(trunksEach*math.Sqrt(float64(len(e.stops)))))
	}
	voids = e.trunkCount
	for m := range e.bodies {
		b := &e.bodies[m]
		if b.firstVoid = voids; b.isStop {
			voids += wayLegs
		}
		for _, depth := range b.poses[0].strips {
			if depth > 0 {
				voids++
			}
		}
		b.endVoid = voids
	}
	return voids
}

// shortcutsEach bounds the flows that may have a way of their own, for each machine. They are the heaviest.
const shortcutsEach = 3

func (e *Plant) demandOf(flows []layout.Flow, voids int) demand {
	d := demand{ties: make([][]tie, len(e.bodies))}
	heaviestFirst := slices.SortedStableFunc(slices.Values(flows), func(a, b layout.Flow) int { return cmp.Compare(b.Amount, a.Amount) })
	lastVoid := voids + shortcutLegs*shortcutsEach*len(e.stops)
	for i, f := range heaviestFirst {
		entry := flow{
			f.From, f.To, f.Amount * float64(e.ruler) / e.unit, e.isDriven && e.bodies[f.From].isStop && e.bodies[f.To].isStop, -1,
		}
		if entry.isDriven && voids < lastVoid {
			entry.firstVoid, voids = voids, voids+shortcutLegs
		}
		d.flows = append(d.flows, entry)
		d.tie(f.From, tie{flow: int32(i), other: int32(f.To), port: output, amount: entry.amount})
		d.tie(f.To, tie{flow: int32(i), other: int32(f.From), port: input, amount: entry.amount})
	}
	d.voids = voids
	return d
}

func (d *demand) tie(m int, t tie) {
	if t.upTo = t.amount; len(d.ties[m]) > 0 {
		t.upTo += d.ties[m][len(d.ties[m])-1].upTo
	}
	d.ties[m] = append(d.ties[m], t)
}

// load is the sum of a body's flows.
func (d *demand) load(m int) float64 {
	if ties := d.ties[m]; len(ties) > 0 {
		return ties[len(ties)-1].upTo
	}
	return 0
}

// RunLength implements anneal.Engine.
func (e *Plant) RunLength() float64 {
	return 18 * portable.Pow(float64(len(e.movable)+3), 3)
}
