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
	// alone says that its sheet has no other, and chosen that the user pointed at it.
	alone, chosen bool
}

// files has the sheets that have been read.
type files map[opening][]*sheet.Table

type opening struct {
	source  string
	options sheet.Options
}

var cellSuffix = regexp.MustCompile(`^(.+)@([A-Za-z]{1,3}\d{1,7})$`)

// File is the file of a source, which is FILE or FILE:SHEET, perhaps with @CELL.
func File(source string) string {
	file, _ := sheet.Split(cellSuffix.ReplaceAllString(source, "$1"))
	return file
}

// blocksOf finds the tables of a source, or only that around its cell. There is at least one.
func (im *importer) blocksOf(source string, known *names) (blocks []block, err error) {
	key, cell := opening{source, im.Sheet}, ""
	if match := cellSuffix.FindStringSubmatch(source); match != nil {
		key.source, cell = match[1], match[2]
	}
	if im.files[key] == nil {
		if im.files[key], err = sheet.Read(key.source, im.Sheet); err != nil {
			return nil, err
		}
	}
	col, row, _ := excelize.CellNameToCoordinates(cell)
	for _, t := range im.files[key] {
		var parts []*sheet.Table
		for _, beside := range sideBySide(t) {
			for _, band := range stacked(beside, known) {
				parts = append(parts, sideBySide(band)...)
			}
		}
		for _, part := range parts {
			if b := (block{part, len(parts) == 1, cell != ""}); cell == "" || b.holds(row, col-1) {
				blocks = append(blocks, b)
			}
		}
	}
	if len(blocks) == 0 && cell != "" {
		return nil, fmt.Errorf("%s: no table holds the cell %s", key.source, cell)
	} else if len(blocks) == 0 {
		return nil, fmt.Errorf("%s: it is empty", source)
	}
	return blocks, nil
}

func (b block) holds(row, col int) bool {
	return row >= b.Rows[0].Number && row <= b.Rows[len(b.Rows)-1].Number && col >= leftEdge(b.Rows) && col < b.Width()
}

func (b block) corner() (row, col int) {
	first := b.Rows[top(b.Rows)]
	return first.Number, firstFilled(first)
}

func (b block) overlaps(other block) bool {
	return b.Name() == other.Name() && (b.holds(other.corner()) || other.holds(b.corner()))
}

// source is how the user can name it.
func (b block) source() string {
	if b.alone && !b.chosen {
		return b.Name()
	}
	return b.pointer()
}

func (b block) pointer() string {
	row, col := b.corner()
	return fmt.Sprintf("%s@%s%d", b.Name(), sheet.Letter(col), row)
}

// caption has the words that say what it holds: its titles and first cell, and its sheet's or file's name.
func (b block) caption() []string {
	words := []string{titleOf(b.Rows), cmp.Or(b.Rows[top(b.Rows)].Cells...)}
	if b.alone {
		words = append(words, cmp.Or(b.Sheet, stem(b.File)))
	}
	return words
}

// turned has a row for each column, or is nil if it is too long to be a list that is laid along the rows.
func (b block) turned() *sheet.Table {
	if len(b.Rows) > mostColumns {
		return nil
	}
	return b.Part(b.Rows[top(b.Rows):], 0, b.Width()).Transposed()
}

func firstFilled(row sheet.Row) int { return slices.Index(row.Cells, cmp.Or(row.Cells...)) }

func leftEdge(rows []sheet.Row) int {
	return firstFilled(slices.MinFunc(rows, func(a, b sheet.Row) int { return firstFilled(a) - firstFilled(b) }))
}

// top is the first row that is more than a title.
func top(rows []sheet.Row) int {
	return max(0, slices.IndexFunc(rows, func(row sheet.Row) bool { return !isLone(row) }))
}

func titleOf(rows []sheet.Row) string {
	var lines []string
	for _, row := range rows[:top(rows)] {
		lines = append(lines, cmp.Or(row.Cells...))
	}
	return strings.Join(lines, " ")
}

// sideBySide cuts a sheet at an empty column, if what follows has labels of its own and does not add to the rows before it.
func sideBySide(t *sheet.Table) []*sheet.Table {
	const mostTried = 12
	if len(t.Rows) == 0 {
		return nil
	}
	filled := make([]bool, t.Width())
	for _, row := range t.Rows[top(t.Rows):] {
		for col, cell := range row.Cells {
			filled[col] = filled[col] || cell != ""
		}
	}
	for col, tried := slices.Index(filled, true)+2, 0; col < len(filled)-1 && tried < mostTried; col++ {
		if !filled[col] || filled[col-1] {
			continue
		}
		tried++
		if left, right := t.Part(t.Rows, 0, col), t.Part(t.Rows, col, len(filled)); standsAlone(left, right) {
			return append([]*sheet.Table{left}, sideBySide(right)...)
		}
	}
	return []*sheet.Table{t}
}

// standsAlone is false for further columns of a list, for routings' steps, and for the rest of a bare chart.
func standsAlone(left, right *sheet.Table) bool {
	before, header := left.Rows[top(left.Rows)], right.Rows[top(right.Rows)]
	repeatsSizes := knownWords(header, sizeRoles) > 1 && knownWords(before, sizeRoles) > 1
	isRoutings := knownWords(before, []role{part, amount}) > 1
	if knownWords(header, []role{name, code, from, part}) > 0 && (!isRoutings || knownWords(header, sizeRoles) > 0) || repeatsSizes {
		return true
	}
	goesOn := header.Number == before.Number &&
		(isRoutings || 2*knownWords(header, slices.Concat(machineRoles, flowRoles)) > header.Filled())
	hasLabels := slices.ContainsFunc(header.Cells, isText) || len(numberedRun(header)) > 2
	return hasLabels && !goesOn && slices.ContainsFunc(left.Rows, hasMeasure)
}

var year = regexp.MustCompile(`(?i)\b(19|20)\d\d\b|\b(period|year|quarter|month|q) ?\d+\b`)

// stacked cuts a sheet where a row that is set off starts another table. A list that only repeats its header goes on.
func stacked(t *sheet.Table, known *names) (tables []*sheet.Table) {
	rows, start, head := t.Rows, 0, top(t.Rows)
	isTitle := func(row sheet.Row) bool {
		text := cmp.Or(row.Cells...)
		return row.Filled() == 1 && isText(text) && !known.has(text)
	}
	if slices.ContainsFunc(rows[:head], hasMeasure) {
		head = 0
	}
	for i := head + 1; i < len(rows)-1; i++ {
		first := i
		for first-1 > start && rows[i].Filled() > 1 && isTitle(rows[first-1]) {
			first--
		}
		isRepeat := len(rows[i].Cells) > 1 && slices.Equal(rows[i].Cells[1:], rows[head].Cells[1:])
		isSetOff := first < i || rows[i].Number > rows[i-1].Number+1
		// A slip in one cell must not pass for a new table, so it takes a gap, a title or a name.
		isWord := func(col int) bool {
			return first < i || isSetOff && col == firstFilled(rows[i]) || known.has(rows[i].At(col))
		}
		switch {
		case (isSetOff || isRepeat) && isHeader(rows[i], rows[i+1], known):
			title, next := titleOf(rows[start:]), titleOf(rows[first:])
			isChart := numberedRun(rows[i]) != nil || slices.ContainsFunc(rows[i].Cells[1:], known.has)
			if isRepeat && !isChart && !saysDistance(next) && (!year.MatchString(next) || year.FindString(next) == year.FindString(title)) {
				continue
			}
			if first-head < 2 && !hasMeasure(rows[head]) {
				head = i
				continue
			}
		case i == head+1 || !isSetOff && numberedRun(rows[head]) == nil || !breaksColumns(rows[i], rows[head+1:first], isWord):
			continue
		}
		tables = append(tables, t.Part(rows[start:first], 0, t.Width()))
		start, head = first, i
	}
	return append(tables, t.Part(rows[start:], 0, t.Width()))
}

// isHeader reports whether a row looks like the header of the next: words or a count, over something else.
func isHeader(row, next sheet.Row, known *names) bool {
	if row.Filled() == 1 {
		return !hasMeasure(row) && next.Filled() == 1 && hasMeasure(next)
	}
	if hasMeasure(row) && (numberedRun(row) == nil || known.has(cmp.Or(row.Cells...)) && row.Filled() < 4) {
		return false
	}
	return !namesRunOn(row, next, func(cell string) bool { return known.has(cell) && !sheet.IsNumber(cell) })
}

// namesRunOn reports whether two rows have a name in the same column, as rows of data do.
func namesRunOn(row, next sheet.Row, isName func(string) bool) bool {
	for col, cell := range row.Cells[:min(len(row.Cells), mostColumns)] {
		if isName(cell) && isName(next.At(col)) && sheet.IsNumber(cell) == sheet.IsNumber(next.At(col)) {
			return true
		}
	}
	return false
}

// breaksColumns reports whether one of a row's first two cells is a word, where those above it have numbers.
func breaksColumns(row sheet.Row, above []sheet.Row, isWord func(col int) bool) bool {
	first := firstFilled(row)
	for col := first; col <= first+1 && row.Filled() > 1; col++ {
		if !isText(row.At(col)) || !isWord(col) || isTotal(row.At(col)) {
			continue
		}
		if cells := sample(above[max(0, len(above)-headerRows):], col); len(cells) > 0 && !slices.ContainsFunc(cells, isText) {
			return true
		}
	}
	return false
}
