package intake

import (
	"cmp"
	"errors"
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
		isLast := row.Number == l.body[len(l.body)-1].Number
		return l.key >= 0 && isLast && !strings.ContainsAny(row.At(l.key), "0123456789") && !l.isInFlows(row)
	}
	var keys []int
	if l.key >= 0 {
		keys = []int{l.key, l.col(name)}
	}
	rowOf := map[string]int{}
	overLimit := l.each(l.isMachineCalled, func(row sheet.Row) error {
		if len(l.machines) == layout.MaxMachines {
			return l.Fault(row, -1, fmt.Errorf("over the limit of %d machines; group them into departments", layout.MaxMachines))
		}
		l.err = cmp.Or(l.err, withDecimalWays(l.addRow(row, rowOf)))
		return nil
	}, keys...)
	l.err = cmp.Or(l.err, overLimit)
	if l.err == nil && len(l.machines) == 0 {
		l.err = l.Fault(l.header, -1, errors.New("no machine follows this header"))
	}
	l.settleNames()
}

// isInFlows reports whether the flows have a row's name, in another row than itself.
func (l *machineList) isInFlows(own sheet.Row) bool {
	return slices.ContainsFunc(slices.Concat(l.im.flowTables...), func(b block) bool {
		return own.At(l.key) != "" && slices.ContainsFunc(b.Rows, func(row sheet.Row) bool {
			// A chart's totals have a column too, and more than one sum.
			isOwn := b.Name() == l.Name() && (row.Number == own.Number || row.Number == l.header.Number && count(own.Cells, isMeasure) > 1)
			return !isOwn && slices.Contains(row.Cells, own.At(l.key))
		})
	})
}

// optional adds a way round a fault in a column that a list can do without.
func (l *machineList) optional(r role, fault error) error {
	if fault == nil || errors.Is(fault, sheet.ErrDecimalMark) {
		return fault
	} else if r == x || r == y {
		return refuse(fault, wayTo("pass over today's positions", l.flagFor(ignore, l.col(x)), l.flagFor(ignore, l.col(y))))
	}
	return refuse(fault, l.wayWithout(l.col(r)))
}

// isMachineCalled tells a machine called Total from a row of totals, whose sizes are missing or are sums.
func (l *machineList) isMachineCalled(text string, row sheet.Row) bool {
	var m layout.Machine
	var machines, blocked float64
	for _, earlier := range l.machines {
		machines += earlier.Width + earlier.Area
	}
	for _, area := range l.floor.Blocked {
		blocked += area.Width
	}
	isSum := func(sum float64) bool { return math.Abs(m.Width+m.Area-sum) <= 0.01*sum }
	hasAreas := slices.ContainsFunc(l.machines, func(earlier layout.Machine) bool { return earlier.Area > 0 })
	if l.readSize(row, &m) != nil || m.Area > 0 && !hasAreas || isSum(machines) || isSum(machines+blocked) {
		return false
	}
	l.Note(fmt.Sprintf("row %d (%q) is read as a machine, as its width is not the sum of those above", row.Number, text))
	return true
}

func (l *machineList) length(row sheet.Row, r role, text string) (float64, error) {
	if v, found := inches(text); found {
		return convert(v, "in", l.unit), nil
	}
	number, unit := splitUnit(text)
	v, err := l.Number(row, l.col(r), number)
	return convert(v, cmp.Or(unit, UnitName(l.headerUnit(r)), l.unlabelled), l.unit), err
}

func (l *machineList) readSize(row sheet.Row, m *layout.Machine) (err error) {
	roles, texts := [2]role{width, height}, [2]string{l.cell(row, width), l.cell(row, height)}
	if !isBlank(l.cell(row, area)) || l.has(area) && !l.has(width) && !l.has(size) {
		// Beside two sides an area is only their product, unless the row says how it may be shaped.
		hasSides := !isBlank(texts[0]) || !isBlank(texts[1]) || !isBlank(l.cell(row, size))
		if !hasSides || !isBlank(l.cell(row, maxRatio)) || !isBlank(l.cell(row, minSide)) {
			if err = l.readArea(row, m); !hasSides || err != nil {
				return err
			}
		}
	}
	if l.has(size) {
		sides := sidesIn(l.cell(row, size))
		if sides == nil {
			return l.Fault(row, l.col(size), fmt.Errorf("%q is not a size such as 6 x 4", l.cell(row, size)))
		}
		if len(sides) == 3 {
			// The height points up. It is the last, unless the header has it earlier.
			up := 2
			if order := sideLetters.FindStringSubmatch(fold(l.header.At(l.col(size)))); order != nil && slices.Index(order, "h") > 0 {
				up = slices.Index(order, "h") - 1
			}
			sides = slices.Delete(sides, up, up+1)
		}
		roles, texts = [2]role{size, size}, [2]string(sides)
	}
	if m.Width, err = l.length(row, roles[0], texts[0]); err == nil {
		m.Height, err = l.length(row, roles[1], texts[1])
	}
	return err
}

var sideLetters = regexp.MustCompile(`\b([lwbdth])[a-w]* ?[x×*] ?([lwbdth])[a-w]* ?[x×*] ?([lwbdth])`)

func (l *machineList) readArea(row sheet.Row, m *layout.Machine) (err error) {
	number, unit := splitAreaUnit(l.cell(row, area))
	unit = cmp.Or(unit, sideUnit(l.headerUnit(area)), l.unlabelled)
	if m.Area, err = l.Number(row, l.col(area), number); err == nil && m.Area == 0 {
		err = l.Fault(row, l.col(area), errors.New("the area is 0"))
	}
	m.Area = convert(convert(m.Area, unit, l.unit), unit, l.unit)
	if err == nil && !isBlank(l.cell(row, maxRatio)) {
		m.MaxRatio, err = l.Number(row, l.col(maxRatio), strings.TrimSuffix(l.cell(row, maxRatio), ":1"))
		// The shorter side over the longer says the same.
		if m.MaxRatio > 0 && m.MaxRatio < 1 {
			m.MaxRatio = tidy(1 / m.MaxRatio)
		}
	}
	if err == nil && !isBlank(l.cell(row, minSide)) {
		m.MinSide, err = l.length(row, minSide, l.cell(row, minSide))
	}
	return err
}

func (l *machineList) flag(row sheet.Row, r role, unset bool) (bool, error) {
	switch word := strings.TrimSuffix(fold(l.cell(row, r)), "°"); {
	case word == "":
		return unset, nil
	case slices.Contains(yesWords, word), slices.Contains(noWords, word):
		return slices.Contains(yesWords, word), nil
	}
	return false, l.Fault(row, l.col(r), fmt.Errorf("%q is neither yes nor no", l.cell(row, r)))
}

// readMachine goes on after a fault, and returns the first.
func (l *machineList) readMachine(row sheet.Row) (m layout.Machine, isBlocked bool, err error) {
	m.Name = l.cell(row, name)
	if l.key < 0 {
		m.Name = fmt.Sprint(len(l.machines) + 1)
	}
	err = cmp.Or(l.checkWidth(row), l.readSize(row, &m))
	flag := func(r role, unset bool) bool {
		value, fault := l.flag(row, r, unset)
		err = cmp.Or(err, l.optional(r, fault))
		return value
	}
	length := func(r role) float64 {
		value, fault := l.length(row, r, l.cell(row, r))
		err = cmp.Or(err, l.optional(r, fault))
		return value
	}
	if !isBlank(l.cell(row, x)) || !isBlank(l.cell(row, y)) {
		m.At = &layout.Spot{X: length(x), Y: length(y)}
		if degrees, found := angleIn(l.cell(row, rotated)); found {
			*m.At = m.At.WithAngle(degrees)
		} else {
			m.At.Rotated = flag(rotated, false)
		}
	}
	if m.Area > 0 && m.At != nil {
		*m.At = layout.Spot{X: m.At.X, Y: m.At.Y, Width: m.Width, Height: m.Height}
		if m.Width == 0 {
			cause := errors.New("a department's position needs today's width and height too, and a ratio that keeps its shape free")
			err = cmp.Or(err, l.optional(x, l.Fault(row, l.col(x), cause)))
		}
	}
	if m.Area > 0 {
		m.Width, m.Height = 0, 0
	}
	if l.centred && m.At != nil {
		box := m.Footprint(*m.At)
		m.At.X, m.At.Y = tidy(m.At.X-box.Width/2), tidy(m.At.Y-box.Height/2)
	}
	if !isBlank(l.cell(row, clearance)) {
		m.Clearance = length(clearance)
	}
	if err == nil && !isBlank(l.cell(row, moveCost)) {
		m.MoveCost, err = l.number(row, moveCost)
	}
	if !isBlank(l.cell(row, zone)) {
		m.Zone = l.cell(row, zone)
	}
	err = cmp.Or(err, l.readSides(row, &m))
	m.NoAccess = isYesOrNo(l.cell(row, access)) && !flag(access, true)
	m.NoRotate, m.Fixed = !flag(rotate, true), flag(fixed, false) || !flag(movable, true)
	return m, flag(blocked, false) || slices.Contains(blockedWords, strings.TrimRight(fold(l.cell(row, kind)), ".")), err
}

func (l *machineList) addRow(row sheet.Row, rowOf map[string]int) error {
	m, isBlocked, err := l.readMachine(row)
	hasSize := l.cell(row, width)+l.cell(row, height)+l.cell(row, size)+l.cell(row, area) != ""
	earlier, twice := rowOf[loosely(m.Name)]
	switch {
	case l.cell(row, name) == "" && !hasSize && l.isSized():
		l.Note(fmt.Sprintf("%s is passed over, as it has no name and no size", l.RowName(row)))
		return nil
	case isBlocked && m.At == nil:
		return cmp.Or(err, l.Fault(row, -1, errors.New("a blocked area needs an x and a y")))
	case isBlocked:
		l.floor.Blocked, l.floor.BlockedNames = append(l.floor.Blocked, m.Footprint(*m.At)), append(l.floor.BlockedNames, m.Name)
		return err
	case m.At != nil && l.has(zone) && slices.Contains(zone.headers, fold(l.cell(row, kind))):
		l.floor.Zones = append(l.floor.Zones, layout.Zone{Name: m.Name, Rect: m.Footprint(*m.At)})
		return err
	case twice && reflect.DeepEqual(m, l.machines[earlier]) && l.isFlowsToo():
		return err
	case twice:
		cause := fmt.Errorf("duplicate name %q: %s has it too, if case and spaces do not count", m.Name, l.RowName(l.rows[earlier]))
		return cmp.Or(err, l.Fault(row, l.col(name), cause))
	}
	if invalid := m.Validate(); invalid != nil && err == nil {
		err = l.Fault(row, -1, invalid)
	}
	copies, fault := l.readCopies(row, m.Name)
	rowOf[loosely(m.Name)] = len(l.machines)
	l.machines, l.rows, l.copies = append(l.machines, m), append(l.rows, row), append(l.copies, copies)
	return cmp.Or(err, fault)
}
