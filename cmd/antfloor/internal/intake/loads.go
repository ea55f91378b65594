package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// asLoads takes a table in which each row has a load, and says which way that takes: a list of pairs, or routings.
func (t *tally) asLoads() bool {
	t.grid = headed(t.table, t.Table, flowRoles, t.firstData())
	t.settleColumns()
	if !t.isTurned() && len(t.body) > 0 && t.startsRoutes(t.body[0]) ||
		!t.asPairColumns() && !t.asMatrix() && !t.asLinks() && !t.asRoutes() {
		return false
	}
	isHeaded := slices.ContainsFunc(t.ends, func(col int) bool { return t.headings[col].isEnd() }) || t.assigned[from] != ""
	areNumbers := func(r role) bool { return t.has(r) && !slices.ContainsFunc(t.values(r), t.hasWords) }
	if !isHeaded && (areNumbers(from) || areNumbers(to)) {
		t.score += numbersAsNames
		// Some columns of a bare chart would pass too.
		labels := slices.Concat(t.values(from), t.values(to))
		isTriples := t.Width()-leftEdge(t.Rows) == 3 && count(labels, t.names.has) == 2*max(len(t.values(from)), len(t.values(to)))
		if t.isList || hasMeasure(t.header) || len(t.header.Cells) == 0 && !isTriples || !t.hasAmounts() && t.err == nil {
			return false
		}
	}
	if t.isRouting {
		t.score += t.kind("routes")
	} else if !t.has(part) {
		t.score += t.kind("flows")
	}
	if !isHeaded && !t.has(step) && !t.isList && !t.headings[t.ends[0]].is(route, station) {
		t.accountForNames()
	}
	goesNowhere := !isHeaded && t.err == nil && (t.has(from) && t.moves < 0 && (areNumbers(to) || !t.hasAmounts()) ||
		!t.hasAmounts() && len(t.sums) == 0)
	return !goesNowhere && (t.hasAmounts() || t.countLinks())
}

// asTurnedLoads takes the same laid down the columns, if the first column has headers or all routes start alike.
func (t *tally) asTurnedLoads() bool {
	if t.isList {
		return false
	}
	isDown := slices.ContainsFunc(t.Rows[:min(len(t.Rows), 2)], t.startsRoutes)
	if t.Table = t.table.turned(); t.Table == nil {
		return false
	}
	words := sheet.Row{Cells: slices.DeleteFunc(slices.Clone(t.Rows[0].Cells), t.visits)}
	isKnown := func(roles ...role) bool { return knownWords(words, roles) > 0 }
	return (isDown || isKnown(from) && isKnown(to) || isKnown(part, station) && isKnown(amount, step)) && t.asLoads()
}

// startsRoutes reports whether a row has one machine again and again, and nothing else.
func (t *tally) startsRoutes(row sheet.Row) bool {
	return len(row.Cells) > 1 && t.isName(row.Cells[0]) && len(distinct(row.Cells)) == 1
}

// firstData finds the first row whose names go on in the next, or else the first with numbers.
func (t *tally) firstData() int {
	for i, row := range t.Rows[:min(len(t.Rows)-1, headerRows)] {
		// A matrix with numbered machines has more headers than names.
		if row.Filled() > 1 && namesRunOn(row, t.Rows[i+1], t.visits) && (numberedRun(row) == nil || knownWords(row, flowRoles) < 2) {
			return i
		}
	}
	if first := firstMeasures(t.Rows); first >= 0 {
		return first
	}
	return len(t.Rows) - 1
}

// settleColumns gives roles by the headers, and scores what they and the user state.
func (t *tally) settleColumns() {
	t.barred = append(t.barred, t.ignoredIn(t.grid, []role{from, to, amount}, func(asked string, _ bool) bool {
		col, _ := t.list.find(asked)
		return !t.isList && col >= 0 && slices.Contains(t.list.barred, col)
	})...)
	end := slices.IndexFunc(t.headings, heading.isEnd)
	// Of the list's own columns, one names the row's machine.
	own := t.list.col(name)
	if !mostly(t.list.values(name), t.list.names.has) {
		own = t.list.key
	}
	for col, header := range t.header.Cells {
		isOfMachines := t.isList && t.list.hasRole(col) && col != own
		isOfOneMachine := (t.names.has(header) || t.list.names.has(header)) && !mostly(t.samples[col], t.isName)
		isIndex := countsUp(t.samples[col]) && (header == "" || t.headings[col].is(code) && !t.isList && t.header.Filled() > 3 && end < 0)
		if isOfMachines || isOfOneMachine || isIndex ||
			hasAny(header, apartWords) && !t.visits(header) && mostly(t.samples[col], t.visits) {
			t.barred = append(t.barred, col)
		}
	}
	t.score = t.assign(t.grid, flowRoles, !t.isList || t.table.alone && t.Sheet == "" || t.list.isFlowsToo())
	var qualifier []string
	if end >= 0 {
		qualifier = t.headings[end].qualifier(from, to)
	}
	t.claim([]role{from, to}, qualifier)
	t.claim(flowRoles, nil)
	if t.list.key >= 0 && len(qualifier) > 0 && t.list.headings[t.list.key].has(qualifier) {
		t.score += stated
	}
	// A header such as Operation can stand over machines as well as over steps. Names show which, but numbers do not.
	for _, r := range []role{step, station, route} {
		isNeeded := r == step || r == station && (t.has(part) || t.has(step)) && !t.has(from) && !t.has(to)
		word := wordAndNumber.ReplaceAllString(cmp.Or(t.values(r)...), "$1")
		isNumber := func(cell string) bool {
			return sheet.IsNumber(cell) || r == step && sheet.IsNumber(strings.TrimPrefix(cell, word)) && !t.visits(cell)
		}
		if !isNeeded || !mostly(t.values(r), isNumber) {
			t.dropUnasked(t.grid, r)
		}
	}
}

// eachLoad visits the rows, once a form has found the columns of the machines.
func (t *tally) eachLoad(form string, ends []int, visit func(sheet.Row)) bool {
	t.form, t.ends, t.barred = form, ends, append(t.barred, ends...)
	t.settleAmounts()
	t.maySum = func(row sheet.Row) bool {
		if form == pairColumns {
			return t.isLastAndAWord(row, cmp.Or(row.Cells...))
		}
		return form != matrix && !slices.ContainsFunc(ends, func(col int) bool { return t.visits(row.At(col)) })
	}
	t.each(t.named(t.col(part), t.col(from), t.col(to), t.col(station)), func(row sheet.Row) {
		t.checkWidth(row)
		visit(row)
	})
	return true
}

// accountForNames refuses a reading that no header bears out, if it leaves a column of machines unread.
func (t *tally) accountForNames() {
	isOwn := func(cell string) bool { return isText(cell) && !isRating(cell) && t.list.names.has(cell) }
	for _, col := range t.free(isOwn) {
		if !slices.ContainsFunc(t.ends, func(end int) bool { return t.repeats(end, col) }) {
			t.score += unreadNames
			t.fail(t.fault(t.header, col, "this column names machines too, and has no place in %s", t.form), t.wayWithout(col))
		}
	}
}

// countLinks scores a table without amounts, and reports whether it can be flows at all.
func (t *tally) countLinks() bool {
	t.score += noAmounts
	t.Note("no column has an amount or a quantity, so each link counts 1")
	if col := slices.IndexFunc(t.header.Cells, saysDistance); col >= 0 && !t.isTaken(col) && !t.isList && t.err == nil {
		t.holdsDistances(fmt.Sprintf("its only numbers are headed %.40q", t.header.At(col)), t.waysToCount(col)...)
	}
	return len(t.header.Cells) > 0 || len(t.samples[t.ends[0]]) > 1
}
