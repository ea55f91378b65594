package intake

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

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
	if !l.hasAmounts() && !l.findDemand() {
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

func (l *loads) hasAmounts() bool {
	return l.has(amount) || l.has(closeness) || l.demand != nil || l.form == pairColumns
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
