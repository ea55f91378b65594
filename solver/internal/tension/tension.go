// Package tension places points on a line, under constraints on their differences, at the least weighted sum of
// distances. That linear program is the dual of a min-cost flow, which the network simplex method solves exactly.
package tension

import "math"

// Origin is the point that stays at 0.
const Origin = 0

const unlimited = math.MaxInt64 / 2

// arc charges capacity for each unit by which x[to] − x[from] exceeds cost.
type arc struct {
	from, to       int32
	cost           int64
	capacity, flow int64
	// way is +1 at no flow, −1 at full flow, and 0 in the tree.
	way int64
}

// node is a place in the spanning tree, whose children are in a doubly linked list.
type node struct {
	parent, arc, depth    int32
	child, next, previous int32
}

// Program can be used again after Reset, and then allocates little.
type Program struct {
	// X holds the points after Solve.
	X     []int64
	arcs  []arc
	nodes []node
}

const none = -1

// Reset leaves only the origin.
func (p *Program) Reset() {
	p.X, p.arcs, p.nodes = append(p.X[:0], 0), p.arcs[:0], append(p.nodes[:0], node{none, none, 0, none, none, none})
}

// AddPoint adds one that lies from low to high, and returns its number.
func (p *Program) AddPoint(low, high int64) int {
	point := len(p.nodes)
	p.X, p.nodes = append(p.X, low), append(p.nodes, node{depth: 1, child: none})
	// The lower bounds are the first tree. All point to the root, which makes it strongly feasible.
	p.attach(int32(point), Origin, int32(len(p.arcs)))
	p.arcs = append(p.arcs, arc{from: int32(point), to: Origin, cost: -low, capacity: unlimited})
	p.Separate(point, Origin, -high)
	return point
}

// Separate requires x[after] − x[before] ≥ gap.
func (p *Program) Separate(before, after int, gap int64) { p.add(after, before, -gap, unlimited) }

// Press adds weight for each unit by which x[after] − x[before] falls short of gap.
func (p *Program) Press(before, after int, gap, weight int64) { p.add(after, before, -gap, weight) }

// Pull adds weight × |x[b] − x[a] − offset| to the cost.
func (p *Program) Pull(a, b int, offset, weight int64) {
	if weight > 0 {
		p.add(a, b, offset, weight)
		p.add(b, a, -offset, weight)
	}
}

func (p *Program) add(from, to int, cost, capacity int64) {
	p.arcs = append(p.arcs, arc{int32(from), int32(to), cost, capacity, 0, 1})
}

// Solve reports false if the constraints contradict each other, or if stopped says so first.
func (p *Program) Solve(stopped func() bool) bool {
	block := max(16, int(math.Sqrt(float64(len(p.arcs)))))
	for next, pivots := 0, 0; ; pivots++ {
		entering, worst := none, int64(0)
		for seen := 0; seen < len(p.arcs) && (entering == none || seen%block != 0); seen++ {
			a := &p.arcs[next]
			if violation := a.way * (a.cost + p.X[a.from] - p.X[a.to]); violation < worst {
				entering, worst = next, violation
			}
			if next++; next == len(p.arcs) {
				next = 0
			}
		}
		if entering == none {
			return true
		}
		if pivots%64 == 63 && stopped() || !p.pivot(int32(entering)) {
			return false
		}
	}
}

// room is how much more can flow along the tree arc of a node, upward or downward.
func (p *Program) room(n int32, upward bool) int64 {
	a := &p.arcs[p.nodes[n].arc]
	if (a.from == n) == upward {
		return a.capacity - a.flow
	}
	return a.flow
}

func (p *Program) push(from, apex int32, amount int64) {
	for n := from; n != apex; n = p.nodes[n].parent {
		if a := &p.arcs[p.nodes[n].arc]; a.from == n {
			a.flow += amount
		} else {
			a.flow -= amount
		}
	}
}

// pivot sends flow around the cycle from the apex down to tail, over the entering arc, and up from head.
func (p *Program) pivot(entering int32) bool {
	in := &p.arcs[entering]
	tail, head := in.from, in.to
	if in.way < 0 {
		tail, head = head, tail
	}
	apex, other := tail, head
	for apex != other {
		if p.nodes[apex].depth < p.nodes[other].depth {
			apex, other = other, apex
		}
		apex = p.nodes[apex].parent
	}
	// Of the arcs that block, the last one around the cycle leaves. That rule prevents cycling.
	amount, leaving, inside, outside := in.capacity, int32(none), tail, head
	for n := tail; n != apex; n = p.nodes[n].parent {
		if room := p.room(n, false); room < amount {
			amount, leaving = room, n
		}
	}
	for n := head; n != apex; n = p.nodes[n].parent {
		if room := p.room(n, true); room <= amount {
			amount, leaving, inside, outside = room, n, head, tail
		}
	}
	if amount > unlimited/2 {
		return false
	}
	in.flow += in.way * amount
	p.push(tail, apex, -amount)
	p.push(head, apex, amount)
	if leaving == none {
		in.way = -in.way
		return true
	}
	out := &p.arcs[p.nodes[leaving].arc]
	if in.way, out.way = 0, 1; out.flow > 0 {
		out.way = -1
	}
	shift := in.cost + p.X[in.from] - p.X[in.to]
	if inside == in.from {
		shift = -shift
	}
	p.rehang(inside, leaving, outside, entering)
	p.shiftSubtree(inside, shift)
	return true
}

// rehang cuts the tree above top, and hangs what comes loose from parent, by its node n.
func (p *Program) rehang(n, top, parent, via int32) {
	for {
		old := p.nodes[n]
		p.detach(n)
		p.attach(n, parent, via)
		if n == top {
			return
		}
		n, parent, via = old.parent, n, old.arc
	}
}

func (p *Program) detach(n int32) {
	self := p.nodes[n]
	if self.previous == none {
		p.nodes[self.parent].child = self.next
	} else {
		p.nodes[self.previous].next = self.next
	}
	if self.next != none {
		p.nodes[self.next].previous = self.previous
	}
}

func (p *Program) attach(n, parent, via int32) {
	self := &p.nodes[n]
	self.parent, self.arc, self.previous, self.next = parent, via, none, p.nodes[parent].child
	if self.next != none {
		p.nodes[self.next].previous = n
	}
	p.nodes[parent].child = n
}

func (p *Program) shiftSubtree(n int32, shift int64) {
	p.X[n] += shift
	p.nodes[n].depth = p.nodes[p.nodes[n].parent].depth + 1
	for child := p.nodes[n].child; child != none; child = p.nodes[child].next {
		p.shiftSubtree(child, shift)
	}
}
