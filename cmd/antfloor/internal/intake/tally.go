package intake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
	"github.com/antfloor/antfloor/solver/layout"
)

// tally gathers what a table of flows says.
type tally struct {
	*grid
	list    *machineList
	periods []layout.Period
	apart   []layout.Apart
	// sums finds the flow that has the same period, ends and cost. It is nil where none comes twice.
	sums     map[periodFlow]int
	ratings  []rated
	ratingOf map[[2]int]int
	// negative names the first cell that is.
	negative  error
	isRatings bool
}

type periodFlow struct {
	period int
	layout.Flow
}

func newTally(g *grid, list *machineList) *tally {
	return &tally{grid: g.clone(), list: list, sums: map[periodFlow]int{}, ratingOf: map[[2]int]int{}}
}

// periodOf finds a row's period, or adds it.
func (t *tally) periodOf(row sheet.Row) (int, error) {
	when := t.cell(row, period)
	if i := slices.IndexFunc(t.periods, func(p layout.Period) bool { return p.Name == when }); i >= 0 {
		return i, nil
	}
	t.periods = append(t.periods, layout.Period{Name: when})
	if when == "" && t.has(period) {
		return 0, t.Fault(row, t.col(period), fmt.Errorf("the cell is empty, but needs a period"))
	} else if len(t.periods) > layout.MaxPeriods {
		cause := t.Fault(row, t.col(period), fmt.Errorf("over the limit of %d periods", layout.MaxPeriods))
		return 0, refuse(cause, t.wayWithout(t.col(period)))
	}
	return len(t.periods) - 1, nil
}

func (t *tally) add(period int, f layout.Flow) {
	key, flows := periodFlow{period, f}, &t.periods[period].Flows
	key.Amount = 0
	if f.From == f.To || f.Amount == 0 {
		return
	} else if i, found := t.sums[key]; found {
		(*flows)[i].Amount += f.Amount
		return
	} else if t.sums != nil {
		t.sums[key] = len(*flows)
	}
	*flows = append(*flows, f)
}

// amountAt takes a dash for nothing.
func (t *tally) amountAt(row sheet.Row, col int) (float64, error) {
	if cell := row.At(col); cell != "" && isBlank(cell) {
		return 0, nil
	}
	v, err := t.Signed(row, col, row.At(col))
	if v < 0 && t.negative == nil {
		t.negative = t.Fault(row, col, fmt.Errorf("%q is negative, which only a rating for --closeness can be", row.At(col)))
	}
	return v, err
}

// reading ends the tally, after the rows have given err.
func (t *tally) reading(how string, isChart bool, err error) *reading {
	if err = cmp.Or(t.twins, withDecimalWays(err)); err == nil && len(t.periods) == 0 {
		err = t.Fault(t.header, -1, fmt.Errorf("no flow follows this header"))
	}
	if err == nil && t.negative != nil {
		err = t.settleSigns(isChart)
	}
	if len(t.ratings) > 0 {
		t.addRatings()
	}
	if !slices.ContainsFunc(t.periods, func(p layout.Period) bool { return !sheet.IsNumber(p.Name) }) {
		slices.SortFunc(t.periods, func(a, b layout.Period) int { return cmp.Or(len(a.Name)-len(b.Name), cmp.Compare(a.Name, b.Name)) })
	}
	flows := 0
	for _, p := range t.periods {
		flows += len(p.Flows)
	}
	found := &reading{Problem: layout.Problem{Periods: t.periods, Apart: t.apart}, err: err, isRatings: t.isRatings}
	found.tell(t.grid, display.Count(flows, "flow")+" from "+how)
	return found
}
