package sheet

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// DecimalMarks maps each mark's name, as --decimal takes it, to its character.
var DecimalMarks = map[string]rune{"point": '.', "comma": ','}

// ErrDecimalMark is the cause where only Options.Decimal can say what a number is.
var ErrDecimalMark = errors.New("the file has both decimal points and decimal commas")

// spelling is a table's decimal mark, for numbers such as 1,234 that do not show it themselves.
type spelling struct {
	// mark is 0 if the table uses both.
	mark rune
	// forced says that the user chose it, and guessed that nothing in the table shows it.
	forced, guessed bool
}

// Each pattern takes the numbers that can be read with that decimal mark.
var (
	withPoint = regexp.MustCompile(`^[+-]?(\d+|[1-9]\d{0,2}((,\d\d)*(,\d{3})+|([ ']\d{3})+))?(\.\d*)?([eE][+-]?\d+)?$`)
	withComma = regexp.MustCompile(`^[+-]?(\d+|[1-9]\d{0,2}((\.\d{3})+|([ ']\d{3})+))?(,\d*)?([eE][+-]?\d+)?$`)
	adornment = strings.NewReplacer("−", "-", "’", "'", "€", "", "$", "", "£", "", "¥", "")
)

// readings gives the value with a decimal point and with a decimal comma, or NaN where the text cannot be so read.
func readings(text string) (point, comma float64) {
	point, comma = math.NaN(), math.NaN()
	if first, _ := utf8.DecodeRuneInString(text); text == "" || len(text) > 64 || unicode.IsLetter(first) {
		return point, comma
	}
	if whole, err := strconv.Atoi(text); err == nil {
		return float64(whole), float64(whole)
	}
	if !strings.ContainsAny(norm.NFKC.String(text), "0123456789") {
		return point, comma
	}
	text = strings.TrimSpace(strings.TrimPrefix(adornment.Replace(norm.NFKC.String(text)), "'"))
	if v, err := strconv.ParseFloat(withoutCommas.Replace(text), 64); err == nil && withPoint.MatchString(text) {
		point = v
	}
	if v, err := strconv.ParseFloat(withoutPoints.Replace(text), 64); err == nil && withComma.MatchString(text) {
		comma = v
	}
	return point, comma
}

var (
	withoutCommas = strings.NewReplacer(",", "", " ", "", "'", "")
	withoutPoints = strings.NewReplacer(".", "", " ", "", "'", "", ",", ".")
)

// IsNumber reports whether text is a number in any spelling.
func IsNumber(text string) bool {
	point, comma := readings(text)
	return !math.IsNaN(point) || !math.IsNaN(comma)
}

func (t *Table) detectSpelling(asked rune) spelling {
	var points, commas, bareHundreds bool
	grouping := ""
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			switch point, comma := readings(strings.TrimRight(cell, " cfmt")); {
			case math.IsNaN(point) != math.IsNaN(comma):
				// In a workbook, a point is how every number cell is stored.
				points, commas = points || math.IsNaN(comma) && t.isNumberCell == nil, commas || math.IsNaN(point)
			case point == comma:
				bareHundreds = bareHundreds || point > 0 && point < 1000
			case !math.IsNaN(point) && strings.HasSuffix(cell, "0"):
				grouping = cell
			}
		}
	}
	switch {
	case points && commas:
		// Then the user's mark is only for the numbers that could have either.
		return spelling{mark: asked}
	case asked != 0:
		return spelling{mark: asked, forced: true}
	case commas:
		return spelling{mark: ','}
	case points:
		return spelling{mark: '.'}
	case grouping != "" && bareHundreds && (t.separator != ',' || strings.Contains(grouping, ",")):
		// A spreadsheet that writes 300 does not write 4.150 for 4.15.
		if strings.Contains(grouping, ",") {
			return spelling{mark: '.', guessed: true}
		}
		return spelling{mark: ',', guessed: true}
	case t.separator == ';':
		return spelling{mark: ',', guessed: true}
	}
	return spelling{mark: '.', guessed: true}
}

// Number is Signed for a number that must not be negative.
func (t *Table) Number(row Row, col int, text string) (float64, error) {
	v, err := t.Signed(row, col, text)
	if v < 0 {
		return 0, t.Fault(row, col, fmt.Errorf("%q is negative", text))
	}
	return v, err
}

// Signed reads text, which is the cell at row and col or a part of it, as a number.
func (t *Table) Signed(row Row, col int, text string) (float64, error) {
	v, err := t.number(row, col, text)
	if err != nil {
		return 0, t.Fault(row, col, err)
	}
	return v, nil
}

func (t *Table) number(row Row, col int, text string) (float64, error) {
	point, comma := readings(text)
	number, col := t.place(row, col)
	switch {
	case t.dates[[2]int{number, col}]:
		return 0, fmt.Errorf(
			"%q is a date, which the spreadsheet may have made of a number; format the cell as a number, and type it again", text)
	case text == "":
		return 0, errors.New("the cell is empty, but needs a number")
	case point == comma:
		return point, nil
	case math.IsNaN(point) && math.IsNaN(comma):
		return 0, fmt.Errorf("%.60q is not a number", text)
	case math.IsNaN(comma) && (!t.spelling.forced || t.isNumberCell != nil), t.isNumberCell != nil && t.isNumberCell(number, col):
		return point, nil
	case math.IsNaN(point) && !t.spelling.forced:
		return comma, nil
	case t.spelling.mark == 0:
		return 0, fmt.Errorf("%q could be %g or %g, as %w", text, point, comma, ErrDecimalMark)
	}
	chosen := map[rune]float64{'.': point, ',': comma}
	if math.IsNaN(chosen[t.spelling.mark]) {
		return 0, fmt.Errorf("%q is not a number with the decimal mark %q", text, t.spelling.mark)
	}
	if t.spelling.guessed {
		t.spelling.guessed = false
		t.Note(fmt.Sprintf("%q in cell %s%d is read as %g, and others like it alike; --decimal overrules that",
			text, Letter(col), number, chosen[t.spelling.mark]))
	}
	return chosen[t.spelling.mark], nil
}
