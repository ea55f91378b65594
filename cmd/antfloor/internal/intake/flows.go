package intake

import (
	"cmp"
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
}

func (t *tally) add(f layout.Flow) {
	key := layout.Flow{From: f.From, To: f.To, Cost: f.Cost}
	switch i, found := t.index[key]; {
	case f.From == f.To || f.Amount == 0:
	case found:
		t.flows[i].Amount += f.Amount
	case t.index == nil:
		t.index = map[layout.Flow]int{}
		fallthrough
	default:
		t.index[key], t.flows = len(t.flows), append(t.flows, f)
	}
}

// isMirrored reports whether each flow has an equal one going back.
func (t *tally) isMirrored() bool {
	return len(t.flows) > 0 && !slices.ContainsFunc(t.flows, func(f layout.Flow) bool {
		back, found := t.index[layout.Flow{From: f.To, To: f.From, Cost: f.Cost}]
		return !found || t.flows[back].Amount != f.Amount
	})
}

func (t *tally) reading(how string, err error) *reading {
	return &reading{how: display.Count(len(t.flows), "flow") + " from " + how, periods: []layout.Period{{Flows: t.flows}}, err: err}
}

func (im *importer) readFlows(t *sheet.Table) *reading {
	// Machines called A or De make a chart's header look like a list's.
	if g := im.byHeader(t, flowRoles, func(g *grid) bool {
		return g.has(from, to) && (!im.names.has(g.cell(g.header, to)) || mostly(g.values(g.col(to)), im.names.has))
	}); g != nil {
		return im.readList(g)
	}
	if found := cmp.Or(im.readBareChart(t), im.readChart(t)); found != nil {
		return found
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
	if !g.infer(g.free(sheet.IsNumber), amount) {
		return &reading{guessed: g.guessed, err: g.Fault(g.Rows[0], -1, fmt.Errorf("it is not clear which column has the amounts; name it with --column amount=…"))}
	}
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
	var faults [4]error
	f.From, faults[0] = im.names.find(g.Table, row, g.col(from), g.cell(row, from))
	f.To, faults[1] = im.names.find(g.Table, row, g.col(to), g.cell(row, to))
	if cell := g.cell(row, amount); cell == "" || !isBlank(cell) {
		f.Amount, faults[2] = g.number(row, amount)
	}
	f.Cost, faults[3] = g.costIn(row)
	return f, cmp.Or(g.checkWidth(row), cmp.Or(faults[:]...))
}

func (g *grid) costIn(row sheet.Row) (float64, error) {
	if g.cell(row, cost) == "" {
		return 1, nil
	}
	return g.number(row, cost)
}
