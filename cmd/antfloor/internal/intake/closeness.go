package intake

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// DefaultCloseness has each rating's amount. X keeps a pair apart, by the side of an average machine unless X= says otherwise.
const DefaultCloseness = "A=64,E=16,I=4,O=1,U=0"

// A rating may be followed by the numbers of its reasons.
var ratingPattern = regexp.MustCompile(`^(?i)([AEIOUX])X?[-/ (\d,)]*$`)

var ratingWords = map[string]byte{
	"absolutely necessary": 'A', "especially important": 'E', "important": 'I', "ordinary": 'O', "unimportant": 'U', "undesirable": 'X',
}

// ratingIn is 0 for a cell that holds none.
func ratingIn(cell string) byte {
	if cell < "A" {
		return 0
	} else if ratingPattern.MatchString(cell) {
		return strings.ToUpper(cell)[0]
	}
	return ratingWords[strings.ToLower(cell)]
}

func isRating(cell string) bool { return ratingIn(cell) != 0 }

func parseCloseness(text string) (map[byte]float64, error) {
	if text == "" {
		return nil, nil
	}
	weights := map[byte]float64{}
	for entry := range strings.SplitSeq(DefaultCloseness+","+text, ",") {
		letter, number, _ := strings.Cut(strings.ToUpper(strings.TrimSpace(entry)), "=")
		weight, err := strconv.ParseFloat(number, 64)
		if len(letter) != 1 || !isRating(letter) || err != nil || !(weight >= 0) {
			return nil, fmt.Errorf("--closeness=%s: expected amounts that are not negative, as in %s, and X=GAP", text, DefaultCloseness)
		}
		weights[letter[0]] = weight
	}
	return weights, nil
}

// rated is what a table says of a pair.
type rated struct {
	layout.Flow
	letter byte
}

func wayToRate(purpose string) Way { return wayTo(purpose, setFlag("closeness", "")) }

// rate counts a pair once, by the closer of its ratings if it has two.
func (t *tally) rate(row sheet.Row, col, from, to int) {
	letter := ratingIn(row.At(col))
	i, twice := t.ratingOf[pairOf(from, to)]
	t.isRatings = t.isRatings || from != to
	switch {
	case from == to || t.err != nil:
	case letter == 0:
		t.fail(t.fault(row, col, "%.60q is not one of the ratings A, E, I, O, U and X", row.At(col)))
	case t.weights == nil && letter == 'X':
		t.fail(t.fault(row, col, "%q is no number; if it is only a mark, put an amount or a dash for it", row.At(col)),
			wayToRate("read the letters as ratings, and X as keeping apart"))
	case t.weights == nil:
		t.fail(t.fault(row, col, "%q is a closeness rating, not a number; --closeness reads such a table", row.At(col)),
			wayToRate("read the letters as ratings, and X as keeping apart"))
	case !twice:
		t.ratingOf[pairOf(from, to)] = len(t.ratings)
		t.ratings = append(t.ratings, rated{layout.Flow{From: from, To: to}, letter})
	case t.ratings[i].letter != letter:
		const byPriority = "XAEIOU"
		first, second := strings.IndexByte(byPriority, letter), strings.IndexByte(byPriority, t.ratings[i].letter)
		if min(first, second) == 0 && byPriority[max(first, second)] != 'U' {
			t.fail(t.fault(row, col, "this pair is rated %c here, and %c the other way round", letter, t.ratings[i].letter))
		}
		t.ratings[i].letter = byPriority[min(first, second)]
		t.Note("some pairs are rated differently in their two directions; the stronger rating counts")
	}
}

func (t *tally) gap() float64 {
	if gap, given := t.weights['X']; given {
		return gap
	}
	return usualSide(t.list.machines)
}

// addRatings makes flows and gaps of the letters. They hold in every period.
func (t *tally) addRatings() {
	w, gap := t.weights, t.gap()
	for _, r := range t.ratings {
		if r.letter == 'X' {
			t.apart = append(t.apart, layout.Apart{A: r.From, B: r.To, Gap: gap})
		}
		for i := 0; i < len(t.periods) && r.letter != 'X' && w[r.letter] > 0; i++ {
			t.periods[i].Flows = append(t.periods[i].Flows, layout.Flow{From: r.From, To: r.To, Amount: w[r.letter], Cost: 1, Rating: true})
		}
	}
	t.Note(fmt.Sprintf("closeness counts as A=%g, E=%g, I=%g, O=%g and U=%g, and X keeps a gap of %g",
		w['A'], w['E'], w['I'], w['O'], w['U'], gap))
}

// settleSigns reads a table with negative numbers as ratings, and keeps a pair apart if its two directions sum to
// less than 0. Among amounts, a minus is more likely a slip, so only small numbers are read that way unasked.
func (t *tally) settleSigns() {
	const largestRating = 10
	isLarge := func(f layout.Flow) bool { return math.Abs(f.Amount) > largestRating }
	gap := t.gap()
	for i, p := range t.periods {
		if t.weights == nil && !t.isRatings && (!t.isChart || slices.ContainsFunc(p.Flows, isLarge)) {
			t.fail(t.negative, wayToRate("read the numbers as ratings, and negative ones as keeping apart"))
			return
		}
		sums, isSigned := byPair(p.Flows), map[[2]int]bool{}
		for _, f := range p.Flows {
			isSigned[pairOf(f.From, f.To)] = isSigned[pairOf(f.From, f.To)] || f.Amount < 0
		}
		t.periods[i].Flows = nil
		for _, f := range p.Flows {
			if pair := pairOf(f.From, f.To); isSigned[pair] {
				f.Amount, f.Cost, sums[pair] = sums[pair], 1, 0
			}
			f.Rating = true
			if f.Amount > 0 {
				t.periods[i].Flows = append(t.periods[i].Flows, f)
			} else if f.Amount < 0 {
				t.apart = append(t.apart, layout.Apart{A: f.From, B: f.To, Gap: gap})
			}
		}
	}
	t.isRatings = true
	t.Note(fmt.Sprintf("the numbers are read as ratings, and a negative sum keeps a pair apart by %g; --closeness=X=GAP sets that", gap))
}
