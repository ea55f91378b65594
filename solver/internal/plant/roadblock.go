package plant

// roadblock stands on an aisle while a run is hot, in the way of voids but not of machines. The aisles settle before
// the machines do, and would otherwise hold them to the same few arrangements in every run.
type roadblock struct {
	box
	isWanted, isPlaced bool
}

const (
	// This share of the runs have one.
	roadblockShare = 0.6
	// It stands between these heats.
	roadblockFrom, roadblockTo = 0.9, 0.33
	// Its side is about this share of the usual, and it weighs as much as several machines.
	roadblockSide, roadblockWeight = 0.85, 5
)

func (w *Worker) planRoadblock() {
	w.roadblock = roadblock{isWanted: len(w.stops) > 0 && w.Float() < roadblockShare}
	w.hideRoadblock()
}

func (w *Worker) hideRoadblock() {
	for _, f := range w.floors {
		hide(f.bare, w.solids)
	}
}

// blockRoad shows the roadblock if the heat is right, and places it the first time.
func (w *Worker) blockRoad(heat float64) {
	r := &w.roadblock
	if !r.isWanted || heat >= roadblockFrom || heat <= roadblockTo {
		return
	}
	if !r.isPlaced {
		at, half := w.anyMelted().anyAisle(&w.dice), int32(roadblockSide*float64(w.length)*(0.5+w.Float())/2)
		r.box, r.isPlaced = box{at.minus(vec{half, half}), at.plus(vec{half, half})}, true
	}
	for _, f := range w.floors {
		show(f.bare, w.solids, r.box, float32(roadblockWeight*w.weightAt(w.climates[exposed])))
	}
}

// anyAisle draws a point on the trunks and their lines, by the length that is used.
func (f *floor) anyAisle(d *dice) (point vec) {
	total := 0
	visit := func(from, to vec) {
		length := int(from.distance(to)) + 1
		if total += length; d.Below(total) < length {
			share, span := int32(d.Below(1024)), to.minus(from)
			point = from.plus(vec{scaled(span.x, share), scaled(span.y, share)})
		}
	}
	for _, m := range f.stops {
		visit(f.accesses[m].turn, f.accesses[m].end)
	}
	for i := range f.trunks {
		t := &f.trunks[i]
		visit(t.at(t.low), t.at(t.high))
	}
	return point
}
