package intake

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// loads is a table in which each row has a load, and says which way that takes: a list of pairs, or routings.
type loads struct {
	*survey
	*grid
	// form names it. ends has the columns that hold its machines, or that they head, and labels what those say.
	form      string
	ends      []int
	labels    []string
	isRouting bool
	// visit adds a row to the tally, and finish, if set, follows the last.
	visit  func(t *tally, row sheet.Row, period int) error
	finish func(t *tally) error
	// demand has each part's quantity, if another table holds that.
	demand   map[string]sheet.Row
	demandIn *grid
	fault    error
}

// rows finds the form of a table by which of its cells name machines.
func (s *survey) rows(isTurned bool) *option {
	t := s.table.Table
	if isTurned {
		if t = s.table.turned(); t == nil || knownWords(t.Rows[0], []role{from, to}) < 2 {
			return nil
		}
	}
	l := &loads{survey: s, grid: headed(s.table, t, flowRoles, s.firstData(t.Rows))}
	score := l.settleColumns()
	if !l.asPairColumns() && !l.asMatrix() && !l.asLinks() && !l.asRoutes() {
		return nil
	}
	isHeaded := slices.ContainsFunc(l.ends, func(col int) bool { return l.headings[col].isEnd() }) || l.form == pairColumns
	if !isHeaded && !l.isRouting && s.assigned[from] == "" && !slices.ContainsFunc(l.labels, isText) {
		score += numbersAsNames
		// Some columns of a bare chart would pass too.
		if s.isList || hasMeasure(l.header) || len(l.header.Cells) == 0 &&
			(l.Width()-leftEdge(l.Rows) > 3 || count(l.labels, s.names.has) < len(l.labels)) {
			return nil
		}
	}
	if l.isRouting {
		score += s.kind("routes")
	} else if s.source.Flag == "routes" && !l.has(part) {
		score += otherKind
	}
	o := &option{what: l.form, read: l.read}
	if l.settleAmounts(); l.has(amount) || l.has(closeness) || l.demand != nil || l.form == pairColumns || l.fault != nil {
		o.score = score + s.names.agreement(l.labels)
		return o
	} else if score <= numbersAsNames || len(l.header.Cells) == 0 && len(l.samples[l.ends[0]]) < 2 {
		return nil
	}
	o.score = score + noAmounts + s.names.agreement(l.labels)
	if col := slices.IndexFunc(l.header.Cells, saysDistance); col >= 0 && !l.isTaken(col) && !s.isList {
		ways := append(l.waysToTake(amount, []int{col}), wayTo("count each link once", l.flagFor(ignore, col)))
		return asDistances(o, s.table.source(), fmt.Sprintf("its only numbers are headed %.40q", l.header.At(col)), ways...)
	}
	return o
}

// firstData finds the first row whose names go on in the next, or else the first with numbers.
func (s *survey) firstData(rows []sheet.Row) int {
	for i := range min(len(rows)-1, headerRows) {
		if rows[i].Filled() > 1 && namesRunOn(rows[i], rows[i+1], s.visits) && !s.isWords(rows[i]) {
			return i
		}
	}
	if first := firstMeasures(rows); first >= 0 {
		return first
	}
	return len(rows) - 1
}

// isWords reports whether a row has more headers than names, as that of a matrix with numbered machines does.
func (s *survey) isWords(row sheet.Row) bool {
	return numberedRun(row) != nil && knownWords(row, flowRoles) > 1
}

// settleColumns gives roles by the headers, and scores what they and the user state.
func (l *loads) settleColumns() (score float64) {
	ignored := l.ignoredIn(l.grid, []role{from, to, amount}, func(asked string, _ bool) bool {
		col, _ := l.list.find(asked)
		return !l.isList && col >= 0 && slices.Contains(l.list.barred, col)
	})
	l.barred = append(l.barred, ignored...)
	for col, header := range l.header.Cells {
		isOfMachines := l.isList && l.list.hasRole(col) && col != l.list.col(name) && col != l.list.col(code)
		isName := func(cell string) bool { return isText(cell) && l.visits(cell) }
		isOfOneMachine := (l.names.has(header) || l.list.names.has(header)) && !mostly(l.samples[col], isName)
		isIndex := header == "" && countsUp(l.samples[col])
		if isOfMachines || isOfOneMachine || isIndex {
			l.barred = append(l.barred, col)
		}
	}
	score = l.assign(l.grid, flowRoles, !l.isList || l.survey.table.alone && l.Sheet == "" || l.list.isFlowsToo())
	var qualifier []string
	if i := slices.IndexFunc(l.headings, heading.isEnd); i >= 0 {
		qualifier = l.headings[i].qualifier(from, to)
	}
	l.claim([]role{from, to}, qualifier)
	l.claim(flowRoles, nil)
	if l.list.key >= 0 && len(qualifier) > 0 && l.list.headings[l.list.key].has(qualifier) {
		score += stated
	}
	// A header such as Operation can stand over machines as well as over steps. Names show which, but numbers do not.
	for _, r := range []role{step, station, route} {
		isNeeded := r == step || r == station && l.has(part) && !l.has(from) && !l.has(to)
		if l.assigned[r] == "" && (!isNeeded || !mostly(l.values(r), sheet.IsNumber)) {
			delete(l.columns, r)
		}
	}
	return score
}

// settleAmounts finds them where no header names them: by a word in one, in another table, or as the only numbers.
func (l *loads) settleAmounts() {
	l.barred = append(l.barred, l.ends...)
	if l.isRouting && l.assigned[amount] == "" && hasAny(l.header.At(l.col(amount)), words(linkWords)) {
		delete(l.columns, amount)
	}
	if letters := l.free(isRating); !l.isRouting && !l.has(closeness) && len(letters) == 1 && !l.isList {
		l.columns[closeness] = letters[0]
	}
	if l.has(amount) && mostly(l.values(amount), isRating) {
		l.move(amount, closeness)
	}
	if l.has(amount) && (l.Closeness == "" || !mostly(l.values(closeness), isRating)) {
		delete(l.columns, closeness)
	}
	if !l.has(amount) && !l.has(closeness) && l.form != pairColumns && !l.findDemand() {
		l.inferAmounts()
	}
	if hasAny(l.header.At(l.col(amount)), carrierWords) && l.assigned[batch] == "" {
		delete(l.columns, batch) // the amounts are loads already
	}
	if l.has(cost) {
		delete(l.columns, totalCost)
	} else if col := l.col(totalCost); col >= 0 && l.assigned[totalCost] == "" && slices.ContainsFunc(l.header.Cells, saysDistance) {
		cause := l.Fault(l.header, col, fmt.Errorf("%q may have today's distance in it", l.header.At(col)))
		l.fault = refuse(cause, l.wayWithout(col), wayTo("take it for amount times cost", l.flagFor(totalCost, col)))
	}
}

func (l *loads) inferAmounts() {
	var cols []int
	for col, h := range l.headings {
		isOther := len(without(h.bare, otherThings)) < len(h.bare) || saysDistance(l.header.At(col))
		if !l.isTaken(col) && !isOther && saysAmount(l.header.At(col)) && mostly(l.samples[col], sheet.IsNumber) {
			cols = append(cols, col)
		}
	}
	// What else a machine list has describes the machines.
	if len(cols) == 0 && !l.isList {
		cols = slices.DeleteFunc(l.freeNumbers(sheet.IsNumber), func(col int) bool {
			isCode := l.headings[col].is(code) ||
				l.headings[col].qualifier(code) != nil && len(distinct(l.samples[col])) == len(l.samples[col])
			return isCode || saysDistance(l.header.At(col)) || l.finish != nil && !l.isSameForEachPart(col)
		})
	}
	if len(cols) == 1 {
		l.infer(amount, cols[0])
	} else if len(cols) > 1 {
		l.fault = refuse(l.Fault(l.header, -1, errors.New("it is not clear which column has the amounts")), l.waysToTake(amount, cols)...)
	}
	// Links must not count alike where a column says, in words or with units, that they differ.
	for col, cells := range l.samples {
		isWeight := hasAny(l.header.At(col), words(linkWords+`, `+weightWords)) || mostly(cells, amountWithUnit.MatchString)
		if len(cols) == 0 && !l.isList && !l.isTaken(col) && isWeight && mostly(cells, isText) {
			cause := l.Fault(l.header, col, fmt.Errorf("this column has %.30q; make its cells bare numbers or ratings", cells[0]))
			l.fault = refuse(cause, wayTo("count each link once", l.flagFor(ignore, col)))
		}
	}
}

var amountWithUnit = regexp.MustCompile(`^[\d.,]+ ?[\pL/%]+$`)

// findDemand looks for another table of the source that gives the parts their quantities.
func (l *loads) findDemand() bool {
	parts := newNames(l.values(part))
	for _, b := range slices.Concat(l.flowTables...) {
		if b.File != l.File || b.overlaps(l.grid.table) || !l.isRouting || !l.has(part) {
			continue
		}
		g := headed(b, b.Table, flowRoles, firstMeasures(b.Rows))
		l.assign(g, []role{amount, batch}, false)
		g.claim([]role{batch, amount, cost}, nil)
		key := slices.IndexFunc(g.samples, func(cells []string) bool {
			return mostly(cells, parts.has) && len(distinct(cells)) == len(cells)
		})
		if key >= 0 && g.has(amount) && !g.hasRole(key) {
			g.columns[part], l.demandIn, l.demand = key, g, map[string]sheet.Row{}
			for _, row := range g.body {
				l.demand[loosely(row.At(key))] = row
			}
			return true
		}
	}
	return false
}

func (l *loads) read() *reading {
	t := newTally(l.grid, l.list)
	t.isRatings = l.has(closeness) && !l.has(amount)
	keys := []int{l.col(part), l.col(from), l.col(to), l.col(station)}
	t.maySum = func(row sheet.Row, _ int) bool {
		return !slices.ContainsFunc(l.ends, func(col int) bool { return l.visits(row.At(col)) }) &&
			l.form != pairColumns && l.form != matrix
	}
	err := l.fault
	if err == nil {
		err = t.each(l.isMachine, func(row sheet.Row) error {
			period, err := t.periodOf(row)
			return cmp.Or(err, l.checkWidth(row), l.visit(t, row, period))
		}, keys...)
	}
	if err == nil && l.finish != nil {
		err = l.finish(t)
	}
	if !l.has(amount) && !l.has(closeness) && l.demand == nil && l.form != pairColumns {
		t.Note("no column has an amount or a quantity, so each link counts 1")
	}
	found := t.reading(strings.TrimSuffix(l.form+"; "+l.describe(l.ends...), "; "), false, err)
	if found.isRatings = found.isRatings && (!l.has(amount) || t.negative != nil); l.demandIn != nil {
		found.tell(l.demandIn, "the parts' quantities; "+l.demandIn.describe())
	}
	return found
}

// load is a row's amount, in batches if it gives their size, and the cost of one.
func (l *loads) load(t *tally, row sheet.Row) (f layout.Flow, err error) {
	g := t.grid
	f.Amount = 1
	switch own, found := l.demand[loosely(l.cell(row, part))]; {
	case found:
		g, row = l.demandIn, own
		f.Amount, err = g.number(row, amount)
	case l.demand != nil:
		err = t.Fault(row, l.col(part), fmt.Errorf("%q has no quantity in %s", l.cell(row, part), l.demandIn.table.source()))
	case l.has(amount):
		f.Amount, err = t.amountAt(row, l.col(amount))
	case l.has(closeness):
		f.Amount, err = t.amountAt(row, l.col(closeness))
		f.Rating = true
	}
	optional := func(r role) float64 {
		if isBlank(g.cell(row, r)) {
			return 1
		}
		v, fault := g.number(row, r)
		err = cmp.Or(err, fault)
		return v
	}
	size := optional(batch)
	if size == 0 {
		return f, cmp.Or(err, g.Fault(row, g.col(batch), errors.New("a batch of 0 moves nothing")))
	}
	f.Amount, f.Cost = f.Amount/size, optional(cost)
	if g.cell(row, totalCost) != "" && f.Amount > 0 {
		f.Cost = optional(totalCost) / f.Amount
	}
	return f, err
}
