package intake

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

func (l *machineList) sides() []role {
	return slices.DeleteFunc(slices.Clone(sideRoles), func(r role) bool { return !l.has(r) })
}

// findSizes returns the worth of the best sign that some columns are the sizes.
func (l *machineList) findSizes(group []string) float64 {
	if l.has(size) && !l.has(area) && len(l.sides()) < 2 && !mostly(l.values(size), func(cell string) bool {
		return sidesIn(cell) != nil
	}) {
		l.move(size, area)
	}
	// Area can also head the part of the plant that a machine is in.
	if !mostly(l.values(area), isMeasure) {
		l.im.dropUnasked(l.grid, area)
	}
	if !l.hasSizes() && group == nil {
		l.inferSizes()
	}
	if !l.hasSizes() && group == nil && areDistinct(l.values(name)) && len(l.freeNumbers(isLength))+len(l.sides()) > 0 {
		return sizesUnclear
	} else if !l.hasSizes() {
		return noSizes
	}
	h := l.headings[l.col(slices.MaxFunc([]role{width, length, depth, size, area}, func(a, b role) int {
		return cmp.Or(len(l.values(a))-len(l.values(b)), l.col(a)-l.col(b))
	}))]
	switch {
	case l.areCorners:
		return sizesByUnit
	case l.isTurned() && len(keyOf(h.bare)) == 1 && h.unit == "":
	case group == nil && h.is(sizeRoles...), group != nil && h.has(group) && l.key >= 0 && l.headings[l.key].has(group):
		return sizesByHeader
	case group != nil && !h.has(group):
		return noSizes
	case h.unit != "" || group != nil:
		return sizesByUnit
	case l.isFlowsToo() || knownWords(l.header, []role{part, amount}) > 1:
		return sizesAmongFlows
	}
	return sizesUnheaded
}

func (l *machineList) isSized() bool { return l.score > sizesUnclear }

func (l *machineList) hasSizes() bool {
	hasMeasures := func(r role) bool { return slices.ContainsFunc(l.values(r), isMeasure) }
	return len(l.sides()) > 1 && slices.ContainsFunc(l.sides(), hasMeasures) || hasMeasures(size) || hasMeasures(area)
}

// inferSizes goes by corners, by units, by a product, or for a lone column of numbers by the table's caption.
func (l *machineList) inferSizes() {
	corners := l.clone()
	if corners.claim(cornerRoles, nil); corners.has(cornerRoles...) {
		for i, r := range []role{x, y, width, height} {
			l.columns[r], l.areCorners = corners.col(cornerRoles[i]), true
		}
		l.Note("the sizes are read from two corners, which are also today's place")
		return
	}
	areas := slices.DeleteFunc(l.free(isMeasure), func(col int) bool {
		_, unit := splitAreaUnit(l.samples[col][0])
		return cmp.Or(unit, sideUnit(l.headings[col].unit)) == ""
	})
	numbers := l.freeNumbers(isLength)
	if len(l.header.Cells) == 0 && hasAny(strings.Join(l.table.caption(), " "), area.headers) {
		areas = numbers
	}
	open := slices.DeleteFunc([]role{width, height}, func(r role) bool { return l.has(r) && l.im.assigned[r] != "" })
	if sides := l.possibleSizes(numbers); len(sides) == len(open) && len(l.sides())+len(open) == 2 {
		for i, r := range open {
			l.infer(r, sides[i])
		}
	} else if len(areas) == 1 {
		l.infer(area, areas[0])
	}
}

// noSizes offers the first columns of numbers that are not known to be something else.
func (l *machineList) noSizes() error {
	cols := slices.DeleteFunc(l.freeNumbers(isLength), func(col int) bool { return placeWord.MatchString(fold(l.header.At(col))) })
	for _, r := range l.sides() {
		cols = append([]int{l.col(r)}, cols...)
	}
	cols = cols[:min(len(cols), 3)]
	var ways []Way
	for i := 1; i < len(cols); i++ {
		purpose := fmt.Sprintf("take columns %s and %s for the sides", l.label(cols[i-1]), l.label(cols[i]))
		ways = append(ways, wayTo(purpose, l.flagFor(width, cols[i-1]), l.flagFor(height, cols[i])))
	}
	if len(l.sides()) == 1 {
		ways = append(ways, wayTo("take the machines for squares", l.flagFor(width, cols[0]), l.flagFor(height, cols[0])))
	}
	cause := l.fault(l.Rows[top(l.Rows)], -1, "no column is known to hold the sizes; head two Width and Length, or one Area")
	return refuse(cause, append(ways, l.waysToTake(area, slices.DeleteFunc(cols, l.hasRole))...)...)
}

// possibleSizes is the columns that show a unit of length, or two whose product is a third. Only where there is no
// header at all may two columns of numbers be sizes with no such sign.
func (g *grid) possibleSizes(numbers []int) []int {
	cols := slices.DeleteFunc(slices.Clone(numbers), func(col int) bool { return placeWord.MatchString(fold(g.header.At(col))) })
	unitOf := func(col int) string {
		_, inCell := splitUnit(g.samples[col][0])
		return cmp.Or(g.headings[col].unit, inCell)
	}
	labelled := slices.DeleteFunc(slices.Clone(cols), func(col int) bool { return UnitName(unitOf(col)) == "" })
	if len(labelled) > 0 {
		return labelled
	}
	cols = slices.DeleteFunc(cols, func(col int) bool { return unitOf(col) != "" })
	for i := 0; len(cols) == 3 && i < 3; i++ {
		sides := slices.Delete(slices.Clone(cols), i, i+1)
		if !slices.ContainsFunc(g.body, func(row sheet.Row) bool {
			var v [3]float64
			for k, col := range []int{cols[i], sides[0], sides[1]} {
				v[k], _ = g.Number(row, col, row.At(col))
			}
			return v[1]*v[2] > 0 && math.Abs(v[1]*v[2]-v[0]) > 0.02*v[0]
		}) {
			return sides
		}
	}
	if len(g.header.Cells) > 0 {
		return nil
	}
	return cols
}

// settleSizes leaves width along x and height along y. Beside a length or a depth, a height points up and is dropped.
func (l *machineList) settleSizes() {
	found, assigned := l.sides(), l.im.assigned
	if assigned[area] != "" && l.has(area) && assigned[width] == "" {
		found = nil
		delete(l.columns, size)
	}
	if assigned[height] != "" && l.has(width, height) {
		found = []role{width, height}
	} else if len(found) > 2 && l.has(width, length, depth) {
		l.fail(l.fault(l.header, -1, "there is a width, a length and a depth"), l.waysToTake(height, []int{l.col(length), l.col(depth)})...)
	}
	was := maps.Clone(l.columns)
	for _, r := range sideRoles {
		delete(l.columns, r)
	}
	if len(found) >= 2 {
		delete(l.columns, size)
		l.columns[width], l.columns[height] = was[found[0]], was[found[1]]
	}
}

var placeWord = regexp.MustCompile(`cent|[ck]oord|pos|dist|\b[xy]\d?\b`)
