package intake

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

const matrix = "a part-machine matrix of step numbers"

// asMatrix takes a row for each part, with the number of the step under each machine that it visits.
func (l *loads) asMatrix() bool {
	cols := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(l.barred))), func(col int) bool {
		return !l.names.has(l.header.At(col))
	})
	if len(cols) < 2 || !l.has(amount) && !l.has(part) ||
		len(l.free(func(cell string) bool { return isText(cell) && l.names.has(cell) })) > 0 ||
		l.isList || sheet.IsNumber(l.header.At(cols[0])) && len(cols) < len(l.names.all) {
		return false
	}
	l.form, l.ends, l.isRouting = matrix, cols, true
	for _, col := range cols {
		l.labels = append(l.labels, l.header.At(col))
	}
	for _, col := range l.free(sheet.IsNumber) {
		if col > cols[0] && col < cols[len(cols)-1] || col >= cols[0]-1 && len(cols) < len(l.names.all) {
			_, err := l.names.find(l.Table, l.header, col, l.header.At(col))
			l.fault = cmp.Or(l.fault, refuse(err, l.wayWithout(col)))
		}
	}
	l.visit = func(t *tally, row sheet.Row, period int) error {
		f, err := l.load(t, row)
		var stops []stop
		for _, col := range cols {
			for _, text := range strings.FieldsFunc(row.At(col), func(r rune) bool { return strings.ContainsRune(",;/+& ", r) }) {
				if !isBlank(text) && text != "0" {
					order, fault := t.Number(row, col, text)
					stops, err = append(stops, stop{machine: l.names.index(l.header.At(col)), order: order, flow: f}), cmp.Or(err, fault)
				}
			}
		}
		if sortStops(stops) >= 0 {
			cause := errors.New("two machines have the same step, so the order of the visits is not known; number each part's steps")
			err = cmp.Or(err, t.Fault(row, -1, cause))
		}
		t.addRoute(period, stops)
		return err
	}
	return true
}

const pairColumns = "a column for each pair"

// asPairColumns takes a row for each product or period, under headers such as Saw-Mill. Where the cells are only
// marks, they say which pairs a row's quantity takes.
func (l *loads) asPairColumns() bool {
	var cols []int
	areMarks := l.has(amount)
	for col, header := range l.header.Cells {
		steps := l.splitRoute(header)
		if len(steps) > 1 && count(steps, l.names.has) > 0 && !l.isTaken(col) && !mostly(l.samples[col], l.isRoute) {
			cols, l.labels = append(cols, col), append(l.labels, l.splitRoute(header)...)
			areMarks = areMarks && count(l.samples[col], isYesOrNo) == len(l.samples[col])
		}
	}
	if count(l.header.Cells, l.isRoute) < 2 || len(cols) < 2 || l.isList {
		l.labels = nil
		return false
	} else if !areMarks {
		delete(l.columns, amount)
	}
	l.form, l.ends = pairColumns, cols
	l.visit = func(t *tally, row sheet.Row, period int) error {
		f, err := l.load(t, row)
		for _, col := range cols {
			share, fault := f, error(nil)
			if cell := row.At(col); isBlank(cell) || slices.Contains(noWords, fold(cell)) {
				continue
			} else if !areMarks {
				share.Amount, fault = t.amountAt(row, col)
				share.Amount *= f.Amount
			}
			stops, unknown := l.stopsIn(t, l.header, col, share)
			t.addRoute(period, stops)
			err = cmp.Or(err, fault, unknown)
		}
		return err
	}
	return true
}
