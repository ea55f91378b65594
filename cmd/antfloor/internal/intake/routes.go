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

func (t *tally) addRoute(stops []stop) {
	for i := 1; i < len(stops); i++ {
		f := stops[i-1].flow
		f.From, f.To = stops[i-1].machine, stops[i].machine
		t.add(f)
	}
}

// readRoutes tells the forms by their cells: a matrix, a whole route in one, a column for each step, or a row for each.
func (im *importer) readRoutes(b block) *reading {
	t := b.Table
	isRoute := func(cell string) bool {
		steps := im.splitRoute(cell)
		return len(steps) > 1 && slices.ContainsFunc(steps, im.names.has)
	}
	visits := func(cell string) bool { return im.names.has(cell) || isRoute(cell) }
	g := im.byHeader(t, routeRoles, func(g *grid) bool {
		return g.has(quantity) && g.header.Filled() > 1 && !slices.ContainsFunc(g.header.Cells, isRoute)
	})
	if g == nil {
		g = im.byData(t, routeRoles, func(row sheet.Row) bool {
			return slices.ContainsFunc(row.Cells, visits) && slices.ContainsFunc(row.Cells, sheet.IsNumber)
		})
	}
	if g == nil || len(g.body) == 0 {
		return nil
	}
	if found := im.readMatrix(g); found != nil {
		return found
	}
	// A header such as Operation or Sequence can stand over machines as well as over numbers.
	for _, r := range []role{step, station, route} {
		if _, asked := im.assigned[r]; !asked && (r != step || !mostly(g.values(g.col(r)), sheet.IsNumber)) {
			delete(g.columns, r)
		}
	}
	var found *reading
	switch routes, steps := g.free(isRoute), g.free(im.names.has); {
	case g.has(route), len(routes) == 1 && !g.has(station):
		if !g.has(route) {
			g.columns[route] = routes[0]
		}
		found = im.readRouteRows(g, nil)
	case g.has(station), len(steps) == 1:
		if !g.has(station) {
			g.columns[station] = steps[0]
		}
		found = im.readOperations(g)
	case len(steps) > 1:
		found = im.readRouteRows(g, g.stepColumns(steps))
	default:
		return nil
	}
	if found != nil {
		found.guessed = g.guessed
	}
	return found
}

// stepColumns adds the columns that are headed like the known steps, so that a misspelt name alone in one is not lost.
func (g *grid) stepColumns(known []int) []int {
	stem := func(col int) string { return strings.Trim(g.header.At(col), "0123456789. ") }
	var cols []int
	for col := range g.Width() {
		if slices.Contains(known, col) || !g.isTaken(col) && stem(col) == stem(known[1]) && (col > known[0] || stem(col) != "") {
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
func (im *importer) splitRoute(cell string) []string {
	const mostPieces, longestRoute = 4, 1 << 16
	if im.names.has(cell) || len(cell) > longestRoute {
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
			for count > 1 && !im.names.has(joined(count)) {
				count--
			}
			if im.names.has(joined(count)) {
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

func (g *grid) noQuantity() *reading {
	return &reading{err: g.Fault(g.Rows[0], -1, errors.New("it is not clear which column has each part's quantity; name it with --column quantity=…"))}
}

// readRouteRows reads a route from each row: from the columns steps or, without them, from one cell.
func (im *importer) readRouteRows(g *grid, steps []int) *reading {
	if !g.infer(slices.DeleteFunc(g.free(sheet.IsNumber), func(col int) bool { return slices.Contains(steps, col) }), quantity) {
		return g.noQuantity()
	}
	var sum tally
	err := g.each(im.isMachine, func(row sheet.Row) error {
		var stops []stop
		f, err := g.load(row, quantity)
		visit := func(col int, text string) {
			if !isBlank(text) {
				machine, fault := im.names.find(g.Table, row, col, text)
				stops, err = append(stops, stop{machine: machine, flow: f}), cmp.Or(err, fault)
			}
		}
		for _, col := range steps {
			visit(col, row.At(col))
		}
		for _, text := range im.splitRoute(g.cell(row, route)) {
			visit(g.col(route), text)
		}
		if steps == nil && len(row.Cells) > max(len(g.header.Cells), g.col(route)+1) && len(g.header.Cells) > 0 {
			err = cmp.Or(err, g.Fault(row, len(row.Cells)-1, errors.New("a cell stands past the last header; a route that holds the separator needs quotation marks")))
		}
		sum.addRoute(stops)
		return err
	}, g.col(part))
	if steps == nil {
		return sum.reading("routings, each in one cell; "+g.describe(), err)
	}
	return sum.reading(fmt.Sprintf("routings, with the steps in columns %s to %s; %s", sheet.Letter(steps[0]), sheet.Letter(steps[len(steps)-1]), g.describe(steps...)), err)
}

// readOperations reads a row for each step. A part or quantity that is left empty, or merged, carries on from above.
func (im *importer) readOperations(g *grid) *reading {
	if !g.infer(g.free(func(cell string) bool { return !sheet.IsNumber(cell) }), part) {
		return nil
	}
	numbers := g.free(sheet.IsNumber)
	steady := slices.DeleteFunc(slices.Clone(numbers), func(col int) bool { return !g.isSameForEachPart(col) })
	if !g.infer(steady, quantity) {
		return g.noQuantity()
	}
	if counting := slices.DeleteFunc(numbers, g.isTaken); !g.infer(counting, step) {
		if len(counting) > 1 {
			return &reading{err: g.Fault(g.Rows[0], -1, errors.New("it is not clear which column numbers the steps; name it with --column step=…"))}
		}
		g.Note("no column numbers the steps, so each part's rows are taken in their order")
	}
	var parts []string
	routes, current := map[string][]stop{}, ""
	err := g.each(im.isMachine, func(row sheet.Row) error {
		if current = cmp.Or(loosely(g.cell(row, part)), current); routes[current] == nil {
			parts = append(parts, current)
		}
		next, err := im.operation(g, row, routes[current])
		routes[current] = append(routes[current], next)
		return err
	}, g.col(part), g.col(station))
	var sum tally
	for _, name := range parts {
		stops := routes[name]
		if len(stops) == 1 {
			g.Note(fmt.Sprintf("the part in row %d has one step only, and so no flow; is its name misspelt?", stops[0].row.Number))
		}
		slices.SortStableFunc(stops, func(a, b stop) int { return cmp.Compare(a.order, b.order) })
		for i := 1; i < len(stops) && g.has(step); i++ {
			if stops[i].order == stops[i-1].order {
				err = cmp.Or(err, g.Fault(stops[i].row, g.col(step), fmt.Errorf("this part has the same step in row %d too", stops[i-1].row.Number)))
			}
		}
		sum.addRoute(stops)
	}
	return sum.reading("routings, with a row for each step; "+g.describe(), err)
}

func (g *grid) isSameForEachPart(col int) bool {
	first, current := map[string]string{}, ""
	return !slices.ContainsFunc(g.body, func(row sheet.Row) bool {
		current = cmp.Or(g.cell(row, part), current)
		first[current] = cmp.Or(first[current], row.At(col))
		return row.At(col) != "" && row.At(col) != first[current]
	})
}

func (im *importer) operation(g *grid, row sheet.Row, earlier []stop) (stop, error) {
	s, faults := stop{row: row}, [3]error{}
	s.machine, faults[0] = im.names.find(g.Table, row, g.col(station), g.cell(row, station))
	if g.has(step) {
		s.order, faults[1] = g.number(row, step)
	}
	if len(earlier) > 0 && g.cell(row, quantity) == "" {
		s.flow = earlier[len(earlier)-1].flow
	} else {
		s.flow, faults[2] = g.load(row, quantity)
	}
	if len(earlier) > 0 && s.flow.Amount != earlier[0].flow.Amount {
		g.Note("a part's quantity differs between its steps; each flow takes that of the step that it leaves")
	}
	return s, cmp.Or(g.checkWidth(row), cmp.Or(faults[:]...))
}
