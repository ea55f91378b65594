package slicing

import (
	"cmp"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
)

// A move across the floor changes every cell, and seldom pays. So a leap first looks for one that might.
const (
	// leapShare is the moves that are leaps, and graftShare the leaps that move one machine instead of swapping two.
	leapShare, graftShare = 0.22, 0.3
	// A leap looks at mostTries pairs. A swap's two are at most alike apart in the order of their areas.
	mostTries, alike = 30, 15
	// A pair is taken if it is guessed to add less than this share of the temperature.
	promising = 0.5
	// With more machines than mostGuessed, the table for the guesses would be too large.
	mostGuessed = 2000
)

// addGuesses prepares for guess. A machine that goes elsewhere pushes as much area of others the opposite way, so only
// the flow that it has beyond the usual for its area counts.
func (s *Slicing) addGuesses() {
	n := len(s.problem.Machines)
	if n > mostGuessed {
		return
	}
	s.excess = slices.Collect(slices.Chunk(make([]float32, (n+1)*s.points), s.points))
	totals := make([]float64, n)
	for _, f := range s.flows {
		s.excess[f.from][f.to] += float32(f.amount / s.unit)
		s.excess[f.to][f.from] += float32(f.amount / s.unit)
		totals[f.from], totals[f.to] = totals[f.from]+f.amount/s.unit, totals[f.to]+f.amount/s.unit
	}
	for m, row := range s.excess[:n] {
		share := s.leaves[m].area / (s.problem.Floor.Width * s.problem.Floor.Height)
		for other := range n {
			row[other] -= float32(share * totals[other])
		}
		s.byArea = append(s.byArea, int16(m))
	}
	slices.SortStableFunc(s.byArea, func(a, b int16) int { return cmp.Compare(s.leaves[a].area, s.leaves[b].area) })
}

// guess is about what it adds, in Slicing.unit, if machine a goes to where b is, and for a swap b to where a is.
func (w *Worker) guess(a, b int16, swaps bool) float64 {
	x, y, own, theirs := w.settled.x, w.settled.y, w.excess[a], w.excess[len(w.byArea)]
	if swaps {
		theirs = w.excess[b]
	}
	// The kernel takes each of the two to meet the other, or itself, where that was.
	mistaken := float32((choice.Abs(x[a]-x[b]) + choice.Abs(y[a]-y[b])) * (own[b] - own[a] + theirs[a] - theirs[b]))
	return float64(w.kernels.Relocation(x, y, own, theirs, int(a), int(b)) + mistaken)
}

// leap tries a few pairs of machines, anywhere on the floor, and moves the first that looks promising.
func (w *Worker) leap(temperature float64) bool {
	r, n := &w.random, len(w.byArea)
	swaps := r.Float() > graftShare
	for range mostTries {
		rank := r.Below(n)
		a, b := w.byArea[rank], w.byArea[r.Below(n)]
		if swaps {
			b = w.byArea[min(n-1, max(0, rank+r.Below(2*alike+1)-alike))]
		}
		if a == b || w.guess(a, b, swaps)*w.unit > float64(promising*temperature) {
			continue
		}
		if swaps {
			return w.tree.exchange(a, b)
		}
		return w.tree.graft(a, w.near(b, r.Below(3)), r.Below(2), r.Below(2) == 0)
	}
	return false
}
