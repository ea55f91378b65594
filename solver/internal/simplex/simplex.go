// Package simplex finds the least sum of hinges: convex costs of linear forms, each with one kink. Distances and
// priced constraints are both of that kind. It runs the simplex method on the dual, and keeps the basis's inverse
// whole, so it suits some hundreds of variables.
package simplex

import (
	"math"
	"slices"
)

// Entry is one variable's factor in a linear form.
type Entry struct {
	Variable int32
	Factor   float64
}

// hinge costs its form's excess over limit, times high where that is positive and times low where it is negative.
type hinge struct {
	first, end       int32
	limit, low, high float64
	// slope is its dual variable, from low to high.
	slope   float64
	isBasic bool
}

// Program can be used again after Reset, and then allocates little. Its numbers should be of the order of 1.
type Program struct {
	// X holds the variables, which Solve changes.
	X       []float64
	entries []Entry
	hinges  []hinge
	// basis has the hinges that are at their kinks, one for each variable. inverse is by variable, then by place in basis.
	basis   []int32
	inverse []float64
	// parts gives the entering hinge as a sum of the basic ones, and used lists those that are not 0.
	parts []float64
	used  []int32
}

const tolerance = 1e-9

// Reset leaves no variable and no hinge.
func (p *Program) Reset() {
	p.X, p.entries, p.hinges, p.basis, p.inverse = p.X[:0], p.entries[:0], p.hinges[:0], p.basis[:0], p.inverse[:0]
}

// AddVariable adds one that costs weight for each unit by which it leaves start. All come before the first Solve.
func (p *Program) AddVariable(start, weight float64) int {
	variable := len(p.X)
	p.X, p.basis = append(p.X, start), append(p.basis, int32(len(p.hinges)))
	p.Add([]Entry{{int32(variable), 1}}, start, -weight, weight)
	p.hinges[len(p.hinges)-1].isBasic = true
	return variable
}

// Add adds max(low × excess, high × excess) to the cost, where excess is the form less limit, and low ≤ 0 ≤ high.
// After a Solve, the next one goes on from there.
func (p *Program) Add(form []Entry, limit, low, high float64) {
	first := len(p.entries)
	p.entries = append(p.entries, form...)
	p.hinges = append(p.hinges, hinge{first: int32(first), end: int32(len(p.entries)), limit: limit, low: low, high: high})
}

func (p *Program) excess(h *hinge) float64 {
	sum := -h.limit
	for _, e := range p.entries[h.first:h.end] {
		sum += float64(e.Factor * p.X[e.Variable])
	}
	return sum
}

// Solve reports false if stopped says so first, or if rounding has made it go in circles.
func (p *Program) Solve(stopped func() bool) bool {
	if n := len(p.X); len(p.inverse) == 0 {
		p.inverse, p.parts = slices.Grow(p.inverse, n*n)[:n*n], slices.Grow(p.parts[:0], n)[:n]
		clear(p.inverse)
		for v := range n {
			p.inverse[v*n+v] = 1
		}
	}
	const block = 32
	for next, pivots := 0, 0; pivots < 50*len(p.hinges); pivots++ {
		entering, worst := -1, tolerance
		for seen := 0; seen < len(p.hinges) && (entering < 0 || seen%block != 0); seen++ {
			if h := &p.hinges[next]; !h.isBasic {
				if excess := p.excess(h); excess > worst && h.slope < h.high || -excess > worst && h.slope > h.low {
					entering, worst = next, math.Abs(excess)
				}
			}
			if next++; next == len(p.hinges) {
				next = 0
			}
		}
		if entering < 0 {
			return true
		}
		if pivots%256 == 255 && stopped() {
			return false
		}
		p.pivot(entering)
	}
	return len(p.hinges) == 0
}

// pivot moves a hinge's slope toward the side on which its form lies, until it or a basic one meets its bound.
func (p *Program) pivot(entering int) {
	in := &p.hinges[entering]
	excess := p.excess(in)
	way, bound := 1.0, in.high
	if excess < 0 {
		way, bound = -1, in.low
	}
	p.express(in)
	step, leaving := math.Abs(bound-in.slope), -1
	for _, k := range p.used {
		h, rate := &p.hinges[p.basis[k]], -way*p.parts[k]
		room := h.high - h.slope
		if rate < 0 {
			room = h.slope - h.low
		}
		// Of equal steps, that with the larger factor rounds least.
		most := max(0, room) / math.Abs(rate)
		if most < step || most == step && leaving >= 0 && math.Abs(rate) > math.Abs(p.parts[leaving]) {
			step, leaving = most, int(k)
		}
	}
	for _, k := range p.used {
		p.hinges[p.basis[k]].slope -= float64(way * step * p.parts[k])
	}
	if leaving < 0 {
		in.slope = bound
		return
	}
	out := &p.hinges[p.basis[leaving]]
	if out.slope = out.high; way*p.parts[leaving] > 0 {
		out.slope = out.low
	}
	in.slope += float64(way * step)
	out.isBasic, in.isBasic, p.basis[leaving] = false, true, int32(entering)
	p.exchange(leaving, excess)
}

func (p *Program) express(h *hinge) {
	n := len(p.X)
	clear(p.parts)
	for _, e := range p.entries[h.first:h.end] {
		for k, v := range p.inverse[int(e.Variable)*n:][:len(p.parts)] {
			p.parts[k] += float64(e.Factor * v)
		}
	}
	p.used = p.used[:0]
	for k, part := range p.parts {
		if math.Abs(part) > tolerance {
			p.used = append(p.used, int32(k))
		}
	}
}

// exchange moves the variables until the entering hinge has lost its excess, and updates the inverse.
func (p *Program) exchange(leaving int, excess float64) {
	n := len(p.X)
	for v := range n {
		row := p.inverse[v*n:][:n]
		if math.Abs(row[leaving]) < tolerance/1000 {
			row[leaving] = 0
			continue
		}
		factor := row[leaving] / p.parts[leaving]
		for _, k := range p.used {
			row[k] -= float64(factor * p.parts[k])
		}
		row[leaving] = factor
		p.X[v] -= float64(factor * excess)
	}
}
