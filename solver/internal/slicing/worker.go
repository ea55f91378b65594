package slicing

import (
	"math"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/rects"
	"github.com/antfloor/antfloor/solver/layout"
)

// The schedule. The temperatures are in Slicing.unit.
const (
	hot, cold = 0.22, 0.013
	// The share of the layouts visited that should be valid.
	hotValid, coldValid = 0.2, 0.55
)

// Worker implements anneal.Worker.
type Worker struct {
	_ crew.Gap
	*Slicing
	tree, kept, best tree
	cells            []cell
	centres          []layout.Point
	queue            []int16
	// fault is how far the cells are from holding their leaves, in usual sides. One costs price.
	cost, fault, price, bestCost float64
	warmth                       float64
	random                       portable.Stream
	_                            crew.Gap
}

// NewWorker implements anneal.Engine.
func (s *Slicing) NewWorker() anneal.Worker {
	n := 2 * len(s.leaves)
	return &Worker{
		Slicing: s, tree: crew.Private[node](n), kept: crew.Private[node](n), best: crew.Private[node](n),
		cells: crew.Private[cell](n), centres: crew.Private[layout.Point](n), queue: crew.Private[int16](n),
	}
}

// Anneal implements anneal.Worker. A start without genes is of no use to it.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	if run.Genes == nil {
		run.Heat = 1
	}
	w.Begin(run)
	if !run.CoolUntilValid(w, 200, 20*len(w.leaves), func() bool { return !math.IsInf(w.bestCost, 1) }) {
		return nil
	}
	copy(w.tree, w.best)
	copy(w.kept, w.best)
	w.cost, w.fault, w.price = w.bestCost, 0, 1e9*w.unit
	for round := 0; round < 10+int(run.Moves/float64(len(w.leaves))/1000) && !run.Overdue(); round++ {
		w.try(0, 20*len(w.leaves))
	}
	copy(w.tree, w.best)
	w.measure()
	l := model.NewLayout(w.problem)
	for m := range l.Periods[0] {
		l.Periods[0][m] = w.spot(m, &w.cells[m])
	}
	if run.Genes = w.best.genes(); w.spare > 0 {
		return rects.Compact(w.problem, l, run.Overdue)
	}
	return l
}

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	w.random, w.bestCost, w.price = run.Random, math.Inf(1), w.unit
	w.warmth = anneal.Temperament(&w.random, len(w.problem.Machines), 3)
	if run.Genes != nil {
		w.tree.restore(run.Genes)
	} else {
		for i, l := range w.leaves {
			w.tree[i] = node{area: l.area}
		}
		for _, i := range w.roomy {
			w.tree[i].area += w.spare / float64(len(w.roomy))
		}
		w.tree.grow(&w.random, w.problem.Floor.Width, w.problem.Floor.Height)
	}
	copy(w.kept, w.tree)
	w.fault, w.cost = w.measure()
	w.cost += w.handling()
}

// Move implements anneal.Worker. It steers the price of faults, so that a share of the layouts that it visits is valid.
func (w *Worker) Move(heat float64, moves int) {
	if w.try(w.unit*w.warmth*anneal.Between(cold, hot, heat), moves) < anneal.Between(coldValid, hotValid, heat) {
		w.price = min(w.price*1.15, 1e6*w.unit)
	} else {
		w.price = max(w.price/1.15, 0.01*w.unit)
	}
}

// try returns the share of the moves after which the layout was valid.
func (w *Worker) try(temperature float64, moves int) float64 {
	// No one move gains more than this in handling, so a fault that costs more needs no look at the flows.
	mostGain, valid, tolerances := 2*w.unit, 0, anneal.SharedTolerances()
	for range moves {
		if w.fault == 0 {
			valid++
		}
		if !w.change() {
			continue
		}
		fault, cost := w.measure()
		allowed := float64(temperature*float64(tolerances.At(w.random.Uint64()))) + float64(w.price*(w.fault-fault))
		if allowed > -mostGain {
			if cost += w.handling(); fault == 0 && cost < w.bestCost {
				w.bestCost = cost
				copy(w.best, w.tree)
			}
			if cost-w.cost <= allowed {
				w.cost, w.fault = cost, fault
				copy(w.kept, w.tree)
				continue
			}
		}
		copy(w.tree, w.kept)
	}
	return float64(valid) / float64(max(1, moves))
}

// measure cuts the floor, and returns the fault and the cost of moves.
func (w *Worker) measure() (fault, moves float64) {
	w.tree.cut(w.cells, cell{0, 0, w.problem.Floor.Width, w.problem.Floor.Height}, w.queue)
	for i := range w.leaves {
		l, c := &w.leaves[i], &w.cells[i]
		if l.home != nil {
			if overhang := c.overhang(l.home); overhang <= model.Slack || l.fixed {
				w.centres[i] = layout.Point{X: l.home.X + l.home.Width/2, Y: l.home.Y + l.home.Height/2}
				fault += max(0, overhang-model.Slack)
				continue
			}
			moves += l.moveCost
		}
		w.centres[i] = layout.Point{X: c.x + c.width/2, Y: c.y + c.height/2}
		short, long := c.width, c.height
		if l.turns && short > long {
			short, long = long, short
		}
		if lack := l.short - short; lack > 1e-9*w.length {
			fault += lack * w.length / l.short
		}
		if lack := l.long - long; lack > 1e-9*w.length {
			fault += lack
		}
	}
	for _, rule := range w.problem.Apart {
		a, b := &w.problem.Machines[rule.A], &w.problem.Machines[rule.B]
		fault += max(0, rule.Gap-model.Slack-a.Footprint(w.spot(rule.A, &w.cells[rule.A])).Gap(b.Footprint(w.spot(rule.B, &w.cells[rule.B]))))
	}
	return fault / w.length, moves
}

func (w *Worker) handling() (sum float64) {
	centres := w.centres
	for _, f := range w.flows {
		a, b := &centres[f.from], &centres[f.to]
		sum += float64(f.amount * (math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)))
	}
	return sum
}

// near is a leaf, or a node a few cuts above it.
func (w *Worker) near(n int16, levels int) int16 {
	for ; levels > 0 && w.tree[n].parent != w.tree.top(); levels-- {
		n = w.tree[n].parent
	}
	return n
}

// below is a random leaf under a node.
func (w *Worker) below(n int16, bits uint64) int16 {
	for ; int(n) >= len(w.leaves); bits >>= 1 {
		n = w.tree[n].children[bits&1]
	}
	return n
}

// change makes a random move, or leaves the tree as it is and says so.
func (w *Worker) change() bool {
	t, r, bits := w.tree, &w.random, w.random.Uint64()
	leaf, coin, other := int16(r.Below(len(w.leaves))), bits&1 == 0, int16(r.Below(len(w.leaves)))
	anyNode, anyCut := int16(r.Below(len(t)-1)), int16(len(w.leaves)+r.Below(len(w.leaves)-1))
	// Most moves stay near the leaf, or near one with which it has flow.
	if partners := w.partners[leaf]; bits>>1&3 == 0 && len(partners) > 0 {
		other = w.below(w.near(partners[r.Below(len(partners))], r.Below(3)), bits>>20)
	} else if bits>>1&3 < 3 {
		other = w.below(w.near(leaf, 2+r.Below(3)), bits>>20)
	}
	switch kind := r.Below(20 + 5*min(1, len(w.roomy))); {
	case kind < 5:
		return t.exchange(leaf, other)
	case kind < 7:
		return t.exchange(w.near(leaf, r.Below(3)), w.near(other, r.Below(3)))
	case kind < 8:
		return t.exchange(anyNode, anyCut)
	case kind < 13:
		return t.graft(leaf, w.near(other, r.Below(3)), int(bits>>3&1), coin)
	case kind < 16:
		return t.graft(anyNode, w.near(anyNode, 2+r.Below(2)), int(bits>>3&1), coin) || t.graft(anyNode, anyCut, int(bits>>3&1), coin)
	case kind < 17:
		t[anyCut].acrossX = !t[anyCut].acrossX
	case kind < 18:
		t[anyCut].children[0], t[anyCut].children[1] = t[anyCut].children[1], t[anyCut].children[0]
	case kind < 20:
		t.reflect(anyCut, coin, bits>>3&3 == 0)
	default:
		return w.handOver(w.roomy[r.Below(len(w.roomy))], w.roomy[r.Below(len(w.roomy))])
	}
	return true
}

// handOver gives some of one leaf's spare floor to another.
func (w *Worker) handOver(from, to int) bool {
	t := w.tree
	spare := t[from].area - w.leaves[from].area
	if from == to || spare <= 0 {
		return false
	}
	amount := math.Ldexp(float64(spare*w.random.Float()), -w.random.Below(6))
	if t[from].area -= amount; w.random.Below(6) == 0 {
		t[from].area, amount = w.leaves[from].area, spare
	}
	t[to].area += amount
	t.resum(t[from].parent)
	t.resum(t[to].parent)
	return true
}
