package plant

import "github.com/antfloor/antfloor/solver/internal/anneal"

// The schedule, from a heat of 1 to one of 0.
const (
	// The temperature is in Plant.unit.
	hot, cold = 0.55, 0.026
	// The share of its area that a body may overlap, with each overlap counted for both.
	hotOverlap, coldOverlap = 0.175, 0.003
	stages                  = 100
)

// Driven flows have many ways along one aisle, each of which counts what overlaps it. These scale their schedule.
const drivenPrice, drivenOverlap = 0.75, 4

// Each run scales temperature and price by a warmth of its own: a full floor is best served by more than an empty one.
// One from an earlier result may be cooler still, which sorts out the light flows.
const leastWarmth, leastLaterWarmth, mostWarmth = 0.5, 0.27, 1

// drawWarmth keeps nearer to the most, the more machines there are: they leave time for few runs, and need the heat.
func (w *Worker) drawWarmth(least float64) float64 {
	const few = 20
	return anneal.Between(mostWarmth, least, w.Float()*min(1, few/float64(1+len(w.movable))))
}

// tariff has the price of overlap at the two ends of the schedule, and the gain with which steer adapts it. A price is
// in Plant.unit, for a square of the usual side.
type tariff struct{ hot, cold, gain float64 }

// byTightness goes from a roomy floor's value to a tight one's, as more of the runs find no room.
func byTightness(roomy, tight, failing float64) float64 {
	const fewFailing, manyFailing = 0.4, 0.85
	return anneal.Between(roomy, tight, clamp((failing-fewFailing)/(manyFailing-fewFailing), 0, 1))
}

// tariffFor is dearer on a tight floor. Cheap overlap lets machines and aisles pass through each other, which finds
// better arrangements. But on a tight floor they then never come apart.
func tariffFor(failing float64) tariff {
	return tariff{hot: byTightness(0.24, 1.1, failing), cold: byTightness(3.3, 6, failing), gain: byTightness(0.05, 0.07, failing)}
}

// climate is a point on the schedule.
type climate struct{ temperature, price, share float64 }

func (w *Worker) climateAt(heat float64) climate {
	c := climate{
		temperature: float64(w.warmth * anneal.Between(cold, hot, heat)),
		price:       float64(w.warmth * anneal.Between(w.tariff.cold, w.tariff.hot, heat)),
		share:       anneal.Between(coldOverlap, hotOverlap, heat),
	}
	if w.isDriven {
		c.price, c.share = float64(c.price*drivenPrice), float64(c.share*drivenOverlap)
	}
	return c
}

// weightAt is the kernel's, for a body whose own factor is 1.
func (w *Worker) weightAt(c climate) float64 { return c.price / float64(w.length) / float64(w.length) }

// The indexes of Worker.climates.
const exposed, sheltered = 0, 1

const (
	// shelteredHeat is the most that a sheltered machine feels. It then gives way, but keeps its neighbours.
	shelteredHeat = 0.35
	// A sheltered machine is visited in one of calmRounds.
	calmRounds = 4
)

// meltFew shelters all but a few machines, which are near each other on the floor or by their flows. A machine that
// overlaps is likelier to be among them.
func (w *Worker) meltFew() {
	const least, most = 3, 7
	f, count, byFlows := w.anyMelted(), least+w.Below(most-least+1), w.Below(3)
	w.survey()
	melted := append(w.listed[:0], w.anyMovable())
	for range 3 {
		if other := w.anyMovable(); w.overlaps[other] > w.overlaps[melted[0]]+w.slightOverlap() {
			melted[0] = other
		}
	}
	for try := 0; try < 20*count && len(melted) < count; try++ {
		w.roll()
		switch from := melted[w.below(len(melted))]; {
		case w.below(16) == 0:
			melted = w.joined(melted, w.anyMovable())
		case w.below(2) < byFlows:
			melted = w.joined(melted, w.partner(f, from))
		default:
			melted = w.joined(melted, w.beside(from))
		}
	}
	for i := range w.climateOf {
		w.climateOf[i] = sheltered
	}
	for _, m := range melted {
		w.climateOf[m] = exposed
	}
}

func (w *Worker) anyMelted() *floor { return w.meltedFloors()[w.Below(len(w.meltedFloors()))] }

func (w *Worker) anyMovable() int { return w.movable[w.Below(len(w.movable))] }

func (w *Worker) slightOverlap() float64 { return float64(w.length) * float64(w.length) / 4096 }

// tighten raises the price of overlap, and the temperature with it, as the machines must still get past each other.
func (w *Worker) tighten(factor float64, moves int) {
	const tighteningStages, warming, gain = 4, 1.1, 0.15
	c := &w.climates[exposed]
	w.melted = w.allPeriods()
	for range tighteningStages {
		c.price, c.temperature, c.share = min(c.price*factor, 1e9), min(c.temperature*warming, hot), coldOverlap/100
		w.climates[sheltered] = *c
		w.steer(gain)
		w.visit(moves)
	}
}

// exposeOffenders starts again from where the finisher got, shelters what no longer overlaps there, and counts the rest.
func (w *Worker) exposeOffenders() (offenders int) {
	w.takeStart(w.finisher.layout())
	for _, f := range w.floors {
		w.mendWays(f)
	}
	w.survey()
	for i, overlap := range w.overlaps {
		if w.climateOf[i] = sheltered; overlap > w.slightOverlap() {
			w.climateOf[i], offenders = exposed, offenders+1
		}
	}
	w.calm = 1 + 2*len(w.movable)/max(1, offenders)
	return offenders
}
