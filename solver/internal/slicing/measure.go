package slicing

import (
	"math"

	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// fit is how a leaf stands in its cell.
type fit struct {
	centre layout.Point
	// fault is how far the cell is from holding it, and move what it pays for leaving its home.
	fault, move float64
}

// survey is all that follows from a tree.
type survey struct {
	cells []cell
	fits  []fit
	// x and y have the machines' centres as the kernel takes them.
	x, y []float32
}

func (s *Slicing) newSurvey() survey {
	return survey{
		crew.Private[cell](2 * len(s.leaves)), crew.Private[fit](len(s.leaves)),
		crew.Private[float32](s.points), crew.Private[float32](s.points),
	}
}

// take copies what another survey says of some leaves.
func (v *survey) take(from *survey, leaves []int16) {
	cells, fits, theirCells, theirFits := v.cells, v.fits, from.cells, from.fits
	for _, n := range leaves {
		cells[n], fits[n] = theirCells[n], theirFits[n]
	}
	copy(v.x, from.x)
	copy(v.y, from.y)
}

// measureAll starts both surveys afresh, and returns the fault and the cost.
func (w *Worker) measureAll() (fault, cost float64) {
	root := w.tree[w.tree.top()].children[0]
	w.trial.cells[root] = cell{0, 0, w.problem.Floor.Width, w.problem.Floor.Height}
	fault, cost = w.measure(root)
	w.settle()
	return fault, cost + w.handling()
}

// measureChange is measure for the last move.
func (w *Worker) measureChange() (fault, moves float64) {
	now, was := w.tree.highestChange(w.kept)
	w.trial.cells[now] = w.settled.cells[was]
	return w.measure(now)
}

// measure cuts the floor below a node whose cell is as it was, and returns the whole layout's fault and cost of moves.
func (w *Worker) measure(from int16) (fault, moves float64) {
	v := &w.trial
	w.recut, w.refitted = w.tree.cut(v.cells, from, w.recut[:cap(w.recut)], w.refitted[:cap(w.refitted)])
	for _, i := range w.refitted {
		f := &v.fits[i]
		if w.fit(f, &w.leaves[i], &v.cells[i]); int(i) < len(w.problem.Machines) {
			v.x[i], v.y[i] = float32(f.centre.X), float32(f.centre.Y)
		}
	}
	var faults, paid [2]float64
	for i := 0; i+1 < len(v.fits); i += 2 {
		pair := v.fits[i : i+2 : i+2]
		faults[0], faults[1], paid[0], paid[1] = faults[0]+pair[0].fault,
			faults[1]+pair[1].fault, paid[0]+pair[0].move, paid[1]+pair[1].move
	}
	if fault, moves = faults[0]+faults[1], paid[0]+paid[1]; len(v.fits)%2 == 1 {
		fault, moves = fault+v.fits[len(v.fits)-1].fault, moves+v.fits[len(v.fits)-1].move
	}
	for _, rule := range w.problem.Apart {
		a, b := &w.problem.Machines[rule.A], &w.problem.Machines[rule.B]
		fault += max(0, rule.Gap-model.Slack-a.Footprint(w.spot(rule.A, &v.cells[rule.A])).
			Gap(b.Footprint(w.spot(rule.B, &v.cells[rule.B]))))
	}
	return fault / w.length, moves
}

func (s *Slicing) fit(f *fit, l *leaf, c *cell) {
	if f.move = 0; l.home != nil {
		if overhang := c.overhang(l.home); overhang <= model.Slack || l.fixed {
			f.centre, f.fault = layout.Point{X: l.home.X + l.home.Width/2, Y: l.home.Y + l.home.Height/2}, max(0, overhang-model.Slack)
			return
		}
		f.move = l.moveCost
	}
	// Which side is shorter, and whether it is too short, is unpredictable. Whole numbers choose without a branch.
	short, long := int64(math.Float64bits(c.width)), int64(math.Float64bits(c.height))
	if l.turns {
		short, long = min(short, long), max(short, long)
	}
	lack := func(needed float64, side int64) float64 {
		return math.Float64frombits(uint64(max(0, int64(math.Float64bits(needed-s.forgiven-math.Float64frombits(uint64(side)))))))
	}
	f.centre, f.fault = layout.Point{X: c.x + c.width/2, Y: c.y + c.height/2}, float64(lack(l.short, short)*l.thinness)+lack(l.long, long)
}

// settle keeps the last move, and undo takes it back. That leaves the trial's cuts as they are, since a measure
// reads none that it has not written.
func (w *Worker) settle() {
	w.tree.clean()
	copy(w.kept, w.tree)
	for _, n := range w.recut {
		w.settled.cells[n] = w.trial.cells[n]
	}
	w.settled.take(&w.trial, w.refitted)
}

func (w *Worker) undo() {
	w.trial.take(&w.settled, w.refitted)
	copy(w.tree, w.kept)
}

// handling is that of the last measure.
func (w *Worker) handling() float64 {
	if w.dense != nil {
		return float64(w.kernels.Handling(w.trial.x, w.trial.y, w.dense)) * w.denseUnit
	}
	sum, fits := 0.0, w.trial.fits
	for _, f := range w.flows {
		a, b := &fits[f.from].centre, &fits[f.to].centre
		sum += float64(f.amount * (math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)))
	}
	return sum
}
