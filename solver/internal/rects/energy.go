package rects

import (
	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/moves"
)

// span is a run of periods, from first up to end, and the one among them from which moves are proposed.
type span struct{ first, end, from int }

// aim fills the probe with a body's geometry.
func (w *Worker) aim(m int, at place) {
	size, scale := w.size(m, at), w.perLength
	w.probe.HalfWidth, w.probe.HalfHeight = float32(size.x/2*scale), float32(size.y/2*scale)
	w.probe.X, w.probe.Y = float32((at.corner.x+size.x/2)*scale), float32((at.corner.y+size.y/2)*scale)
}

// show tells the kernel where a body stands in one period.
func (w *Worker) show(t, m int, at place) {
	w.aim(m, at)
	block, lane := &w.blocks[t][uint(m)/moves.Lanes], uint(m)%moves.Lanes
	block.X[lane] = w.probe.X
	block.Y[lane] = w.probe.Y
	block.HalfWidth[lane] = w.probe.HalfWidth
	block.HalfHeight[lane] = w.probe.HalfHeight
}

// lift keeps a machine from overlapping itself while its places are priced. setDown undoes it.
func (w *Worker) lift(m int, s span) {
	for _, blocks := range w.blocks[s.first:s.end] {
		blocks[uint(m)/moves.Lanes].HalfWidth[uint(m)%moves.Lanes] = moves.Hidden
	}
}

func (w *Worker) setDown(m int, s span) {
	for t := s.first; t < s.end; t++ {
		w.show(t, m, w.places[t][m])
	}
}

func (w *Worker) set(m int, s span, at place) {
	for _, places := range w.places[s.first:s.end] {
		places[m] = at
	}
}

// energyIn is the handling and the overlap of a lifted machine in one period, if it stood at a place.
func (w *Worker) energyIn(t, m int, at place) float32 {
	w.aim(m, at)
	block, lane := &w.blocks[t][uint(m)/moves.Lanes], uint(m)%moves.Lanes
	w.probe.Clearance, w.probe.Weight = block.Clearance[lane], block.Weight[lane]
	flows := w.row
	if w.dense != nil {
		flows = w.dense[t][m*w.lanes:]
	} else {
		clear(w.row)
		spread(w.row, w.links[t][m])
	}
	energy := w.kernels.Energy(w.blocks[t], flows, &w.probe)
	if w.hasApart {
		energy += w.apartEnergy(t, m)
	}
	return energy
}

// apartEnergy prices the gaps that the machine in the probe keeps to others, as overlap of a body's usual width.
func (w *Worker) apartEnergy(t, m int) (energy float32) {
	p := &w.probe
	for _, rule := range w.bodies[m].apart {
		b, i := &w.blocks[t][rule.other/moves.Lanes], rule.other%moves.Lanes
		depth := float32(rule.gap*w.perLength) + min(p.HalfWidth+b.HalfWidth[i]-choice.Abs(p.X-b.X[i]),
			p.HalfHeight+b.HalfHeight[i]-choice.Abs(p.Y-b.Y[i]))
		energy += float32(max(0, depth) * (p.Weight + b.Weight[i]))
	}
	return energy
}

// energy is that of a lifted machine over a span, with its moves, if it stood at one place throughout.
func (w *Worker) energy(m int, s span, at place) (sum float32) {
	for t := s.first; t < s.end; t++ {
		sum += w.energyIn(t, m, at)
	}
	if w.hasMoves {
		sum += w.moveInto(s.first, m, at) + w.moveOutOf(s.end, m, at)
	}
	return sum
}

// presentEnergy is the same for the places that it has.
func (w *Worker) presentEnergy(m int, s span) (sum float32) {
	for t := s.first; t < s.end; t++ {
		if sum += w.energyIn(t, m, w.places[t][m]); w.hasMoves {
			sum += w.moveInto(t, m, w.places[t][m])
		}
	}
	if w.hasMoves {
		sum += w.moveOutOf(s.end, m, w.places[s.end-1][m])
	}
	return sum
}

// exchangeEnergy is the lifted m's energy at to, plus what it then adds to move the other, which it lifts too.
func (w *Worker) exchangeEnergy(m, other int, s span, to, otherTo place) float32 {
	energy := w.energy(m, s, to)
	w.lift(other, s)
	for t := s.first; t < s.end; t++ {
		w.show(t, m, to)
	}
	energy += w.energy(other, s, otherTo) - w.presentEnergy(other, s)
	w.lift(m, s)
	return energy
}

// before is where a machine stands before a period, or nil if that makes no difference.
func (w *Worker) before(t, m int) *place {
	if t == 0 {
		return w.bodies[m].home
	}
	return &w.places[t-1][m]
}

func (w *Worker) moveInto(t, m int, at place) float32 {
	if from := w.before(t, m); from == nil || from.same(at) {
		return 0
	}
	return float32(w.bodies[m].moveCost / w.unit)
}

func (w *Worker) moveOutOf(end, m int, at place) float32 {
	if end == len(w.places) || w.places[end][m].same(at) {
		return 0
	}
	return float32(w.bodies[m].moveCost / w.unit)
}
