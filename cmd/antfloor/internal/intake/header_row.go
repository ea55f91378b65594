package intake

import (
	"cmp"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// headed takes for the header the row with the most known words, or else the one before the first row of data.
func headed(table block, t *sheet.Table, roles []role, firstData int) *grid {
	header, most := -1, 1
	for i, row := range t.Rows[:min(len(t.Rows)-1, headerRows)] {
		known := knownWords(row, roles)
		if known > 1 && known >= most && i < firstData || known > most && row.Filled() < 2*known+count(row.Cells, isMeasure) {
			header, most = i, known
		}
	}
	if header < 0 && firstData > 0 {
		// A row before it that has numbers too is data with a fault, and must not pass for a header.
		for header = firstData - 1; header >= 0 && t.Rows[header].Filled() > 2 && hasMeasure(t.Rows[header]); header-- {
			if numberedRun(t.Rows[header]) != nil {
				break
			}
		}
		if header > 0 && isUnitRow(t.Rows[header]) {
			header--
		}
	}
	g := gridAt(table, t, header)
	if g.header.Filled() == 1 && len(g.body) > 0 && g.body[0].Filled() > 1 {
		g.header = sheet.Row{Number: g.header.Number}
	}
	g.header.Cells = slices.Clone(g.header.Cells)
	// A header may take two rows, with a group's name above its columns.
	if header > 0 && most > 1 && t.Rows[header-1].Number == g.header.Number-1 &&
		t.Rows[header-1].Filled() > 1 && !hasMeasure(t.Rows[header-1]) {
		above := t.Rows[header-1]
		g.header.Cells = append(g.header.Cells, make([]string, max(0, len(above.Cells)-len(g.header.Cells)))...)
		for col, cell := range above.Cells {
			g.header.Cells[col] = cmp.Or(g.header.Cells[col], cell)
		}
	}
	if len(g.header.Cells) > 0 && len(g.body) > 0 && isUnitRow(g.body[0]) {
		for col := range g.header.Cells {
			if unit := strings.Trim(g.body[0].At(col), "[]()"); !isBlank(unit) {
				g.header.Cells[col] += " (" + unit + ")"
			}
		}
		g.body = g.body[1:]
	}
	// Departments A, B and D head no target, width or depth.
	isLettered := len(without([]string{"A", "B", "C"}, g.header.Cells)) == 0
	for col := range t.Width() {
		if isLettered && len(g.header.At(col)) == 1 {
			g.barred = append(g.barred, col)
		}
		var cells []string
		// Far to the right, only the columns beside a wide chart are of interest.
		if col < mostColumns || col >= t.Width()-headerRows {
			cells = sample(g.body, col)
		}
		g.headings, g.samples = append(g.headings, headingOf(g.header.At(col))), append(g.samples, cells)
	}
	return g
}

// isUnitRow reports whether a row below a header holds nothing but its units.
func isUnitRow(row sheet.Row) bool {
	isUnit := func(cell string) bool {
		return UnitName(strings.Trim(cell, "[]()"))+sideUnit(strings.Trim(cell, "[]()")) != ""
	}
	return 2*count(row.Cells, isUnit) >= row.Filled() && !hasMeasure(row)
}
