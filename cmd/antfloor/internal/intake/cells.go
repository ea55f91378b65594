package intake

import (
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// The search for readings looks this far: for a header below titles, for roles, and down a column.
const headerRows, mostColumns, sampleRows = 30, 300, 300

func isBlank(cell string) bool { return cell == "" || strings.Trim(cell, "-–—.·") == "" }

func isText(cell string) bool { return !isBlank(cell) && !isMeasure(cell) }

func hasMeasure(row sheet.Row) bool { return slices.ContainsFunc(row.Cells, isMeasure) }

func isTotal(cell string) bool {
	// This is asked of every row of a list, so numbers are turned away first.
	if cell == "" || len(cell) > 20 || cell[0] >= '0' && cell[0] <= '9' {
		return false
	}
	return slices.Contains(totalWords, strings.Join(tokens(bracketed.ReplaceAllString(cell, "")), " "))
}

// sample lists the first cells of a column that are not blank, without those of totals and remarks.
func sample(rows []sheet.Row, col int) (cells []string) {
	rows = rows[:min(len(rows), sampleRows)]
	isWide := len(rows) > 0 && rows[top(rows)].Filled() > 1
	for _, row := range rows {
		if cell := row.At(col); !isBlank(cell) && !isTotal(cell) && (!isWide || firstFilled(row) < len(row.Cells)-1) {
			cells = append(cells, cell)
		}
	}
	return cells
}

func count(cells []string, test func(string) bool) (passed int) {
	for _, cell := range cells {
		if test(cell) {
			passed++
		}
	}
	return passed
}

func mostly(cells []string, test func(string) bool) bool {
	return len(cells) > 0 && 2*count(cells, test) >= len(cells)
}

func distinct(cells []string) []string { return slices.Compact(slices.Sorted(slices.Values(cells))) }

// whole is the same for 3, 3. and 3.0.
func whole(cell string) string { return strings.TrimSuffix(strings.TrimSuffix(cell, ".0"), ".") }

// countsUp reports whether cells count from 0 or 1.
func countsUp(cells []string) bool {
	first := 1
	for i, cell := range cells {
		if i == 0 && whole(cell) == "0" {
			first = 0
		}
		if whole(cell) != strconv.Itoa(first+i) {
			return false
		}
	}
	return len(cells) > 1
}

// numberedRun is the numbers of a row, if they count up, or rise in even steps as those that head a chart may.
func numberedRun(row sheet.Row) []string {
	numbers := slices.DeleteFunc(slices.Clone(row.Cells), func(cell string) bool { return !sheet.IsNumber(cell) })
	value := func(i int) int { v, _ := strconv.Atoi(whole(numbers[i])); return v }
	isEven := len(numbers) > 3 && value(1) > value(0)
	for i := 2; i < len(numbers) && isEven; i++ {
		isEven = value(i)-value(i-1) == value(1)-value(0)
	}
	if !isEven && !countsUp(numbers) {
		return nil
	}
	return numbers
}
