package intake

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/internal/render/suggest"
)

func (im *importer) assignColumns() error {
	im.assigned = map[role]string{}
	roles := slices.Concat(machineRoles, flowRoles, []role{ignore})
	var known []string
	for _, r := range roles {
		known = append(known, r.flag)
	}
	for _, text := range im.Columns {
		word, column, _ := strings.Cut(text, "=")
		// A part's quantity is its amount.
		switch i := slices.Index(known, strings.NewReplacer("_", "-", "quantity", amount.flag).Replace(word)); {
		case i < 0 || column == "":
			return fmt.Errorf("--column %s: expected ROLE=HEADER or ROLE=LETTER, with a role among %s%s",
				text, strings.Join(known, ", "), suggest.Hint(word, known))
		case roles[i] == ignore:
			im.ignored = append(im.ignored, column)
		default:
			im.assigned[roles[i]] = column
		}
	}
	return nil
}

// assign gives a grid the roles that the user has named, and scores those named by their headers. Every table has a
// column of each letter, so a letter counts only where the cells suit the role.
func (im *importer) assign(g *grid, roles []role, takesLetters bool) (score float64) {
	for _, r := range roles {
		if im.assigned[r] == "" {
			continue
		}
		col, isLetter := g.find(im.assigned[r])
		if col < 0 {
			continue
		}
		isNumeric := slices.Contains(sizeRoles, r) || r == amount
		if isLetter && (!takesLetters || slices.Contains(g.barred, col) || isNumeric && !mostly(g.samples[col], isMeasure)) {
			continue
		}
		// A row of machines A, B and C can pass for a header that has the letters.
		if !isLetter && len(im.assigned[r]) > 1 {
			score = stated
		}
		g.columns[r] = col
	}
	return score
}

// dropUnasked takes a role from its column, unless the user gave it.
func (im *importer) dropUnasked(g *grid, r role) {
	if im.assigned[r] == "" {
		delete(g.columns, r)
	}
}

// ignoredIn lists the columns that the user has ruled out. The same header or letter can be in both files, so a
// column without which the table is nothing is spared if isMeantElsewhere.
func (im *importer) ignoredIn(g *grid, vital []role, isMeantElsewhere func(asked string, isLetter bool) bool) (cols []int) {
	for _, asked := range im.ignored {
		col, isLetter := g.find(asked)
		if col >= 0 && (!headingOf(g.header.At(col)).is(vital...) || !isMeantElsewhere(asked, isLetter)) {
			cols = append(cols, col)
		}
	}
	return cols
}

// checkColumns refuses a --column that names nothing, as it may be misspelt.
func (im *importer) checkColumns(found *reading) error {
	for _, text := range im.Columns {
		word, column, _ := strings.Cut(text, "=")
		if word == ignore.flag || slices.ContainsFunc(found.grids, func(g *grid) bool { col, _ := g.find(column); return col >= 0 }) {
			continue
		}
		var headers []string
		for _, g := range found.grids {
			headers = append(headers, g.header.Cells...)
		}
		cause := fmt.Errorf("--column %s: no table that was read has that column%s", text, suggest.Hint(column, headers))
		return refuse(cause, wayTo("do without it", Change{Flag: "column", Old: text}))
	}
	return nil
}
