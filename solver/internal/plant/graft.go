package plant

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/anneal"
)

// The parts of a floor are good or bad nearly on their own, and a run seldom gets all of them right. A graft puts some
// machines where a relative has them. Many grafts are estimated, and a run starts from the one that promises most.

// mostGrafted bounds the machines, as an estimate takes all pairs.
const mostGrafted = 100

// sketch is one period's layout, and what its ways add to each flow.
type sketch struct {
	places  []place
	detours []float64
}

func (s sketch) clone() sketch { return sketch{slices.Clone(s.places), slices.Clone(s.detours)} }

func (f *floor) sketch() sketch {
	s := sketch{slices.Clone(f.places), make([]float64, len(f.flows))}
	for i := range f.flows {
		switch flow, shortcut := &f.flows[i], &f.shortcuts[i]; {
		case shortcut.isUsed:
			s.detours[i] = f.detourBy(flow, shortcut)
		case flow.isDriven:
			s.detours[i] = f.detourByTrunks(flow)
		}
	}
	return s
}

// graft changes the start of a run in one period, and reports whether it found a way to.
func (w *Worker) graft(run *anneal.Run) bool {
	const relatives, cutsEach = 8, 30
	f := w.floors[0]
	own, taken := f.sketch(), make([]bool, len(w.bodies))
	best, child, least := own, own.clone(), math.Inf(1)
	for range relatives {
		relative := run.Kin[w.Below(len(run.Kin))]
		w.restore(relative.Layout, relative.Genes)
		other := f.sketch()
		for range cutsEach {
			if w.cut(other, taken); !f.isNovel(own, other, taken) {
				continue
			}
			f.join(child, own, other, taken)
			if energy := w.estimate(child, least); energy < least {
				best, least = child.clone(), energy
			}
		}
	}
	w.restore(run.Start, run.Genes)
	for _, m := range w.movable {
		f.places[m] = best.places[m]
		f.showBody(m)
	}
	w.mendWays(f)
	return !math.IsInf(least, 1)
}

// cut marks the machines on one side of a line, or some that are joined by flows.
func (w *Worker) cut(s sketch, taken []bool) {
	clear(taken)
	w.roll()
	first := w.anyMovable()
	if w.below(2) == 0 {
		axis, sign := w.below(2), int32(2*w.below(2)-1)
		for _, m := range w.movable {
			taken[m] = sign*s.places[m].centre().minus(s.places[first].centre()).on(axis) >= 0
		}
		return
	}
	group, count := append(w.listed[:0], first), 2+w.Below(len(w.movable)*2/3+1)
	for try := 0; try < 10*count && len(group) < count; try++ {
		w.roll()
		group = w.joined(group, w.partner(w.floors[0], group[w.below(len(group))]))
	}
	for _, m := range group {
		taken[m] = true
	}
}

// isNovel reports whether a graft differs from both its parents. One that is nearly either would always promise most.
func (f *floor) isNovel(own, other sketch, taken []bool) bool {
	const leastShare = 0.09
	var fromOwn, fromOther, all float64
	for _, m := range f.movable {
		a, b := own.places[m], other.places[m]
		differs := float64(f.load(m) * min(1, (float64(a.low.distance(b.low))+float64(a.high.distance(b.high)))/float64(2*f.length)))
		if all += f.load(m); taken[m] {
			fromOwn += differs
		} else {
			fromOther += differs
		}
	}
	return min(fromOwn, fromOther) > leastShare*all
}

// join fills in child. A flow across the cut has the longer of its two detours.
func (f *floor) join(child, own, other sketch, taken []bool) {
	for _, m := range f.movable {
		if child.places[m] = own.places[m]; taken[m] {
			child.places[m] = other.places[m]
		}
	}
	for i, flow := range f.flows {
		switch {
		case taken[flow.from] != taken[flow.to]:
			child.detours[i] = max(own.detours[i], other.detours[i])
		case taken[flow.from]:
			child.detours[i] = other.detours[i]
		default:
			child.detours[i] = own.detours[i]
		}
	}
}

// estimate is about what a sketch will cost once it is valid. It may give up once the sum has reached bar.
func (w *Worker) estimate(s sketch, bar float64) (energy float64) {
	f := w.floors[0]
	port := func(m, which int) vec {
		return s.places[m].centre().plus(w.bodies[m].poses[s.places[m].pose].ports[which])
	}
	for i, flow := range f.flows {
		energy += float64(flow.amount*float64(port(flow.from, output).distance(port(flow.to, input)))) + s.detours[i]
	}
	for _, a := range w.movable {
		energy += w.moveInto(0, a, s.places[a])
		for b := 0; b < w.solids && energy < bar; b++ {
			if b > a || w.bodies[b].fixed {
				energy += f.clash(a, b, s.places[a].gap(s.places[b].box))
			}
		}
	}
	return energy
}

// clash is about what it costs to part a movable machine from a solid: the one with less flow gives way.
func (f *floor) clash(a, b int, gap int32) float64 {
	// Whatever gives way pushes others, and so counts as if it had some flow besides its own.
	const share, pushed = 0.5, 1.5
	depth := f.ticks(f.gap(a, b)) - gap
	if depth <= 0 {
		return 0
	}
	load := f.load(a)
	if !f.bodies[b].fixed {
		load = min(load, f.load(b))
	}
	return float64(share * (load + pushed/float64(f.length)) * float64(min(depth, f.length)))
}
