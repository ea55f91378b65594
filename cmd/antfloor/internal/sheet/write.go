package sheet

import (
	"bytes"
	"encoding/csv"
	"io"
	"strings"
	"unicode/utf8"
)

// Guard keeps a spreadsheet from taking text for a formula. Read undoes it.
func Guard(text string) string {
	if start := strings.TrimLeft(text, " \t\r\n"); start != "" && strings.Contains("=+-@'", start[:1]) {
		return "'" + start
	}
	return text
}

// WriteCSV adds a byte-order mark where Excel would misread the text without one.
func WriteCSV(w io.Writer, records [][]string) error {
	var out bytes.Buffer
	if err := csv.NewWriter(&out).WriteAll(records); err != nil {
		return err
	}
	data := out.Bytes()
	if utf8.RuneCount(data) != len(data) {
		data = append([]byte("\uFEFF"), data...)
	}
	_, err := w.Write(data)
	return err
}
