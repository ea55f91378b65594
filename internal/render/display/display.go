// Package display spells names, numbers and tables for people.
package display

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/width"
)

// Printable replaces control characters, so that a user's text cannot steer a terminal or break a line.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
}

// FirstLine is an error without its details.
func FirstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return strings.TrimSuffix(line, ":")
}

// Plain spells v with up to 12 significant digits, and no separator or exponent.
func Plain(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
	return strconv.FormatFloat(rounded+0, 'f', -1, 64)
}

// Amount spells v with thousands separators and two decimals at most, or three digits if it is small.
func Amount(v float64) string {
	if math.Abs(v) < 1 {
		return strconv.FormatFloat(v, 'g', 3, 64)
	}
	return humanize.Commaf(math.Round(v*100) / 100)
}

// Count spells "1 machine" or "2 machines".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return humanize.Comma(int64(n)) + " " + noun + "s"
}

// Width is the number of terminal columns that text takes.
func Width(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		case !unicode.Is(unicode.Mn, r):
			columns++
		}
	}
	return columns
}

// Table has a header row, then the others. Align has an 'l' or an 'r' for each column.
type Table struct {
	Align string
	Rows  [][]string
}

// NewTable starts a table with its header.
func NewTable(align string, header ...string) *Table { return &Table{align, [][]string{header}} }

// Add appends a row.
func (t *Table) Add(cells ...string) { t.Rows = append(t.Rows, cells) }

// Write prints the table in aligned columns.
func (t *Table) Write(w io.Writer) {
	widths := make([]int, len(t.Align))
	for _, row := range t.Rows {
		for i, cell := range row {
			widths[i] = max(widths[i], Width(cell))
		}
	}
	for _, row := range t.Rows {
		var line strings.Builder
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-Width(cell))
			if t.Align[i] == 'r' {
				line.WriteString(padding + Printable(cell) + "  ")
			} else {
				line.WriteString(Printable(cell) + padding + "  ")
			}
		}
		fmt.Fprintln(w, strings.TrimRight(line.String(), " "))
	}
}
