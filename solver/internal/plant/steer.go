package plant

import "github.com/antfloor/antfloor/internal/kernel/portable"

// findFactors gives heavy machines a dearer overlap from the start, as steer would in time.
func (e *Plant) findFactors() {
	// Nothing can push a blocked area aside.
	const blocked, power, idle = 2.5, 0.7, 0.1
	loads, mean := make([]float64, len(e.bodies)), 0.0
	for _, m := range e.movable {
		for t := range e.demands {
			loads[m] += e.demands[t].load(m)
		}
		mean += loads[m] / float64(len(e.movable))
	}
	for m := range e.bodies {
		switch b := &e.bodies[m]; {
		case m >= len(e.problem.Machines) && m < e.solids:
			b.firstFactor = blocked
		case b.fixed || mean == 0:
			b.firstFactor = 1
		default:
			b.firstFactor = portable.Pow((loads[m]/mean+idle)/(1+idle), power)
		}
	}
}

// steer moves each body's own factor by up to gain, toward that at which it overlaps by its climate's share of its
// area: one with heavy flows presses harder than the rest.
func (w *Worker) steer(gain float64) {
	const leastOwn, mostOwn = 0.1, 1e4
	w.survey()
	for i, overlap := range w.overlaps {
		c := w.climates[w.climateOf[i]]
		allowed := float64(c.share * w.areaOf(i) * float64(len(w.meltedFloors())))
		w.own[i] = clamp(w.own[i]*(1+float64(gain*((overlap-allowed)/(overlap+allowed)))), leastOwn, mostOwn)
		w.weights[i] = float32(w.weightAt(c) * w.own[i])
	}
	for _, f := range w.floors {
		f.showAll()
	}
}

// areaOf is what a body's overlap is set against. A door and a trunk count as a usual machine, and what is fixed as less.
func (w *Worker) areaOf(i int) float64 {
	usual := float64(float64(w.length) * float64(w.length))
	if i >= w.solids {
		return usual
	}
	size := w.floors[0].places[i].size()
	area := max(usual/1000, float64(float64(size.x)*float64(size.y)))
	if w.bodies[i].fixed {
		return min(area, usual) / 2
	}
	return area
}

// Two of halfWeight make the price of overlap its area.
const halfWeight = 0.5

// survey measures what overlaps each body and trunk, and their ways. It leaves the weights for steer to set.
func (w *Worker) survey() {
	clear(w.overlaps)
	w.hideRoadblock()
	for i := range w.weights {
		w.weights[i] = halfWeight
	}
	for _, f := range w.floors {
		f.showAll()
		for m := range w.problem.Machines {
			f.hideBody(m)
			w.overlaps[m] += f.crowding(m, f.places[m].box)
			f.showBody(m)
		}
		w.surveyBlocked(f)
		for m := range w.bodies {
			if f.probeStrips(m); w.bodies[m].isStop {
				w.overlaps[m] += f.probeWay(&f.accesses[m].way, halfWeight)
			}
			w.overlaps[m] += f.overlap(f.bare)
		}
		for i := range f.trunks {
			f.probeTrunk(f.trunks, i)
			w.overlaps[len(w.bodies)+i] += f.overlap(f.bare)
		}
		for i, s := range f.shortcuts {
			if flow := &f.flows[i]; s.isUsed {
				half := (f.probeWay(&s.way, halfWeight) + f.probeFeeder(flow, &s.feeder) + f.overlap(f.bare)) / 2
				w.overlaps[flow.from], w.overlaps[flow.to] = w.overlaps[flow.from]+half, w.overlaps[flow.to]+half
			}
		}
	}
	w.findNeighbours(w.anyMelted().places)
}

// surveyBlocked hides the blocked areas meanwhile, as they may overlap each other.
func (w *Worker) surveyBlocked(f *floor) {
	first := len(w.problem.Machines)
	for m := first; m < w.solids; m++ {
		hide(f.all, m)
	}
	for m := first; m < w.solids; m++ {
		f.probe(f.places[m].box, 0, halfWeight)
		w.overlaps[m] += f.overlap(f.all)
	}
}

// mostNear bounds a solid's list of those around it.
const mostNear = 16

func (w *Worker) findNeighbours(places []place) {
	for m := range w.near {
		w.near[m] = w.near[m][:0]
	}
	add := func(m, other int) {
		if len(w.near[m]) < mostNear {
			w.near[m] = append(w.near[m], int32(other))
		}
	}
	margin := max(w.length/2, 5*w.radius/2)
	for a := range w.problem.Machines {
		for b := a + 1; b < w.solids; b++ {
			if places[a].gap(places[b].box) < margin {
				add(a, b)
				add(b, a)
			}
		}
	}
}
