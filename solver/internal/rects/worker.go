package rects

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// The schedule, from a heat of 1 to one of 0.
const (
	// The temperature is in Rects.unit.
	hot, cold = 0.35, 0.015
	// The share of its area that a machine may overlap, with each overlap counted for both machines.
	hotOverlap, coldOverlap = 0.3, 0.03
	// The price of overlap with which a run starts. Steering soon corrects it.
	hotPrice, coldPrice = 1, 4
	// The most by which one stage changes a machine's weight, and the common price.
	ownGain, allGain = 0.05, 0.15
	stages           = 100
)

// Worker implements anneal.Worker.
type Worker struct {
	_ crew.Gap
	*Rects
	// places and blocks say the same of each body in each period, to us and to the kernel.
	places [][]place
	blocks [][]moves.Block
	// A machine's overlap costs price × its weight. reach is how far it is shifted.
	price          float64
	weights, reach []float64
	overlaps       []float64
	near           [][]int32
	sorted         []int32
	row            []float32
	probe          moves.Body
	next           int
	temperature    float32
	random         portable.Stream
	tolerances     *anneal.Tolerances
	compactor      compactor
	// warmth and strictness are this run's temperament.
	warmth, strictness float64
	_                  crew.Gap
}

// mostNear bounds a machine's list of the bodies around it.
const mostNear = 16

// NewWorker implements anneal.Engine.
func (r *Rects) NewWorker() anneal.Worker {
	n := len(r.bodies)
	w := &Worker{
		Rects: r, weights: crew.Private[float64](n), reach: crew.Private[float64](n), overlaps: crew.Private[float64](n),
		sorted: crew.Private[int32](n), row: crew.Private[float32](r.lanes), tolerances: anneal.SharedTolerances(),
	}
	for range r.links {
		w.places, w.blocks = append(w.places, crew.Private[place](n)), append(w.blocks, crew.Private[moves.Block](r.lanes/moves.Lanes))
	}
	for near := range slices.Chunk(crew.Private[int32](n*mostNear), mostNear) {
		w.near = append(w.near, near)
	}
	w.compactor = compactor{Rects: r, sorted: w.sorted}
	return w
}

// Anneal implements anneal.Worker.
func (w *Worker) Anneal(run *anneal.Run) *layout.Layout {
	w.Begin(run)
	stageMoves := 0
	for heat, moves := range run.Stages(max(10, min(stages, int(run.Moves)/(4*visitMoves*max(1, len(w.movable)))))) {
		w.Move(heat, moves)
		stageMoves = max(stageMoves, moves)
	}
	// On a tight floor there is no room to push the last overlap away, so its price goes on rising.
	for extra := 0; !w.compactor.legalise(w.places, extra >= stages); extra++ {
		if extra == 2*stages || run.Stopped() {
			return nil
		}
		w.steer(coldOverlap / 100 / w.strictness)
		w.visit(max(stageMoves/4, 4*visitMoves*len(w.movable)))
	}
	w.compactor.compact(run.Overdue)
	return w.layoutOf(w.compactor.places)
}

// Begin implements anneal.Worker.
func (w *Worker) Begin(run *anneal.Run) {
	w.random, w.next, w.price = run.Random, 0, anneal.Between(coldPrice, hotPrice, run.Heat)
	w.warmth, w.strictness = anneal.Temperament(&w.random, len(w.movable), 10), anneal.Temperament(&w.random, len(w.movable), 100)
	w.price *= w.strictness
	for m := range w.bodies {
		w.weights[m], w.reach[m], w.sorted[m] = 1, w.length, int32(m)
		for t, places := range w.places {
			switch b := &w.bodies[m]; {
			case b.fixed:
				places[m] = *b.home
			case run.Start != nil:
				places[m] = w.placeOf(m, run.Start.Periods[t][m])
			case t > 0:
				places[m] = w.places[0][m]
			default:
				places[m] = w.anywhere(m, math.Sqrt(float64(len(w.movable)))*w.length*2)
			}
		}
	}
	for _, blocks := range w.blocks {
		for lane := range moves.Lanes {
			blocks[len(blocks)-1].HalfWidth[lane] = moves.Hidden
		}
	}
}

func (r *Rects) placeOf(m int, spot layout.Spot) place {
	b := &r.bodies[m]
	at, box := place{corner: pair{spot.X, spot.Y}}, r.problem.Machines[m].Footprint(spot)
	for i, s := range b.shapes {
		if size := (pair{box.Width, box.Height}); s.size.distance(size) < b.shapes[at.shape].size.distance(size) {
			at.shape = i
		}
	}
	if b.home != nil && at.same(*b.home) {
		return *b.home
	}
	return r.settle(m, at.corner, at.shape)
}

// anywhere is a random place in a square of that side, around the middle of the floor.
func (w *Worker) anywhere(m int, side float64) place {
	index := w.random.Below(len(w.bodies[m].shapes))
	along := func(last float64) float64 { return last/2 + float64((w.random.Float()-0.5)*min(side, last+w.step)) }
	last := w.bodies[m].shapes[index].last
	return w.settle(m, pair{along(last.x), along(last.y)}, index)
}

// Move implements anneal.Worker.
func (w *Worker) Move(heat float64, count int) {
	w.temperature = float32(anneal.Between(cold, hot*w.warmth, heat))
	w.steer(anneal.Between(coldOverlap, hotOverlap, heat) / w.strictness)
	w.visit(count)
}

// steer moves the price of overlap toward that at which the machines overlap by a share of their area: the
// common price, and each machine's own weight, as one with heavy flows presses harder than the rest.
func (w *Worker) steer(share float64) {
	w.survey()
	excess := func(overlap, area float64) float64 {
		allowed := float64(share * area * float64(len(w.places)))
		return (overlap - allowed) / (overlap + allowed)
	}
	var allOverlap, allArea float64
	for _, m := range w.movable {
		size := w.bodies[m].shapes[0].size
		area := float64(size.x * size.y)
		allOverlap, allArea = allOverlap+w.overlaps[m], allArea+area
		w.weights[m] = max(1e-3, min(w.weights[m]*(1+float64(ownGain*excess(w.overlaps[m], area))), 1e6))
	}
	if allArea > 0 {
		w.price = max(1e-3, min(w.price*(1+float64(allGain*excess(allOverlap, allArea))), 1e12))
	}
	for t, places := range w.places {
		for m, at := range places {
			block, lane, b := &w.blocks[t][m/moves.Lanes], m%moves.Lanes, &w.bodies[m]
			block.Weight[lane] = float32(w.price * w.weights[m])
			block.Clearance[lane] = float32(b.clearance / w.length)
			block.IsMachine[lane] = 0
			if b.isMachine {
				block.IsMachine[lane] = 1
			}
			w.show(t, m, at)
		}
	}
}

// survey measures each machine's overlap, and lists the bodies near it in one period.
func (w *Worker) survey() {
	clear(w.overlaps)
	for m := range w.near {
		w.near[m] = w.near[m][:0]
	}
	listed, margin := w.random.Below(len(w.places)), w.length/2
	for t, places := range w.places {
		w.eachPair(places, w.sorted, 0, margin, func(a, b int, depth pair) {
			if depth.x > model.Slack && depth.y > model.Slack {
				area := float64(depth.x * depth.y)
				w.overlaps[a], w.overlaps[b] = w.overlaps[a]+area, w.overlaps[b]+area
			}
			if t == listed && depth.y > -margin {
				w.addNear(a, b)
				w.addNear(b, a)
			}
		})
	}
}

func (w *Worker) addNear(m, other int) {
	if len(w.near[m]) < mostNear {
		w.near[m] = append(w.near[m], int32(other))
	}
}

// eachPair visits the pairs, not both fixed, whose spans along an axis overlap or come within margin of it.
// Sorted is scratch that lists each body once.
func (r *Rects) eachPair(places []place, sorted []int32, axis int, margin float64, visit func(a, b int, depth pair)) {
	start := func(m int32) float64 { return places[m].corner.on(axis) - r.bodies[m].widestGap }
	slices.SortFunc(sorted, func(a, b int32) int { return cmp.Or(cmp.Compare(start(a), start(b)), int(a-b)) })
	for i, a := range sorted {
		end := places[a].corner.on(axis) + r.size(int(a), places[a]).on(axis) + r.bodies[a].widestGap + margin
		for _, b := range sorted[i+1:] {
			if start(b) >= end {
				break
			}
			if depth := r.depth(int(a), int(b), places); depth.on(axis) > -margin && (!r.bodies[a].fixed || !r.bodies[b].fixed) {
				visit(int(a), int(b), depth)
			}
		}
	}
}
