package intake

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// chart sums the cells of a from-to chart. Each row is a source.
type chart struct {
	*sheet.Table
	tally
}

func (c *chart) addCell(row sheet.Row, col, from, to int) error {
	cell := row.At(col)
	if from == to || isBlank(cell) {
		return nil
	}
	if len(cell) == 1 && strings.Contains("AEIOUX", strings.ToUpper(cell)) {
		return c.Fault(row, col, fmt.Errorf("%q is a closeness rating, not a number; replace each letter by the amount that it stands for", cell))
	}
	amount, err := c.Number(row, col, cell)
	c.add(layout.Flow{From: from, To: to, Amount: amount, Cost: 1})
	return err
}

func (c *chart) finish(how string, err error) *reading {
	if c.isMirrored() {
		c.Note("the chart is mirrored, and is read as it stands, so each pair counts twice; leave one half empty to count each once")
	}
	return c.reading(how, err)
}

// readChart takes a table with machines' names along a row, and down a column beside them.
func (im *importer) readChart(t *sheet.Table) *reading {
	for i, header := range t.Rows[:min(len(t.Rows)-1, headerRows)] {
		// Where spaces separate, an empty corner leaves no trace.
		if im.names.has(header.At(0)) && len(header.Cells) == len(t.Rows[i+1].Cells)-1 && im.names.has(t.Rows[i+1].At(0)) {
			header.Cells = append([]string{""}, header.Cells...)
		}
		first := slices.IndexFunc(header.Cells, im.names.has)
		if first < 0 || !mostly(slices.DeleteFunc(slices.Clone(header.Cells[first:]), isBlank), im.names.has) {
			continue
		}
		g := &grid{Table: t, header: header, body: t.Rows[i+1:]}
		// In a list or a routing, names follow below names. In a chart, numbers do.
		if below := g.values(first); mostly(below, func(cell string) bool { return im.names.has(cell) && !sheet.IsNumber(cell) && len(cell) > 1 }) {
			continue
		}
		for _, labels := range []int{0, 1, 2, first - 1, len(header.Cells) - 1, len(header.Cells)} {
			if !im.names.has(header.At(labels)) && (labels < first || labels >= len(header.Cells)-1) && mostly(g.values(labels), im.names.has) {
				c := &chart{Table: t}
				return c.finish(fmt.Sprintf("a from-to chart, with the sources down column %s and the targets along row %d", sheet.Letter(labels), header.Number), im.fillChart(c, g, labels))
			}
		}
	}
	return nil
}

// Columns of a chart that have no machine. Totals and remarks are unused.
const (
	unheaded = -1 - iota
	unused
)

func (im *importer) fillChart(c *chart, g *grid, labels int) error {
	targets := slices.Repeat([]int{unheaded}, max(g.Width(), len(g.header.Cells)))
	first, end := labels+1, len(targets)
	if labels >= len(g.header.Cells)-1 {
		first, end = 0, labels
	}
	for col := first; col < end; col++ {
		if cell := g.header.At(col); cell != "" && !im.names.has(cell) && (isTotal(cell) || !slices.ContainsFunc(g.values(col), sheet.IsNumber)) {
			targets[col] = unused
			g.Note(fmt.Sprintf("column %s is passed over as a total or a remark", g.label(col)))
		} else if cell != "" {
			target, err := im.names.find(g.Table, g.header, col, cell)
			if err == nil && slices.Contains(targets, target) {
				err = g.Fault(g.header, col, fmt.Errorf("%q heads two columns", cell))
			}
			if targets[col] = target; err != nil {
				return err
			}
		}
	}
	rowOf := map[int]int{}
	return g.each(im.isMachine, func(row sheet.Row) error {
		source, err := im.names.find(g.Table, row, labels, row.At(labels))
		if earlier, twice := rowOf[source]; twice && err == nil {
			err = g.Fault(row, labels, fmt.Errorf("%q has row %d too", row.At(labels), earlier))
		}
		rowOf[source] = row.Number
		for col := first; col < min(end, len(row.Cells)) && err == nil; col++ {
			if targets[col] >= 0 {
				err = c.addCell(row, col, source, targets[col])
			} else if targets[col] == unheaded && sheet.IsNumber(row.At(col)) {
				err = g.Fault(row, col, errors.New("a number stands in a column that no machine heads"))
			}
		}
		return err
	}, labels)
}

// readBareChart takes numbers alone, in the order of the machine list: a square, or the triangle on either side
// of the diagonal, with or without it.
func (im *importer) readBareChart(t *sheet.Table) *reading {
	isBare := func(row sheet.Row) bool {
		return !slices.ContainsFunc(row.Cells, func(cell string) bool {
			return !isBlank(cell) && !sheet.IsNumber(cell) && !strings.EqualFold(cell, "x")
		})
	}
	n, start := len(im.names.all), slices.IndexFunc(t.Rows, isBare)
	if start < 0 || slices.ContainsFunc(t.Rows[:start], func(row sheet.Row) bool { return row.Filled() > 1 && slices.ContainsFunc(row.Cells, im.names.has) }) {
		return nil
	}
	rows := t.Rows[start:]
	if len(rows) == n+1 && len(rows[0].Cells) == 1 && rows[0].At(0) == fmt.Sprint(n) {
		rows = rows[1:]
	}
	if len(rows) > n || len(rows) < n-1 || slices.ContainsFunc(rows, func(row sheet.Row) bool { return !isBare(row) && slices.ContainsFunc(row.Cells, im.names.has) }) {
		return nil
	}
	origin, shape := bareShape(rows, n)
	if origin == nil {
		return nil
	}
	c := &chart{Table: t}
	var err error
	for i, row := range rows {
		for col := range row.Cells {
			source, firstTarget := origin(i)
			if firstTarget+col >= 0 {
				err = cmp.Or(err, c.addCell(row, col, source, firstTarget+col))
			}
		}
	}
	found := c.finish("a bare "+shape+", in the order of the machine list, each row a source", err)
	found.guessed = true
	return found
}

// bareShape returns the source of each row, and the target that its first cell stands for.
func bareShape(rows []sheet.Row, n int) (origin func(row int) (source, firstTarget int), shape string) {
	margin, widest, shrinks, grows, full := len(rows[0].Cells), 0, true, true, true
	for i, row := range rows {
		margin, widest = min(margin, slices.Index(row.Cells, cmp.Or(row.Cells...))), max(widest, len(row.Cells))
		shrinks, grows, full = shrinks && len(row.Cells) == len(rows)-i, grows && len(row.Cells) == i+1, full && (row.Filled() == n || row.Filled() < len(row.Cells))
	}
	withoutDiagonal := n - len(rows)
	switch {
	case shrinks && margin == 0:
		return func(row int) (int, int) { return row, row + withoutDiagonal }, "upper triangle"
	case grows && margin == 0:
		return func(row int) (int, int) { return row + withoutDiagonal, 0 }, "lower triangle"
	case withoutDiagonal > 0:
	case widest == n && full:
		return func(row int) (int, int) { return row, 0 }, "chart"
	case widest-margin == n && full:
		return func(row int) (int, int) { return row, -margin }, "chart"
	}
	return nil, ""
}
