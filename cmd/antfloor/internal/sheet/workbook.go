package sheet

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/antfloor/antfloor/internal/files/textfile"
	"github.com/antfloor/antfloor/internal/render/suggest"
)

var errTooManyCells = errors.New("the table has over 8 million cells; remove what is not needed")

func parseWorkbook(data []byte, only string) (tables []*Table, err error) {
	// The library indexes by numbers that a damaged file can put out of range.
	defer func() {
		if recover() != nil {
			tables, err = nil, errors.New("the workbook is damaged; open it and save it again")
		}
	}()
	uncomputed, err := inspect(data)
	if err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: textfile.MaxSize, UnzipXMLSizeLimit: textfile.MaxSize, RawCellValue: true})
	if err != nil || len(book.GetSheetList()) == 0 {
		return nil, errors.New("this is not an .xlsx workbook, or it is damaged; save it as .xlsx or .csv")
	}
	names := book.GetSheetList()
	if only != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), strings.TrimSpace(only)) })
		if i < 0 {
			return nil, fmt.Errorf("there is no sheet %q among %q%s", only, names, suggest.Hint(only, names))
		}
		names = names[i : i+1]
	}
	cells := 0
	for _, name := range names {
		if visible, _ := book.GetSheetVisible(name); !visible && only == "" {
			continue
		}
		table, err := readSheet(book, name, uncomputed, &cells)
		if err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// withoutResult matches a formula that no spreadsheet has computed yet, as in a file that a program wrote.
var withoutResult = regexp.MustCompile(`(</f>|<f [^>]*/>)\s*(<v\s*/>|<v></v>)?\s*</c>`)

// inspect refuses a workbook that unpacks past the limit, and reports whether it has formulas without a result.
func inspect(data []byte) (uncomputed bool, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return false, errors.New("the workbook is damaged or cut short")
	}
	var size uint64
	for _, file := range archive.File {
		// The zip reader holds each part to the size that it states.
		if size += min(file.UncompressedSize64, textfile.MaxSize+1); size > textfile.MaxSize {
			return false, fmt.Errorf("the workbook unpacks to over the limit of %d MB; remove the sheets that are not needed, or save as .csv", textfile.MaxSize>>20)
		}
	}
	for _, file := range archive.File {
		part, err := file.Open()
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			return false, fmt.Errorf("the workbook is damaged, in %s", file.Name)
		}
		uncomputed = uncomputed || strings.Contains(file.Name, "worksheets/") && bytes.Contains(content, []byte("<f")) && withoutResult.Match(content)
	}
	return uncomputed, nil
}

func readSheet(book *excelize.File, name string, uncomputed bool, cellsSoFar *int) (*Table, error) {
	address := func(row, col int) string { return fmt.Sprint(Letter(col), row) }
	table := &Table{Sheet: name, Format: "workbook", isNumberCell: func(row, col int) bool {
		kind, _ := book.GetCellType(name, address(row, col))
		return kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber
	}}
	rows, err := book.Rows(name)
	if err != nil {
		return nil, err
	}
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns()
		if err != nil {
			return nil, fmt.Errorf("row %d: %w", number, err)
		}
		if *cellsSoFar += len(cells); *cellsSoFar > mostCells || number > excelize.TotalRows {
			return nil, errTooManyCells
		}
		for col := 0; uncomputed && col < len(cells); col++ {
			if formula, _ := book.GetCellFormula(name, address(number, col)); cells[col] == "" && formula != "" {
				// What cannot be computed stays a formula, and is refused if a number is wanted there.
				if cells[col], err = book.CalcCellValue(name, address(number, col)); err != nil {
					cells[col] = "=" + formula
				}
			}
		}
		table.addRow(number, cells)
	}
	return table, errors.Join(rows.Error(), rows.Close())
}
