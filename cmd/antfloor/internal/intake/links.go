package intake

import (
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// repeats reports whether two columns have the same machines, as those of a code and a name do.
func (t *tally) repeats(a, b int) bool {
	return slices.EqualFunc(t.samples[a], t.samples[b], func(a, b string) bool { return t.names.index(a) == t.names.index(b) })
}

// machineColumns lists those whose cells pass a test, without repeats.
func (t *tally) machineColumns(test func(string) bool) (cols []int) {
	for _, col := range t.free(test) {
		// Ratings can pass for machines that have letters, and amounts for those that have numbers.
		isLoad := len(cols) == 2 && !t.has(amount) && count(t.samples[col], isAmount) == len(t.samples[col]) && !t.has(part)
		if !isLoad && !slices.ContainsFunc(cols, func(earlier int) bool { return t.repeats(earlier, col) }) {
			cols = append(cols, col)
		}
	}
	return cols
}

// isRated reports whether a column is one of a worksheet's, which has each machine's partners under A, E, I, O and U.
func (t *tally) isRated(col int) bool {
	return isRating(t.header.At(col)) && count(t.header.Cells, isRating) > 3 && !slices.Contains(t.header.Cells, "B")
}

// areAlike reports whether two columns are headed alike, as Op 1 and Op 2 are.
func (t *tally) areAlike(a, b int) bool {
	return t.stemOf(a) != "" && t.stemOf(a) == t.stemOf(b) || t.isRated(a) && t.isRated(b)
}

// asLinks takes a list of pairs: two columns of machines, which headers or their cells single out. Either may have
// more beside it that are headed alike.
func (t *tally) asLinks() bool {
	// One such header alone may mean something else.
	if col := max(t.col(from), t.col(to)); t.has(from) != t.has(to) &&
		(!mostly(t.samples[col], t.visits) || !t.headings[col].isEnd() && t.assigned[from]+t.assigned[to] == "") {
		delete(t.columns, from)
		delete(t.columns, to)
	}
	cols := t.machineColumns(t.visits)
	isFan := len(cols) > 1 && !t.has(part) && !t.has(amount) && len(t.free(isText)) == len(cols) && !t.areAlike(cols[0], cols[1]) &&
		areDistinct(t.samples[cols[0]]) && (t.isRated(cols[1]) || len(cols) > 2 && t.areAlike(cols[1], cols[2]))
	switch isHeaded := t.has(from) || t.has(to); {
	case t.has(from, to) && slices.ContainsFunc(cols, func(col int) bool { return hasAny(t.header.At(col), viaWords) }):
		return t.eachRoute("a list with stops on the way", slices.Concat([]int{t.col(from)}, cols, []int{t.col(to)}))
	case t.has(from, to):
		if i := slices.IndexFunc(cols, t.isBetween); i >= 0 {
			t.columns[from] = cols[i]
		}
	case isHeaded && len(cols) > 0 && t.has(to):
		t.columns[from] = cols[0]
	case isHeaded && len(cols) > 0:
		t.columns[to] = cols[0]
	case isFan:
		t.columns[from], t.columns[to] = cols[0], cols[1]
	case len(cols) != 2 || t.has(step) || t.has(station) || t.has(route) || len(t.stepColumns(cols)) > 2:
		return false
	case !t.isList && slices.ContainsFunc(cols, func(col int) bool { return mostly(t.samples[col], t.isRoute) }):
		return false
	case len(t.free(isText)) > 0 && countsSteps(t.samples[cols[0]]):
		t.infer(step, cols[0])
		return false
	default:
		cols = t.stepColumns(cols)
		t.infer(from, cols[0])
		t.infer(to, cols[1])
	}
	sides := [2][]int{{t.col(from)}, {t.col(to)}}
	for i, side := range sides {
		for col := range min(len(t.header.Cells), mostColumns) {
			if !t.isTaken(col) && t.areAlike(side[0], col) && !t.areAlike(t.col(from), t.col(to)) {
				sides[i] = append(sides[i], col)
			}
		}
	}
	return t.eachLoad("a list", slices.Concat(sides[:]...), func(row sheet.Row) { t.addLinks(row, sides) })
}

// isBetween reports whether a column has the stations, and from and to only their neighbours: each link then comes twice.
func (t *tally) isBetween(col int) bool {
	// Small amounts pass for numbered machines, and can fall that way by chance.
	if cells := t.samples[col]; t.assigned[from] != "" ||
		!mostly(cells, isText) && !areDistinct(cells) && !t.headings[col].is(station, name, code) {
		return false
	}
	arrives, twice := map[[2]string]bool{}, 0
	for _, row := range t.body {
		arrives[[2]string{t.cell(row, from), row.At(col)}] = true
	}
	for _, row := range t.body {
		here, next := row.At(col), t.cell(row, to)
		if arrives[[2]string{here, next}] && t.names.has(here) && t.names.has(next) && here != next {
			twice++
		}
	}
	return 2*twice > len(t.values(to))
}

// endsIn lists the machines of some cells. Each may have several, or a word for none.
func (t *tally) endsIn(row sheet.Row, cols []int) (stops []stop) {
	for _, col := range cols {
		if cell := row.At(col); t.isRoute(cell) {
			stops = append(stops, t.stopsIn(row, col)...)
		} else if t.names.has(cell) || !t.isNone(cell) && !slices.Contains(endWords, fold(cell)) {
			stops = append(stops, stop{machine: t.machine(row, col, cell), col: col})
		}
	}
	if len(stops) > 1 && t.has(amount) {
		t.fail(t.fault(row, stops[1].col, "%.60q makes several machines and one amount; give each a row", row.At(stops[1].col)))
	}
	return stops
}

func (t *tally) addLinks(row sheet.Row, sides [2][]int) {
	ends := [2][]stop{t.endsIn(row, sides[0]), t.endsIn(row, sides[1])}
	if open := slices.IndexFunc(ends[:], func(stops []stop) bool { return stops == nil }); open >= 0 {
		// Where each station has a row, the last has none after it. Elsewhere an amount would be lost.
		v, _ := t.valueAt(row, t.col(amount))
		col := sides[open][0]
		isLost := v != 0 || !isBlank(t.cell(row, closeness)) || len(t.samples[col]) == 0
		arePairs := t.headings[t.col(from)].isEnd() && t.headings[t.col(to)].isEnd() || !areDistinct(t.values(from))
		if isLost && !t.isList && (open == 0 || arePairs && !t.has(part)) {
			t.machine(row, col, row.At(col))
		}
		t.Note(fmt.Sprintf("a row with nothing in column %s makes no flow", t.label(col)))
	}
	for _, source := range ends[0] {
		for _, target := range ends[1] {
			t.link(row, source, target)
		}
	}
}

// link adds what a row says of a pair: a rating, a load, or both.
func (t *tally) link(row sheet.Row, source, target stop) {
	hasLetter := t.has(closeness) && !sheet.IsNumber(t.cell(row, closeness))
	if t.isRated(target.col) {
		t.rate(t.header, target.col, source.machine, target.machine)
		return
	} else if hasLetter && !isBlank(t.cell(row, closeness)) {
		t.rate(row, t.col(closeness), source.machine, target.machine)
	}
	if !hasLetter || t.has(amount) {
		t.add(source.machine, target.machine, t.load(row))
	}
}
