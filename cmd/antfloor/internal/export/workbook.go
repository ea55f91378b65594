package export

import (
	"cmp"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// WriteXLSX writes a workbook with the machine list on one sheet, and the moves on another.
func WriteXLSX(w io.Writer, p *layout.Problem, l *layout.Layout) error {
	book := excelize.NewFile()
	_, err := book.NewSheet("Moves")
	err = cmp.Or(err, book.SetSheetName("Sheet1", "Machines"),
		fillSheet(book, "Machines", positions(p, l)), fillSheet(book, "Moves", moves(p, l)))
	return cmp.Or(err, book.Write(w), book.Close())
}

func fillSheet(book *excelize.File, name string, rows [][]value) error {
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true, Family: "Calibri", Size: 11}})
	widths := make([]int, len(rows[0]))
	for i, row := range rows {
		for col, v := range row {
			widths[col] = max(widths[col], display.Width(v.text))
			if address := fmt.Sprint(sheet.Letter(col), i+1); v.isNumber {
				err = cmp.Or(err, book.SetCellFloat(name, address, v.number, -1, 64))
			} else if v.text != "" {
				err = cmp.Or(err, book.SetCellStr(name, address, v.text))
			}
		}
	}
	for col, width := range widths {
		err = cmp.Or(err, book.SetColWidth(name, sheet.Letter(col), sheet.Letter(col), float64(min(max(width, 8)+2, 50))))
	}
	frozenHeader := &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}
	return cmp.Or(err, book.SetRowStyle(name, 1, 1, bold), book.SetPanes(name, frozenHeader))
}
