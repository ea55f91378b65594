package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// chart sums the cells of a from-to chart. Each row is a source.
type chart struct {
	*sheet.Table
	tally
	closeness map[byte]float64
	ratings   map[[2]int]byte
	apart     []layout.Apart
}

func (im *importer) newChart(t *sheet.Table) *chart {
	return &chart{Table: t, tally: tally{isDistinct: true}, closeness: im.closeness, ratings: map[[2]int]byte{}}
}

func (c *chart) addCell(row sheet.Row, col, from, to int) error {
	cell := row.At(col)
	if from == to || isBlank(cell) {
		return nil
	}
	if cell[0] > '9' && rating.MatchString(cell) {
		return c.addRating(row, col, from, to)
	}
	amount, err := c.Number(row, col, cell)
	c.add(layout.Flow{From: from, To: to, Amount: amount, Cost: 1})
	return err
}

func (c *chart) finish(how string, err error) *reading {
	found, n := c.reading(how, err), 0
	for _, f := range c.flows {
		n = max(n, f.From+1, f.To+1)
	}
	amounts := slices.Collect(slices.Chunk(make([]float64, n*n), max(1, n)))
	for _, f := range c.flows {
		amounts[f.From][f.To] = f.Amount
	}
	if len(c.flows) > 0 && !slices.ContainsFunc(c.flows, func(f layout.Flow) bool { return amounts[f.To][f.From] != f.Amount }) {
		c.Note("the chart is mirrored, and is read as it stands, so each pair counts twice; leave one half empty to count each once")
		found.isMetric = len(c.flows) == n*(n-1) && isMetric(amounts)
	}
	found.isChart, found.apart = true, c.apart
	return found
}

// isMetric tries the first machines. It is false for amounts so even that no detour could be shorter.
func isMetric(amounts [][]float64) bool {
	const fewest, most, rounding = 5, 60, 1.02
	n, least, greatest := min(len(amounts), most), math.Inf(1), 0.0
	for a := range n {
		for b := range a {
			least, greatest = min(least, amounts[a][b]), max(greatest, amounts[a][b])
			for via := range n {
				if amounts[a][b] > rounding*(amounts[a][via]+amounts[via][b]) {
					return false
				}
			}
		}
	}
	return n >= fewest && greatest >= 3*least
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
		for _, asked := range im.ignored {
			g.ignored = append(g.ignored, g.find(asked))
		}
		// In a list or a routing, names follow below names. In a chart, numbers do.
		if below := g.values(first); mostly(below, func(cell string) bool { return im.names.has(cell) && !sheet.IsNumber(cell) && len(cell) > 1 }) {
			continue
		}
		for _, labels := range []int{0, 1, 2, first - 1, len(header.Cells) - 1, len(header.Cells)} {
			if !im.names.has(header.At(labels)) && (labels < first || labels >= len(header.Cells)-1) && mostly(g.values(labels), im.names.has) {
				c := im.newChart(t)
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
		if cell := g.header.At(col); cell == "" && g.sumsRows(col, targets) {
			targets[col] = unused
		} else if cell != "" && !im.names.has(cell) && (isTotal(cell) || slices.Contains(g.ignored, col) || !slices.ContainsFunc(g.values(col), isAmount) || g.sumsRows(col, targets)) {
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
	if len(g.body) > 0 && im.namesNoMachine(g.body[len(g.body)-1], labels) || len(g.body) > len(im.names.all) {
		g.maySum = func(row sheet.Row, _ int) bool { return im.namesNoMachine(row, labels) }
	}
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

func isAmount(cell string) bool { return sheet.IsNumber(cell) || rating.MatchString(cell) }

// sumsRows knows a column of totals in any language: each number in it is the sum of those before it.
func (g *grid) sumsRows(col int, targets []int) bool {
	if !slices.ContainsFunc(targets[:col], func(target int) bool { return target >= 0 }) {
		return false
	}
	found := 0
	for _, row := range g.body {
		total, isNumber := g.valueAt(row, col)
		sum := 0.0
		for before := 0; before < col && isNumber; before++ {
			if v, _ := g.valueAt(row, before); targets[before] >= 0 {
				sum += v
			}
		}
		if !isAbout(total, sum) {
			return false
		} else if total > 0 {
			found++
		}
	}
	return found > 1
}

// isBare allows for what people put on a diagonal.
func isBare(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool {
		return !sheet.IsNumber(cell) && !isBlank(cell) && !rating.MatchString(cell) && !slices.Contains([]string{"inf", "infinity", "∞", "nan", "n/a", "*", "\\"}, fold(cell))
	})
}

// readBareChart takes numbers alone, in the order of the machine list: a square, or the triangle on either side
// of the diagonal, with or without it.
func (im *importer) readBareChart(t *sheet.Table) *reading {
	isBare := func(row sheet.Row) bool {
		return isBare(row.Cells) && !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell > "9" && im.names.has(cell) })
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
	c := im.newChart(t)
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
