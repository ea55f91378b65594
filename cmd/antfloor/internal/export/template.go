package export

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// column is one of the template's, with its cells of the example parted by bars.
type column struct {
	header, note, example string
	// choices fills a list to pick from.
	choices []string
}

var (
	yesOrNo = []string{"yes", "no"}
	sides   = []string{"front", "right", "back", "left"}
)

var templateSheets = []struct {
	name    string
	columns []column
}{
	{"Machines", []column{
		{"Name", "Needed. The sheet Flows uses these names, so no two may be the same.",
			"Dock|Saw|Lathe|Mill|Paint booth|Packing|Stores", nil},
		{"Width (m)", "The side along x. Give a width and a depth, or else an area. For another unit, change the header, as in Width (mm).",
			"3|5|3|3|4|4|", nil},
		{"Depth (m)", "The side along y.", "2|1.5|1.5|2.5|3|2|", nil},
		{"Area (m²)", "In place of the two sides, for a department whose shape the search may choose.", "||||||15", nil},
		{"Max ratio", "For an area: the most that its longer side may be, in times the shorter. Empty is 4.", "||||||2", nil},
		{"Clearance (m)", "The least gap to any other machine. Empty is 0.", "|0.5|0.5|0.5|1||", nil},
		{"X (m)", "Where it stands today: the distance from the left wall to its left side. Empty if it is new.", "0||||||", nil},
		{"Y (m)", "Where it stands today: the distance from the wall at y = 0 to its side that is nearest that wall.", "0||||||", nil},
		{"Fixed", "yes keeps it at X and Y. Empty is no.", "yes||||||", yesOrNo},
		{"May rotate", "no keeps it from being turned by 90°. Empty is yes.", "||||no||", yesOrNo},
		{"Move cost", "The cost of moving it from X and Y, in the same money as the flows' cost. Empty is 0.", "||||||", nil},
		{"Input side", "Where goods go in: front, right, back or left. The front runs along the width. Empty is the centre.",
			"|left|||||", sides},
		{"Output side", "Where goods come out. Empty is the centre.", "|right|||||", sides},
	}},
	{"Flows", []column{
		{"From", "Needed. A name from the sheet Machines.", "Dock|Stores|Saw|Saw|Lathe|Mill|Paint booth|Packing", nil},
		{"To", "Needed. A name from the sheet Machines.", "Stores|Saw|Lathe|Mill|Paint booth|Paint booth|Packing|Dock", nil},
		{"Trips", "Needed. The loads that go this way, in the same time for all rows, such as a year. Rows for the same pair add up.",
			"900|900|600|300|600|300|900|450", nil},
		{"Cost", "The cost of one load over one metre. Empty is 1.", "2|||||||2", nil},
	}},
	{"Floor", []column{
		{"Width (m)", "The floor's side along x. --floor overrules this sheet.", "18", nil},
		{"Depth (m)", "The floor's side along y.", "12", nil},
	}},
}

// WriteTemplate writes a workbook to fill in. Each column's note is on its header, and on a last sheet.
func WriteTemplate(w io.Writer) error {
	book := excelize.NewFile()
	err := book.SetSheetName("Sheet1", templateSheets[0].name)
	notes := [][]value{{text("Sheet"), text("Column"), text("Note")}}
	for _, s := range templateSheets {
		_, fault := book.NewSheet(s.name)
		err = cmp.Or(err, fault, fillSheet(book, s.name, exampleRows(s.columns)))
		for col, c := range s.columns {
			err = cmp.Or(err, annotate(book, s.name, sheet.Letter(col), c))
			notes = append(notes, []value{text(s.name), text(c.header), text(c.note)})
		}
	}
	_, fault := book.NewSheet("Notes")
	err = cmp.Or(err, fault, fillSheet(book, "Notes", notes), book.SetColWidth("Notes", "C", "C", 110))
	return cmp.Or(err, book.Write(w), book.Close())
}

func exampleRows(columns []column) [][]value {
	rows := make([][]value, 2+strings.Count(columns[0].example, "|"))
	for _, c := range columns {
		for i, cell := range strings.Split(c.header+"|"+c.example, "|") {
			v, err := strconv.ParseFloat(cell, 64)
			rows[i] = append(rows[i], value{text: cell, number: v, isNumber: err == nil})
		}
	}
	return rows
}

func annotate(book *excelize.File, name, letter string, c column) error {
	note := excelize.Comment{Cell: letter + "1", Author: "antfloor", Text: c.note, Width: 260, Height: 110}
	if err := book.AddComment(name, note); err != nil || c.choices == nil {
		return err
	}
	list := excelize.NewDataValidation(true)
	list.Sqref = letter + "2:" + letter + "2001"
	return cmp.Or(list.SetDropList(c.choices), book.AddDataValidation(name, list))
}
