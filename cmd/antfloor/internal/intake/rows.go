package intake

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// totalLabel is the row's first text, if that is or starts with a word for a total. The sums may stand before it.
func totalLabel(row sheet.Row) string {
	col := slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" && !sheet.IsNumber(cell) })
	if word, _, _ := strings.Cut(row.At(col), " "); !isTotal(row.At(col)) && !isTotal(word) {
		return ""
	}
	return row.Cells[col]
}

// dataRows passes over repeated headers, totals, and remarks that stand apart, and says so. Keys are the columns that name things.
func (g *grid) dataRows(isName func(string, sheet.Row) bool, keys ...int) iter.Seq[sheet.Row] {
	return func(yield func(sheet.Row) bool) {
		previous, remarks, sums := g.header.Number, false, runningSums{}
		for _, row := range g.body {
			first, total := cmp.Or(row.Cells...), totalLabel(row)
			// A lone cell is a remark if it is set off by an empty row or a mark, or is in no column of names.
			isSetOff := remarks || row.Number > previous+1 || !slices.Contains(keys, firstFilled(row))
			isProse := strings.ContainsAny(first[:1], "#*`") || strings.Contains(first, ":") || strings.Count(first, " ") > 3
			isData := keys == nil && (!isText(first) || isRating(first)) || firstFilled(row) == g.col(route) && isName(first, row)
			remarks, previous = isLone(row) && (isSetOff || isProse) && !isData, row.Number
			switch {
			case slices.Equal(row.Cells, g.header.Cells), isBlank(first) && count(row.Cells, isBlank) == len(row.Cells):
			case remarks, total != "" && !isName(total, row), g.maySum != nil && g.maySum(row) && sums.equal(g, row):
				g.Note(fmt.Sprintf("%s (%.40q) is passed over as a total or a remark", g.RowName(row), cmp.Or(total, first)))
			case !yield(row):
				return
			case g.maySum != nil:
				sums.add(g, row)
			}
		}
	}
}

func (g *grid) isLastAndAWord(row sheet.Row, label string) bool {
	return row.Number == g.body[len(g.body)-1].Number && len(label) != 1 && !strings.ContainsAny(label, "0123456789")
}

// runningSums has each column's sum over the rows so far.
type runningSums struct {
	columns []float64
	rows    int
}

func (g *grid) valueAt(row sheet.Row, col int) (float64, bool) {
	if !sheet.IsNumber(row.At(col)) {
		return 0, false
	}
	v, err := g.Signed(row, col, row.At(col))
	return v, err == nil
}

func isAbout(v, sum float64) bool { return math.Abs(v-sum) <= 1e-3*math.Abs(sum) }

func (s *runningSums) add(g *grid, row sheet.Row) {
	s.columns = append(s.columns, make([]float64, max(0, len(row.Cells)-len(s.columns)))...)
	s.rows++
	for col := range row.Cells {
		v, _ := g.valueAt(row, col)
		s.columns[col] += v
	}
}

// equal knows a row of totals in any language: each number in it is the sum of those above.
func (s *runningSums) equal(g *grid, row sheet.Row) (found bool) {
	for col, sum := range s.columns {
		if v, isNumber := g.valueAt(row, col); (isNumber || row.At(col) == "-" || g.mustSum != nil && g.mustSum(col)) && !isAbout(v, sum) {
			return false
		} else if v > 0 {
			found = true
		}
	}
	return found && s.rows > 1
}

// checkWidth catches a separator inside a cell, which would shift the columns after it.
func (g *grid) checkWidth(row sheet.Row) {
	last := len(row.Cells) - 1
	if g.Sheet == "" && len(g.header.Cells) > 0 && last >= len(g.header.Cells) && sheet.IsNumber(row.Cells[last]) {
		const cure = "a name or number that holds the separator needs quotation marks"
		g.fail(g.fault(row, last, "%q stands past the last header; %s", row.Cells[last], cure))
	}
}
