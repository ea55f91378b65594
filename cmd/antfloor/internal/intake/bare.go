package intake

import (
	"slices"
	"strconv"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// isBare reports whether a cell can be inside a chart. It allows for what people put on a diagonal.
func isBare(cell string) bool {
	return isAmount(cell) || isBlank(cell) || slices.Contains(diagonalWords, fold(cell))
}

// asBareChart takes numbers alone, in the order of the machine list: a square, or the triangle on either side
// of the diagonal, with or without it.
func (t *tally) asBareChart() bool {
	hasName := func(row sheet.Row) bool {
		return slices.ContainsFunc(row.Cells, func(cell string) bool { return cell > "9:" && !isRating(cell) && t.names.has(cell) })
	}
	n, all := len(t.names.all), t.Rows
	start := slices.IndexFunc(all[:min(len(all), headerRows)], func(row sheet.Row) bool {
		return count(row.Cells, isBare) == len(row.Cells)
	})
	if start < 0 || t.isList || t.list.mustBeUsed || t.names.how != "" || t.assigned[from] != "" {
		return false
	}
	// A first line may count the machines.
	if rest := all[start+1:]; (len(rest) == n || len(rest) == n-1 && n > 3 && len(rest[0].Cells) == n-1) &&
		slices.Equal(all[start].Cells, []string{strconv.Itoa(n)}) {
		start++
	}
	rows := all[start:]
	if len(rows) > n || len(rows) < n-1 || slices.ContainsFunc(all[top(all):], hasName) {
		return false
	}
	origin, shape := bareShape(rows, n)
	isNumbered := numberedRun(rows[0]) != nil && countsUp(sample(rows[1:], leftEdge(rows))) ||
		start > top(all) && countsUp(sample(rows, leftEdge(rows)))
	if origin == nil || isNumbered && len(rows) > 3 {
		return false
	}
	// It has no labels that could agree or not.
	t.score = fullAgreement - noAgreement + noEdge
	t.form = "a bare " + shape + ", in the order of the machine list, each row a source"
	i := 0
	return t.eachChartRow(slices.Values(rows), func(row sheet.Row) {
		source, firstTarget := origin(i)
		i++
		for col := max(0, -firstTarget); col < len(row.Cells); col++ {
			t.addCell(row, col, source, firstTarget+col)
		}
	})
}

// bareShape returns the source of each row, and the target that its column A stands for.
func bareShape(rows []sheet.Row, n int) (origin func(row int) (source, firstTarget int), shape string) {
	isNothing := func(cell string) bool { return isBlank(cell) || whole(cell) == "0" }
	left, widest := leftEdge(rows), 0
	shrinks, grows, full, stepsIn, hasDiagonal := true, true, true, true, false
	for i, row := range rows {
		widest = max(widest, len(row.Cells))
		shrinks, grows = shrinks && len(row.Cells)-left == len(rows)-i, grows && len(row.Cells)-left == i+1
		full = full && (row.Filled() == n || row.Filled() < len(row.Cells))
		below := row.Cells[:min(left+i, len(row.Cells))]
		stepsIn = stepsIn && count(below, isNothing) == len(below)
		hasDiagonal = hasDiagonal || !isNothing(row.At(left+i)) || firstFilled(row) > left
	}
	withoutDiagonal := n - len(rows)
	switch {
	case shrinks:
		return func(row int) (int, int) { return row, row + withoutDiagonal - left }, "upper triangle"
	case grows:
		return func(row int) (int, int) { return row + withoutDiagonal, -left }, "lower triangle"
	case withoutDiagonal > 0 && stepsIn && hasDiagonal && widest-left == n-1:
		return func(row int) (int, int) { return row, 1 - left }, "upper triangle"
	case withoutDiagonal > 0:
	case widest == n && full:
		return func(row int) (int, int) { return row, 0 }, "chart"
	case widest-left == n && full:
		return func(row int) (int, int) { return row, -left }, "chart"
	}
	return nil, ""
}
