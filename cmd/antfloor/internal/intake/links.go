package intake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// machineColumns lists those whose cells pass a test. One that only repeats another, as a code does a name, is left out.
func (l *loads) machineColumns(test func(string) bool) (cols []int) {
	for _, col := range l.free(test) {
		cells := l.samples[col]
		isRepeat := slices.ContainsFunc(cols, func(earlier int) bool {
			return slices.EqualFunc(l.samples[earlier], cells, func(a, b string) bool { return l.names.index(a) == l.names.index(b) })
		})
		// Ratings can pass for machines that have letters, and amounts for those that have numbers.
		isLoad := len(cols) == 2 && !l.has(amount) && count(cells, isAmount) == len(cells) && !l.has(part)
		if !isRepeat && !isLoad {
			cols = append(cols, col)
		}
	}
	return cols
}

// asLinks takes a list of pairs: two columns of machines, which headers or their cells single out.
func (l *loads) asLinks() bool {
	// One such header alone may mean something else.
	col := max(l.col(from), l.col(to))
	if l.has(from) != l.has(to) &&
		(!mostly(l.samples[col], l.visits) || !l.headings[col].isEnd() && l.assigned[from]+l.assigned[to] == "") {
		delete(l.columns, from)
		delete(l.columns, to)
	}
	cols := l.machineColumns(l.visits)
	switch isHeaded := l.has(from) || l.has(to); {
	case l.has(from, to):
	case isHeaded && len(cols) > 0 && l.has(to):
		l.columns[from] = cols[0]
	case isHeaded && len(cols) > 0:
		l.columns[to] = cols[0]
	case len(cols) != 2 || l.has(step) || l.has(station) || l.has(route) || len(l.stepColumns(cols)) > 2:
		return false
	case !l.isList && slices.ContainsFunc(cols, func(col int) bool { return mostly(l.samples[col], l.isRoute) }):
		return false
	default:
		cols = l.stepColumns(cols)
		l.infer(from, cols[0])
		l.infer(to, cols[1])
	}
	l.form, l.ends, l.visit = "a list", []int{l.col(from), l.col(to)}, l.addLink
	for _, cell := range slices.Concat(l.values(from), l.values(to)) {
		l.labels = append(l.labels, l.endsIn(cell)...)
	}
	return true
}

// endsIn lists the machines of a cell. It may have several, or a word for none.
func (l *loads) endsIn(cell string) []string {
	if !l.names.has(cell) && (isBlank(cell) || slices.Contains(endWords, fold(cell))) {
		return nil
	} else if l.isRoute(cell) {
		return l.splitRoute(cell)
	}
	return []string{cell}
}

func (l *loads) addLink(t *tally, row sheet.Row, period int) (err error) {
	var ends [2][]int
	for i, col := range l.ends {
		for _, text := range l.endsIn(row.At(col)) {
			machine, fault := l.names.find(t.Table, row, col, text)
			ends[i], err = append(ends[i], machine), cmp.Or(err, fault)
		}
		if len(ends[i]) > 1 && l.has(amount) {
			err = cmp.Or(err, t.Fault(row, col, fmt.Errorf("%.60q has several machines and one amount; give each a row", row.At(col))))
		}
	}
	if open := slices.IndexFunc(ends[:], func(machines []int) bool { return machines == nil }); open >= 0 && err == nil {
		// Where each station has a row, the last has none after it. Elsewhere an amount would be lost.
		stations := l.samples[l.ends[1-open]]
		v, _ := t.valueAt(row, l.col(amount))
		isLost := v != 0 || !isBlank(l.cell(row, closeness)) || len(l.samples[l.ends[open]]) == 0
		if isLost && !l.isList && (ends[1-open] == nil || len(distinct(stations)) < len(stations) || open == 0) {
			_, err = l.names.find(t.Table, row, l.ends[open], row.At(l.ends[open]))
		}
		t.Note(fmt.Sprintf("a row with nothing in column %s makes no flow", l.label(l.ends[open])))
		return err
	}
	isRated := l.has(closeness) && !sheet.IsNumber(l.cell(row, closeness))
	for _, source := range ends[0] {
		for _, target := range ends[1] {
			if isRated && source != target && !isBlank(l.cell(row, closeness)) {
				err = cmp.Or(err, t.rate(row, l.col(closeness), source, target))
			}
			if !isRated || l.has(amount) {
				f, fault := l.load(t, row)
				f.From, f.To, err = source, target, cmp.Or(err, fault)
				t.add(period, f)
			}
		}
	}
	return err
}
