package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// machineList reads the rows of a grid.
type machineList struct {
	*grid
	reading
	// unlabelled is the unit of a length that names none.
	unlabelled string
	rowOf      map[string]int
}

func (im *importer) readMachines(t *sheet.Table) *reading {
	g := im.machineGrid(t)
	if g == nil {
		return nil
	}
	l := &machineList{grid: g, rowOf: map[string]int{}}
	if l.err = cmp.Or(l.settleSizes(im.assigned), l.settleUnits(im.unit, unitName(im.Unit))); l.err == nil {
		l.settleRotation()
		l.err = g.each(l.isMachineCalled, l.addRow, g.col(name))
	}
	if l.err == nil && len(l.machines) == 0 {
		l.err = t.Fault(g.header, -1, errors.New("no machine follows this header"))
	}
	l.reading.guessed, l.how = g.guessed, display.Count(len(l.machines), "machine")
	if len(l.blocked) > 0 {
		l.how += " and " + display.Count(len(l.blocked), "blocked area")
	}
	if l.how += "; " + g.describe(); l.unit != "" {
		l.how += "; the problem is in " + l.unit
	}
	return &l.reading
}

// isMachineCalled tells a machine called Total from a row of totals, whose sizes are missing or are sums.
func (l *machineList) isMachineCalled(text string, row sheet.Row) bool {
	var m layout.Machine
	var machines, blocked float64
	for _, earlier := range l.machines {
		machines += earlier.Width
	}
	for _, area := range l.blocked {
		blocked += area.Width
	}
	isSum := func(sum float64) bool { return math.Abs(m.Width-sum) <= 0.01*sum }
	if l.readSize(row, &m) != nil || isSum(machines) || isSum(machines+blocked) {
		return false
	}
	l.Note(fmt.Sprintf("row %d (%q) is read as a machine, as its width is not the sum of those above", row.Number, text))
	return true
}

func (l *machineList) length(row sheet.Row, r role, text string) (float64, error) {
	number, unit := splitUnit(text)
	v, err := l.Number(row, l.col(r), number)
	return convert(v, cmp.Or(unit, unitName(l.headerUnit(r)), l.unlabelled), l.unit), err
}

func (l *machineList) readSize(row sheet.Row, m *layout.Machine) (err error) {
	roles, texts := [2]role{width, height}, [2]string{l.cell(row, width), l.cell(row, height)}
	if l.has(size) {
		match := sizePattern.FindStringSubmatch(l.cell(row, size))
		if match == nil {
			return l.Fault(row, l.col(size), fmt.Errorf("%q is not a size such as 6 x 4", l.cell(row, size)))
		}
		roles, texts = [2]role{size, size}, [2]string{match[1] + cmp.Or(match[2], match[4]), match[3] + match[4]}
	}
	if m.Width, err = l.length(row, roles[0], texts[0]); err == nil {
		m.Height, err = l.length(row, roles[1], texts[1])
	}
	return err
}

func (l *machineList) flag(row sheet.Row, r role, unset bool) (bool, error) {
	switch word := strings.TrimSuffix(fold(l.cell(row, r)), "°"); {
	case word == "":
		return unset, nil
	case r == rotated && isAngle(word):
		return strings.HasSuffix(word, "90") || word == "270", nil
	case slices.Contains(yesWords, word), slices.Contains(noWords, word):
		return slices.Contains(yesWords, word), nil
	}
	return false, l.Fault(row, l.col(r), fmt.Errorf("%q is neither yes nor no", l.cell(row, r)))
}

func isBlank(cell string) bool { return cell == "" || strings.Trim(cell, "-–—.·") == "" }

// readMachine goes on after a fault, and returns the first.
func (l *machineList) readMachine(row sheet.Row) (m layout.Machine, isBlocked bool, err error) {
	m.Name = l.cell(row, name)
	err = cmp.Or(l.checkWidth(row), l.readSize(row, &m))
	flag := func(r role, unset bool) bool {
		value, fault := l.flag(row, r, unset)
		err = cmp.Or(err, fault)
		return value
	}
	length := func(r role) float64 {
		value, fault := l.length(row, r, l.cell(row, r))
		err = cmp.Or(err, fault)
		return value
	}
	if !isBlank(l.cell(row, x)) || !isBlank(l.cell(row, y)) {
		m.At = &layout.Spot{X: length(x), Y: length(y), Rotated: flag(rotated, false)}
	}
	if !isBlank(l.cell(row, clearance)) {
		m.Clearance = length(clearance)
	}
	if err == nil && !isBlank(l.cell(row, moveCost)) {
		m.MoveCost, err = l.number(row, moveCost)
	}
	m.NoRotate, m.Fixed = !flag(rotate, true), flag(fixed, false) || !flag(movable, true)
	return m, flag(blocked, false) || slices.Contains(blockedWords, strings.TrimRight(fold(l.cell(row, kind)), ".")), err
}

func (l *machineList) addRow(row sheet.Row) error {
	m, isBlocked, err := l.readMachine(row)
	earlier, twice := l.rowOf[loosely(m.Name)]
	switch {
	case m.Name == "" && l.cell(row, width)+l.cell(row, height)+l.cell(row, size) == "":
		l.Note(fmt.Sprintf("row %d is passed over, as it has no name and no size", row.Number))
		return nil
	case err != nil:
		return err
	case isBlocked && m.At == nil:
		return l.Fault(row, -1, errors.New("a blocked area needs an x and a y"))
	case isBlocked:
		l.blocked = append(l.blocked, m.Footprint(*m.At))
		return nil
	case twice:
		return l.Fault(row, l.col(name), fmt.Errorf("duplicate name %q: row %d has it too, if case and spaces do not count", m.Name, earlier))
	case len(l.machines) == layout.MaxMachines:
		return l.Fault(row, -1, fmt.Errorf("over the limit of %d machines; group them into departments", layout.MaxMachines))
	}
	if err := m.Validate(); err != nil {
		return l.Fault(row, -1, err)
	}
	l.machines, l.codes, l.rowOf[loosely(m.Name)] = append(l.machines, m), append(l.codes, l.cell(row, code)), row.Number
	return nil
}
