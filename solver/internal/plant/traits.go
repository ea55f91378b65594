package plant

import (
	"math"

	"github.com/antfloor/antfloor/solver/layout"
)

// Traits implements anneal.Breeder. They are the distances between machines, weighted by their flows, so a layout that
// is only shifted or mirrored is the same. Where there is a door or a blocked area, the distances to one tell those apart.
func (e *Plant) Traits(l *layout.Layout) []float32 {
	const mostPairs, anchorWeight = 1024, 1.5
	var traits []float32
	n := len(e.problem.Machines)
	centres, reach := make([]vec, n), max(1, mostPairs/max(1, n*len(e.demands)))
	for t := range e.demands {
		for m := range centres {
			centres[m] = e.placeOf(m, l.Periods[t][m]).centre()
		}
		for a, centre := range centres {
			load := e.demands[t].load(a)
			for b := a + 1; b < min(n, a+1+reach); b++ {
				traits = append(traits, float32(math.Sqrt(load*e.demands[t].load(b))*float64(centre.distance(centres[b]))))
			}
			if len(e.fixtures) > 0 {
				traits = append(traits, float32(anchorWeight*load*float64(centre.distance(e.bodies[len(e.bodies)-1].home.centre()))))
			}
		}
	}
	return traits
}
