package intake

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// readRows goes on after a fault, as a list is scored by all of its names.
func (l *machineList) readRows() {
	l.maySum = func(row sheet.Row) bool {
		return l.key >= 0 && l.isLastAndAWord(row, row.At(l.key)) && !l.isInFlows(row)
	}
	var keys []int
	if l.key >= 0 {
		keys = []int{l.key, l.col(name)}
	}
	rowOf := map[string]int{}
	for row := range l.dataRows(l.isMachineCalled, keys...) {
		if len(l.machines) == layout.MaxMachines {
			l.fail(l.fault(row, -1, "over the limit of %d machines; group them into departments", layout.MaxMachines))
			break
		}
		l.addRow(row, rowOf)
	}
	if len(l.machines) == 0 {
		l.fail(l.fault(l.header, -1, "no machine follows this header"))
	}
	l.settleNames()
}

// isInFlows reports whether the flows have a row's name, alone or in a route, in another row than itself.
func (l *machineList) isInFlows(own sheet.Row) bool {
	return slices.ContainsFunc(slices.Concat(l.im.flowTables...), func(b block) bool {
		return own.At(l.key) != "" && slices.ContainsFunc(b.Rows, func(row sheet.Row) bool {
			// A chart's totals have a column too, and more than one sum.
			isOwn := b.Name() == l.Name() && (row.Number == own.Number || row.Number == l.header.Number && count(own.Cells, isMeasure) > 1)
			return !isOwn && slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.Contains(cell, own.At(l.key)) })
		})
	})
}

// failIn adds a way round a fault, if the list can do without the column.
func (l *machineList) failIn(r role, fault error) {
	switch {
	case fault == nil || l.err != nil:
	case slices.Contains(sizeRoles, r):
		l.fail(fault)
	case r == x || r == y:
		l.fail(fault, wayTo("pass over today's positions", l.flagFor(ignore, l.col(x)), l.flagFor(ignore, l.col(y))))
	default:
		l.fail(fault, l.wayWithout(l.col(r)))
	}
}

// isMachineCalled tells a machine called Total from a row of totals, whose sizes are missing or are sums.
func (l *machineList) isMachineCalled(text string, row sheet.Row) bool {
	var m layout.Machine
	sums := []float64{0}
	for _, earlier := range slices.Backward(l.machines) {
		sums = append(sums, sums[len(sums)-1]+earlier.Width+earlier.Area)
	}
	for _, area := range l.floor.Blocked {
		sums = append(sums, sums[len(sums)-1]+area.Width)
	}
	isSum := func(sum float64) bool { return math.Abs(m.Width+m.Area-sum) <= 0.01*sum }
	hasAreas := slices.ContainsFunc(l.machines, func(earlier layout.Machine) bool { return earlier.Area > 0 })
	trial := *l
	trial.grid = l.clone()
	trial.err = nil
	trial.readSize(row, &m)
	isSubtotal := len(sums) > 1 && slices.ContainsFunc(sums, isSum) && (!isSum(sums[1]) || hasAny(text, words("subtotal")))
	if trial.err != nil || m.Area > 0 && !hasAreas || isSum(sums[len(l.machines)]) || isSubtotal {
		return false
	}
	l.Note(fmt.Sprintf("row %d (%q) is read as a machine, as its width is not the sum of those above", row.Number, text))
	return true
}

func (l *machineList) gives(row sheet.Row, roles ...role) bool {
	return slices.ContainsFunc(roles, func(r role) bool { return !isBlank(l.cell(row, r)) })
}

func (l *machineList) length(row sheet.Row, r role) float64 {
	return l.lengthIn(row, r, l.cell(row, r))
}

func (l *machineList) optionalLength(row sheet.Row, r role) float64 {
	if !l.gives(row, r) {
		return 0
	}
	return l.length(row, r)
}

func (l *machineList) lengthIn(row sheet.Row, r role, text string) float64 {
	if v, found := inches(text); found {
		return convert(v, "in", l.unit)
	}
	number, unit := splitUnit(text)
	v, err := l.Number(row, l.col(r), number)
	l.failIn(r, err)
	return convert(v, cmp.Or(unit, UnitName(l.headerUnit(r)), l.unlabelled), l.unit)
}

var sideLetters = regexp.MustCompile(`\b([lwbdth])[a-w]* ?[x×*] ?([lwbdth])[a-w]* ?[x×*] ?([lwbdth])`)

func (l *machineList) readSize(row sheet.Row, m *layout.Machine) {
	hasSides := l.gives(row, width, height, size)
	// Beside two sides an area is only their product, unless the row says how it may be shaped.
	if (l.gives(row, area) || l.has(area) && !l.has(width) && !l.has(size)) && (!hasSides || l.gives(row, maxRatio, minSide)) {
		if l.readArea(row, m); !hasSides {
			return
		}
	}
	switch sides := sidesIn(l.cell(row, size)); {
	case l.areCorners:
		m.Width, m.Height = tidy(l.length(row, width)-l.length(row, x)), tidy(l.length(row, height)-l.length(row, y))
	case !l.has(size):
		m.Width, m.Height = l.length(row, width), l.length(row, height)
	case sides == nil:
		l.fail(l.fault(row, l.col(size), "%q is not a size such as 6 x 4", l.cell(row, size)))
	default:
		// A height points up. It is the last of three, unless the header has it earlier.
		if up := slices.Index(sideLetters.FindStringSubmatch(fold(l.header.At(l.col(size)))), "h"); len(sides) == 3 && up > 0 {
			sides = slices.Delete(sides, up-1, up)
		}
		m.Width, m.Height = l.lengthIn(row, size, sides[0]), l.lengthIn(row, size, sides[1])
	}
}

func (l *machineList) readArea(row sheet.Row, m *layout.Machine) {
	number, unit := splitAreaUnit(l.cell(row, area))
	unit = cmp.Or(unit, sideUnit(l.headerUnit(area)), l.unlabelled)
	v, err := l.Number(row, l.col(area), number)
	if l.fail(err); v == 0 {
		l.fail(l.fault(row, l.col(area), "the area is 0"))
	}
	m.Area, m.MinSide = convert(convert(v, unit, l.unit), unit, l.unit), l.optionalLength(row, minSide)
	if l.gives(row, maxRatio) {
		m.MaxRatio, err = l.Number(row, l.col(maxRatio), strings.TrimSuffix(l.cell(row, maxRatio), ":1"))
		// The shorter side over the longer says the same.
		if l.failIn(maxRatio, err); m.MaxRatio > 0 && m.MaxRatio < 1 {
			m.MaxRatio = tidy(1 / m.MaxRatio)
		}
	}
}

func (l *machineList) flag(row sheet.Row, r role, unset bool) bool {
	word := whole(strings.TrimSuffix(fold(l.cell(row, r)), "°"))
	if word != "" && !isYesOrNo(word) {
		l.failIn(r, l.fault(row, l.col(r), "%q is neither yes nor no", l.cell(row, r)))
	}
	return slices.Contains(yesWords, word) || word == "" && unset
}

// readPosition follows the size.
func (l *machineList) readPosition(row sheet.Row, m *layout.Machine) {
	at := layout.Spot{X: l.length(row, x), Y: l.length(row, y)}
	if degrees, found := angleIn(l.cell(row, rotated)); found {
		at = at.WithAngle(degrees)
	} else {
		at.Rotated = l.flag(row, rotated, false)
	}
	if m.Area > 0 {
		if at = (layout.Spot{X: at.X, Y: at.Y, Width: m.Width, Height: m.Height}); m.Width == 0 {
			const cause = "a department's position needs today's width and height too, and a ratio that keeps its shape free"
			l.failIn(x, l.fault(row, l.col(x), cause))
		}
	}
	if box := m.Footprint(at); l.centred {
		at.X, at.Y = tidy(at.X-box.Width/2), tidy(at.Y-box.Height/2)
	}
	m.At = &at
}

func (l *machineList) readMachine(row sheet.Row) (m layout.Machine) {
	m.Name = l.cell(row, name)
	if l.key < 0 {
		m.Name = fmt.Sprint(len(l.machines) + 1)
	}
	l.checkWidth(row)
	if l.readSize(row, &m); l.gives(row, x, y) {
		l.readPosition(row, &m)
	}
	if m.Area > 0 {
		m.Width, m.Height = 0, 0
	}
	if l.gives(row, moveCost) {
		m.MoveCost = l.number(row, moveCost)
	}
	if l.gives(row, zone) {
		m.Zone = l.cell(row, zone)
	}
	m.Clearance = l.optionalLength(row, clearance)
	l.readSides(row, &m)
	m.NoAccess = isYesOrNo(l.cell(row, access)) && !l.flag(row, access, true)
	m.NoRotate, m.Fixed = !l.flag(row, rotate, true), l.flag(row, fixed, false) || !l.flag(row, movable, true)
	return m
}

// isHeading reports whether a row only heads a group of machines, in a list that starts with such a row.
func (l *machineList) isHeading(row sheet.Row) bool {
	return isLone(row) && isLone(l.body[0]) && row.Number < l.body[len(l.body)-1].Number && !l.isInFlows(row)
}

func (l *machineList) addRow(row sheet.Row, rowOf map[string]int) {
	if l.isSized() && !l.gives(row, sizeRoles...) && (l.cell(row, name) == "" || l.isHeading(row)) {
		l.Note(fmt.Sprintf("%s is passed over, as it has no size and no name that the flows use", l.RowName(row)))
		return
	}
	m := l.readMachine(row)
	isBlocked := l.flag(row, blocked, false) || slices.Contains(blockedWords, strings.TrimRight(fold(l.cell(row, kind)), "."))
	switch earlier, twice := rowOf[loosely(m.Name)]; {
	case isBlocked && m.At == nil:
		l.fail(l.fault(row, -1, "a blocked area needs an x and a y"))
	case isBlocked:
		l.floor.Blocked, l.floor.BlockedNames = append(l.floor.Blocked, m.Footprint(*m.At)), append(l.floor.BlockedNames, m.Name)
	case m.At != nil && l.has(zone) && slices.Contains(zone.headers, fold(l.cell(row, kind))):
		l.floor.Zones = append(l.floor.Zones, layout.Zone{Name: m.Name, Rect: m.Footprint(*m.At)})
	case twice && reflect.DeepEqual(m, l.machines[earlier]) && l.isFlowsToo():
	case twice:
		l.fail(l.fault(row, l.col(name), "duplicate name %q: %s has it too, if case and spaces do not count",
			m.Name, l.RowName(l.rows[earlier])))
	default:
		if invalid := m.Validate(); invalid != nil {
			l.fail(l.Fault(row, -1, invalid))
		}
		rowOf[loosely(m.Name)] = len(l.machines)
		l.machines, l.rows, l.copies = append(l.machines, m), append(l.rows, row), append(l.copies, l.readCopies(row, m.Name))
	}
}
