package layout

import (
	"container/heap"
	"math"
	"slices"
)

// A crossing of two tracks is two nodes, one on each, with the numbers 2k and 2k+1. Going from one to the other is a turn.
type node struct {
	at Point
	// next has the nodes before and after it on its track, and from the one that the shortest way comes from, or -1.
	next   [2]int32
	from   int32
	length float64
}

type graph struct {
	nodes []node
	stops [][]int32
	// turn is a trace of a length, so that of equal ways the straightest wins.
	turn float64
}

func (n *network) graph(side float64) *graph {
	g := &graph{turn: side * 1e-9, stops: make([][]int32, len(n.stops))}
	onTrack := [2][][]int32{make([][]int32, len(n.tracks[0])), make([][]int32, len(n.tracks[1]))}
	for i, t := range n.tracks[0] {
		n.eachMeeting(1, t.region(0), func(j int) {
			for axis, index := range [...]int{i, j} {
				number := int32(len(g.nodes))
				added := node{at: Point{n.tracks[1][j].across + side/2, t.across + side/2}, next: [2]int32{-1, -1}}
				if earlier := onTrack[axis][index]; len(earlier) > 0 {
					added.next[0], g.nodes[earlier[len(earlier)-1]].next[1] = earlier[len(earlier)-1], number
				}
				g.nodes, onTrack[axis][index] = append(g.nodes, added), append(onTrack[axis][index], number)
			}
		})
	}
	for stop, regions := range n.stops {
		for _, z := range regions {
			n.eachMeeting(0, z, func(i int) {
				for _, number := range onTrack[0][i] {
					if x := g.nodes[number].at.X - side/2; z[0].low-slack <= x && x <= z[0].high+slack {
						g.stops[stop] = append(g.stops[stop], number, number+1)
					}
				}
			})
		}
	}
	return g
}

type arrival struct {
	node   int32
	length float64
}

// arrivals is a heap.
type arrivals []arrival

func (a arrivals) Len() int           { return len(a) }
func (a arrivals) Less(i, j int) bool { return a[i].length < a[j].length }
func (a arrivals) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }

// Push and Pop leave the entry itself to their callers, which spares boxing it.
func (a *arrivals) Push(any) {}
func (a *arrivals) Pop() any {
	*a = (*a)[:len(*a)-1]
	return nil
}

func (g *graph) forget() {
	for i := range g.nodes {
		g.nodes[i].length = math.Inf(1)
	}
}

func (g *graph) spreadFrom(stop int, port Point) {
	g.forget()
	g.spread(g.stops[stop], port.distance)
}

// spread is Dijkstra's method. It only shortens the ways that are known.
func (g *graph) spread(starts []int32, lengthTo func(Point) float64) {
	var open arrivals
	offer := func(to, from int32, length float64) {
		if n := &g.nodes[to]; length < n.length {
			n.from, n.length, open = from, length, append(open, arrival{to, length})
			heap.Push(&open, nil)
		}
	}
	for _, start := range starts {
		offer(start, -1, lengthTo(g.nodes[start].at))
	}
	for len(open) > 0 {
		nearest := open[0]
		heap.Pop(&open)
		if n := &g.nodes[nearest.node]; nearest.length == n.length {
			offer(nearest.node^1, nearest.node, n.length+g.turn)
			for _, next := range n.next {
				if next >= 0 {
					offer(next, nearest.node, n.length+n.at.distance(g.nodes[next].at))
				}
			}
		}
	}
}

// nearest is the node of a stop by which its port is nearest, or -1.
func (g *graph) nearest(stop int, port Point) (last int32, least float64) {
	last, least = -1, math.Inf(1)
	for _, end := range g.stops[stop] {
		if length := g.nodes[end].length + port.distance(g.nodes[end].at); length < least {
			last, least = end, length
		}
	}
	return last, least
}

func (g *graph) route(last int32, length float64) Route {
	r := Route{Length: length}
	for at := last; at >= 0; at = g.nodes[at].from {
		isTurn := g.nodes[at].from == at^1
		if isTurn {
			r.Length -= g.turn
		}
		if isTurn || at == last || g.nodes[at].from < 0 {
			r.Path = append(r.Path, g.nodes[at].at)
		}
	}
	slices.Reverse(r.Path)
	return r
}
