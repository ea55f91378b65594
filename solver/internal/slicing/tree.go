package slicing

import "github.com/antfloor/antfloor/internal/kernel/portable"

// node is a leaf or, after all the leaves, a cut. The last node only holds the root, as its first child.
type node struct {
	area     float64
	children [2]int16
	parent   int16
	// acrossX says that its children stand side by side along x.
	acrossX bool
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

// resum corrects the areas from a cut up to the root.
func (t tree) resum(n int16) {
	for ; n != t.top(); n = t[n].parent {
		t[n].area = t[t[n].children[0]].area + t[t[n].children[1]].area
	}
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
	if turns {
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
		genes = append(genes, n.area, float64(n.children[0]), float64(n.children[1]), float64(n.parent), map[bool]float64{true: 1}[n.acrossX])
	}
	return genes
}

func (t tree) restore(genes []float64) {
	for i := range t {
		g := genes[5*i:]
		t[i] = node{g[0], [2]int16{int16(g[1]), int16(g[2])}, int16(g[3]), g[4] == 1}
	}
}

// cut fills in the cell of every node. Queue is scratch, with room for every cut.
func (t tree) cut(cells []cell, floor cell, queue []int16) {
	root, leaves := t[t.top()].children[0], int16(t.leaves())
	cells[root], queue[0] = floor, root
	for i, end := 0, 1; i < end; i++ {
		n := &t[queue[i]]
		first, second := cells[queue[i]], cells[queue[i]]
		if share := t[n.children[0]].area / (n.area + 1e-300); n.acrossX {
			first.width = float64(first.width * share)
			second.x, second.width = second.x+first.width, second.width-first.width
		} else {
			first.height = float64(first.height * share)
			second.y, second.height = second.y+first.height, second.height-first.height
		}
		cells[n.children[0]], cells[n.children[1]] = first, second
		for _, child := range n.children {
			if queue[end] = child; child >= leaves {
				end++
			}
		}
	}
}
