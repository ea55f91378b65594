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

// isLone reports whether a row has one cell only.
func isLone(row sheet.Row) bool { return firstFilled(row) == len(row.Cells)-1 }

func hasMeasure(row sheet.Row) bool { return slices.ContainsFunc(row.Cells, isMeasure) }

func isTotal(cell string) bool {
	// This is asked of every row of a list, so most cells are turned away by their first letters.
	startsAlike := func(word string) bool { return len(cell) >= len(word) && strings.EqualFold(cell[:len(word)], word) }
	if len(cell) > 20 || !slices.ContainsFunc(totalWords, startsAlike) {
		return false
	}
	return slices.Contains(totalWords, strings.Join(tokens(bracketed.ReplaceAllString(cell, "")), " "))
}

// sample lists the first cells of a column that are not blank, without those of totals and remarks.
func sample(rows []sheet.Row, col int) (cells []string) {
	rows = rows[:min(len(rows), sampleRows)]
	isWide := len(rows) > 0 && !isLone(rows[top(rows)])
	for _, row := range rows {
		if cell := row.At(col); !isBlank(cell) && !isTotal(cell) && (!isWide || !isLone(row)) {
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

func areDistinct(cells []string) bool { return len(distinct(cells)) == len(cells) }

func areMixed(cells []string) bool { return len(distinct(cells)) > 1 }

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
func numberedRun(row sheet.Row) (numbers []string) {
	last, step, isBroken := 0, 0, false
	for _, cell := range row.Cells {
		v, err := strconv.Atoi(whole(cell))
		if err != nil && !sheet.IsNumber(cell) {
			isBroken = isBroken || numbers != nil && cell != ""
			continue
		} else if len(numbers) == 1 {
			step = v - last
		}
		if err != nil || isBroken || numbers != nil && (step <= 0 || v-last != step) {
			return nil
		}
		numbers, last = append(numbers, cell), v
	}
	if len(numbers) < 4 && !countsUp(numbers) {
		return nil
	}
	return numbers
}
