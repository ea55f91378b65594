package intake

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// asOperations takes a row for each step. A part or quantity that is left empty, or merged, carries on from above.
func (l *loads) asOperations() bool {
	// Any table about the machines has a column of them, so this takes a header's word, or parts that repeat.
	if texts := l.free(isText); !l.has(part) && len(texts) == 1 && !l.isList {
		l.infer(part, texts[0])
	}
	repeats := len(distinct(l.values(part))) < len(l.values(station))
	if !l.has(step) && (!l.has(part) || !repeats || l.isList ||
		!l.headings[l.col(part)].is(part) && len(l.free(sheet.IsNumber)) == 0 && !l.has(amount)) {
		return false
	}
	counting := slices.DeleteFunc(l.free(sheet.IsNumber), l.isSameForEachPart)
	if !l.has(step) && len(counting) == 1 {
		l.infer(step, counting[0])
	} else if !l.has(step) && len(counting) > 1 {
		l.fault = refuse(l.Fault(l.header, -1, errors.New("it is not clear which column numbers the steps")),
			l.waysToTake(step, counting)...)
	} else if !l.has(step) {
		l.Note("no column numbers the steps, so each part's rows are taken in their order")
	}
	type run struct {
		part   string
		period int
	}
	var runs []run
	routes, current := map[run][]stop{}, ""
	l.form, l.ends, l.labels = "routings, with a row for each step", []int{l.col(station)}, l.values(station)
	l.visit = func(t *tally, row sheet.Row, period int) error {
		current = cmp.Or(loosely(l.cell(row, part)), current)
		key := run{current, period}
		if routes[key] == nil {
			runs = append(runs, key)
		}
		next, err := l.operation(t, row, routes[key])
		routes[key] = append(routes[key], next)
		return err
	}
	l.finish = func(t *tally) error {
		for _, key := range runs {
			stops := routes[key]
			if len(stops) == 1 {
				t.Note(fmt.Sprintf("the part in row %d has one step only, and so no flow; is its name misspelt?", stops[0].row.Number))
			}
			if i := sortStops(stops); i >= 0 && l.has(step) {
				return t.Fault(stops[i].row, l.col(step), fmt.Errorf("this part has the same step in row %d too", stops[i-1].row.Number))
			}
			t.addRoute(key.period, stops)
		}
		return nil
	}
	return true
}

func (g *grid) isSameForEachPart(col int) bool {
	first, current := map[string]string{}, ""
	return !slices.ContainsFunc(g.body, func(row sheet.Row) bool {
		current = cmp.Or(g.cell(row, part), current)
		first[current] = cmp.Or(first[current], row.At(col))
		return row.At(col) != "" && row.At(col) != first[current]
	})
}

func (l *loads) operation(t *tally, row sheet.Row, earlier []stop) (stop, error) {
	s, faults := stop{row: row}, [3]error{}
	s.machine, faults[0] = l.names.find(t.Table, row, l.col(station), l.cell(row, station))
	if l.has(step) {
		s.order, faults[1] = t.number(row, step)
	}
	if len(earlier) > 0 && l.cell(row, amount) == "" {
		s.flow = earlier[len(earlier)-1].flow
	} else {
		s.flow, faults[2] = l.load(t, row)
	}
	if len(earlier) > 0 && s.flow.Amount != earlier[0].flow.Amount {
		t.Note("a part's quantity differs between its steps; each flow takes that of the step that it leaves")
	}
	return s, cmp.Or(faults[:]...)
}
