package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"testing"

	"github.com/xuri/excelize/v2"
)

// withSheet is an empty workbook whose one sheet is replaced by rows of XML.
func withSheet(t *testing.T, empty *zip.Reader, rows string) []byte {
	t.Helper()
	const name = "xl/worksheets/sheet1.xml"
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	part, err := archive.Create(name)
	if err == nil {
		_, err = part.Write([]byte(`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>` +
			rows + `</sheetData></worksheet>`))
	}
	for _, file := range empty.File {
		if file.Name != name {
			err = cmp.Or(err, archive.Copy(file))
		}
	}
	if err = cmp.Or(err, archive.Close()); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

// FuzzWorkbook changes the XML, as changed bytes of an archive would only fail its checksum.
func FuzzWorkbook(f *testing.F) {
	saved, err := excelize.NewFile().WriteToBuffer()
	if err != nil {
		f.Fatal(err)
	}
	empty, err := zip.NewReader(bytes.NewReader(saved.Bytes()), int64(saved.Len()))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(`<row r="1"><c r="A1" t="inlineStr"><is><t>Saw</t></is></c><c r="C1"><v>1.125</v></c></row>`)
	f.Add(`<row r="2"><c r="A2" t="s"><v>7</v></c><c r="B2"><f>SUM(C2:D2)*2</f></c><c r="C2" t="b"><v>1</v></c></row>`)
	f.Add(`<row r="1"><c r="A1"><v>1.125</v></c></row><row r="-4"><c r="XFD9"><v>1.125</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		tables, err := Parse(withSheet(t, empty, rows), "f.xlsx", "", Options{})
		if err != nil {
			return
		}
		for _, row := range tables[0].Rows {
			for col, cell := range row.Cells {
				if _, err := tables[0].Number(row, col, cell); err == nil && !IsNumber(cell) {
					t.Errorf("%q was read as a number", cell)
				}
			}
		}
	})
}
