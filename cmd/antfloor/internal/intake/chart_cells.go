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

// chartOption looks at a chart's first rows, to tell distances from flows.
func (s *survey) chartOption(g *grid, score float64, how string, fill func(*tally) error) *option {
	const firstRows = 60
	start := func() *tally {
		t := newTally(g, s.list)
		t.periods, t.sums = make([]layout.Period, 1), nil
		return t
	}
	o := &option{score: score, what: how, read: func() *reading {
		t := start()
		err := fill(t)
		if flows := t.periods[0].Flows; len(flows) > 0 && isMirrored(amountsOf(flows, len(s.names.all))) {
			t.Note("the chart is mirrored, and is read as it stands, so each pair counts twice; leave one half empty to count each once")
		}
		return t.reading(how, true, err)
	}}
	if s.table.chosen || score <= onlyDistances {
		return o
	}
	way := wayTo("take them for amounts", Change{s.source.Flag, s.source.Path, []string{s.table.pointer()}})
	if i := slices.IndexFunc(s.table.caption(), saysDistance); i >= 0 {
		return asDistances(o, s.table.source(), fmt.Sprintf("it is called %.40q", s.table.caption()[i]), way)
	}
	t := start()
	t.body = t.body[:min(len(t.body), firstRows)]
	if !saysAmount(strings.Join(s.table.caption(), " ")) && fill(t) == nil && isMetric(t.periods[0].Flows) {
		return asDistances(o, s.table.source(), "it is full and mirrored, and no detour is shorter than the direct way", way)
	}
	return o
}

func (t *tally) addCell(row sheet.Row, col, from, to int) error {
	if from == to || isBlank(row.At(col)) {
		return nil
	} else if isRating(row.At(col)) {
		return t.rate(row, col, from, to)
	}
	amount, err := t.amountAt(row, col)
	t.add(0, layout.Flow{From: from, To: to, Amount: amount, Cost: 1})
	return err
}

// Columns of a chart that have no machine.
const (
	unheaded = -1 - iota
	unused
)

// machinesOf finds each column's machine. The chart runs on, past the names that are known, until a column is empty
// or is known to be something else. A column of amounts before that has an unknown machine.
func (c *chart) machinesOf(t *tally) ([]int, error) {
	machines := slices.Repeat([]int{unused}, max(c.Width(), len(c.targets)))
	ignored := c.ignoredIn(c.grid, nil, nil)
	visit := func(col int) (isOutside bool, err error) {
		label := sheet.Row{Cells: c.targets}.At(col)
		switch {
		case c.names.has(label) && col >= c.first && col < c.end:
			if machines[col] = c.names.index(label); slices.Index(machines, machines[col]) != col {
				return false, t.Fault(c.header, col, fmt.Errorf("%q heads two columns", label))
			}
		case col == c.labels || slices.Contains(ignored, col) ||
			!slices.ContainsFunc(sample(c.body, col), isAmount) || t.sumsRows(col, machines):
		case c.isList && c.list.hasRole(col) || isTotal(c.header.At(col)) || headingOf(c.header.At(col)).is(besideRoles...):
		case c.header.At(col) == "":
			machines[col] = unheaded
		default:
			_, err := c.names.find(t.Table, c.header, col, c.header.At(col))
			return false, refuse(cmp.Or(err, t.Fault(c.header, col, errors.New("this heads no column of the chart"))), c.wayWithout(col))
		}
		return machines[col] == unused && (col < c.first || col >= c.end), nil
	}
	for _, step := range []int{1, -1} {
		for col := c.first + min(0, step); col >= 0 && col < len(machines); col += step {
			if isOutside, err := visit(col); err != nil {
				return nil, err
			} else if isOutside && !slices.Contains(ignored, col) {
				break
			}
		}
	}
	for col, cell := range c.header.Cells {
		if machines[col] == unused && col != c.labels && cell != "" && (!c.isList || !c.list.hasRole(col)) {
			t.Note(fmt.Sprintf("column %s is passed over as no part of the chart", c.label(col)))
		}
	}
	return machines, nil
}

func (c *chart) fill(t *tally) error {
	machines, err := c.machinesOf(t)
	if err != nil {
		return err
	}
	labelOf := func(row sheet.Row) string {
		if c.labels < 0 {
			return sheet.Row{Cells: c.targets}.At(c.first + row.Number - c.header.Number - 1)
		}
		return row.At(c.labels)
	}
	if slices.ContainsFunc(t.body, func(row sheet.Row) bool { return !c.names.has(labelOf(row)) }) {
		t.maySum = func(row sheet.Row) bool { return !c.names.has(labelOf(row)) }
	}
	var keys []int
	if c.labels >= 0 {
		keys = []int{c.labels}
	}
	rowOf := map[int]int{}
	return t.each(c.isMachine, func(row sheet.Row) error {
		h := headingOf(cmp.Or(row.Cells...))
		if !c.names.has(labelOf(row)) && (h.is(besideRoles...) || h.qualifier(name, area) != nil && labelOf(row) == "") {
			t.Note(fmt.Sprintf("row %d (%.40q) is passed over as no part of the chart", row.Number, cmp.Or(row.Cells...)))
			return nil
		}
		source, err := c.names.find(t.Table, row, c.labels, labelOf(row))
		if earlier, twice := rowOf[source]; twice && err == nil {
			err = t.Fault(row, c.labels, fmt.Errorf("%q has row %d too", labelOf(row), earlier))
		}
		rowOf[source] = row.Number
		for col := 0; col < len(row.Cells) && err == nil; col++ {
			if machines[col] >= 0 {
				err = t.addCell(row, col, source, machines[col])
			} else if machines[col] == unheaded && sheet.IsNumber(row.At(col)) {
				err = refuse(t.Fault(row, col, errors.New("a number stands in a column that no machine heads")), c.wayWithout(col))
			}
		}
		return err
	}, keys...)
}

func (s *survey) isMachine(text string, _ sheet.Row) bool { return s.visits(text) }

func isAmount(cell string) bool { return sheet.IsNumber(cell) || isRating(cell) }

// sumsRows knows a column of totals in any language: each number in it is the sum of the machines' before it.
func (g *grid) sumsRows(col int, machines []int) bool {
	found := 0
	for _, row := range g.body {
		total, isNumber := g.valueAt(row, col)
		sum := 0.0
		for before := 0; before < col && isNumber; before++ {
			if v, _ := g.valueAt(row, before); machines[before] >= 0 {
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
