package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// traits are what a workbook has that makes a cell show something else than it stores. Each costs time to look for.
type traits struct{ formulas, formats, merges, hiddenColumns bool }

var (
	formulaTag   = regexp.MustCompile(`<(\w+:)?f[ >/]`)
	numberFormat = regexp.MustCompile(`numFmtId="[1-9]`)
	hiddenColumn = regexp.MustCompile(`<(\w+:)?col [^>]*hidden="(1|true)"`)
)

// worksheet reads one sheet as a person sees it.
type worksheet struct {
	*excelize.File
	traits
	table *Table
}

func address(row, col int) string { return fmt.Sprint(Letter(col), row) }

func (w *worksheet) read(cellsSoFar *int) error {
	stored, err := w.Rows(w.table.Sheet)
	if err != nil {
		return err
	}
	defer func() { _ = stored.Close() }()
	shown, err := w.Rows(w.table.Sheet)
	if err != nil {
		return err
	}
	defer func() { _ = shown.Close() }()
	var rows [][]string
	var hidden []int
	for number := 1; stored.Next(); number++ {
		isHidden := stored.GetRowOpts().Hidden
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return fmt.Errorf("row %d: %w", number, err)
		}
		if *cellsSoFar += len(cells); *cellsSoFar > mostCells || number > excelize.TotalRows {
			return errTooManyCells
		}
		if w.formats && shown.Next() {
			texts, _ := shown.Columns(excelize.Options{}) // it has just read the same cells
			for col := range min(len(cells), len(texts)) {
				cells[col] = w.asShown(cells[col], texts[col], number, col)
			}
		}
		if w.compute(cells, number); isHidden && len(cells) > 0 {
			hidden = append(hidden, number)
		}
		rows = append(rows, cells)
	}
	if err := w.unmerge(rows); err != nil {
		return err
	}
	for i, cells := range rows {
		w.table.addRow(i+1, cells)
	}
	w.noteHidden(hidden)
	return stored.Error()
}

// compute works out the formulas that have no result, or the 0 that some programs write in place of one.
func (w *worksheet) compute(cells []string, row int) {
	for col := 0; w.formulas && col < len(cells); col++ {
		if first, _, _ := strings.Cut(cells[col], " "); strings.Trim(first, "0.") != "" {
			continue
		}
		if formula, _ := w.GetCellFormula(w.table.Sheet, address(row, col)); formula != "" {
			// What cannot be computed stays a formula, and is refused if a number is wanted there.
			if result, err := w.CalcCellValue(w.table.Sheet, address(row, col), excelize.Options{RawCellValue: true}); err == nil {
				shown, _ := w.CalcCellValue(w.table.Sheet, address(row, col), excelize.Options{})
				cells[col] = w.asShown(result, shown, row, col)
			} else if cells[col] == "" || w.wasNeverComputed() {
				cells[col] = "=" + formula
			}
		}
	}
}

func (w *worksheet) wasNeverComputed() bool {
	settings, err := w.GetCalcProps()
	return err == nil && settings.FullCalcOnLoad != nil && *settings.FullCalcOnLoad
}

var (
	digits       = regexp.MustCompile(`^\d+(\.\d+)?$`)
	shownUnit    = regexp.MustCompile(`\d\s*((?:sq\.? ?)?(?:[mcd]?m|ft|in|yd)[²2]?|['"′″])\.?$`)
	formatExtras = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general)`)
)

// asShown keeps a number's full value, but takes from its format a unit, the zeros of a name such as 1.10, or a date.
func (w *worksheet) asShown(stored, shown string, row, col int) string {
	value, err := strconv.ParseFloat(stored, 64)
	if shown = strings.TrimSpace(shown); err != nil || shown == stored {
		return stored
	}
	if same, _ := strconv.ParseFloat(shown, 64); same == value && digits.MatchString(shown) {
		return shown
	}
	if unit := shownUnit.FindStringSubmatch(shown); unit != nil {
		return stored + " " + unit[1]
	}
	if !digits.MatchString(strings.ReplaceAll(shown, ",", "")) || strings.Contains(shown, ".") {
		if w.isDate(row, col) {
			w.table.dates[[2]int{row, col}] = true
			return shown
		}
	}
	return stored
}

func (w *worksheet) isDate(row, col int) bool {
	index, _ := w.GetCellStyle(w.table.Sheet, address(row, col))
	style, err := w.GetStyle(index)
	if err != nil {
		return false
	}
	if style.CustomNumFmt != nil {
		return strings.ContainsAny(strings.ToLower(formatExtras.ReplaceAllString(*style.CustomNumFmt, "")), "dmyhs")
	}
	// These are the built-in dates and times of ECMA-376, 18.8.30.
	return slices.ContainsFunc([][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}}, func(ids [2]int) bool {
		return ids[0] <= style.NumFmt && style.NumFmt <= ids[1]
	})
}

// unmerge repeats a merged cell in each of its rows, and drops what it covers.
func (w *worksheet) unmerge(rows [][]string) error {
	if !w.merges {
		return nil
	}
	merged, err := w.GetMergeCells(w.table.Sheet, true)
	for _, m := range merged {
		left, top, _ := excelize.CellNameToCoordinates(m.GetStartAxis())
		right, bottom, _ := excelize.CellNameToCoordinates(m.GetEndAxis())
		if left < 1 || top < 1 || top > len(rows) || right < left {
			continue
		}
		text := Row{Cells: rows[top-1]}.At(left - 1)
		for i := top - 1; i < min(bottom, len(rows)); i++ {
			rows[i] = append(rows[i], make([]string, max(0, left-len(rows[i])))...)
			clear(rows[i][left-1 : min(right, len(rows[i]))])
			// A title that is merged downward is no row of data.
			if i == top-1 || (Row{Cells: rows[i]}).Filled() > 0 {
				rows[i][left-1] = text
			}
		}
	}
	return err
}

func (w *worksheet) noteHidden(rows []int) {
	if len(rows) > 0 {
		w.table.Note(fmt.Sprintf("hidden or filtered rows are read too: %d, from row %d on", len(rows), rows[0]))
	}
	for col := 0; w.hiddenColumns && col < w.table.Width(); col++ {
		if visible, _ := w.GetColVisible(w.table.Sheet, Letter(col)); !visible {
			w.table.Note(fmt.Sprintf("hidden columns are read too, from column %s on", Letter(col)))
			break
		}
	}
}
