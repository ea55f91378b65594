package intake

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// tally sums the flows of one period that have the same ends and the same cost.
type tally struct {
	flows []layout.Flow
	index map[layout.Flow]int
	// isDistinct says that no pair comes twice, which spares the index.
	isDistinct bool
}

func (t *tally) add(f layout.Flow) {
	key := layout.Flow{From: f.From, To: f.To, Cost: f.Cost, Rating: f.Rating}
	switch i, found := t.index[key]; {
	case f.From == f.To || f.Amount == 0:
	case t.isDistinct:
		t.flows = append(t.flows, f)
	case found:
		t.flows[i].Amount += f.Amount
	case t.index == nil:
		t.index = map[layout.Flow]int{}
		fallthrough
	default:
		t.index[key], t.flows = len(t.flows), append(t.flows, f)
	}
}

func (t *tally) reading(how string, err error) *reading {
	return &reading{how: display.Count(len(t.flows), "flow") + " from " + how, periods: []layout.Period{{Flows: t.flows}}, err: err}
}

func (im *importer) readFlows(b block) *reading {
	t := b.Table
	// Machines called A or De make a chart's header look like a list's.
	if g := im.byHeader(t, flowRoles, func(g *grid) bool {
		return g.has(from, to) && (!im.names.has(g.cell(g.header, to)) || mostly(g.values(g.col(to)), im.names.has))
	}); g != nil {
		if found := im.readNumberedList(b, g); found != nil {
			return found
		}
		return im.readList(g)
	}
	if found := im.readBareChart(t); found != nil {
		return found
	}
	if found := im.readNumberedChart(b); found != nil {
		return found
	}
	for _, read := range []func(*sheet.Table) *reading{im.readChart, im.readHalfLabelledChart} {
		if found := read(t); found != nil {
			return found
		}
	}
	g := im.byData(t, flowRoles, func(row sheet.Row) bool {
		return slices.ContainsFunc(row.Cells, im.names.has) && slices.ContainsFunc(row.Cells, sheet.IsNumber)
	})
	if g == nil || !g.infer(g.free(im.names.has), from, to) {
		return nil
	}
	return im.readList(g)
}

func (im *importer) readList(g *grid) *reading {
	if !g.infer(slices.DeleteFunc(g.free(sheet.IsNumber), func(col int) bool { return saysDistance(g.header.At(col)) }), amount) {
		return &reading{guessed: g.guessed, err: g.Fault(g.Rows[0], -1, fmt.Errorf("it is not clear which column has the amounts, among %.30q; name it with --column amount=…", g.header.Cells))}
	}
	if g.has(cost) {
		delete(g.columns, totalCost)
	} else if g.has(totalCost) && im.assigned[totalCost] == "" && slices.ContainsFunc(g.header.Cells, saysDistance) {
		header := g.header.At(g.col(totalCost))
		return &reading{err: g.Fault(g.header, g.col(totalCost), fmt.Errorf("%q may have today's distance in it; give --column ignore=%[1]q, or --column total-cost=%[1]q if it has not", header))}
	}
	if slices.Contains(carrierWords, tokens(g.header.At(g.col(amount)) + " x")[0]) && im.assigned[batch] == "" {
		delete(g.columns, batch) // the amounts are loads already
	}
	g.maySum = func(row sheet.Row, _ int) bool { return im.namesNoMachine(row, g.col(from), g.col(to)) }
	var periods []string
	tallies, count := map[string]*tally{}, 0
	err := g.each(im.isMachine, func(row sheet.Row) error {
		f, err := im.listed(g, row)
		when := g.cell(row, period)
		if when == "" && g.has(period) {
			err = cmp.Or(err, g.Fault(row, g.col(period), fmt.Errorf("the cell is empty, but needs a period")))
		}
		if tallies[when] == nil {
			periods, tallies[when] = append(periods, when), &tally{}
		}
		tallies[when].add(f)
		return err
	}, g.col(from), g.col(to))
	if !slices.ContainsFunc(periods, func(p string) bool { return !sheet.IsNumber(p) }) {
		slices.SortFunc(periods, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
	}
	found := &reading{guessed: g.guessed, err: err}
	for _, when := range periods {
		found.periods, count = append(found.periods, layout.Period{Name: when, Flows: tallies[when].flows}), count+len(tallies[when].flows)
	}
	if found.how = display.Count(count, "flow") + " from a list; " + g.describe(); len(periods) == 0 && err == nil {
		found.err = g.Fault(g.header, -1, fmt.Errorf("no flow follows this header"))
	}
	return found
}

func (im *importer) listed(g *grid, row sheet.Row) (f layout.Flow, err error) {
	var faults [3]error
	if cell := g.cell(row, amount); cell == "" || !isBlank(cell) {
		f, faults[2] = g.load(row, amount)
	}
	f.From, faults[0] = im.names.find(g.Table, row, g.col(from), g.cell(row, from))
	f.To, faults[1] = im.names.find(g.Table, row, g.col(to), g.cell(row, to))
	return f, cmp.Or(g.checkWidth(row), cmp.Or(faults[:]...))
}

// load is a row's amount, in batches if it gives their size, and the cost of one.
func (g *grid) load(row sheet.Row, r role) (layout.Flow, error) {
	count, err := g.number(row, r)
	optional := func(r role) float64 {
		if g.cell(row, r) == "" {
			return 1
		}
		v, fault := g.number(row, r)
		err = cmp.Or(err, fault)
		return v
	}
	f, size := layout.Flow{Cost: optional(cost)}, optional(batch)
	if size == 0 {
		return f, cmp.Or(err, g.Fault(row, g.col(batch), errors.New("a batch of 0 moves nothing")))
	}
	if f.Amount = count / size; g.cell(row, totalCost) != "" && f.Amount > 0 {
		f.Cost = optional(totalCost) / f.Amount
	}
	return f, err
}
