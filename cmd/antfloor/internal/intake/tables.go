package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// block is one table on a sheet, with the titles above it. Its cells keep their addresses.
type block struct {
	*sheet.Table
	whole *sheet.Table
	// alone says that its sheet has no other, and chosen that the user pointed at it.
	alone, chosen bool
}

var cellSuffix = regexp.MustCompile(`^(.+)@([A-Za-z]{1,3}\d{1,7})$`)

// File is the file of a source, which is FILE or FILE:SHEET, perhaps with @CELL.
func File(source string) string {
	source, _ = cutCell(source)
	file, _ := sheet.Split(source)
	return file
}

func cutCell(source string) (rest, cell string) {
	if match := cellSuffix.FindStringSubmatch(source); match != nil {
		return match[1], match[2]
	}
	return source, ""
}

// blocksOf finds the tables of a source, or only that around its cell.
func (im *importer) blocksOf(source string) (blocks []block, err error) {
	source, cell := cutCell(source)
	if im.files[source] == nil {
		if im.files[source], err = sheet.Read(source, im.Sheet); err != nil {
			return nil, err
		}
	}
	for _, t := range im.files[source] {
		var parts []*sheet.Table
		for _, beside := range im.sideBySide(t) {
			parts = append(parts, im.stacked(beside)...)
		}
		for _, part := range parts {
			blocks = append(blocks, block{part, t, len(parts) == 1, cell != ""})
		}
	}
	if col, row, _ := excelize.CellNameToCoordinates(cell); cell != "" {
		if blocks = slices.DeleteFunc(blocks, func(b block) bool {
			return row < b.Rows[0].Number || row > b.Rows[len(b.Rows)-1].Number || col > b.Width() || col <= margin(b.Rows)
		}); len(blocks) == 0 {
			return nil, fmt.Errorf("%s: no table holds the cell %s", source, cell)
		}
	}
	return blocks, nil
}

func firstFilled(row sheet.Row) int { return slices.Index(row.Cells, cmp.Or(row.Cells...)) }

func margin(rows []sheet.Row) int {
	return firstFilled(slices.MinFunc(rows, func(a, b sheet.Row) int { return firstFilled(a) - firstFilled(b) }))
}

// top is its first row that is more than a title.
func top(rows []sheet.Row) int {
	return max(0, slices.IndexFunc(rows, func(row sheet.Row) bool { return row.Filled() > 1 }))
}

func titleOf(rows []sheet.Row) string {
	var lines []string
	for _, row := range rows[:top(rows)] {
		lines = append(lines, cmp.Or(row.Cells...))
	}
	return strings.Join(lines, " ")
}

// Source is how the user can point at it.
func (b block) Source() string {
	if b.alone {
		return b.Name()
	}
	return b.pointer()
}

func (b block) pointer() string {
	row := b.Rows[top(b.Rows)]
	return fmt.Sprintf("%s@%s%d", b.Name(), sheet.Letter(firstFilled(row)), row.Number)
}

func isText(cell string) bool { return !isBlank(cell) && !isMeasure(cell) }

// sideBySide cuts a sheet at an empty column, if what follows has labels of its own and does not add to the rows before it.
func (im *importer) sideBySide(t *sheet.Table) []*sheet.Table {
	if len(t.Rows) == 0 {
		return nil
	}
	filled := make([]bool, t.Width())
	for _, row := range t.Rows {
		for col, cell := range row.Cells {
			filled[col] = filled[col] || cell != ""
		}
	}
	const mostTried = 12
	for col, tried := margin(t.Rows)+2, 0; col < len(filled)-1 && tried < mostTried; col++ {
		if !filled[col] || filled[col-1] {
			continue
		}
		tried++
		left, right := t.Part(t.Rows, 0, col), t.Part(t.Rows, col, len(filled))
		if im.standsAlone(left, right, col) {
			return append([]*sheet.Table{left}, im.sideBySide(right)...)
		}
	}
	return []*sheet.Table{t.Part(t.Rows, 0, len(filled))}
}

func (im *importer) standsAlone(left, right *sheet.Table, col int) bool {
	g, ends := &grid{Table: right, body: right.Rows[top(right.Rows)+1:]}, right.Rows[len(right.Rows)-1].Number != left.Rows[len(left.Rows)-1].Number
	isLabel := func(cell string) bool { return isText(cell) && !isYesOrNo(cell) }
	hasNumbers := slices.ContainsFunc(left.Rows, func(row sheet.Row) bool { return slices.ContainsFunc(row.Cells, isMeasure) })
	if !hasNumbers || !mostly(g.values(col), isLabel) && (!ends || !mostly(g.values(col+1), isLabel)) {
		return false
	}
	// A list may have a gap before its further columns, and routings before their steps.
	header := im.gridAt(right, top(right.Rows), slices.Concat(machineRoles, flowRoles))
	if header.has(from, to) || header.has(name) || header.has(code) {
		return true
	}
	before := im.gridAt(left, top(left.Rows), routeRoles)
	return !before.has(part, quantity) && !slices.ContainsFunc([]role{x, y, fixed, clearance, moveCost, period, blocked}, func(r role) bool { return header.has(r) })
}

// heads reports whether a row looks like the header of the row after it: words or a count, over something else.
func (im *importer) heads(row, next sheet.Row) bool {
	words := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return !isText(cell) })
	if row.Filled() < 2 || next.Filled() == 0 || len(words) < row.Filled() && (numberedRun(row) == nil || im.names.has(row.At(firstFilled(row)))) {
		return false
	}
	for col, cell := range row.Cells {
		if im.names.has(cell) && im.names.has(next.At(col)) {
			return false
		}
	}
	return true
}

var year = regexp.MustCompile(`(?i)\b(19|20)\d\d\b|\b(period|year|quarter|month|q) ?\d+\b`)

// stacked cuts a sheet before each new header. A list that only repeats its header goes on.
func (im *importer) stacked(t *sheet.Table) (tables []*sheet.Table) {
	rows, start := t.Rows, 0
	header, title := rows[top(rows)], titleOf(rows)
	hasData := false
	for i := top(rows) + 1; i < len(rows)-1; i++ {
		hasData = hasData || slices.ContainsFunc(rows[i-1].Cells, isMeasure) && rows[i-1].Number != header.Number || im.names.has(rows[i-1].At(firstFilled(rows[i-1])))
		first := i
		for first-1 > start && rows[first-1].Filled() == 1 && isText(cmp.Or(rows[first-1].Cells...)) && !im.names.has(cmp.Or(rows[first-1].Cells...)) {
			first--
		}
		isRepeat := slices.Equal(rows[i].Cells[min(1, len(rows[i].Cells)-1):], header.Cells[min(1, len(header.Cells)-1):])
		setOff := first < i || rows[i].Number > rows[i-1].Number+1 || isRepeat
		if !setOff || !im.heads(rows[i], rows[i+1]) {
			continue
		}
		isChart := numberedRun(rows[i]) != nil || im.names.has(rows[i].Cells[len(rows[i].Cells)-1]) || im.names.has(rows[i].At(firstFilled(rows[i])+1))
		if !hasData {
			header = rows[i]
		} else if next := titleOf(rows[first:]); !isRepeat || isChart || year.FindString(next) != year.FindString(title) && year.MatchString(next) || saysDistance(next) {
			tables = append(tables, t.Part(rows[start:first], 0, t.Width()))
			start, header, title, hasData = first, rows[i], next, false
		}
	}
	return append(tables, t.Part(rows[start:], 0, t.Width()))
}
