package intake

import (
	"regexp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// settleAmounts finds them where no header names them: by a word in one, in another table, or as the only numbers.
func (t *tally) settleAmounts() {
	// In routings, a weight, a rate and a year in which a part has all its rows describe the part or the machine.
	if t.isRouting && hasAny(t.header.At(t.col(amount)), words(linkWords)) {
		t.dropUnasked(t.grid, amount)
	}
	if t.isRouting && t.has(amount) && hasAny(t.header.At(t.col(cost)), words("rate")) {
		t.dropUnasked(t.grid, cost)
	}
	if t.isRouting && hasAny(t.header.At(t.col(period)), words("year, jahr")) && t.isSameForEachPart(t.col(period)) {
		t.dropUnasked(t.grid, period)
	}
	if letters := t.free(isRating); !t.isRouting && !t.has(closeness) && len(letters) == 1 && !t.isList {
		t.columns[closeness] = letters[0]
	}
	if t.has(amount) && mostly(t.values(amount), isRating) {
		t.move(amount, closeness)
	}
	if t.has(amount) && (t.Closeness == "" || !mostly(t.values(closeness), isRating)) {
		delete(t.columns, closeness)
	}
	if col := slices.IndexFunc(t.header.Cells, saysUnitCost); col >= 0 && t.has(from) && !t.has(cost) && !t.isTaken(col) {
		t.columns[cost] = col
	}
	if !t.hasAmounts() && !t.findDemand() {
		t.inferAmounts()
	}
	if hasAny(t.header.At(t.col(amount)), carrierWords) {
		t.dropUnasked(t.grid, batch) // the amounts are loads already
	}
	if t.has(cost) {
		delete(t.columns, totalCost)
	} else if col := t.col(totalCost); col >= 0 && t.assigned[totalCost] == "" && slices.ContainsFunc(t.header.Cells, saysDistance) {
		t.fail(t.fault(t.header, col, "%q may have today's distance in it", t.header.At(col)),
			t.wayWithout(col), wayTo("take it for amount times cost", t.flagFor(totalCost, col)))
	}
	t.isRatings = t.has(closeness) && !t.has(amount)
}

func saysUnitCost(header string) bool {
	return unitCost.MatchString(fold(strings.ReplaceAll(header, "_", " "))) &&
		!hasAny(header, words(`total, annual, year, month, week, day`))
}

func (t *tally) hasAmounts() bool {
	return t.has(amount) || t.has(closeness) || t.demand != nil || t.form == pairColumns || t.isRated(t.col(to))
}

func (t *tally) inferAmounts() {
	var cols []int
	for col, h := range t.headings {
		isOther := len(without(h.bare, otherThings)) < len(h.bare) || saysDistance(t.header.At(col))
		if !t.isTaken(col) && !isOther && saysAmount(t.header.At(col)) && mostly(t.samples[col], sheet.IsNumber) {
			cols = append(cols, col)
		}
	}
	// What else a machine list has describes the machines.
	if cols != nil || t.isList {
		t.inferOne(amount, cols, "has the amounts")
		return
	}
	cols = slices.DeleteFunc(t.freeNumbers(sheet.IsNumber), func(col int) bool {
		h := t.headings[col]
		isCode := h.is(code) || h.qualifier(code) != nil && areDistinct(t.samples[col])
		isOther := h.is(kind, zone) || slices.Contains(words(`line, link, ticket`), keyOf(h.bare)) ||
			h.qualifier(width, length, height) != nil
		return isCode || isOther || saysDistance(t.header.At(col)) || t.has(station) && !t.isSameForEachPart(col)
	})
	// So may what stands beside a station and its next one.
	isUnsure := t.has(from, to) && t.headings[t.col(from)].isEnd() != t.headings[t.col(to)].isEnd() && areDistinct(t.values(from))
	if len(cols) == 1 && isUnsure {
		t.askAboutAmounts(cols[0], "say whether it has the amounts")
	}
	t.inferOne(amount, cols, "has the amounts")
	// Links must not count alike where a column says, in words or with units, that they differ.
	for col, cells := range t.samples {
		isWeight := hasAny(t.header.At(col), words(linkWords+`, `+weightWords)) || mostly(cells, amountWithUnit.MatchString)
		denies := slices.ContainsFunc(cells, func(cell string) bool {
			return slices.Contains(words(`no, false`), fold(cell)) || len(cell) < 20 && hasAny(cell, apartWords)
		})
		if len(cols) == 0 && !t.isTaken(col) && (isWeight || denies && !t.isRouting) && mostly(cells, isText) {
			t.askAboutAmounts(col, "make its cells bare numbers or ratings")
		}
	}
}

func (t *tally) askAboutAmounts(col int, cure string) {
	t.fail(t.fault(t.header, col, "this column has %.30q; %s", t.samples[col][0], cure), t.waysToCount(col)...)
}

// waysToCount takes a column for the amounts, or passes over it.
func (t *tally) waysToCount(col int) []Way {
	return append(t.waysToTake(amount, []int{col}), wayTo("count each link once", t.flagFor(ignore, col)))
}

var amountWithUnit = regexp.MustCompile(`^[\d.,]+ ?[\pL/%]+$`)

// findDemand looks for another table of the source that gives the parts their quantities.
func (t *tally) findDemand() bool {
	parts := newNames(t.values(part))
	for _, b := range slices.Concat(t.flowTables...) {
		if b.File != t.File || b.overlaps(t.table) || !t.isRouting || !t.has(part) {
			continue
		}
		g := headed(b, b.Table, flowRoles, firstMeasures(b.Rows))
		t.assign(g, []role{amount, batch}, false)
		g.claim([]role{batch, amount, cost}, nil)
		key := slices.IndexFunc(g.samples, func(cells []string) bool { return mostly(cells, parts.has) && areDistinct(cells) })
		if key >= 0 && g.has(amount) && !g.hasRole(key) {
			g.columns[part], t.demandIn, t.demand = key, g, map[string]sheet.Row{}
			for _, row := range g.body {
				t.demand[loosely(row.At(key))] = row
			}
			return true
		}
	}
	return false
}

// load is a row's amount, in batches if it gives their size, and the cost of one.
func (t *tally) load(row sheet.Row) layout.Flow {
	g, f := t.grid, layout.Flow{Amount: 1}
	switch own, found := t.demand[loosely(t.cell(row, part))]; {
	case found:
		g, row = t.demandIn, own
		f.Amount = g.number(row, amount)
	case t.demand != nil:
		t.fail(t.fault(row, t.col(part), "%q has no quantity in %s", t.cell(row, part), t.demandIn.table.source()))
	case t.has(amount):
		f.Amount = t.amountAt(row, t.col(amount))
	case t.has(closeness):
		f.Amount, f.Rating = t.amountAt(row, t.col(closeness)), true
	}
	optional := func(r role) float64 {
		if isBlank(g.cell(row, r)) {
			return 1
		}
		return g.number(row, r)
	}
	size := optional(batch)
	if size == 0 {
		g.fail(g.fault(row, g.col(batch), "a batch of 0 moves nothing"))
	}
	f.Amount, f.Cost = f.Amount/size, optional(cost)
	if g.cell(row, totalCost) != "" && f.Amount > 0 {
		f.Cost = optional(totalCost) / f.Amount
	}
	t.fail(g.err)
	return f
}
