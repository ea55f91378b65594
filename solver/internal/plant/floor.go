package plant

import (
	"math"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/layout"
)

// floor prices the arrangement of one period. Its energy has two parts for each body. That of the body itself is
// its flows as if nothing were in their way, and what it overlaps. That of its ways is the detours of its flows, and
// what overlaps its voids: the rectangles that it needs free. A part that is lifted counts for no other.
type floor struct {
	*Plant
	*demand
	arrangement
	// weights are the worker's: each body's part of the price of overlap, and then each trunk's.
	weights []float32
	// A machine is priced against all: the solids with their clearances, and then the voids. A void is priced
	// against bare, which has the solids alone.
	all, bare []moves.Tile
	probes    []moves.Box
	ports     [][2]vec
	// presence is 0 for a body that is lifted, and else 1.
	presence []float64
	// counted has, for each flow, the last count of detours that took it in.
	counted []int
	count   int
	// These hold the trunks and the ways to them while another trunk is tried.
	oldTrunks   []trunk
	oldWays     []keptWay
	isEuclidean bool
}

func (e *Plant) newFloor(d *demand, weights []float32) *floor {
	n := len(e.bodies)
	f := &floor{
		Plant: e, demand: d, weights: weights, all: hiddenTiles(e.solids + d.voids), bare: hiddenTiles(e.solids + 1),
		arrangement: arrangement{
			crew.Private[place](n), crew.Private[trunk](e.trunkCount), crew.Private[access](n), crew.Private[shortcut](len(d.flows)),
		},
		probes: crew.Private[moves.Box](4 + d.voids)[:0], ports: crew.Private[[2]vec](n), presence: crew.Private[float64](n),
		counted: crew.Private[int](len(d.flows)), oldTrunks: crew.Private[trunk](e.trunkCount),
		oldWays:     crew.Private[keptWay](n + len(d.flows)),
		isEuclidean: e.problem.Distance == layout.Euclidean,
	}
	for m := range e.problem.Machines {
		tile := &f.all[m/moves.TileLanes]
		tile.Clearance[m%moves.TileLanes], tile.KeepsClear[m%moves.TileLanes] = e.bodies[m].clearance, -1
	}
	return f
}

func hiddenTiles(entries int) []moves.Tile {
	tiles := crew.Private[moves.Tile](choice.RoundUp(entries, moves.TileLanes) / moves.TileLanes)
	for i := range len(tiles) * moves.TileLanes {
		hide(tiles, i)
	}
	return tiles
}

func hide(tiles []moves.Tile, entry int) {
	tiles[uint(entry)/moves.TileLanes].LowX[uint(entry)%moves.TileLanes] = moves.Away
}

func show(tiles []moves.Tile, entry int, b box, weight float32) {
	t, i := &tiles[uint(entry)/moves.TileLanes], uint(entry)%moves.TileLanes
	t.LowX[i], t.LowY[i], t.HighX[i], t.HighY[i], t.Weight[i] = b.low.x, b.low.y, b.high.x, b.high.y, weight
}

// probe adds a box to those that the next call of overlap prices.
func (f *floor) probe(b box, clearance int32, weight float32) {
	f.probes = f.probes[:len(f.probes)+1]
	p := &f.probes[len(f.probes)-1]
	p.LowX, p.LowY, p.HighX, p.HighY, p.Clearance, p.Weight = b.low.x, b.low.y, b.high.x, b.high.y, clearance, weight
}

func (f *floor) overlap(tiles []moves.Tile) float64 {
	probes := f.probes
	if len(probes) == 0 {
		return 0
	}
	f.probes = f.probes[:0]
	return float64(f.kernels.Overlap(tiles, probes))
}

// showAll tells the kernel of the whole arrangement, at the present weights.
func (f *floor) showAll() {
	for m := range f.bodies {
		f.showBody(m)
	}
	f.showTrunks()
	for m := range f.bodies {
		f.showWays(m)
	}
}

func (f *floor) showBody(m int) {
	at := f.places[m]
	centre, offsets, ports := at.centre(), &f.bodies[m].poses[at.pose].ports, &f.ports[m]
	if ports[input], ports[output], f.presence[m] = centre.plus(offsets[input]), centre.plus(offsets[output]), 1; m < f.solids {
		show(f.all, m, at.box, f.weights[m])
		show(f.bare, m, at.box, f.weights[m])
	}
}

func (f *floor) hideBody(m int) {
	hide(f.all, m)
	hide(f.bare, m)
	f.presence[m] = 0
}

// handling is that of a machine at a place, as if nothing were in the way.
func (f *floor) handling(m int, at place) (sum float64) {
	centre, offsets, ties := at.centre(), &f.bodies[m].poses[at.pose].ports, f.ties[m]
	for i := range ties {
		t := &ties[i]
		apart := centre.plus(offsets[t.port&1]).minus(f.ports[t.other][^t.port&1])
		length := float64(abs(apart.x) + abs(apart.y))
		if f.isEuclidean {
			length = math.Sqrt(float64(int64(apart.x)*int64(apart.x) + int64(apart.y)*int64(apart.y)))
		}
		sum += float64(t.amount * f.presence[t.other] * length)
	}
	return sum
}

// crowding is the price of what a lifted machine would take of solids, their gaps and the voids. A gap that is too
// narrow counts as overlap of a machine's usual width.
func (f *floor) crowding(m int, at box) (price float64) {
	b := &f.bodies[m]
	f.probe(at, b.clearance, f.weights[m])
	for _, rule := range b.apart {
		lack := max(0, rule.gap-at.gap(f.places[rule.other].box))
		price += float64(float64(lack) * float64(f.length) * float64(f.weights[m]+f.weights[rule.other]) * f.presence[rule.other])
	}
	return price + f.overlap(f.all)
}
