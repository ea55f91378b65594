package intake

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

const matrix, pairColumns = "a part-machine matrix of step numbers", "a column for each pair"

// asMatrix takes a row for each part, with the number of the step under each machine that it visits.
func (t *tally) asMatrix() bool {
	cols := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(t.barred))), func(col int) bool {
		return !t.names.has(t.header.At(col))
	})
	if len(cols) < 2 || !t.has(amount) && !t.has(part) || len(t.free(t.isName)) > 0 ||
		t.isList || sheet.IsNumber(t.header.At(cols[0])) && len(cols) < len(t.names.all) {
		return false
	}
	for _, col := range t.free(sheet.IsNumber) {
		if col > cols[0] && col < cols[len(cols)-1] || col >= cols[0]-1 && len(cols) < len(t.names.all) {
			t.machine(t.header, col, t.header.At(col), t.wayWithout(col))
		}
	}
	t.isRouting = true
	return t.eachLoad(matrix, cols, func(row sheet.Row) {
		var stops []stop
		f := t.load(row)
		for _, col := range cols {
			machine := t.machine(t.header, col, t.header.At(col))
			for _, text := range strings.FieldsFunc(row.At(col), func(r rune) bool { return strings.ContainsRune(",;/+& ", r) }) {
				if !isBlank(text) && text != "0" {
					order, err := t.Number(row, col, text)
					stops = append(stops, stop{machine: machine, order: order, flow: f})
					t.fail(err)
				}
			}
		}
		isOdd := func(s stop) bool { return isOffFives(s.order) }
		if sortStops(stops) >= 0 {
			t.fail(t.fault(row, -1, "two machines have the same step, so the order of the visits is not known; number each part's steps"))
		} else if len(stops) > 1 && stops[0].order != 1 && stops[len(stops)-1].order-stops[0].order != float64(len(stops)-1) &&
			slices.ContainsFunc(stops, isOdd) {
			t.fail(t.fault(row, -1, "these numbers look like times; number each part's steps 1, 2, 3 or 10, 20, 30"))
		}
		t.addRoute(stops)
	})
}

// asPairColumns takes a row for each product or period, under headers such as Saw-Mill. Where the cells are only
// marks, they say which pairs a row's quantity takes.
func (t *tally) asPairColumns() bool {
	var cols []int
	areMarks := t.has(amount)
	for col, header := range t.header.Cells {
		if steps := t.splitRoute(header); len(steps) > 1 && count(steps, t.names.has) > 0 && !slices.Contains(t.barred, col) &&
			!mostly(t.samples[col], t.isRoute) && (t.isRoute(header) || !t.hasRole(col)) {
			cols, areMarks = append(cols, col), areMarks && count(t.samples[col], isYesOrNo) == len(t.samples[col])
		}
	}
	if count(t.header.Cells, t.isRoute) < 2 || len(cols) < 2 || t.isList {
		return false
	}
	left := leftEdge(t.Rows)
	maps.DeleteFunc(t.columns, func(r role, col int) bool { return slices.Contains(cols, col) || r == amount && !areMarks })
	return t.eachLoad(pairColumns, cols, func(row sheet.Row) {
		if label := row.At(left); saysDistance(label) || headingOf(label).is(cost, totalCost) {
			t.Note(fmt.Sprintf("row %d (%.40q) is passed over, as it holds no amounts", row.Number, label))
			return
		}
		f := t.load(row)
		for _, col := range cols {
			share, stops := f, t.stopsIn(t.header, col)
			if cell := row.At(col); isBlank(cell) || slices.Contains(noWords, fold(cell)) {
				continue
			} else if !areMarks {
				share.Amount *= t.amountAt(row, col)
			}
			for i := 1; i < len(stops); i++ {
				t.add(stops[i-1].machine, stops[i].machine, share)
			}
		}
	})
}
