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
	"ft": {0.3048, words("ft, feet, foot")},
	"in": {0.0254, words("in, inch, inches, zoll")},
	"yd": {0.9144, words("yd, yard, yards")},
}

// unitName is the symbol of a unit of length, or "".
func unitName(text string) string {
	for symbol, unit := range units {
		if slices.Contains(unit.names, strings.ToLower(strings.TrimSuffix(text, "."))) {
			return symbol
		}
	}
	return ""
}

func checkUnit(text string) error {
	if text != "" && unitName(text) == "" {
		return fmt.Errorf("%q is not a unit of length; use m, cm, mm, ft, in or yd", text)
	}
	return nil
}

// convert leaves a length as it is if either unit is not known. It keeps 3200 mm from becoming 3.2000000000000006 m.
func convert(v float64, from, to string) float64 {
	if from == "" || to == "" || from == to {
		return v
	}
	tidy, _ := strconv.ParseFloat(display.Plain(v*units[from].metres/units[to].metres), 64)
	return tidy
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
	if match := sizePattern.FindStringSubmatch(text); match != nil && (match[2] == "" || match[2] == match[4]) && checkUnit(match[4]) == nil {
		if sides, ok := parseLengths(match[1], match[3]); ok {
			return layout.Floor{Width: sides[0], Height: sides[1]}, unitName(match[4]), nil
		}
	}
	return floor, "", fmt.Errorf("--floor %q: expected WIDTHxHEIGHT, as in 24x15 or 18000x14000mm", text)
}

func parseBlocked(text, unit string) (layout.Rect, error) {
	if match := blockedPattern.FindStringSubmatch(text); match != nil && checkUnit(match[5]) == nil && (match[5] == "" || unit != "") {
		if v, ok := parseLengths(match[1:5]...); ok {
			for i := range v {
				v[i] = convert(v[i], unitName(match[5]), unit)
			}
			return layout.Rect{X: v[0], Y: v[1], Width: v[2], Height: v[3]}, nil
		}
	}
	return layout.Rect{}, fmt.Errorf("--blocked %q: expected X,Y,WIDTHxHEIGHT in the floor's unit, as in 14,8,1x1", text)
}

var endsInUnit = regexp.MustCompile(`^(.*\d)\s*(\pL+\.?)$`)

// splitUnit parts "7.5 m". It leaves alone what does not end in a unit.
func splitUnit(text string) (number, unit string) {
	if match := endsInUnit.FindStringSubmatch(text); match != nil && unitName(match[2]) != "" {
		return match[1], unitName(match[2])
	}
	return text, ""
}

func isLength(cell string) bool {
	number, _ := splitUnit(cell)
	return sheet.IsNumber(number)
}
