// Package sheet reads workbooks and delimited text as tables of cells, whatever their encoding, separator
// and spelling of numbers. It knows nothing of what the tables mean.
package sheet

import (
	"bytes"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/antfloor/antfloor/internal/files/textfile"
)

// mostCells is twice a full chart of the most machines that a problem may have.
const mostCells = 8_100_000

// Options overrule what would be detected. Each may be zero.
type Options struct {
	Encoding  string
	Separator rune
	Decimal   rune
}

// Table is one sheet, or one text file, without its empty rows.
type Table struct {
	File, Sheet string
	// Format says how the file was read, such as "UTF-8, separated by commas".
	Format string
	Rows   []Row
	// Notes has what the reader of the table should tell the user.
	Notes []string

	separator rune
	spelling  spelling
	// isNumberCell is set for a workbook, where a cell knows whether it is a number.
	isNumberCell func(row, col int) bool
	// dates has the row and column of each cell that shows a date.
	dates      map[[2]int]bool
	transposed bool
}

// Part has some of its rows, with the columns from first up to end. The cells keep their addresses.
func (t *Table) Part(rows []Row, first, end int) *Table {
	part := *t
	part.Rows, part.Notes = nil, slices.Clone(t.Notes)
	for _, row := range rows {
		cells := row.Cells[:min(end, len(row.Cells))]
		if first > 0 {
			cells = append(make([]string, first), cells[min(first, len(cells)):]...)
		}
		part.keepRow(row.Number, cells)
	}
	return &part
}

// Transposed has a row for each column. Its faults name the cells as they stand in the file.
func (t *Table) Transposed() *Table {
	turned := *t
	turned.Rows, turned.Notes, turned.transposed = nil, slices.Clone(t.Notes), true
	for col := range t.Width() {
		cells := make([]string, min(t.Rows[len(t.Rows)-1].Number, excelize.MaxColumns))
		for _, row := range t.Rows {
			if row.Number <= len(cells) {
				cells[row.Number-1] = row.At(col)
			}
		}
		turned.keepRow(col+1, cells)
	}
	return &turned
}

// place is a cell's row and column in the file.
func (t *Table) place(row Row, col int) (int, int) {
	if t.transposed {
		return col + 1, row.Number - 1
	}
	return row.Number, col
}

// Line names a column, which is a row in the file if the table is transposed.
func (t *Table) Line(col int) string {
	if t.transposed {
		return fmt.Sprint("row ", col+1)
	}
	return Letter(col)
}

// RowName names a row, which is a column in the file if the table is transposed.
func (t *Table) RowName(row Row) string {
	if t.transposed {
		return "column " + Letter(row.Number-1)
	}
	return fmt.Sprint("row ", row.Number)
}

// Row has the cells' text, without outer spaces, up to the last that is not empty.
type Row struct {
	// Number counts from 1, as a spreadsheet does.
	Number int
	Cells  []string
}

// At is "" past the row's ends.
func (r Row) At(col int) string {
	if col < 0 || col >= len(r.Cells) {
		return ""
	}
	return r.Cells[col]
}

// Filled counts the cells that are not empty.
func (r Row) Filled() int {
	count := 0
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Name is FILE, or FILE:SHEET.
func (t *Table) Name() string {
	if t.Sheet == "" {
		return t.File
	}
	return t.File + ":" + t.Sheet
}

// Letter names a column as a spreadsheet does.
func Letter(col int) string {
	if name, err := excelize.ColumnNumberToName(col + 1); err == nil {
		return name
	}
	return fmt.Sprint("#", col+1)
}

// Fault puts the file, the row and the cell before a cause. A negative col stands for the whole row.
func (t *Table) Fault(row Row, col int, cause error) error {
	if col < 0 {
		return fmt.Errorf("%s: %s: %w", t.Name(), t.RowName(row), cause)
	}
	number, col := t.place(row, col)
	return fmt.Errorf("%s: row %d, cell %s: %w", t.Name(), number, address(number, col), cause)
}

// Width is that of the longest row.
func (t *Table) Width() int {
	width := 0
	for _, row := range t.Rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// Split parts FILE:SHEET. A file whose own name holds a colon wins.
func Split(source string) (file, sheet string) {
	if _, err := os.Stat(source); err != nil {
		if i := strings.LastIndex(source, ":"); i > 1 {
			return source[:i], source[i+1:]
		}
	}
	return source, ""
}

// Read returns the named sheet of FILE:SHEET, or else each visible sheet, or the one table of a text file.
func Read(source string, options Options) ([]*Table, error) {
	file, name := Split(source)
	data, err := textfile.ReadBytes(file)
	if err != nil {
		return nil, err
	}
	tables, err := Parse(data, file, name, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return tables, nil
}

// Parse is Read for a file's content.
func Parse(data []byte, file, name string, options Options) (tables []*Table, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		tables, err = parseWorkbook(data, name)
	case bytes.HasPrefix(data, []byte{0xD0, 0xCF, 0x11, 0xE0}):
		err = fmt.Errorf("this is an old .xls workbook, or one with a password; save it as .xlsx without one")
	case name != "":
		err = fmt.Errorf("a text file has no sheet %q", name)
	default:
		var table *Table
		table, err = parseText(data, options)
		tables = []*Table{table}
	}
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		t.File, t.spelling = file, t.detectSpelling(options.Decimal)
	}
	return tables, nil
}

func (t *Table) addRow(number int, cells []string) {
	for i, cell := range cells {
		cells[i] = norm.NFC.String(strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }))
	}
	t.keepRow(number, cells)
}

func (t *Table) keepRow(number int, cells []string) {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) > 0 {
		t.Rows = append(t.Rows, Row{number, cells})
	}
}

// Note adds something to tell the user, once.
func (t *Table) Note(note string) {
	if !slices.Contains(t.Notes, note) {
		t.Notes = append(t.Notes, note)
	}
}
