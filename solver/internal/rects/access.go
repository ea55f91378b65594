package rects

import (
	"math"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/aisles"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
)

// ways is the floor that a run keeps free of machines, in a problem with an aisle.
type ways struct {
	trunks []aisles.Box
	// blocks has, for each period, each body's lane in that body's own entry, and then the trunks.
	blocks [][]moves.Block
	used   int
	// bare has the bodies without their clearances, which a lane may cross.
	bare [][]moves.Block
	// noFlows lets the kernel price overlap alone.
	noFlows []float32
}

func (r *Rects) newWays() *ways {
	entries := r.lanes + aisles.MostTrunks
	w := &ways{noFlows: make([]float32, entries)}
	for range r.links {
		w.blocks = append(w.blocks, make([]moves.Block, entries/moves.Lanes))
		w.bare = append(w.bare, make([]moves.Block, r.lanes/moves.Lanes))
	}
	return w
}

func (r *Rects) boxOf(m int, at place) aisles.Box {
	size := r.size(m, at)
	return aisles.Box{Low: [2]float64{at.corner.x, at.corner.y}, High: [2]float64{at.corner.x + size.x, at.corner.y + size.y}}
}

func (r *Rects) laneOf(m int, at place, trunks []aisles.Box) (lane aisles.Box, trunk int) {
	machine := r.boxOf(m, at)
	trunk = at.lane.Trace(&lane, &machine, r.problem.Floor.Aisle, trunks)
	return lane, trunk
}

// beginWays takes the trunks and lanes of the run's parent, whose genes are the trunks' seed and then each lane.
func (w *Worker) beginWays(run *anneal.Run) {
	w.ways.trunks = w.ways.trunks[:0]
	for try := 0; try < 20 && len(w.ways.trunks) == 0; try++ {
		if w.trunkSeed = float64(w.random.Below(1 << 50)); try == 0 && run.Genes != nil {
			w.trunkSeed = run.Genes[0]
		}
		for _, r := range aisles.Trunks(w.problem, portable.Stream(w.trunkSeed)) {
			w.ways.trunks = append(w.ways.trunks, aisles.BoxOf(r))
		}
	}
	w.ways.used, w.compactor.trunks = (len(w.bodies)+len(w.ways.trunks)+moves.Lanes-1)/moves.Lanes, w.ways.trunks
	for t, places := range w.places {
		for i := range w.ways.used * moves.Lanes {
			w.ways.blocks[t][i/moves.Lanes].HalfWidth[i%moves.Lanes] = moves.Hidden
		}
		for i := range w.lanes {
			w.ways.bare[t][i/moves.Lanes].HalfWidth[i%moves.Lanes] = moves.Hidden
		}
		for i := range w.ways.trunks {
			w.showWay(t, len(w.bodies)+i, &w.ways.trunks[i])
		}
		for m := range places {
			if places[m].lane = aisles.Lane(w.random.Below(aisles.Lanes)); run.Genes != nil {
				places[m].lane = aisles.Lane(run.Genes[1+t*len(places)+m])
			}
		}
	}
}

func (w *Worker) genes() []float64 {
	genes := []float64{w.trunkSeed}
	for _, places := range w.places {
		for _, at := range places {
			genes = append(genes, float64(at.lane))
		}
	}
	return genes
}

func (r *Rects) bodyOf(b *aisles.Box) moves.Body {
	half := r.perLength / 2
	return moves.Body{
		X: float32((b.Low[0] + b.High[0]) * half), Y: float32((b.Low[1] + b.High[1]) * half),
		HalfWidth: float32((b.High[0] - b.Low[0]) * half), HalfHeight: float32((b.High[1] - b.Low[1]) * half),
	}
}

func (w *Worker) showWay(t, entry int, box *aisles.Box) {
	b, block, i := w.bodyOf(box), &w.ways.blocks[t][entry/moves.Lanes], entry%moves.Lanes
	block.X[i], block.Y[i], block.HalfWidth[i], block.HalfHeight[i] = b.X, b.Y, b.HalfWidth, b.HalfHeight
}

// showLane follows show, which leaves the body in the probe.
func (w *Worker) showLane(t, m int, at place) {
	block, i := m/moves.Lanes, m%moves.Lanes
	bare, weight := &w.ways.bare[t][block], w.blocks[t][block].Weight[i]
	bare.X[i], bare.Y[i], bare.HalfWidth[i], bare.HalfHeight[i], bare.Weight[i] = w.probe.X, w.probe.Y, w.probe.HalfWidth, w.probe.HalfHeight, weight
	if w.bodies[m].needsLane {
		lane, _ := w.laneOf(m, at, w.ways.trunks)
		w.showWay(t, m, &lane)
		w.ways.blocks[t][block].Weight[i] = weight
	}
}

func (w *ways) lift(m int, s span) {
	for t := s.first; t < s.end; t++ {
		w.blocks[t][m/moves.Lanes].HalfWidth[m%moves.Lanes], w.bare[t][m/moves.Lanes].HalfWidth[m%moves.Lanes] = moves.Hidden, moves.Hidden
	}
}

// withLane gives a proposed place the present lane, that of a neighbour, or any.
func (w *Worker) withLane(to, present place, m, t int, isNear bool) place {
	d := dice(w.random.Uint64() >> 16)
	switch luck := d.below(8); {
	case luck < 3 || isNear && luck < 6:
		to.lane = present.lane
	case luck == 6:
		to.lane = w.places[t][w.beside(m, &d)].lane
	default:
		to.lane = aisles.Lane(d.below(aisles.Lanes))
	}
	return to
}

// deadEnd is the overlap, in squares of the usual side, that a lane counts for if it meets no trunk.
const deadEnd = 1.5

// wayEnergy is what the machine in the probe takes of others' ways, and what they take of its lane. It changes the probe.
func (w *Worker) wayEnergy(t, m int, at place) float32 {
	weight := w.probe.Weight
	energy := w.kernels.Energy(w.ways.blocks[t][:w.ways.used], w.ways.noFlows, &w.probe)
	if !w.bodies[m].needsLane {
		return energy
	}
	lane, trunk := w.laneOf(m, at, w.ways.trunks)
	if trunk < 0 {
		energy += float32(2 * deadEnd * weight)
	}
	w.probe = w.bodyOf(&lane)
	w.probe.Weight = weight
	return energy + w.kernels.Energy(w.ways.bare[t], w.ways.noFlows, &w.probe)
}

// surveyWays adds to each machine's overlap what it takes of the ways, and what is taken of its lane.
func (w *Worker) surveyWays() {
	for _, places := range w.places {
		w.eachWay(places, w.ways.trunks, func(owner int, way *aisles.Box, trunk int) {
			if owner >= 0 && trunk < 0 {
				w.overlaps[owner] += float64(deadEnd * w.length * w.length)
			}
			for m, at := range places {
				if box := w.boxOf(m, at); m != owner && min(box.Depth(way, 0), box.Depth(way, 1)) > model.Slack {
					area := float64(min(box.Depth(way, 0), way.High[0]-way.Low[0], w.length) * min(box.Depth(way, 1), way.High[1]-way.Low[1], w.length))
					if w.overlaps[m] += area; owner >= 0 {
						w.overlaps[owner] += area
					}
				}
			}
		})
	}
}

// eachWay visits the trunks, whose owner is -1, and each lane with the trunk that it ends in.
func (r *Rects) eachWay(places []place, trunks []aisles.Box, visit func(owner int, way *aisles.Box, trunk int)) {
	for i := range trunks {
		visit(-1, &trunks[i], i)
	}
	for m, at := range places {
		if r.bodies[m].needsLane {
			lane, trunk := r.laneOf(m, at, trunks)
			visit(m, &lane, trunk)
		}
	}
}

// constrainWays is constrain for trunks and lanes. A lane moves with its machine, and must go on ending in its trunk.
func (c *compactor) constrainWays(axis int, spare bool) (possible bool) {
	possible = true
	for t, places := range c.places {
		// part requires that what is at a, and moves with body before, stays short of what is at b. A body of -1 is fixed.
		part := func(before int, a float64, after int, b float64) {
			possible = c.separate(t, before, a, after, b, axis) && possible
		}
		c.eachWay(places, c.trunks, func(owner int, way *aisles.Box, trunk int) {
			if possible = possible && trunk >= 0; !possible {
				return
			}
			// The end of a lane in its trunk needs no care, as the trunk is kept free.
			mindsLow, mindsHigh, end := true, true, &c.trunks[trunk]
			switch side := c.problem.Floor.Aisle; {
			case owner < 0:
			case places[owner].lane.Axis() != axis:
				part(-1, end.Low[axis], owner, way.Low[axis])
				part(owner, way.High[axis], -1, end.High[axis])
			case places[owner].lane.Backward():
				part(-1, end.Low[axis], owner, way.High[axis]-side)
				mindsLow = false
			default:
				part(owner, way.Low[axis]+side, -1, end.High[axis])
				mindsHigh = false
			}
			for m, at := range places {
				box := c.boxOf(m, at)
				depth, across := box.Depth(way, axis), box.Depth(way, 1-axis)
				switch isBefore := box.High[axis]-way.Low[axis] < way.High[axis]-box.Low[axis]; {
				case m == owner || across <= 2*model.Slack || spare && depth > across:
				case isBefore && mindsLow:
					part(m, box.High[axis], owner, way.Low[axis])
				case !isBefore && mindsHigh:
					part(owner, way.High[axis], m, box.Low[axis])
				case depth > 2*model.Slack && !spare:
					possible = false
				}
			}
		})
	}
	return possible
}

// separate keeps a coordinate that moves with one body from passing one that moves with another.
func (c *compactor) separate(t, before int, a float64, after int, b float64, axis int) (possible bool) {
	loose := func(m int, v float64) (*stay, float64) {
		if m < 0 || c.stays[c.stayOf[t][m]].pinned {
			return nil, v
		}
		return &c.stays[c.stayOf[t][m]], v - c.places[t][m].corner.on(axis)
	}
	first, a := loose(before, a)
	second, b := loose(after, b)
	switch {
	case first == nil && second == nil:
		return a <= b+2*model.Slack
	case first == nil:
		second.low = math.Max(second.low, c.stepsOver(a-b))
		return second.low <= second.high
	case second == nil:
		first.high = math.Min(first.high, c.stepsUnder(b-a))
		return first.low <= first.high
	}
	c.spacing = append(c.spacing, spacing{c.stayOf[t][before], c.stayOf[t][after], c.stepsOver(a - b)})
	return true
}
