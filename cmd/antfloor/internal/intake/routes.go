package intake

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// stop is a part's visit to a machine, with what leaves it for the next.
type stop struct {
	machine int
	order   float64
	flow    layout.Flow
	row     sheet.Row
}

func (t *tally) addRoute(period int, stops []stop) {
	for i := 1; i < len(stops); i++ {
		f := stops[i-1].flow
		f.From, f.To = stops[i-1].machine, stops[i].machine
		t.add(period, f)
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

// stopsIn reads the machines of a cell.
func (l *loads) stopsIn(t *tally, row sheet.Row, col int, f layout.Flow) (stops []stop, err error) {
	for _, text := range l.stepsIn(row.At(col)) {
		machine, fault := l.names.find(t.Table, row, col, text)
		stops, err = append(stops, stop{machine: machine, flow: f}), cmp.Or(err, fault)
	}
	return stops, err
}

// stepsIn leaves out the dashes and zeros that fill up a short route.
func (s *survey) stepsIn(cell string) []string {
	return slices.DeleteFunc(s.splitRoute(cell), func(text string) bool { return isBlank(text) || text == "0" && !s.names.has(text) })
}

// asRoutes tells the forms by their cells: a whole route in one, a column for each step, or a row for each.
func (l *loads) asRoutes() bool {
	l.isRouting = true
	switch routes, steps := l.free(l.isRoute), l.machineColumns(l.names.has); {
	case l.has(route):
		l.form, l.ends = "routings, each in one cell", []int{l.col(route)}
	case len(routes) == 1 && !l.has(station) && !l.isList:
		l.form, l.ends, l.columns[route] = "routings, each in one cell", routes, routes[0]
	case l.has(station):
		return l.asOperations()
	case len(steps) == 1, len(steps) > 1 && l.has(step):
		l.columns[station] = steps[0]
		return l.asOperations()
	case len(steps) > 1 && !l.isList && (mostly(l.samples[steps[0]], isText) || l.areSteps(steps[len(steps)-2:])):
		l.ends = l.stepColumns(steps)
		l.form = fmt.Sprintf("routings, with the steps in columns %s to %s", l.Line(l.ends[0]), l.Line(l.ends[len(l.ends)-1]))
	default:
		return false
	}
	for _, col := range l.ends {
		for _, cell := range l.samples[col] {
			l.labels = append(l.labels, l.stepsIn(cell)...)
		}
	}
	l.visit = func(t *tally, row sheet.Row, period int) error {
		var stops []stop
		f, err := l.load(t, row)
		for _, col := range l.ends {
			more, fault := l.stopsIn(t, row, col, f)
			stops, err = append(stops, more...), cmp.Or(err, fault)
		}
		if l.has(route) && len(l.header.Cells) > 0 && len(row.Cells) > len(l.header.Cells) {
			cause := errors.New("a cell stands past the last header; a route that holds the separator needs quotation marks")
			err = cmp.Or(err, t.Fault(row, len(row.Cells)-1, cause))
		}
		t.addRoute(period, stops)
		return err
	}
	return true
}

func (g *grid) stemOf(col int) string { return strings.Trim(g.header.At(col), "0123456789. ") }

// areSteps reports whether two columns are headed alike, as Op 1 and Op 2 are.
func (g *grid) areSteps(cols []int) bool {
	a, b := g.stemOf(cols[0]), g.stemOf(cols[1])
	return a != "" && b != "" && (strings.HasPrefix(a, b) || strings.HasPrefix(b, a))
}

// stepColumns adds the columns that are headed like the known steps, so that a misspelt name alone in one is not lost.
func (g *grid) stepColumns(known []int) []int {
	var cols []int
	stem := g.stemOf(known[1])
	for col, cells := range g.samples {
		isAlike := g.stemOf(col) == stem && (stem != "" || col > known[0] && !mostly(cells, isAmount))
		// Quantities can pass for numbered machines.
		isQuantity := len(known) > 2 && g.stemOf(known[2]) == stem &&
			!strings.HasPrefix(g.stemOf(col), stem) && mostly(cells, sheet.IsNumber)
		if slices.Contains(known, col) && !isQuantity || isAlike && !g.isTaken(col) {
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
	arrows = regexp.MustCompile(`\s*(?:[-=]*>+|[→⇒➔»])\s*`)
	// The rest are tried in turn, as a name may hold any of them.
	routeSeparators = []string{";", "|", "\n", " - ", "–", ",", "/", "-", " "}
)

// splitRoute keeps together the pieces that make a machine's name.
func (s *survey) splitRoute(cell string) []string {
	const mostPieces, longestRoute = 4, 1 << 16
	if s.names.has(cell) || len(cell) > longestRoute || len(cell) < 3 || !strings.ContainsAny(cell, " ,") && sheet.IsNumber(cell) {
		return []string{cell}
	}
	if arrows.MatchString(cell) {
		return arrows.Split(cell, -1)
	}
	best, most := []string{cell}, 0
	for _, separator := range routeSeparators {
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
		if known > most {
			best, most = steps, known
		}
	}
	return best
}
