package history

import (
	"math"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
)

// findCreep looks between two steps for the range in which small changes add up to the most. That may be noise,
// so its ends are compared directly, and the links in it are corrected by what that finds.
func (a *assembly) findCreep(t *track, first, last int) {
	from, to := t.widestSwing(first, last)
	swing := t.total(from, to)
	from, to = t.withoutNoise(from, to)
	seen, rule := t.total(from, to), a.policy.Rule(t.unit, nil)
	threshold := math.Log1p(rule.Threshold)
	addsUp := seen.measured > 1 && math.Abs(swing.change) >= threshold
	// Neighbours on the machine can move a ratio for minutes, so a later look may decide what a longer one did not.
	isNearStep := seen.measured == 1 && paired.WantsTime(t.links[to].row.Result) && math.Abs(seen.change) >= threshold/2
	if !addsUp && !isNearStep || rule.Direction == judge.Unknown || t.unit == "B/s" {
		return
	}
	if row := a.compared(t, t.links[from].commit, t.links[to].commit); row != nil {
		whole := newLink("", *row)
		for i := from + 1; i <= to && seen.variance > 0; i++ {
			t.links[i].change += (whole.change - seen.change) * t.links[i].variance / (seen.variance + whole.variance)
		}
		if isNearStep && row.Verdict != judge.Unsure {
			t.links[to].row = *row
		}
		if isStep(*row) {
			a.addStep(t, from, to, *row)
		}
	}
	a.findCreep(t, first, from)
	a.findCreep(t, to, last)
}

// widestSwing has the lowest and the highest point, in the order of their commits.
func (t *track) widestSwing(first, last int) (from, to int) {
	var level, low, high float64
	lowest, highest := first, first
	for i := first + 1; i <= last; i++ {
		if level += t.links[i].change; level < low {
			lowest, low = i, level
		} else if level > high {
			highest, high = i, level
		}
	}
	return min(lowest, highest), max(lowest, highest)
}

// withoutNoise drops the links at either end that are within their noise, and under half as large as the others.
// A swing takes those in whenever they lean its way, and their commits would share the blame.
func (t *track) withoutNoise(from, to int) (int, int) {
	isNoise := func(end link, others sum) bool {
		return math.Abs(end.change) <= min(math.Sqrt(end.variance), math.Abs(others.change)/float64(2*max(1, others.measured)))
	}
	for to-from > 1 {
		switch {
		case isNoise(t.links[from+1], t.total(from+1, to)):
			from++
		case isNoise(t.links[to], t.total(from, to-1)):
			to--
		default:
			return from, to
		}
	}
	return from, to
}

// sum is of some links, of which so many were measured.
type sum struct {
	change, variance float64
	measured         int
}

// total is of the links that lead from one point to another.
func (t *track) total(from, to int) (s sum) {
	for i := from + 1; i <= to; i++ {
		l := t.links[i]
		if s.change, s.variance = s.change+l.change, s.variance+l.variance; l.change != 0 {
			s.measured++
		}
	}
	return s
}
