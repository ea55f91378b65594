package intake

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// eachChartRow visits a chart's rows, and then tells distances from flows.
func (t *tally) eachChartRow(body iter.Seq[sheet.Row], visit func(sheet.Row)) bool {
	t.isChart, t.score, t.periods = true, t.score+t.kind("flows"), make([]layout.Period, 1)
	t.each(body, visit)
	flows, caption := t.periods[0].Flows, t.table.caption()
	way := wayTo("take them for amounts", Change{t.source.Flag, t.source.Path, []string{t.table.pointer()}})
	switch i, isOpen := slices.IndexFunc(caption, saysDistance), t.isTrial && !t.table.chosen; {
	case isOpen && i >= 0:
		t.holdsDistances(fmt.Sprintf("it is called %.40q", caption[i]), way)
	case t.err != nil || len(flows) == 0:
	case isOpen && !saysAmount(strings.Join(caption, " ")) && isMetric(flows):
		t.holdsDistances("it is full and mirrored, and no detour is shorter than the direct way", way)
	case !t.isCutShort && isMirrored(amountsOf(flows, len(t.names.all))):
		t.Note("the chart is mirrored, and is read as it stands, so each pair counts twice; leave one half empty to count each once")
	}
	return true
}

func (t *tally) addCell(row sheet.Row, col, from, to int) {
	if isRating(row.At(col)) {
		t.rate(row, col, from, to)
	} else if from != to && row.At(col) != "" && t.err == nil {
		t.add(from, to, layout.Flow{Amount: t.amountAt(row, col), Cost: 1})
	}
}

// Columns of a chart that have no machine.
const (
	unheaded = -1 - iota
	unused
)

// machinesOf finds each column's machine. The chart runs on, past the names that are known, until a column is empty
// or is known to be something else. A column of amounts before that has an unknown machine.
func (c *chart) machinesOf() []int {
	machines := slices.Repeat([]int{unused}, max(c.Width(), len(c.targets)))
	ignored := c.ignoredIn(c.grid, nil, nil)
	for _, step := range []int{1, -1} {
		for col, isPast := c.first+min(0, step), false; col >= 0 && col < len(machines) && !isPast; col += step {
			isInside := col >= c.first && col < c.end
			switch label := (sheet.Row{Cells: c.targets}).At(col); {
			case c.names.has(label) && isInside:
				if machines[col] = c.machine(c.header, col, label); slices.Index(machines, machines[col]) != col {
					c.fail(c.fault(c.header, col, "%q heads two columns", label))
				}
			case slices.Contains(ignored, col):
			case col == c.labels || !slices.ContainsFunc(sample(c.body, col), isAmount) || !isInside && c.sumsRows(col, machines),
				c.isList && c.list.hasRole(col) || isTotal(c.header.At(col)) || headingOf(c.header.At(col)).is(besideRoles...):
				isPast = !isInside
			case c.header.At(col) == "":
				machines[col] = unheaded
			case c.err != nil:
				c.machine(c.header, col, c.header.At(col))
			default:
				c.machine(c.header, col, c.header.At(col), c.wayWithout(col))
				c.fail(c.fault(c.header, col, "this heads no column of the chart"), c.wayWithout(col))
			}
		}
	}
	for col, cell := range c.header.Cells {
		if machines[col] == unused && col != c.labels && cell != "" && (!c.isList || !c.list.hasRole(col)) && c.err == nil {
			c.Note(fmt.Sprintf("column %s is passed over as no part of the chart", c.label(col)))
		}
	}
	return machines
}

func (c *chart) fill() bool {
	machines, rowOf, keys := c.machinesOf(), map[int]int{}, []int{c.labels}
	labelOf := func(row sheet.Row) string { return row.At(c.labels) }
	if c.labels < 0 {
		labelOf = func(row sheet.Row) string {
			return sheet.Row{Cells: c.targets}.At(c.first + row.Number - c.header.Number - 1)
		}
		keys = nil
	}
	if isUnknown := func(row sheet.Row) bool { return !c.names.has(labelOf(row)) }; slices.ContainsFunc(c.body, isUnknown) {
		c.maySum, c.mustSum = isUnknown, func(col int) bool { return machines[col] >= 0 }
	}
	isPacked := c.isPacked(c.first, c.end-c.first) && slices.Min(machines[c.first:c.end]) >= 0
	if isPacked {
		c.Note("each row is one cell shorter than the last, so the rows are read as a triangle that ends at the last machine")
	}
	return c.eachChartRow(c.named(keys...), func(row sheet.Row) {
		h, isSecondHeader := headingOf(cmp.Or(row.Cells...)), len(rowOf) == 0 && len(numberedRun(row)) == c.end-c.first
		if !c.names.has(labelOf(row)) && (h.is(besideRoles...) ||
			labelOf(row) == "" && (h.qualifier(name, area) != nil || isSecondHeader)) {
			c.Note(fmt.Sprintf("row %d (%.40q) is passed over as no part of the chart", row.Number, cmp.Or(row.Cells...)))
			return
		}
		source := c.machine(row, c.labels, labelOf(row))
		if earlier, twice := rowOf[source]; twice {
			c.fail(c.fault(row, c.labels, "%q has row %d too", labelOf(row), earlier))
		}
		rowOf[source] = row.Number
		for col := 0; col < len(row.Cells) && c.err == nil; col++ {
			if isPacked && col >= c.first && len(row.Cells) <= c.end {
				c.addCell(row, col, source, machines[col+c.end-len(row.Cells)])
			} else if machines[col] >= 0 {
				c.addCell(row, col, source, machines[col])
			} else if machines[col] == unheaded && sheet.IsNumber(row.At(col)) {
				c.fail(c.fault(row, col, "a number stands in a column that no machine heads"), c.wayWithout(col))
			}
		}
	})
}

// wordAmount reads what stands for 0 or 1 without being a number.
func wordAmount(cell string) (v float64, found bool) {
	if cell == "" || cell[0] >= '0' && cell[0] <= '9' {
		return 0, false
	}
	v, found = wordAmounts[strings.ToLower(cell)]
	return v, found || isBlank(cell)
}

func isAmount(cell string) bool {
	return sheet.IsNumber(cell) || isRating(cell) || wordAmounts[strings.ToLower(cell)] > 0
}

// sumsRows knows a column of totals in any language: in each machine's row, it has the sum of the amounts before it.
func (c *chart) sumsRows(col int, machines []int) bool {
	found := 0
	for _, row := range c.body {
		total, isNumber := c.valueAt(row, col)
		sum, needsTotal := 0.0, isNumber || c.names.has(row.At(c.labels))
		for before := 0; before < col && needsTotal; before++ {
			if v, _ := c.valueAt(row, before); machines[before] >= 0 {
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
