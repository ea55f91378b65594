package intake

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// stop is a part's visit to a machine, with what leaves it for the next, and the cell that says so.
type stop struct {
	machine int
	order   float64
	flow    layout.Flow
	row     sheet.Row
	col     int
}

func (t *tally) addRoute(stops []stop) {
	for i := 1; i < len(stops); i++ {
		t.add(stops[i-1].machine, stops[i].machine, stops[i-1].flow)
	}
}

// sortStops puts them in the order of their steps, and returns the first that shares its step, or -1.
func sortStops(stops []stop) int {
	slices.SortStableFunc(stops, func(a, b stop) int { return cmp.Compare(a.order, b.order) })
	for i := 1; i < len(stops); i++ {
		if stops[i].order == stops[i-1].order {
			return i
		}
	}
	return -1
}

// isRoute takes two machines, or one and an arrow.
func (s *survey) isRoute(cell string) bool {
	steps := s.splitRoute(cell)
	return len(steps) > 1 && count(steps, s.names.has) > 1 || arrows.MatchString(cell) && slices.ContainsFunc(steps, s.names.has)
}

func (s *survey) visits(cell string) bool { return s.names.has(cell) || s.isRoute(cell) }

func (s *survey) isName(cell string) bool { return isText(cell) && s.visits(cell) }

func (s *survey) hasWords(cell string) bool { return slices.ContainsFunc(s.splitRoute(cell), isText) }

// isNone reports whether a cell says that no machine comes before or after.
func (s *survey) isNone(cell string) bool {
	return !s.names.has(cell) && (isBlank(cell) || cell == "0" && s.names.how == "" || slices.Contains(noneWords, fold(cell)))
}

// stopsIn reads the machines of a cell, without the words and zeros that fill up a short route.
func (t *tally) stopsIn(row sheet.Row, col int) (stops []stop) {
	for _, text := range t.splitRoute(row.At(col)) {
		if !t.isNone(text) && (text != "0" || t.names.has(text)) {
			stops = append(stops, stop{machine: t.machine(row, col, text), col: col})
		}
	}
	return stops
}

// asRoutes tells the forms by their cells: a whole route in one, a column for each step, or a row for each.
func (t *tally) asRoutes() bool {
	t.isRouting = true
	form, ends, steps := "routings, each in one cell", t.free(t.isRoute), t.machineColumns(t.names.has)
	switch {
	case t.has(route):
		ends = []int{t.col(route)}
	case len(ends) == 1 && !t.has(station) && !t.isList:
		t.columns[route] = ends[0]
	case t.has(station):
		return t.asOperations()
	case len(steps) == 1, len(steps) > 1 && t.has(step):
		t.columns[station] = steps[0]
		return t.asOperations()
	case len(steps) > 1 && !t.isList && (mostly(t.samples[steps[0]], isText) || t.areAlike(steps[len(steps)-2], steps[len(steps)-1])):
		ends = t.stepColumns(steps)
		form = fmt.Sprintf("routings, with the steps in columns %s to %s", t.Line(ends[0]), t.Line(ends[len(ends)-1]))
	default:
		return false
	}
	return t.eachRoute(form, ends)
}

func (t *tally) eachRoute(form string, ends []int) bool {
	return t.eachLoad(form, ends, func(row sheet.Row) {
		var stops []stop
		for _, col := range ends {
			stops = append(stops, t.stopsIn(row, col)...)
		}
		if t.has(route) && len(t.header.Cells) > 0 && len(row.Cells) > len(t.header.Cells) {
			const cause = "a cell stands past the last header; a route that holds the separator needs quotation marks"
			t.fail(t.fault(row, len(row.Cells)-1, cause))
		}
		for i := 1; i < len(stops); i++ {
			t.link(row, stops[i-1], stops[i])
		}
	})
}

func (g *grid) stemOf(col int) string { return strings.Trim(g.header.At(col), "0123456789. ") }

// stepColumns adds the columns that are headed like the known steps, so that a misspelt name alone in one is not lost.
func (g *grid) stepColumns(known []int) []int {
	var cols []int
	stem := g.stemOf(known[1])
	for col, cells := range g.samples {
		isAlike := g.stemOf(col) == stem && (stem != "" || col > known[0] && !mostly(cells, isAmount))
		// Quantities can pass for numbered machines, and parts for those with letters.
		isOdd := len(known) > 2 && g.stemOf(known[2]) == stem && !strings.HasPrefix(g.stemOf(col), stem) &&
			(mostly(cells, sheet.IsNumber) || col < known[1]-1 && len(cmp.Or(cells...)) == 1)
		if slices.Contains(known, col) && !isOdd || isAlike && !g.isTaken(col) {
			cols = append(cols, col)
		}
	}
	// Numbered headers say the order, wherever their columns stand.
	place := func(col int) int {
		number, _ := strconv.Atoi(strings.TrimFunc(g.header.At(col), func(r rune) bool { return r < '0' || r > '9' }))
		return number
	}
	if !slices.ContainsFunc(cols, func(col int) bool { return place(col) == 0 }) {
		slices.SortStableFunc(cols, func(a, b int) int { return place(a) - place(b) })
	}
	return cols
}

var (
	arrows = regexp.MustCompile(`\s*(?:<?[-=]*>+|[→⇒➔»↔⇄])\s*`)
	// A program writes a list in brackets, perhaps with quotation marks.
	listed = regexp.MustCompile(`^[(\[{](.*,.*)[)\]}]$`)
	// The rest are tried in turn, as a name may hold any of them.
	routeSeparators = []string{";", "|", "\n", " - ", "–", ",", "/", "-", " to ", "_to_", "_", " ", ""}
)

// splitRoute keeps together the pieces that make a machine's name.
func (s *survey) splitRoute(cell string) []string {
	const mostPieces, longestRoute = 4, 1 << 16
	if s.names.has(cell) || len(cell) > longestRoute || len(cell) < 2 || !strings.ContainsAny(cell, " ,") && sheet.IsNumber(cell) {
		return []string{cell}
	}
	if arrows.MatchString(cell) {
		return arrows.Split(cell, -1)
	} else if inner := listed.FindStringSubmatch(cell); inner != nil {
		return s.splitRoute(strings.NewReplacer("'", "", `"`, "").Replace(inner[1]))
	}
	best, most := []string{cell}, 0
	cell = strings.TrimPrefix(cell, "flow_")
	for _, separator := range routeSeparators {
		if separator == "" && strings.ContainsFunc(cell, func(r rune) bool { return !unicode.IsUpper(r) }) {
			break
		}
		var steps []string
		known := 0
		for pieces := strings.Split(cell, separator); len(pieces) > 0; {
			joined := func(count int) string { return strings.TrimSpace(strings.Join(pieces[:count], separator)) }
			count := min(mostPieces, len(pieces))
			for count > 1 && !s.names.has(joined(count)) {
				count--
			}
			if s.names.has(joined(count)) {
				known += len(joined(count))
			}
			steps, pieces = append(steps, joined(count)), pieces[count:]
		}
		// Letters with nothing between them are a route only if all are machines.
		if known > most && (separator != "" || known == len(cell)) {
			best, most = steps, known
		}
	}
	return best
}
