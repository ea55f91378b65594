package rects

import (
	"cmp"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// shelf is a band across the floor, filled from the left up to x.
type shelf struct{ x, y, height float64 }

// Shelves packs the machines in rows, the tallest first, with no thought of flows. It is quick, and serves
// where the time is too short for anything better. It returns nil if they do not fit that way.
func (r *Rects) Shelves() *layout.Layout {
	places := make([]place, len(r.bodies))
	var fixed []int
	clearance := 0.0
	for m, b := range r.bodies {
		if b.fixed {
			places[m], fixed = *b.home, append(fixed, m)
			continue
		}
		clearance = max(clearance, b.clearance)
		if len(b.shapes) == 2 && b.shapes[1].size.y < b.shapes[0].size.y && !b.shapes[1].onlyAtHome {
			places[m].shape = 1
		}
	}
	height := func(m int32) float64 { return r.size(int(m), places[m]).y }
	var shelves []shelf
	for _, m := range slices.SortedStableFunc(slices.Values(r.movable), func(a, b int32) int { return cmp.Compare(height(b), height(a)) }) {
		for i := 0; ; i++ {
			if i == len(shelves) {
				next := shelf{height: height(m) + clearance}
				if i > 0 {
					next.y = float64(r.stepsOver(shelves[i-1].y+shelves[i-1].height) * r.step)
				}
				if next.y > r.bodies[m].shapes[places[m].shape].last.y {
					return nil
				}
				shelves = append(shelves, next)
			}
			if r.shelve(int(m), shelves[i], places, fixed) {
				shelves[i].x = places[m].corner.x + r.size(int(m), places[m]).x + clearance
				break
			}
		}
	}
	return r.layoutOf(slices.Repeat([][]place{places}, len(r.links)))
}

// shelve slides a machine along a shelf, past what is fixed, and reports whether it stays inside the walls.
func (r *Rects) shelve(m int, s shelf, places []place, fixed []int) bool {
	for x := s.x; ; {
		places[m].corner = pair{float64(r.stepsOver(x) * r.step), s.y}
		if places[m].corner.x > r.bodies[m].shapes[places[m].shape].last.x {
			return false
		}
		i := slices.IndexFunc(fixed, func(other int) bool {
			depth := r.depth(m, other, places)
			return min(depth.x, depth.y) > 2*model.Slack
		})
		if i < 0 {
			return true
		}
		x = places[fixed[i]].corner.x + r.size(fixed[i], places[fixed[i]]).x + r.gap(m, fixed[i])
	}
}
