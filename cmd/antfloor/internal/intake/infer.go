package intake

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// byData takes the row before the first that isData as the header, if that is no mere title.
func (im *importer) byData(t *sheet.Table, roles []role, isData func(sheet.Row) bool) *grid {
	first := slices.IndexFunc(t.Rows[:min(len(t.Rows), headerRows)], isData)
	if first < 0 {
		return nil
	}
	// Where a row before it has numbers too, that is data with a fault, and must not pass for a title.
	for first > 0 && t.Rows[first-1].Filled() > 2 && slices.ContainsFunc(t.Rows[first-1].Cells, sheet.IsNumber) && numberedRun(t.Rows[first-1]) == nil {
		first--
	}
	g := im.gridAt(t, first-1, roles)
	if g.header.Filled() < 2 {
		g = im.gridAt(t, -1, roles)
		g.body = t.Rows[first:]
	}
	g.guessed = true
	return g
}

func countsUp(cells []string) bool {
	for i, cell := range cells {
		if strings.TrimSuffix(strings.TrimSuffix(cell, ".0"), ".") != fmt.Sprint(i+1) {
			return false
		}
	}
	return true
}

// values lists the first cells of a column that are not empty.
func (g *grid) values(col int) []string {
	const sample = 300
	var cells []string
	for _, row := range g.body[:min(len(g.body), sample)] {
		if cell := row.At(col); cell != "" && row.Filled() > 1 && !slices.ContainsFunc(row.Cells, isTotal) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// mostColumns bounds the search for roles.
const mostColumns = 300

// free lists the columns that have no role, no header of known other use, and mostly cells that pass a test.
func (g *grid) free(test func(cell string) bool) []int {
	var cols []int
	for col := range min(g.Width(), mostColumns) {
		cells, isOther := g.values(col), slices.ContainsFunc(tokens(g.header.At(col)), func(word string) bool { return slices.Contains(vocabulary[other], word) })
		if !g.isTaken(col) && !isOther && mostly(cells, test) && (len(cells) < 3 || !countsUp(cells)) {
			cols = append(cols, col)
		}
	}
	return cols
}

func mostly(cells []string, test func(string) bool) bool {
	passed := 0
	for _, cell := range cells {
		if test(cell) {
			passed++
		}
	}
	return passed > 0 && 2*passed >= len(cells)
}

// infer gives the roles that are still open to cols, if there are exactly as many, and reports whether all have one.
func (g *grid) infer(cols []int, roles ...role) bool {
	open := slices.DeleteFunc(slices.Clone(roles), func(r role) bool { return g.has(r) })
	for i := 0; len(open) == len(cols) && i < len(open); i++ {
		g.columns[open[i]] = cols[i]
		g.Note(fmt.Sprintf("column %s is taken for %q, as it can mean nothing else; --column overrules that", g.label(cols[i]), open[i]))
	}
	return g.has(roles...)
}
