package intake

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/internal/render/suggest"
	"github.com/antfloor/antfloor/solver/layout"
)

// tally is one reading of a table as flows.
type tally struct {
	survey
	*grid
	// form says what the table is taken for, and score what that assumes. ends has the columns that hold or head its machines.
	form                          string
	score                         float64
	ends                          []int
	isChart, isRouting, isRatings bool
	// A trial reads only the first rows, but goes on after a fault. met has the labels that it takes for machines.
	isTrial, isCutShort, isDistances bool
	met                              map[string]bool
	// moves counts the links between two machines, less those from one to itself.
	moves int

	periods []layout.Period
	// period is that of the row in hand, and sums finds the flow that has the same period, ends and cost.
	period   int
	sums     map[periodFlow]int
	apart    []layout.Apart
	ratings  []rated
	ratingOf map[[2]int]int
	// negative names the first cell that is.
	negative error
	// demand has each part's quantity, if another table holds that.
	demand   map[string]sheet.Row
	demandIn *grid
}

type periodFlow struct {
	period int
	layout.Flow
}

// try reads the start of a table in one form, and scores that by the labels that it meets. It is nil if the form does not fit.
func (s survey) try(table block, form func(*tally) bool) *option {
	read := func(isTrial bool) (*tally, bool) {
		t := &tally{survey: s, grid: gridAt(table, table.Table, -1), isTrial: isTrial}
		t.met, t.sums, t.ratingOf = map[string]bool{}, map[periodFlow]int{}, map[[2]int]int{}
		return t, form(t)
	}
	t, fits := read(true)
	if !fits {
		return nil
	}
	o := &option{score: t.score + s.names.agreement(slices.Collect(maps.Keys(t.met))), table: table, what: t.form}
	if t.isDistances {
		o.score = min(o.score, onlyDistances)
	}
	o.read = func() *reading {
		if t.isCutShort && t.err == nil {
			t, _ = read(false)
		}
		return t.reading()
	}
	return o
}

// named has the rows of data. Keys are the columns that name things.
func (t *tally) named(keys ...int) iter.Seq[sheet.Row] {
	return t.dataRows(func(text string, _ sheet.Row) bool { return !isTotal(text) || t.visits(text) }, keys...)
}

func (t *tally) each(body iter.Seq[sheet.Row], visit func(sheet.Row)) {
	const trialCells = 100_000
	rows, cells := 0, 0
	for row := range body {
		if t.isCutShort = t.isTrial && (rows == sampleRows || cells > trialCells); t.isCutShort || !t.isTrial && t.err != nil {
			return
		}
		rows, cells = rows+1, cells+len(row.Cells)
		t.settlePeriod(row)
		visit(row)
	}
}

// settlePeriod finds a row's period, or adds it.
func (t *tally) settlePeriod(row sheet.Row) {
	when := t.cell(row, period)
	if t.period = slices.IndexFunc(t.periods, func(p layout.Period) bool { return p.Name == when }); t.period >= 0 {
		return
	}
	t.period, t.periods = len(t.periods), append(t.periods, layout.Period{Name: when})
	if when == "" && t.has(period) {
		t.fail(t.fault(row, t.col(period), "the cell is empty, but needs a period"))
	} else if len(t.periods) > layout.MaxPeriods {
		t.fail(t.fault(row, t.col(period), "over the limit of %d periods", layout.MaxPeriods), t.wayWithout(t.col(period)))
	}
}

// machine looks up text, which is the cell at row and col or a part of it. It is -1 for no machine.
func (t *tally) machine(row sheet.Row, col int, text string, ways ...Way) int {
	i := t.names.index(text)
	if t.isTrial && text != "" {
		t.met[text] = true
	}
	switch {
	case text == "":
		t.fail(t.fault(row, col, "the cell is empty, but needs a machine's name"))
		return -1
	case t.err != nil:
	case i < 0:
		t.fail(t.fault(row, col, "unknown machine %.80q%s", text, suggest.Hint(text, t.names.all)), ways...)
	case t.names.how != "":
		t.Note("the labels stand for the machines " + t.names.how)
	case t.names.all[i] != text:
		t.Note("some names match only by their code, or when case and spaces are forgiven")
	}
	return i
}

func (t *tally) add(from, to int, f layout.Flow) {
	if f.From, f.To = from, to; f.Amount == 0 || t.err != nil {
		return
	} else if from == to {
		t.moves--
		return
	}
	t.moves++
	key, flows := periodFlow{t.period, f}, &t.periods[t.period].Flows
	key.Amount = 0
	if i, found := t.sums[key]; found {
		(*flows)[i].Amount += f.Amount
		return
	} else if !t.isChart {
		t.sums[key] = len(*flows)
	}
	*flows = append(*flows, f)
}

// amountAt takes a dash for nothing and yes for 1. Only a chart may have gaps such as NaN.
func (t *tally) amountAt(row sheet.Row, col int) float64 {
	if v, isWord := wordAmount(row.At(col)); isWord && (isBlank(row.At(col)) || isYesOrNo(row.At(col))) {
		return v
	} else if isWord && t.isChart {
		t.Note(fmt.Sprintf("a cell with %q makes no flow", row.At(col)))
		return 0
	}
	v, err := t.Signed(row, col, row.At(col))
	if t.fail(err); v < 0 && t.negative == nil {
		t.negative = t.fault(row, col, "%q is negative, which only a rating for --closeness can be", row.At(col))
	}
	return v
}

func (t *tally) reading() *reading {
	if len(t.periods) == 0 {
		t.fail(t.fault(t.header, -1, "no flow follows this header"))
	}
	if t.err == nil && t.negative != nil {
		t.settleSigns()
	}
	if t.err == nil && len(t.ratings) > 0 {
		t.addRatings()
	}
	if !slices.ContainsFunc(t.periods, func(p layout.Period) bool { return !sheet.IsNumber(p.Name) }) {
		slices.SortFunc(t.periods, func(a, b layout.Period) int { return cmp.Or(len(a.Name)-len(b.Name), cmp.Compare(a.Name, b.Name)) })
	}
	flows := 0
	for _, p := range t.periods {
		flows += len(p.Flows)
	}
	found := &reading{Problem: layout.Problem{Periods: t.periods, Apart: t.apart}, err: t.err}
	found.isRatings = t.isRatings && (!t.has(amount) || t.negative != nil)
	found.tell(t.grid, fmt.Sprintf("%s from %s; %s", display.Count(flows, "flow"), t.form, t.describe(t.ends...)))
	if t.demandIn != nil {
		found.tell(t.demandIn, "the parts' quantities; "+t.demandIn.describe())
	}
	return found
}
