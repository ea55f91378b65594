package slicing

import "github.com/antfloor/antfloor/internal/kernel/portable"

// node is a leaf or, after all the leaves, a cut. The last node only holds the root, as its first child.
type node struct {
	area     float64
	children [2]int16
	parent   int16
	// acrossX says that its children stand side by side along x.
	acrossX bool
	// isTouched says that the last move has changed this cut, or one below it.
	isTouched bool
}

type tree []node

func (t tree) top() int16 { return int16(len(t) - 1) }

func (t tree) leaves() int { return len(t) / 2 }

func (t tree) side(n int16) int {
	if t[t[n].parent].children[0] == n {
		return 0
	}
	return 1
}

func (t tree) attach(n, parent int16, side int) { t[parent].children[side], t[n].parent = n, parent }

// resum corrects the areas from a cut up to the root, and marks those cuts as touched.
func (t tree) resum(n int16) {
	for ; n != t.top(); n = t[n].parent {
		t[n].area, t[n].isTouched = t[t[n].children[0]].area+t[t[n].children[1]].area, true
	}
}

func (t tree) clean() {
	for i := t.leaves(); i < len(t); i++ {
		t[i].isTouched = false
	}
}

// highestChange is the cut below which all that differs from before lies. Its own cell is that of the same place before.
// Areas are whole grains, so those above it have the same sums.
func (t tree) highestChange(before tree) (now, was int16) {
	now, was = t[t.top()].children[0], before[t.top()].children[0]
	for now == was && t[now].children == before[now].children && t[now].acrossX == before[now].acrossX {
		first, second := t[now].children[0], t[now].children[1]
		if t[first].area != before[first].area || t[first].isTouched == t[second].isTouched {
			break
		}
		if now = second; t[first].isTouched {
			now = first
		}
		was = now
	}
	return now, was
}

// holds reports whether n is outer, or below it.
func (t tree) holds(outer, n int16) bool {
	for n != outer && n != t.top() {
		n = t[n].parent
	}
	return n == outer
}

// exchange swaps two subtrees, unless one holds the other.
func (t tree) exchange(a, b int16) bool {
	if t.holds(a, b) || t.holds(b, a) {
		return false
	}
	parentA, sideA, parentB, sideB := t[a].parent, t.side(a), t[b].parent, t.side(b)
	t.attach(a, parentB, sideB)
	t.attach(b, parentA, sideA)
	t.resum(parentA)
	t.resum(parentB)
	return true
}

// graft takes a subtree out with its cut, and puts it on one side of another node.
func (t tree) graft(n, beside int16, side int, acrossX bool) bool {
	cut := t[n].parent
	if cut == t.top() || beside == cut || t.holds(n, beside) {
		return false
	}
	above := t[cut].parent
	t.attach(t[cut].children[1-t.side(n)], above, t.side(cut))
	t.attach(cut, t[beside].parent, t.side(beside))
	t.attach(n, cut, side)
	t.attach(beside, cut, 1-side)
	t[cut].acrossX = acrossX
	t.resum(cut)
	t.resum(above)
	return true
}

// reflect mirrors a subtree along x or y or, if it turns, about its diagonal.
func (t tree) reflect(n int16, alongX, turns bool) {
	if int(n) < t.leaves() {
		return
	}
	cut := &t[n]
	if cut.isTouched = true; turns {
		cut.acrossX = !cut.acrossX
	} else if cut.acrossX == alongX {
		cut.children[0], cut.children[1] = cut.children[1], cut.children[0]
	}
	t.reflect(cut.children[0], alongX, turns)
	t.reflect(cut.children[1], alongX, turns)
}

// grow builds a balanced tree over leaves with their areas set, whose cuts keep the cells near square.
func (t tree) grow(random *portable.Stream, width, height float64) {
	order := make([]int16, t.leaves())
	for i := range order {
		order[i] = int16(i)
	}
	portable.Shuffle(random, order)
	next := int16(t.leaves())
	var build func(leaves []int16, width, height float64) int16
	build = func(leaves []int16, width, height float64) int16 {
		if len(leaves) == 1 {
			return leaves[0]
		}
		cut := next
		if next, t[cut].acrossX = next+1, width > height; t[cut].acrossX {
			width /= 2
		} else {
			height /= 2
		}
		t.attach(build(leaves[:len(leaves)/2], width, height), cut, 0)
		t.attach(build(leaves[len(leaves)/2:], width, height), cut, 1)
		t[cut].area = t[t[cut].children[0]].area + t[t[cut].children[1]].area
		return cut
	}
	t.attach(build(order, width, height), t.top(), 0)
}

// genes spell the tree as numbers, which restore reads.
func (t tree) genes() (genes []float64) {
	for _, n := range t {
		genes = append(genes, n.area, float64(n.children[0]), float64(n.children[1]), float64(n.parent), float64(bit(n.acrossX)))
	}
	return genes
}

func (t tree) restore(genes []float64) {
	for i := range t {
		g := genes[5*i:]
		t[i] = node{g[0], [2]int16{int16(g[1]), int16(g[2])}, int16(g[3]), g[4] == 1, false}
	}
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// cut fills in the cells below a cut, and lists the cuts and the leaves that it has reached. Both lists come with
// room for one more than all. Nothing about a cut is predictable, so it chooses by arithmetic.
func (t tree) cut(cells []cell, from int16, cuts, leaves []int16) ([]int16, []int16) {
	firstCut, cutCount, leafCount := int16(t.leaves()), 1, 0
	cuts[0] = from
	for i := 0; i < cutCount; i++ {
		n, whole := &t[cuts[i]], &cells[cuts[i]]
		first, second, across := &cells[n.children[0]], &cells[n.children[1]], bit(n.acrossX)
		shares := [...]float64{1, t[n.children[0]].area / (n.area + 1e-300), 1}
		width, height := float64(whole.width*shares[across]), float64(whole.height*shares[across+1])
		steps := [...]float64{0, width, height, 0}
		right, up := steps[across], steps[across+2]
		first.x, first.y, first.width, first.height = whole.x, whole.y, width, height
		second.x, second.y, second.width, second.height = whole.x+right, whole.y+up, whole.width-right, whole.height-up
		for _, child := range n.children {
			isCut := bit(child >= firstCut)
			cuts[cutCount], leaves[leafCount] = child, child
			cutCount, leafCount = cutCount+isCut, leafCount+1-isCut
		}
	}
	return cuts[:cutCount], leaves[:leafCount]
}
