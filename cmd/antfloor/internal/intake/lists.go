package intake

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// machineList is one way to read a table as the machines.
type machineList struct {
	*grid
	im    *importer
	score float64
	// key is the column whose values the flows are taken to use, or -1.
	key int
	// chart has the columns that those values head.
	chart []int
	// isNumbered says that the table gives its machines numbers, so that their order cannot.
	isNumbered bool
	// mustBeUsed says that the header is on another column, so that the key counts only if the flows use it.
	mustBeUsed bool
	// hasRivals says that its table has other keys or sizes too.
	hasRivals bool
	// unit is the problem's, and unlabelled that of a length that names none.
	unit, unlabelled string
	// x and y may be centres, or the width and the height the far corner.
	centred, areCorners bool

	machines []layout.Machine
	rows     []sheet.Row
	copies   []int
	floor    layout.Floor
	names    *names
}

// listsIn has a list for each way round, each column that could name the machines, and each group of size columns.
func (im *importer) listsIn(b block) (lists []*machineList) {
	for _, t := range []*sheet.Table{b.Table, b.turned()} {
		if t == nil {
			continue
		}
		g := headed(b, t, machineRoles, firstMeasures(t.Rows))
		isLetter := func(_ string, isLetter bool) bool { return isLetter }
		g.barred = append(g.barred, im.ignoredIn(g, append([]role{name}, sizeRoles...), isLetter)...)
		groups, keys := g.sizeGroups(), im.keysOf(g)
		isNumbered := slices.ContainsFunc(keys, func(col int) bool {
			return col >= 0 && !mostly(g.samples[col], isText) && (g.headings[col].bare != nil || countsUp(g.samples[col]))
		})
		for _, key := range keys {
			for _, group := range g.groupsFor(key, groups) {
				l := &machineList{grid: g.clone(), im: im, key: key, isNumbered: isNumbered, hasRivals: len(groups) > 0 || len(keys) > 1}
				if l.settleColumns(group); l.isSized() || t == b.Table && group == nil {
					lists = append(lists, l)
				}
			}
		}
	}
	return lists
}

// firstMeasures finds the first row with numbers that do not head a chart.
func firstMeasures(rows []sheet.Row) int {
	return slices.IndexFunc(rows[:min(len(rows), headerRows)], func(row sheet.Row) bool {
		return hasMeasure(row) && len(numberedRun(row)) < max(3, len(rows)-5) && (row.Filled() > 1 || top(rows) == 0)
	})
}

// sizeGroups lists the qualifiers of the headers that have a word for a size.
func (g *grid) sizeGroups() (groups [][]string) {
	const most = 8
	for _, h := range g.headings {
		group := h.qualifier(sizeRoles...)
		isNew := !slices.ContainsFunc(groups, func(known []string) bool { return slices.Equal(known, group) })
		if len(group) > 0 && !h.is(copies) && len(without(group, otherThings)) == len(group) && isNew && len(groups) < most {
			groups = append(groups, group)
		}
	}
	return groups
}

// groupsFor keeps a key such as ws_id with its own group, if it has one.
func (g *grid) groupsFor(key int, groups [][]string) [][]string {
	if own := slices.IndexFunc(groups, func(group []string) bool { return key >= 0 && g.headings[key].has(group) }); own >= 0 {
		if len(without(groups[own], fillers)) > 0 && !g.headings[key].is(name, zone, area) {
			return groups[own : own+1]
		}
	}
	return append([][]string{nil}, groups...)
}

// keysOf lists the columns that could name the machines, and -1 if nothing says that one does.
func (im *importer) keysOf(g *grid) (keys []int) {
	const most = 16
	named := g.clone()
	im.assign(named, []role{name, code}, true)
	named.claim(machineRoles, nil)
	isNamed := false
	for col, cells := range g.samples {
		h, different := g.headings[col], len(distinct(cells))
		isHeaded := col == named.col(name) || col == named.col(code)
		isWords := mostly(cells, func(cell string) bool { return isText(cell) && (len(cell) > 1 || different == len(cells)) })
		isFirst := col == leftEdge(g.Rows) || countsUp(cells)
		isCode := different == len(cells) &&
			(h.qualifier(code) != nil || h.is(name, code) || isFirst && !named.hasRole(col) && h.unit == "")
		if len(cells) == 0 || len(keys) == most || slices.Contains(g.barred, col) || h.isEnd() && !isHeaded {
			continue
		} else if isHeaded || isWords && 2*different > len(cells) || isCode {
			keys = append(keys, col)
			isNamed = isNamed || isHeaded || isWords && !h.is(other, kind, fixed, rotate) || !isWords && h.bare != nil
		}
	}
	if !isNamed {
		keys = append(keys, -1)
	}
	return keys
}

// labels has whatever the flows may call its machines.
func (l *machineList) labels() (all []string) {
	for _, row := range l.body[:min(len(l.body), 2*layout.MaxMachines)] {
		all = append(all, row.At(l.key))
	}
	return all
}

func (l *machineList) column(col int) (cells []string) {
	for _, row := range l.rows {
		cells = append(cells, row.At(col))
	}
	return cells
}

// settleNames follows the rows. A list without names takes those of a chart, or else its machines stay 1, 2, 3.
func (l *machineList) settleNames() {
	all := l.column(l.col(name))
	if l.key < 0 {
		how := "take those of the chart, in its order"
		if all = namesInChart(l.im.flowTables[0], len(l.rows)); all == nil {
			how = "are numbered from 1"
			for i := range l.rows {
				all = append(all, strconv.Itoa(i+1))
			}
		}
		for i := range l.machines {
			l.machines[i].Name = all[i]
		}
		l.Note("no column has names, so the machines " + how)
	}
	l.names = newNames(all)
	// A bare number could as well be an amount, so a list has those as codes only if they are its key.
	if l.key == l.col(code) && mostly(all, sheet.IsNumber) {
		clear(l.names.exact)
		clear(l.names.loose)
	}
	if l.key == l.col(code) || !mostly(l.values(code), sheet.IsNumber) {
		l.names.addCodes(l.column(l.col(code)))
	}
}

// namesInChart lists those of a chart that has the same along its top and down its side.
func namesInChart(tables []block, count int) []string {
	for _, b := range tables {
		rows := b.Rows[top(b.Rows):]
		for col := leftEdge(rows); col <= leftEdge(rows)+1 && len(rows) > count && count > 1 && !saysDistance(b.Sheet); col++ {
			var down []string
			for _, row := range rows[1 : count+1] {
				down = append(down, row.At(col))
			}
			first := slices.Index(rows[0].Cells, down[0])
			if first >= 0 && slices.Equal(down, rows[0].Cells[first:min(first+count, len(rows[0].Cells))]) && areDistinct(down) {
				return down
			}
		}
	}
	return nil
}

// summary and pin name the columns in which two lists of one table can differ.
func (l *machineList) summary() string {
	text := display.Count(len(l.machines), "machine")
	for _, r := range []role{name, code, width, height, size, area} {
		if l.has(r) {
			text += fmt.Sprintf(", %s = %s", r, l.label(l.col(r)))
		}
	}
	return text
}

func (l *machineList) pin() []Change {
	changes := []Change{{"machines", l.im.Machines, []string{l.table.source()}}}
	for _, r := range []role{name, code, width, height, size, area} {
		if l.has(r) && l.hasRivals && l.im.assigned[r] == "" && (r != area || !l.has(width)) {
			changes = append(changes, l.flagFor(r, l.col(r)))
		}
	}
	return changes
}

func (l *machineList) reading() *reading {
	floor := l.floor
	floor.Width, floor.Height, floor.Cell, floor.Aisle = l.im.floor.Width, l.im.floor.Height, l.im.Cell, l.im.Aisle
	found := &reading{Problem: layout.Problem{Name: stem(l.File), Unit: l.unit, Floor: floor, Machines: l.machines}, list: l, err: l.err}
	if l.err != nil {
		return found
	}
	how := display.Count(len(l.machines), "machine")
	if len(floor.Blocked) > 0 {
		how += " and " + display.Count(len(floor.Blocked), "blocked area")
	}
	if len(floor.Zones) > 0 {
		how += " and " + display.Count(len(floor.Zones), "zone")
	}
	if l.isTurned() {
		how += ", laid along the rows"
	}
	how += "; " + l.describe(l.chart...)
	if l.unit != "" {
		how += "; the problem is in " + l.unit
	}
	found.tell(l.grid, how)
	return found
}
