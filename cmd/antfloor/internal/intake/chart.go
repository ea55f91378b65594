package intake

import (
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// chart is a from-to chart, in which each row is a source.
type chart struct {
	*tally
	// labels is the column of the sources. If it is -1, they follow the targets' order.
	labels int
	// targets has the label of each column, from first up to end.
	targets    []string
	first, end int
}

// asChart finds the block whose edges hold the machines' names.
func (t *tally) asChart() bool {
	header, most := -1, 1
	for i, row := range t.Rows[:min(len(t.Rows)-1, headerRows)] {
		known := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return !t.names.has(cell) })
		isMachine := t.isList && !t.list.isTurned() && slices.ContainsFunc(t.list.rows, func(own sheet.Row) bool {
			return own.Number == row.Number
		})
		if len(distinct(known)) > most && !isMachine {
			header, most = i, len(distinct(known))
		}
		// Amounts can look like names, so a header of half the machines is the header.
		if 2*most > len(t.names.all) && header >= 0 {
			break
		}
	}
	if header < 0 {
		header = top(t.Rows)
	}
	t.grid = gridAt(t.table, t.Table, header)
	c := &chart{tally: t, labels: -1}
	// Where spaces separate, an empty corner leaves no trace.
	if most == len(c.header.Cells) && len(c.body) > 0 && t.names.has(c.body[0].At(0)) &&
		(most == len(c.body[0].Cells)-1 || isText(c.body[0].At(0)) && c.isPacked(1, most)) {
		c.header.Cells = append([]string{""}, c.header.Cells...)
	}
	c.targets = c.header.Cells
	c.findEdges()
	return c.read()
}

// findEdges takes for the sources the column, beside the targets, that names the most machines.
func (c *chart) findEdges() {
	isTarget := func(col int) bool {
		// In a list or a routing, names follow below names.
		return c.names.has(c.header.At(col)) && !mostly(sample(c.body, col), func(cell string) bool {
			return !isBare(cell) && c.names.has(cell)
		})
	}
	for c.first < len(c.targets) && !isTarget(c.first) {
		c.first++
	}
	for c.end = len(c.targets); c.end > c.first && !isTarget(c.end-1); {
		c.end--
	}
	most, left := 0, leftEdge(c.Rows)
	for col := range min(c.Width(), c.end+3) {
		if col >= c.first && col < c.end || col >= left+headerRows && col < c.first-1 || c.names.has(c.header.At(col)) {
			continue
		}
		cells := c.labelsIn(col)
		if known := count(distinct(cells), c.names.has); known > most && 2*known >= len(cells) {
			c.labels, most = col, known
		}
	}
	// With no name in common, two edges that are alike still make a chart, whose refusal says so.
	if cells := c.labelsIn(left); c.end <= c.first && len(cells) > 1 && isText(cells[0]) && !c.names.has(cells[0]) &&
		slices.Index(c.targets, cells[0]) > 0 {
		c.labels, c.first, c.end = left, slices.Index(c.targets, cells[0]), len(c.targets)
	}
}

func (c *chart) labelsIn(col int) (cells []string) {
	for _, row := range c.body[:min(len(c.body), layout.MaxMachines+headerRows)] {
		if cell := row.At(col); cell != "" && !isTotal(cell) && (!isLone(row) || c.names.has(cell)) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// asChartWithoutTargets has names down its side only. Its columns follow their order, and may be headed 1, 2, 3 or A, B, C.
func (t *tally) asChartWithoutTargets() bool {
	isName := func(cell string) bool { return isText(cell) && t.names.has(cell) }
	start := slices.IndexFunc(t.Rows[:min(len(t.Rows), headerRows)], func(row sheet.Row) bool {
		return isName(row.At(firstFilled(row))) || isName(row.At(firstFilled(row)+1))
	})
	if start < 0 {
		return false
	}
	t.grid, t.score = gridAt(t.table, t.Table, start-1), stated
	c := &chart{tally: t}
	c.labels = slices.IndexFunc(c.body[0].Cells, isName)
	sources := c.labelsIn(c.labels)
	c.first = slices.IndexFunc(c.header.Cells, func(cell string) bool { return whole(cell) == "0" || whole(cell) == "1" || cell == "A" })
	counted := c.header.Cells[max(0, c.first):min(len(c.header.Cells), max(0, c.first)+len(sources))]
	isSquare := c.Width() == c.labels+1+len(sources) || c.isPacked(c.labels+1, len(sources))
	if c.header.Filled() < 2 && isSquare && len(sources) > 2 && !t.isList {
		c.first, c.header, t.score = c.labels+1, sheet.Row{Number: c.header.Number}, oneEdge
	} else if len(sources) < 3 || c.first <= c.labels || len(counted) != len(sources) ||
		!countsUp(counted) && counted[len(counted)-1] != sheet.Letter(len(counted)-1) {
		return false
	}
	c.end, c.targets = c.first+len(sources), append(make([]string, c.first), sources...)
	return c.read()
}

func (c *chart) read() bool {
	if c.end <= c.first || !slices.ContainsFunc(c.body, c.hasAmounts) ||
		c.isChance(slices.DeleteFunc(slices.Clone(c.targets[c.first:c.end]), isBlank), c.labelsIn(c.labels)) {
		return false
	}
	c.form = "a from-to chart, with the sources down column " + sheet.Letter(c.labels)
	switch {
	case c.labels < 0:
		c.score, c.form = oneEdge, "a from-to chart with names for its columns only, each row a source"
	case c.header.At(c.first) != c.targets[c.first]:
		c.form += " and the targets in their order"
	default:
		c.form += fmt.Sprint(" and the targets along row ", c.header.Number)
	}
	return c.fill()
}

// isPacked reports whether each row holds only what is right of the diagonal, or on it, with no gap before that.
func (c *chart) isPacked(first, n int) bool {
	longest := len(c.body[0].Cells) - first
	for i, row := range c.body[:min(len(c.body), n)] {
		if len(row.Cells)-first != longest-i || slices.Contains(row.Cells[min(first, len(row.Cells)):], "") {
			return false
		}
	}
	return n > 3 && len(c.body) >= n-1 && (longest == n || longest == n-1)
}

func (c *chart) hasAmounts(row sheet.Row) bool {
	return slices.ContainsFunc(row.Cells[min(c.first, len(row.Cells)):min(c.end, len(row.Cells))], isAmount)
}

// isChance reports whether the edges could as well be a row and a column of some other table. Names seldom are, but
// amounts pass for the machines' numbers, so those must be alike on both edges.
func (c *chart) isChance(heads, sources []string) bool {
	isTop, isNumbered := c.header.Number <= c.Rows[top(c.Rows)].Number, !slices.ContainsFunc(heads, isText)
	hasAll := count(distinct(slices.Concat(heads, sources)), c.names.has) >= len(c.names.all)
	switch rows := c.body[len(c.body)-1].Number - c.header.Number; {
	case c.names.score < 0 && !hasAll, !isTop && hasMeasure(sheet.Row{Cells: c.header.Cells[:min(c.first, len(c.header.Cells))]}):
		return true
	case c.labels < 0:
		isSquare := c.first == leftEdge(c.Rows) && len(heads) > 2 && rows <= len(heads) && knownWords(c.header, []role{part, amount}) == 0
		return !isSquare || isNumbered && !hasAll ||
			slices.ContainsFunc(heads, sheet.IsNumber) && (rows < len(heads) || !areDistinct(heads))
	case !isNumbered && mostly(sources, isText):
		return len(heads) < 2 && !isTop
	}
	across, down := c.names.among(heads, sources), c.names.among(sources, heads)
	if c.isList && isNumbered && len(down) < count(sources, c.names.has) {
		// The list's own numbers are one edge for free, so the other must have them all.
		return true
	} else if isTop && len(across) >= len(heads)-1 {
		slices.Sort(across)
		slices.Sort(down)
	}
	areAlike := slices.Equal(across, down) && len(down) > 1 && 2*len(down) > max(len(heads), len(sources))
	isAmounts := c.labels > leftEdge(c.Rows) &&
		(headingOf(c.header.At(c.labels)).is(amount) || !c.isList && knownWords(c.header, []role{part}) > 0)
	isData := isNumbered && slices.ContainsFunc(c.header.Cells, c.isName) || !hasAll && !slices.ContainsFunc(c.header.Cells, isText)
	return !areAlike || isAmounts || isData || c.labels > c.first && !isTop
}
