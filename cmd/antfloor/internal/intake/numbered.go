package intake

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// numberedRun is the cells of a row that count up from 0 or 1, if it has no other number.
func numberedRun(row sheet.Row) []string {
	numbers := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return !sheet.IsNumber(cell) })
	if len(numbers) > 1 && (countsUp(numbers) || numbers[0] == "0" && countsUp(numbers[1:])) {
		for i, cell := range numbers {
			numbers[i] = strings.TrimSuffix(cell, ".0")
		}
		return numbers
	}
	return nil
}

// "3 = Saw", "3. Saw" and "3 Saw".
var numberedName = regexp.MustCompile(`^(\d+)\s*[-=.:)–]?\s*(\D.*)$`)

// legendOf finds numbers that stand just before or after a machine's name, anywhere on a sheet.
func (n *names) legendOf(t *sheet.Table, labels []string) map[string]int {
	// A chart's own rows have amounts after their names, so a number before a name is looked for first.
	for _, side := range []int{-1, 1} {
		legend := map[string]int{}
		for _, row := range t.Rows {
			for col, cell := range row.Cells {
				if match := numberedName.FindStringSubmatch(cell); match != nil && n.has(match[2]) {
					legend[match[1]] = n.index(match[2])
				} else if isText(cell) && n.has(cell) && slices.Contains(labels, row.At(col+side)) && (side < 0 || row.At(col+2) == "") {
					legend[row.At(col+side)] = n.index(cell)
				}
			}
		}
		if len(legend) > 0 && (side < 0 || len(legend) >= len(labels)) {
			return legend
		}
	}
	return nil
}

// numbering returns the names with a meaning for each label that is a number, and says where that came from.
// It is nil if nothing gives them one. rowNames has the machines that label a chart's rows, if any do.
func (im *importer) numbering(b block, labels, rowNames []string, isChart bool) (_ *names, how string) {
	n, numbers := *im.names, map[string]int{}
	all := func(known map[string]int) bool {
		return !slices.ContainsFunc(labels, func(label string) bool { _, found := known[label]; return !found })
	}
	first := map[bool]int{true: 0, false: 1}[slices.Contains(labels, "0")]
	switch legend := n.legendOf(b.whole, labels); {
	case legend != nil:
		numbers, how = legend, "as the legend says"
	case len(rowNames) == len(labels):
		for i, text := range rowNames {
			numbers[labels[i]] = n.index(text)
		}
		how = "in the order of the rows"
	case all(n.numbers):
		numbers, how = n.numbers, "by their numbers in the machine list"
	case len(n.numbers) > 0 || isChart && len(labels) != len(n.all):
		return nil, ""
	default:
		for i := range n.all {
			numbers[strconv.Itoa(first+i)] = i
		}
		how = fmt.Sprintf("from %d, in the order of the machine list", first)
	}
	n.exact = maps.Clone(n.exact)
	maps.Copy(n.exact, numbers)
	return &n, "the numbers stand for the machines " + how
}

// withNames reads a table with other names than the machine list's own.
func (im *importer) withNames(n *names, read func() *reading) *reading {
	own := im.names
	defer func() { im.names = own }()
	im.names = n
	return read()
}

// readNumberedChart takes a chart whose columns are numbered.
func (im *importer) readNumberedChart(b block) *reading {
	for i, header := range b.Rows[:min(len(b.Rows)-1, headerRows)] {
		labels := numberedRun(header)
		if labels == nil || im.names.has(labels[len(labels)-1]) {
			continue
		}
		var rowNames []string
		numbered := map[string]bool{}
		for _, row := range b.Rows[i+1:] {
			if at := slices.IndexFunc(row.Cells[:min(2, len(row.Cells))], im.names.has); at >= 0 {
				rowNames = append(rowNames, row.Cells[at])
			} else if label := row.At(firstFilled(row)); slices.Contains(labels, strings.TrimSuffix(label, ".0")) {
				numbered[label] = true
			}
		}
		if len(rowNames) == 0 && len(numbered) < len(labels)-1 {
			continue
		}
		n, how := im.numbering(b, labels, rowNames, true)
		if n == nil {
			return nil
		}
		// A legend may follow the chart's last row.
		chart := b
		chart.Table = b.Part(slices.DeleteFunc(slices.Clone(b.Rows), func(row sheet.Row) bool {
			return len(b.Rows) > i+len(labels) && row.Number > b.Rows[i+len(labels)].Number && slices.ContainsFunc(row.Cells, func(cell string) bool { return isText(cell) && n.has(cell) })
		}), 0, b.Width())
		found := im.withNames(n, func() *reading { return im.readChart(chart.Table) })
		if found != nil {
			b.Notes = chart.Notes
			b.Note(how)
		}
		return found
	}
	return nil
}

// readNumberedList takes a list whose ends are all numbers, and are no machine's name.
func (im *importer) readNumberedList(b block, g *grid) *reading {
	labels := slices.Concat(g.values(g.col(from)), g.values(g.col(to)))
	if slices.Sort(labels); len(labels) == 0 || slices.ContainsFunc(labels, func(cell string) bool { return !sheet.IsNumber(cell) || im.names.has(cell) }) {
		return nil
	}
	n, how := im.numbering(b, slices.Compact(labels), nil, false)
	if n == nil {
		return nil
	}
	b.Note(how)
	return im.withNames(n, func() *reading { return im.readList(g) })
}

// readHalfLabelledChart takes a square of numbers with names only above it, or only before it.
func (im *importer) readHalfLabelledChart(t *sheet.Table) *reading {
	rows := t.Rows[top(t.Rows):]
	left, c := firstFilled(rows[0]), im.newChart(t)
	labels, how, origin := rows[0].Cells[left:], "columns", rows[0].Number+1
	if len(labels) > 1 && !slices.ContainsFunc(labels, func(cell string) bool { return !im.names.has(cell) }) {
		rows = rows[1:]
	} else {
		labels, how, origin, left = nil, "rows", rows[0].Number, left+1
		for _, row := range rows {
			labels = append(labels, row.At(left-1))
		}
	}
	if len(rows) == 0 || len(labels) < 3 || t.Width() != left+len(labels) || rows[len(rows)-1].Number >= origin+len(labels) ||
		slices.ContainsFunc(labels, func(cell string) bool { return !im.names.has(cell) }) ||
		slices.ContainsFunc(rows, func(row sheet.Row) bool { return !isBare(row.Cells[min(left, len(row.Cells)):]) }) {
		return nil
	}
	var err error
	for _, row := range rows {
		for col := left; col < len(row.Cells) && err == nil; col++ {
			err = c.addCell(row, col, im.names.index(labels[row.Number-origin]), im.names.index(labels[col-left]))
		}
	}
	found := c.finish("a from-to chart with names for its "+how+" only, each row a source", err)
	found.guessed = how == "rows"
	return found
}

// namesInChart lists those of a chart that has the same along its top and down its side.
func namesInChart(blocks []block, count int) []string {
	for _, b := range blocks {
		rows := b.Rows[top(b.Rows):]
		for col := margin(rows); col <= margin(rows)+1 && len(rows) > count && !saysDistance(b.Sheet); col++ {
			var down []string
			for _, row := range rows[1 : count+1] {
				down = append(down, row.At(col))
			}
			if first := slices.Index(rows[0].Cells, down[0]); first >= 0 && slices.Equal(down, rows[0].Cells[first:min(first+count, len(rows[0].Cells))]) {
				return down
			}
		}
	}
	return nil
}
