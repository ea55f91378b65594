package slicing

import "math"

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
func (w *Worker) change(temperature float64) bool {
	if w.excess != nil && w.random.Float() < leapShare {
		return w.leap(temperature)
	}
	t, r, bits := w.tree, &w.random, w.random.Uint64()
	leaf, coin, other := int16(r.Below(len(w.leaves))), bits&1 == 0, int16(r.Below(len(w.leaves)))
	anyNode, anyCut := int16(r.Below(len(t)-1)), int16(len(w.leaves)+r.Below(len(w.leaves)-1))
	// Nearly all other moves stay near the leaf. A few go near one with which it has flow, or anywhere.
	reach := r.Below(32)
	if partners := w.partners[leaf]; reach == 0 && len(partners) > 0 {
		other = w.below(w.near(partners[r.Below(len(partners))], r.Below(3)), bits>>20)
	} else if reach > 1 {
		other = w.below(w.near(leaf, 2+r.Below(3)), bits>>20)
	}
	switch kind := r.Below(20 + 5*min(1, len(w.roomy))); {
	case kind < 5, kind == 7 && reach > 3:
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
	t.resum(anyCut)
	return true
}

// handOver gives some of one leaf's spare floor to another.
func (w *Worker) handOver(from, to int) bool {
	t := w.tree
	spare := t[from].area - w.inGrains(w.leaves[from].area)
	if from == to || spare <= 0 {
		return false
	}
	amount := w.inGrains(math.Ldexp(float64(spare*w.random.Float()), -w.random.Below(6)))
	if w.random.Below(6) == 0 {
		amount = spare
	}
	t[from].area, t[to].area = t[from].area-amount, t[to].area+amount
	t.resum(t[from].parent)
	t.resum(t[to].parent)
	return true
}
