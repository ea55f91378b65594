package intake

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// DefaultCloseness has each rating's amount. X keeps a pair apart, by the side of an average machine unless X= says otherwise.
const DefaultCloseness = "A=64,E=16,I=4,O=1,U=0"

// A rating may be followed by the numbers of its reasons.
var rating = regexp.MustCompile(`^(?i)([AEIOUX])X?[-/ (\d,)]*$`)

func parseCloseness(text string) (map[byte]float64, error) {
	if text == "" {
		return nil, nil
	}
	weights := map[byte]float64{}
	for entry := range strings.SplitSeq(DefaultCloseness+","+text, ",") {
		letter, number, _ := strings.Cut(strings.ToUpper(strings.TrimSpace(entry)), "=")
		weight, err := strconv.ParseFloat(number, 64)
		if len(letter) != 1 || !rating.MatchString(letter) || err != nil || !(weight >= 0) {
			return nil, fmt.Errorf("--closeness=%s: expected amounts that are not negative, as in %s, and X=GAP", text, DefaultCloseness)
		}
		weights[letter[0]] = weight
	}
	return weights, nil
}

// addRating counts a pair once, even if the chart rates it on both sides of the diagonal.
func (c *chart) addRating(row sheet.Row, col, from, to int) error {
	letter, pair := strings.ToUpper(row.At(col))[0], [2]int{min(from, to), max(from, to)}
	switch earlier, rated := c.ratings[pair]; {
	case c.closeness == nil:
		return c.Fault(row, col, fmt.Errorf("%q is a closeness rating, not a number; --closeness reads such a chart", row.At(col)))
	case rated && earlier != letter:
		return c.Fault(row, col, fmt.Errorf("this pair is rated %c here, and %c on the other side of the diagonal", letter, earlier))
	case rated:
	case letter == 'X':
		c.apart = append(c.apart, layout.Apart{A: from, B: to, Gap: c.closeness[letter]})
	default:
		c.add(layout.Flow{From: from, To: to, Amount: c.closeness[letter], Cost: 1, Rating: true})
	}
	if len(c.ratings) == 0 {
		w := c.closeness
		c.Note(fmt.Sprintf("closeness counts as A=%g, E=%g, I=%g, O=%g and U=%g, and X keeps a gap of %g", w['A'], w['E'], w['I'], w['O'], w['U'], w['X']))
	}
	c.ratings[pair] = letter
	return nil
}
