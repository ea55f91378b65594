package intake

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// settleColumns gives the columns their roles, and the list its score.
func (l *machineList) settleColumns(group []string) {
	keys := newNames(distinct(l.labels()))
	for col, header := range l.header.Cells {
		if col != l.key && keys.has(header) {
			l.chart = append(l.chart, col)
		}
	}
	if 2*len(l.chart) <= len(keys.all) {
		l.chart = nil
	}
	l.barred = append(l.barred, l.chart...)
	asked := l.im.assign(l.grid, machineRoles, true)
	if l.key >= 0 {
		asked += l.settleKey(group)
	}
	l.claim(machineRoles, group)
	if l.isFlowsToo() || mostly(l.values(copies), func(cell string) bool { return UnitName(cell) != "" }) {
		l.im.dropUnasked(l.grid, copies)
	}
	l.score = l.findSizes(group)
	if !l.isSized() {
		l.err = l.noSizes()
		return
	}
	l.score += asked
	l.settleSizes()
	l.settleCentres()
	l.settleSides()
	l.settleUnits()
	l.settleRotation()
}

// settleKey makes the key the names. If it is a code, and another column gives each row a name of its own, that does.
func (l *machineList) settleKey(group []string) (score float64) {
	headed := l.clone()
	headed.claim([]role{name, code}, group)
	switch {
	case l.key == l.col(name) || l.key == l.col(code):
		score = keyByHeader + stated
	case l.key == headed.col(name) || l.key == headed.col(code):
		score = keyByHeader
	default:
		l.mustBeUsed = headed.has(name) || headed.has(code) || l.headings[l.key].is(other, kind)
	}
	isCode := l.key == headed.col(code) || l.key != headed.col(name) && !mostly(l.samples[l.key], isText)
	texts := headed.free(isText)
	if !headed.has(name) && len(texts) == 1 && countsUp(l.samples[l.key]) && !l.headings[texts[0]].is(machineRoles...) {
		headed.columns[name] = texts[0]
	}
	switch all := headed.values(name); {
	case l.has(name) && l.key != l.col(name):
		l.columns[code] = l.key
	case isCode && l.key != l.col(name) && areDistinct(all) && len(all) >= len(l.samples[l.key]):
		l.columns[name], l.columns[code] = headed.col(name), l.key
	default:
		l.columns[name] = l.key
		if l.col(code) == l.key {
			delete(l.columns, code)
		}
	}
	return score
}

// isFlowsToo reports whether the rows also say where goods come from or go next, or are a routing's steps.
func (l *machineList) isFlowsToo() bool {
	has := func(r role) bool { return slices.ContainsFunc(l.headings, func(h heading) bool { return h.is(r) }) }
	return slices.ContainsFunc(l.headings, heading.isEnd) || !areDistinct(l.values(name)) && has(part) && has(step)
}

func (l *machineList) headerUnit(r role) string {
	if !l.has(r) {
		return ""
	}
	return l.headings[l.col(r)].unit
}

func (l *machineList) settleUnits() {
	for _, r := range slices.Concat([]role{width, height, size, x, y, clearance, minSide, inputX, inputY, outputX, outputY},
		stripRoles[:]) {
		// A lone x or y says which way the length runs.
		if unit := l.headerUnit(r); checkUnit(unit) != nil && l.im.Unit == "" && unit != "x" && unit != "y" && len(unit) <= 3 {
			l.fail(l.Fault(l.header, l.col(r), checkUnit(unit)), wayTo("take it for metres", setFlag("unit", "m")))
		}
		l.unlabelled = cmp.Or(l.unlabelled, UnitName(l.headerUnit(r)))
	}
	l.unlabelled = cmp.Or(UnitName(l.im.Unit), l.unlabelled, sideUnit(l.headerUnit(area)))
	// Beside a bare floor, sizes that a title calls millimetres are in the floor's unit either way.
	if l.unlabelled == "" && l.im.unit != "" {
		l.unlabelled = l.unitBeside()
	}
	inCells := slices.ContainsFunc(slices.Concat(l.values(width), l.values(size), l.values(area)), func(cell string) bool {
		_, unit := splitAreaUnit(cell)
		return unit != "" || endsInUnit.MatchString(cell) || feetAndInches.MatchString(cell)
	})
	l.unit = l.im.unit
	if l.unit == "" && (l.unlabelled != "" || inCells) {
		l.unit = "m"
	}
}

// unitBeside finds a unit in the rows above the header, or in a column that has nothing else.
func (l *machineList) unitBeside() (unit string) {
	for _, row := range l.Rows[:min(len(l.Rows), headerRows)] {
		for _, cell := range row.Cells {
			if _, named := plain(cell); row.Number < l.header.Number && !hasMeasure(row) &&
				hasAny(cell, words(`dimensions, size, sizes, footprint, measurements, units, maße, abmessungen`)) {
				unit = cmp.Or(unit, UnitName(named))
			}
		}
	}
	for col, cells := range l.samples {
		if len(distinct(cells)) == 1 && hasAny(l.header.At(col), words(`unit, units, uom, einheit`)) {
			unit = UnitName(cells[0])
		}
	}
	return unit
}

// needBoth refuses one of two columns that only go together.
func (l *machineList) needBoth(what string, a, b role) {
	if col := max(l.col(a), l.col(b)); l.has(a) != l.has(b) {
		l.fail(l.fault(l.header, col, "%s needs a column for %s and one for %s", what, a, b), l.wayWithout(col))
	}
}

// settleCentres lets x and y stand for centres, where only those are given.
func (l *machineList) settleCentres() {
	if !l.has(x, y) {
		l.needBoth("a centre", centreX, centreY)
		l.centred = l.has(centreX, centreY)
	}
	if l.centred {
		l.move(centreX, x)
		l.move(centreY, y)
		l.Note("x and y are read as centres")
	}
	delete(l.columns, centreX)
	delete(l.columns, centreY)
	l.needBoth("a position", x, y)
}

// settleRotation tells the two meanings of "Rotation": in degrees it is how a machine stands, and otherwise whether it may turn.
func (l *machineList) settleRotation() {
	word, _ := plain(l.header.At(l.col(rotated)))
	isYesOrNo := slices.ContainsFunc(l.values(rotated), func(cell string) bool { return cell != "0" })
	if word == "rotation" && !l.has(rotate) && isYesOrNo && !slices.ContainsFunc(l.values(rotated), isAngle) {
		l.move(rotated, rotate)
	}
}

func isAngle(cell string) bool {
	_, found := angleIn(cell)
	return found
}

// angleIn does not take 0, which also means no.
func angleIn(cell string) (degrees int, found bool) {
	degrees, _ = strconv.Atoi(whole(strings.TrimSpace(strings.TrimSuffix(cell, "°"))))
	return degrees, slices.Contains([]int{90, 180, 270, -90, 360}, degrees)
}
