package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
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
		isTriples := l.Width()-leftEdge(l.Rows) == 3 && count(l.labels, s.names.has) == len(l.labels)
		if s.isList || hasMeasure(l.header) || len(l.header.Cells) == 0 && !isTriples {
			return nil
		}
	}
	if l.isRouting {
		score += s.kind("routes")
	} else if s.source.Flag == "routes" && !l.has(part) {
		score += otherKind
	}
	o := &option{what: l.form, read: l.read}
	l.settleAmounts()
	if l.hasAmounts() || l.fault != nil {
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

func (l *loads) read() *reading {
	t := newTally(l.grid, l.list)
	t.isRatings = l.has(closeness) && !l.has(amount)
	keys := []int{l.col(part), l.col(from), l.col(to), l.col(station)}
	t.maySum = func(row sheet.Row) bool {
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
	if !l.hasAmounts() {
		t.Note("no column has an amount or a quantity, so each link counts 1")
	}
	found := t.reading(strings.TrimSuffix(l.form+"; "+l.describe(l.ends...), "; "), false, err)
	found.isRatings = found.isRatings && (!l.has(amount) || t.negative != nil)
	if l.demandIn != nil {
		found.tell(l.demandIn, "the parts' quantities; "+l.demandIn.describe())
	}
	return found
}
