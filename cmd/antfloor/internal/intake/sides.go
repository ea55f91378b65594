package intake

import (
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

var stripRoles = [...]role{layout.Front: freeFront, layout.Right: freeRight, layout.Back: freeBack, layout.Left: freeLeft}

// portRoles has, for the input and the output, those of x, y and a side.
var portRoles = [...][3]role{{inputX, inputY, inputSide}, {outputX, outputY, outputSide}}

// sidesNamed reads a cell such as "front, left". It returns nil if that holds anything else.
func sidesNamed(cell string) (sides []layout.Side) {
	for _, word := range tokens(cell) {
		if side := slices.IndexFunc(sideWords[:], func(list string) bool { return slices.Contains(words(list), word) }); side >= 0 {
			sides = append(sides, layout.Side(side))
		} else if !slices.Contains(words(`and, or, side, sides, und, oder, et, ou, y, o`), word) {
			return nil
		}
	}
	return sides
}

// settleSides drops a column such as Output that holds something else than sides.
func (l *machineList) settleSides() {
	namesSides := func(r role) bool {
		return slices.ContainsFunc(l.values(r), func(cell string) bool { return sidesNamed(cell) != nil })
	}
	for _, r := range []role{inputSide, outputSide, accessSides} {
		if !namesSides(r) {
			l.im.dropUnasked(l.grid, r)
		}
	}
	if !l.has(accessSides) && namesSides(access) {
		l.columns[accessSides] = l.col(access)
	}
	// A top and a bottom are sides of the plan only as a pair. Alone, or beside a front or a back, they point up and down.
	bottom, top := hasAny(l.header.At(l.col(freeFront)), words("bottom")), hasAny(l.header.At(l.col(freeBack)), words("top"))
	if bottom && !top {
		l.im.dropUnasked(l.grid, freeFront)
	} else if top && !bottom {
		l.im.dropUnasked(l.grid, freeBack)
	}
	for _, port := range portRoles {
		l.needBoth("a port", port[0], port[1])
	}
	if slices.ContainsFunc(stripRoles[:], func(r role) bool { return l.has(r) }) {
		l.Note("a clearance for one side is read as a strip to keep free there, also of walls. " +
			"The front is the side along the width, at the least y")
	}
}

// readSides follows the size and the clearance. An area has no sides, so its deepest strip becomes its clearance.
func (l *machineList) readSides(row sheet.Row, m *layout.Machine) {
	var sides layout.Sides
	named := func(r role, most int) []layout.Side {
		cell := l.cell(row, r)
		found := sidesNamed(cell)
		if len(found) > most || found == nil && !isBlank(cell) && !isYesOrNo(cell) &&
			!slices.Contains(words(`any, all, alle`), fold(cell)) {
			l.failIn(r, l.fault(row, l.col(r), "%q is not front, right, back or left", cell))
		}
		return found
	}
	for side, r := range stripRoles {
		sides.KeepFree[side] = l.optionalLength(row, r)
	}
	for i, port := range [...]**layout.Point{&sides.Input, &sides.Output} {
		if roles := portRoles[i]; l.gives(row, roles[0], roles[1]) {
			*port = &layout.Point{X: l.length(row, roles[0]), Y: l.length(row, roles[1])}
		} else if found := named(roles[2], 1); found != nil {
			middles := [...]layout.Point{{X: m.Width / 2}, {X: m.Width, Y: m.Height / 2}, {X: m.Width / 2, Y: m.Height}, {Y: m.Height / 2}}
			*port = &middles[found[0]]
		}
	}
	for _, side := range named(accessSides, 4) {
		sides.Access[side] = true
	}
	if given := sides != (layout.Sides{}) || l.gives(row, stripRoles[:]...); given && m.Area > 0 {
		m.Clearance = max(m.Clearance, slices.Max(sides.KeepFree[:]))
		l.Note(fmt.Sprintf("%q has an area and so no sides; it keeps a clearance of %g all round", m.Name, m.Clearance))
	} else if given {
		m.Sides = &sides
	}
}
