package intake

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// grid is a table, with a role for some of its columns.
type grid struct {
	// Table is the grid's own, with its own notes. It is table, or that turned.
	*sheet.Table
	table block
	// header is empty if the table has none. headings and samples have an entry for each column that may get a role.
	header   sheet.Row
	headings []heading
	body     []sheet.Row
	samples  [][]string
	columns  map[role]int
	// barred has the columns that get no role: the user has ruled them out, or they serve another reading.
	barred []int
	// err is the first fault. Reading may go on after it, as a reading is scored by all of its labels.
	err error
	// maySum, if set, says whether a row could hold the totals of those above it.
	maySum func(row sheet.Row) bool
	// mustSum, if set, says whether such a row cannot leave a column's total out.
	mustSum func(col int) bool
}

// gridAt takes the header-th row of t as the header, or none for -1.
func gridAt(table block, t *sheet.Table, header int) *grid {
	g := &grid{Table: t, table: table, body: t.Rows[header+1:], columns: map[role]int{}}
	g.header.Number = t.Rows[0].Number
	if header >= 0 {
		g.header = t.Rows[header]
	}
	return g.clone()
}

func (g *grid) clone() *grid {
	own, table := *g, *g.Table
	table.Notes = slices.Clone(table.Notes)
	own.Table, own.columns, own.barred = &table, maps.Clone(g.columns), slices.Clone(g.barred)
	return &own
}

func (g *grid) isTurned() bool { return g.Line(0) != sheet.Letter(0) }

func (g *grid) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return g.col(r) < 0 })
}

func (g *grid) col(r role) int {
	if col, found := g.columns[r]; found {
		return col
	}
	return -1
}

func (g *grid) cell(row sheet.Row, r role) string { return row.At(g.col(r)) }

func (g *grid) fault(row sheet.Row, col int, format string, args ...any) error {
	return g.Fault(row, col, fmt.Errorf(format, args...))
}

// fail keeps the first fault, with the ways round it.
func (g *grid) fail(cause error, ways ...Way) {
	if errors.Is(cause, sheet.ErrDecimalMark) {
		ways = []Way{wayTo("read decimal points", setFlag("decimal", "point")), wayTo("read decimal commas", setFlag("decimal", "comma"))}
	}
	if cause != nil && g.err == nil {
		g.err = refuse(cause, ways...)
	}
}

func (g *grid) number(row sheet.Row, r role) float64 {
	v, err := g.Number(row, g.col(r), g.cell(row, r))
	g.fail(err)
	return v
}

func (g *grid) values(r role) []string {
	if !g.has(r) {
		return nil
	}
	return g.samples[g.col(r)]
}

// move gives a role's column to another role.
func (g *grid) move(old, next role) {
	if col := g.col(old); col >= 0 {
		delete(g.columns, old)
		g.columns[next] = col
	}
}

func (g *grid) hasRole(col int) bool {
	return slices.Contains(slices.Collect(maps.Values(g.columns)), col)
}

func (g *grid) isTaken(col int) bool { return g.hasRole(col) || slices.Contains(g.barred, col) }

// free lists the columns that have no role, no header of known other use, and mostly cells that pass a test.
func (g *grid) free(test func(cell string) bool) (cols []int) {
	for col, cells := range g.samples {
		isOther := len(without(g.headings[col].bare, other.headers)) < len(g.headings[col].bare)
		if !isOther && !g.isTaken(col) && mostly(cells, test) {
			cols = append(cols, col)
		}
	}
	return cols
}

// freeNumbers leaves out the columns that only count the rows.
func (g *grid) freeNumbers(test func(cell string) bool) []int {
	return slices.DeleteFunc(g.free(test), func(col int) bool {
		return len(g.samples[col]) > 2 && countsUp(g.samples[col]) && UnitName(g.headings[col].unit) == ""
	})
}

// infer gives a role that no header names to a column.
func (g *grid) infer(r role, col int) {
	g.columns[r] = col
	g.Note(fmt.Sprintf("column %s is taken for %q, as nothing else fits; --column overrules that", g.label(col), r))
}

// inferOne asks which column is meant, if there are several.
func (g *grid) inferOne(r role, cols []int, does string) {
	if len(cols) == 1 {
		g.infer(r, cols[0])
	} else if len(cols) > 1 {
		g.fail(g.fault(g.header, -1, "it is not clear which column %s", does), g.waysToTake(r, cols)...)
	}
}

// find takes a header or a letter, and returns -1 if the table has neither. B is a letter where it heads a machine's column.
func (g *grid) find(asked string) (col int, isLetter bool) {
	col = slices.IndexFunc(g.header.Cells, func(cell string) bool { return fold(cell) == fold(asked) })
	if words := headingOf(asked).bare; col < 0 && len(words) > 0 {
		col = slices.IndexFunc(g.headings, func(h heading) bool { return slices.Equal(h.bare, words) })
	}
	if col < 0 || len(asked) == 1 && slices.Contains(g.barred, col) {
		for i := range g.Width() {
			if g.Line(i) == asked {
				return i, true
			}
		}
		return -1, false
	}
	return col, false
}

// flagFor gives a column a role, by its header if that singles it out.
func (g *grid) flagFor(r role, col int) Change {
	asked := g.header.At(col)
	found, _ := g.find(asked)
	if asked == "" || found != col || count(g.header.Cells, func(cell string) bool { return cell == asked }) > 1 {
		asked = g.Line(col)
	}
	return setFlag("column", fmt.Sprintf("%s=%s", r, asked))
}

func (g *grid) wayWithout(col int) Way {
	return wayTo("pass over column "+g.label(col), g.flagFor(ignore, col))
}

// claim gives each open role the free column with its likeliest header.
func (g *grid) claim(roles []role, qualifier []string) {
	var columnsOf [4]map[string][]int
	for col, h := range g.headings {
		for level, key := range h.keys(qualifier) {
			if columnsOf[level] == nil {
				columnsOf[level] = map[string][]int{}
			}
			columnsOf[level][key] = append(columnsOf[level][key], col)
		}
	}
	for _, headers := range columnsOf {
		for _, r := range roles {
			for _, key := range r.headerKeys() {
				if cols := slices.DeleteFunc(slices.Clone(headers[key]), g.isTaken); len(cols) > 0 && !g.has(r) {
					g.claimOne(r, cols)
				}
			}
		}
	}
}

// claimOne takes the metric one of two columns that differ in their units, and refuses others that are headed alike.
func (g *grid) claimOne(r role, cols []int) {
	unitOf := func(col int) string { return UnitName(g.headings[col].unit) + sideUnit(g.headings[col].unit) }
	g.columns[r] = cols[max(0, slices.IndexFunc(cols, func(col int) bool { return strings.HasSuffix(unitOf(col), "m") }))]
	if len(cols) > 1 && unitOf(cols[0]) == unitOf(cols[1]) && !slices.Contains([]role{name, code, station, step}, r) {
		g.fail(g.fault(g.header, cols[0], "two columns are headed %q", g.header.Cells[cols[0]]), g.waysToTake(r, cols)...)
	}
}

func (g *grid) waysToTake(r role, cols []int) (ways []Way) {
	for _, col := range cols {
		ways = append(ways, wayTo(fmt.Sprintf("take column %s for the %s", g.label(col), r), g.flagFor(r, col)))
	}
	return ways
}

func (g *grid) label(col int) string {
	if header := g.header.At(col); header != "" {
		return fmt.Sprintf("%s %.40q", g.Line(col), header)
	}
	return g.Line(col)
}

// describe says what each column is taken for.
func (g *grid) describe(alsoUsed ...int) string {
	var used, unused []string
	for _, r := range slices.SortedFunc(maps.Keys(g.columns), func(a, b role) int {
		return cmp.Or(g.col(a)-g.col(b), cmp.Compare(a.flag, b.flag))
	}) {
		used = append(used, fmt.Sprintf("%s = %s", r, g.label(g.col(r))))
	}
	for col, cells := range g.samples {
		if !g.hasRole(col) && !slices.Contains(alsoUsed, col) && (g.header.At(col) != "" || len(cells) > 0) {
			unused = append(unused, g.label(col))
		}
	}
	if len(unused) > 0 {
		return strings.TrimPrefix(strings.Join(used, ", ")+"; not used: "+strings.Join(unused, ", "), "; ")
	}
	return strings.Join(used, ", ")
}
