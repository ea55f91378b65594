package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// machineList reads the rows of a grid.
type machineList struct {
	*grid
	found reading
	// unlabelled is the unit of a length that names none.
	unlabelled string
	rowOf      map[string]int
	centred    bool
}

func (im *importer) readMachines(b block) *reading {
	t := b.Table
	g := im.machineGrid(t)
	if g == nil {
		return nil
	}
	l := &machineList{grid: g, rowOf: map[string]int{}}
	if l.found.err = cmp.Or(l.settleSizes(im.assigned), l.settleCentres(), l.settleSides(im.assigned), l.settleUnits(im.unit, unitName(im.Unit))); l.found.err == nil {
		l.settleRotation()
		g.maySum = func(row sheet.Row, above int) bool {
			return row.Number == g.body[len(g.body)-1].Number && (above > 2 || !im.mentions(g.cell(row, name)))
		}
		l.found.err = g.each(l.isMachineCalled, l.addRow, g.col(name))
	}
	if l.found.err == nil && len(l.found.machines) == 0 {
		l.found.err = t.Fault(g.header, -1, errors.New("no machine follows this header"))
	}
	if l.found.err == nil && !g.has(name) {
		l.found.err = im.nameInOrder(l)
	}
	l.found.guessed, l.found.how = g.guessed, display.Count(len(l.found.machines), "machine")
	if len(l.found.blocked) > 0 {
		l.found.how += " and " + display.Count(len(l.found.blocked), "blocked area")
	}
	if len(l.found.zones) > 0 {
		l.found.how += " and " + display.Count(len(l.found.zones), "zone")
	}
	if l.found.how += "; " + g.describe(); l.found.unit != "" {
		l.found.how += "; the problem is in " + l.found.unit
	}
	return &l.found
}

// isMachineCalled tells a machine called Total from a row of totals, whose sizes are missing or are sums.
func (l *machineList) isMachineCalled(text string, row sheet.Row) bool {
	var m layout.Machine
	var machines, blocked float64
	for _, earlier := range l.found.machines {
		machines += earlier.Width + earlier.Area
	}
	for _, area := range l.found.blocked {
		blocked += area.Width
	}
	isSum := func(sum float64) bool { return math.Abs(m.Width+m.Area-sum) <= 0.01*sum }
	if l.readSize(row, &m) != nil || isSum(machines) || isSum(machines+blocked) {
		return false
	}
	l.Note(fmt.Sprintf("row %d (%q) is read as a machine, as its width is not the sum of those above", row.Number, text))
	return true
}

func (l *machineList) length(row sheet.Row, r role, text string) (float64, error) {
	if v, found := inches(text); found {
		return convert(v, "in", l.found.unit), nil
	}
	number, unit := splitUnit(text)
	v, err := l.Number(row, l.col(r), number)
	return convert(v, cmp.Or(unit, unitName(l.headerUnit(r)), l.unlabelled), l.found.unit), err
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
	if m.Area = convert(convert(m.Area, unit, l.found.unit), unit, l.found.unit); err == nil && !isBlank(l.cell(row, maxRatio)) {
		m.MaxRatio, err = l.Number(row, l.col(maxRatio), strings.TrimSuffix(l.cell(row, maxRatio), ":1"))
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

func isBlank(cell string) bool { return cell == "" || strings.Trim(cell, "-–—.·") == "" }

// readMachine goes on after a fault, and returns the first.
func (l *machineList) readMachine(row sheet.Row) (m layout.Machine, isBlocked bool, err error) {
	if m.Name = l.cell(row, name); !l.has(name) {
		m.Name = fmt.Sprint(len(l.found.machines) + 1)
	}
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
		m.At = &layout.Spot{X: length(x), Y: length(y)}
		if degrees, found := angleIn(l.cell(row, rotated)); found {
			*m.At = m.At.WithAngle(degrees)
		} else {
			m.At.Rotated = flag(rotated, false)
		}
	}
	if m.Area > 0 && m.At != nil {
		if *m.At = (layout.Spot{X: m.At.X, Y: m.At.Y, Width: m.Width, Height: m.Height}); m.Width == 0 && err == nil {
			err = l.Fault(row, l.col(x), errors.New("a department's position needs today's width and height too, and a ratio that keeps its shape free; or give --column ignore=… for x and y"))
		}
	}
	if m.Area > 0 {
		m.Width, m.Height = 0, 0
	}
	if l.centred && m.At != nil {
		box := m.Footprint(*m.At)
		m.At.X, m.At.Y = tidy(m.At.X-box.Width/2), tidy(m.At.Y-box.Height/2)
	}
	if count := l.cell(row, copies); !isBlank(count) && err == nil {
		if n, _ := l.number(row, copies); n != 1 {
			err = l.Fault(row, l.col(copies), fmt.Errorf("%q says %s of %q, and the flows do not say which copy they use; give each a row and flows of its own or, if the size covers all, give --column ignore=%q",
				l.header.At(l.col(copies)), count, m.Name, l.header.At(l.col(copies))))
		}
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

func (l *machineList) addRow(row sheet.Row) error {
	m, isBlocked, err := l.readMachine(row)
	earlier, twice := l.rowOf[loosely(m.Name)]
	switch {
	case m.Name == "" && l.cell(row, width)+l.cell(row, height)+l.cell(row, size)+l.cell(row, area) == "":
		l.Note(fmt.Sprintf("row %d is passed over, as it has no name and no size", row.Number))
		return nil
	case err != nil:
		return err
	case isBlocked && m.At == nil:
		return l.Fault(row, -1, errors.New("a blocked area needs an x and a y"))
	case isBlocked:
		l.found.blocked, l.found.blockedNames = append(l.found.blocked, m.Footprint(*m.At)), append(l.found.blockedNames, m.Name)
		return nil
	case m.At != nil && l.has(zone) && slices.Contains(vocabulary[zone], fold(l.cell(row, kind))):
		l.found.zones = append(l.found.zones, layout.Zone{Name: m.Name, Rect: m.Footprint(*m.At)})
		return nil
	case twice:
		return l.Fault(row, l.col(name), fmt.Errorf("duplicate name %q: row %d has it too, if case and spaces do not count", m.Name, earlier))
	case len(l.found.machines) == layout.MaxMachines:
		return l.Fault(row, -1, fmt.Errorf("over the limit of %d machines; group them into departments", layout.MaxMachines))
	}
	if err := m.Validate(); err != nil {
		return l.Fault(row, -1, err)
	}
	l.found.machines, l.found.codes, l.rowOf[loosely(m.Name)] = append(l.found.machines, m), append(l.found.codes, l.cell(row, code)), row.Number
	return nil
}

// nameInOrder gives a list without names those of the first chart. Without one they stay 1, 2, 3.
func (im *importer) nameInOrder(l *machineList) error {
	blocks, err := im.blocksOf(im.Periods[0].Path)
	how := "are numbered from 1"
	for i, text := range namesInChart(blocks, len(l.found.machines)) {
		l.found.machines[i].Name, how = text, "take those of the chart, in its order"
	}
	l.Note("no column has names, so the machines " + how)
	return err
}

// mentions reports whether a source of flows holds a text.
func (im *importer) mentions(text string) bool {
	return slices.ContainsFunc(im.Periods, func(source Source) bool {
		blocks, _ := im.blocksOf(source.Path) // a fault shows when the flows are read
		return slices.ContainsFunc(blocks, func(b block) bool {
			return slices.ContainsFunc(b.Rows, func(row sheet.Row) bool { return slices.Contains(row.Cells, text) })
		})
	})
}
