package intake

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// readMatrix reads a row for each part, with the number of the step under each machine that it visits. It returns
// nil if no two columns are headed by machines.
func (im *importer) readMatrix(g *grid) *reading {
	var cols []int
	for col, header := range g.header.Cells {
		if !g.isTaken(col) && im.names.has(header) && !mostly(g.values(col), func(cell string) bool { return isText(cell) && im.names.has(cell) }) {
			cols = append(cols, col)
		}
	}
	if len(cols) < 2 || sheet.IsNumber(g.header.At(cols[0])) && len(cols) < len(im.names.all) || !g.has(quantity) {
		return nil
	}
	for col := cols[0]; col < len(g.header.Cells); col++ {
		if between := col < cols[len(cols)-1]; !slices.Contains(cols, col) && !g.isTaken(col) && (between || len(cols) < len(im.names.all)) && mostly(g.values(col), sheet.IsNumber) {
			_, err := im.names.find(g.Table, g.header, col, g.header.At(col))
			return &reading{err: fmt.Errorf("%w; or give --column ignore=%s", err, sheet.Letter(col))}
		}
	}
	var sum tally
	err := g.each(im.isMachine, func(row sheet.Row) error {
		f, err := g.load(row, quantity)
		var stops []stop
		for _, col := range cols {
			for _, text := range strings.FieldsFunc(row.At(col), func(r rune) bool { return strings.ContainsRune(",;/+& ", r) }) {
				if !isBlank(text) && text != "0" {
					order, fault := g.Number(row, col, text)
					stops, err = append(stops, stop{machine: im.names.index(g.header.At(col)), order: order, flow: f}), cmp.Or(err, fault)
				}
			}
		}
		slices.SortStableFunc(stops, func(a, b stop) int { return cmp.Compare(a.order, b.order) })
		for i := 1; i < len(stops); i++ {
			if stops[i].order == stops[i-1].order {
				err = cmp.Or(err, g.Fault(row, -1, errors.New("two machines have the same step, so the order of the visits is not known; number each part's steps")))
			}
		}
		sum.addRoute(stops)
		return err
	}, g.col(part))
	return sum.reading("a part-machine matrix of step numbers; "+g.describe(cols...), err)
}
