package intake

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

var units = map[string]struct {
	metres float64
	names  []string
}{
	"m":  {1, words("m, metre, metres, meter, meters, м")},
	"dm": {0.1, words("dm")},
	"cm": {0.01, words("cm, centimetres, centimeters, см")},
	"mm": {0.001, words("mm, millimetre, millimetres, millimeter, millimeters, мм")},
	"ft": {0.3048, words("ft, feet, foot, ', ′")},
	"in": {0.0254, words(`in, inch, inches, zoll, ", ″`)},
	"yd": {0.9144, words("yd, yard, yards")},
}

// UnitName is the symbol of a unit of length, or "".
func UnitName(text string) string {
	for symbol, unit := range units {
		if slices.Contains(unit.names, strings.ToLower(strings.TrimSuffix(text, "."))) {
			return symbol
		}
	}
	return ""
}

func checkUnit(text string) error {
	if text != "" && UnitName(text) == "" {
		return fmt.Errorf("%q is not a unit of length; use m, cm, mm, ft, in or yd", text)
	}
	return nil
}

// convert leaves a length as it is if either unit is not known. It keeps 3200 mm from becoming 3.2000000000000006 m.
func convert(v float64, from, to string) float64 {
	if from == "" || to == "" || from == to {
		return v
	}
	return tidy(v * units[from].metres / units[to].metres)
}

func tidy(v float64) float64 {
	rounded, _ := strconv.ParseFloat(display.Plain(v), 64)
	return rounded
}

var (
	sizePattern    = regexp.MustCompile(`^\s*([\d.,]+)\s*([a-zA-Z]*?)\s*[xX×*]\s*([\d.,]+)\s*([a-zA-Z]*)\s*$`)
	blockedPattern = regexp.MustCompile(`^\s*([\d.]+)\s*,\s*([\d.]+)\s*[,:]\s*([\d.]+)\s*[xX×,]\s*([\d.]+)\s*([a-zA-Z]*)\s*$`)
	// A comma before three digits could be either mark.
	decimalComma = regexp.MustCompile(`^(\d+),(\d\d?)$`)
)

func parseLengths(texts ...string) ([]float64, bool) {
	var lengths []float64
	for _, text := range texts {
		v, err := strconv.ParseFloat(decimalComma.ReplaceAllString(text, "$1.$2"), 64)
		if err != nil {
			return nil, false
		}
		lengths = append(lengths, v)
	}
	return lengths, true
}

func parseFloor(text string) (floor layout.Floor, unit string, err error) {
	match := sizePattern.FindStringSubmatch(text)
	if match != nil && (match[2] == "" || match[2] == match[4]) && checkUnit(match[4]) == nil {
		if sides, ok := parseLengths(match[1], match[3]); ok {
			return layout.Floor{Width: sides[0], Height: sides[1]}, UnitName(match[4]), nil
		}
	}
	return floor, "", fmt.Errorf("--floor %q: expected WIDTHxHEIGHT, as in 24x15 or 18000x14000mm", text)
}

// parseRect takes X,Y,WxH.
func parseRect(text, unit string) (_ layout.Rect, ok bool) {
	if match := blockedPattern.FindStringSubmatch(text); match != nil && checkUnit(match[5]) == nil && (match[5] == "" || unit != "") {
		if v, ok := parseLengths(match[1:5]...); ok {
			for i := range v {
				v[i] = convert(v[i], UnitName(match[5]), unit)
			}
			return layout.Rect{X: v[0], Y: v[1], Width: v[2], Height: v[3]}, true
		}
	}
	return layout.Rect{}, false
}

var (
	endsInUnit     = regexp.MustCompile(`^(.*\d)\s*(\pL+\.?|['"′″])$`)
	feetAndInches  = regexp.MustCompile(`^(\d+)\s*(?:['′’]|ft\.?)\s*-?\s*(\d\d?(?:\.\d+)?)(?:[ -]+(\d)/([1-9]\d?))?\s*(?:["″”]|''|in\.?)?$`)
	areaUnit       = regexp.MustCompile(`^(?:(?:sq\.? ?|square )(\pL+)\.?|(\pL+)\^?[²2])$`)
	endsInAreaUnit = regexp.MustCompile(`^(.*?\d)\s*(\pL.*)$`)
	betweenSides   = regexp.MustCompile(`\s*(?:[xX×*]| by )\s*`)
)

// inches reads 12' 6 1/2".
func inches(text string) (float64, bool) {
	match := feetAndInches.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	var v [5]float64
	for i := range v {
		v[i], _ = strconv.ParseFloat(match[i], 64)
	}
	return 12*v[1] + v[2] + v[3]/max(1, v[4]), true
}

// sideUnit is the unit of length whose square the text names, or "".
func sideUnit(text string) string {
	if match := areaUnit.FindStringSubmatch(strings.ToLower(text)); match != nil {
		return UnitName(match[1] + match[2])
	}
	return map[string]string{"sf": "ft", "qm": "m"}[strings.ToLower(text)]
}

// splitAreaUnit parts "12 m²".
func splitAreaUnit(text string) (number, unit string) {
	if match := endsInAreaUnit.FindStringSubmatch(text); match != nil && sideUnit(match[2]) != "" {
		return match[1], sideUnit(match[2])
	}
	return text, ""
}

// sidesIn parts "6 x 4 m" or "6 x 4 x 3", and gives each side the last one's unit if it has none.
func sidesIn(text string) []string {
	sides := betweenSides.Split(text, 4)
	if len(sides) < 2 || len(sides) > 3 || slices.ContainsFunc(sides, func(side string) bool { return !isLength(side) }) {
		return nil
	}
	_, unit := splitUnit(sides[len(sides)-1])
	for i, side := range sides {
		if sheet.IsNumber(side) {
			sides[i] += unit
		}
	}
	return sides
}

// isMeasure reports whether a cell is a number, a length, an area or a size.
func isMeasure(cell string) bool {
	if sheet.IsNumber(cell) {
		return true
	}
	number, _ := splitAreaUnit(cell)
	return cell != "" && cell[0] <= '9' && (isLength(number) || sidesIn(cell) != nil)
}

// splitUnit parts "7.5 m". It leaves alone what does not end in a unit.
func splitUnit(text string) (number, unit string) {
	if match := endsInUnit.FindStringSubmatch(text); match != nil && UnitName(match[2]) != "" {
		return match[1], UnitName(match[2])
	}
	return text, ""
}

func isLength(cell string) bool {
	number, _ := splitUnit(cell)
	return sheet.IsNumber(number) || feetAndInches.MatchString(cell)
}
