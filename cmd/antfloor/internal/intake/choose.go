package intake

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// A reading of flows scores from noAgreement to fullAgreement, by the share of its labels that name machines, less
// what it has to assume. A machine list adds the signs that its columns are sizes. A winner is clear by the margin.
const (
	fullAgreement, noAgreement = 10.0, 3.0
	margin                     = 1.0

	// Only one edge of a chart has names, or neither.
	oneEdge, noEdge = -2.0, -4.0
	// Numbers stand for the machines in the list's order, or are taken for names where no header says so.
	inOrder, numbersAsNames = -3.0, -3.0
	// A table has no amounts, or is not of the kind that its flag names.
	noAmounts, otherKind = -2.0, -2.5
	// A column of machines is left unread.
	unreadNames = -1.5
	// The table itself, or the user, says which machine a label means or which column is meant.
	stated = 1.5
	// A table of distances counts only for its refusal, if nothing else fits.
	onlyDistances = 4.5

	sizesByHeader, sizesByUnit, sizesUnheaded, sizesAmongFlows = 4.0, 2.5, 1.0, -2.0
	// The header of the column that the flows use says that it has names.
	keyByHeader = 1.0
	// A list has numbers that could be sizes, or none.
	sizesUnclear, noSizes = -2.5, -9.0
)

// option is one way to read a table.
type option struct {
	score float64
	table block
	// what says how it reads the table, and pin has the flags that single it out.
	what string
	pin  []Change
	read func() *reading

	found *reading
}

// reading is what an option finds: a whole problem, or one source's part of it.
type reading struct {
	layout.Problem
	err   error
	notes []string
	// grids has what was read, and list the machines.
	grids     []*grid
	list      *machineList
	isRatings bool
}

func byScore(a, b *option) int { return cmp.Compare(b.score, a.score) }

// contenders reads the options that are close to the best, and keeps those that differ. One with a fault gives way to
// a better one of the same table. Of another table it does so only if tables are rivals, and so never both wanted.
func contenders(options []*option, areRivals bool) (kept []*option) {
	slices.SortStableFunc(options, byScore)
	for _, o := range options {
		if o.score <= options[0].score-margin {
			break
		}
		o.found = o.read()
		if !slices.ContainsFunc(kept, func(better *option) bool {
			isSameTable := better.table.Table == o.table.Table
			if o.found.err == nil {
				return better.found.err == nil && better.found.equal(o.found)
			}
			return isSameTable && better.found.err != nil || better.score > o.score && (isSameTable || areRivals)
		}) {
			kept = append(kept, o)
		}
	}
	return kept
}

func (r *reading) equal(other *reading) bool {
	return reflect.DeepEqual(r.Machines, other.Machines) && slices.Equal(r.Apart, other.Apart) &&
		slices.EqualFunc(r.Periods, other.Periods, func(a, b layout.Period) bool {
			return slices.Equal(a.Flows, b.Flows) || maps.Equal(byPair(a.Flows), byPair(b.Flows))
		})
}

func pairOf(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }

func byPair(flows []layout.Flow) map[[2]int]float64 {
	sums := map[[2]int]float64{}
	for _, f := range flows {
		sums[pairOf(f.From, f.To)] += f.Amount * f.Cost
	}
	return sums
}

// onlyOne refuses if there are several contenders, and shows each. If none is without a fault, the first one's comes first.
func onlyOne(source string, kept []*option, more ...Way) *reading {
	if len(kept) == 1 || !slices.ContainsFunc(kept, func(o *option) bool { return o.found.err == nil }) {
		return kept[0].found
	}
	var ways []Way
	for _, o := range kept {
		ways = append(ways, wayTo(fmt.Sprintf("read %s as %s", o.table.source(), o.what), o.pin...))
	}
	kind := "tables"
	if first, second := kept[0].table, kept[1].table; first.Table == second.Table {
		kind = "readings"
	} else if first.Sheet != second.Sheet {
		kind = "sheets"
	}
	return &reading{err: refuse(fmt.Errorf("%s: several %s fit, and they differ", source, kind), append(ways, more...)...)}
}

// tell notes how a table was read.
func (r *reading) tell(g *grid, how string) {
	r.grids = append(r.grids, g)
	r.notes = append(r.notes, fmt.Sprintf("%s: %s; %s", g.table.source(), g.Format, strings.TrimSuffix(how, "; ")))
	for _, note := range g.Notes {
		r.notes = append(r.notes, fmt.Sprintf("%s: note: %s", g.Name(), note))
	}
}

// noteUnread passes over tables that have no number and name no machine.
func (r *reading) noteUnread(tables []block) {
	const mostTold = 12
	hasData := func(row sheet.Row) bool { return hasMeasure(row) || slices.ContainsFunc(row.Cells, r.list.names.has) }
	var told []block
	for _, g := range r.grids {
		told = append(told, g.table)
	}
	for _, b := range tables {
		if !slices.ContainsFunc(told, b.overlaps) && slices.ContainsFunc(b.Rows, hasData) && len(told) < len(r.grids)+mostTold {
			told = append(told, b)
			r.notes = append(r.notes, fmt.Sprintf("%s: note: this other table (%.40q) is not read", b.source(), cmp.Or(b.Rows[0].Cells...)))
		}
	}
}
