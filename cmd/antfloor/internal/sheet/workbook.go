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
	found, err := inspect(data)
	if err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		UnzipSizeLimit: textfile.MaxSize, UnzipXMLSizeLimit: textfile.MaxSize,
	})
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
		table := &Table{Sheet: name, Format: "workbook", dates: map[[2]int]bool{}, isNumberCell: func(row, col int) bool {
			kind, _ := book.GetCellType(name, address(row, col))
			return kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber
		}}
		if err := (&worksheet{book, found, table}).read(&cells); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", name, err)
		}
		tables = append(tables, table)
	}
	return tables, nil
}

// inspect refuses a workbook that unpacks past the limit.
func inspect(data []byte) (found traits, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return found, errors.New("the workbook is damaged or cut short")
	}
	var size uint64
	for _, file := range archive.File {
		// The zip reader holds each part to the size that it states.
		if size += min(file.UncompressedSize64, textfile.MaxSize+1); size > textfile.MaxSize {
			return found, fmt.Errorf(
				"the workbook unpacks to over the limit of %d MB; remove the sheets that are not needed, or save as .csv",
				textfile.MaxSize>>20)
		}
	}
	for _, file := range archive.File {
		part, err := file.Open()
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			return found, fmt.Errorf("the workbook is damaged, in %s", file.Name)
		}
		has := func(hint string, pattern *regexp.Regexp) bool {
			return bytes.Contains(content, []byte(hint)) && pattern.Match(content)
		}
		found.formats = found.formats || strings.Contains(file.Name, "styles") && numberFormat.Match(content)
		if strings.Contains(file.Name, "worksheets/") {
			found.formulas = found.formulas || has("f>", formulaTag) || has("<f ", formulaTag)
			found.merges = found.merges || bytes.Contains(content, []byte("mergeCell"))
			found.hiddenColumns = found.hiddenColumns || has("hidden=", hiddenColumn)
		}
	}
	return found, nil
}
