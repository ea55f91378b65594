package intake

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

// asOperations takes a row for each step. A part or quantity that is left empty, or merged, carries on from above.
func (t *tally) asOperations() bool {
	lot := t.findLot()
	if !t.has(part) && !t.isList {
		t.findPart()
	}
	// Any table about the machines has a column of them, so this takes a header's word, or parts that repeat.
	if !t.has(step) && t.err == nil && (!t.has(part) || len(distinct(t.values(part))) >= len(t.values(station)) || t.isList ||
		!t.headings[t.col(part)].is(part) && len(t.free(sheet.IsNumber)) == 0 && !t.has(amount)) {
		return false
	} else if !t.has(step) {
		t.findStep()
	}
	type run struct {
		part, lot string
		period    int
	}
	var runs []run
	routes, key := map[run][]stop{}, run{}
	t.eachLoad("routings, with a row for each step", []int{t.col(station)}, func(row sheet.Row) {
		key = run{cmp.Or(loosely(t.cell(row, part)), key.part), cmp.Or(row.At(lot), key.lot), t.period}
		if routes[key] == nil {
			runs = append(runs, key)
		}
		routes[key] = append(routes[key], t.operation(row, routes[key]))
	})
	for _, key := range runs {
		stops := routes[key]
		if len(stops) == 1 {
			t.Note(fmt.Sprintf("the part in row %d has one step only, and so no flow; is its name misspelt?", stops[0].row.Number))
		}
		if i := sortStops(stops); i >= 0 && t.has(step) {
			t.fail(t.fault(stops[i].row, t.col(step), "this part has the same step in row %d too; keep one machine for each step",
				stops[i-1].row.Number))
		}
		t.period = key.period
		t.addRoute(stops)
	}
	return true
}

func (t *tally) operation(row sheet.Row, earlier []stop) stop {
	s := stop{row: row, machine: t.machine(row, t.col(station), t.cell(row, station))}
	if t.has(step) {
		v, err := t.Number(row, t.col(step), wordAndNumber.ReplaceAllString(t.cell(row, step), "$2"))
		s.order = v
		t.fail(err)
	}
	if len(earlier) > 0 && t.cell(row, amount) == "" {
		s.flow = earlier[len(earlier)-1].flow
	} else {
		s.flow = t.load(row)
	}
	if len(earlier) > 0 && s.flow.Amount != earlier[0].flow.Amount {
		t.Note("a part's quantity differs between its steps; each flow takes that of the step that it leaves")
	}
	return s
}

// partsBy has the cells of a column for each part that key names, and says whether each part's rows are together.
func (t *tally) partsBy(key, col int) (parts [][]string, areRuns bool) {
	cells, current, runs := map[string][]string{}, "", 0
	for _, row := range t.body[:min(len(t.body), sampleRows)] {
		if t.has(station) && !t.names.has(t.cell(row, station)) {
			continue
		} else if next := cmp.Or(row.At(key), current); next != current {
			current, runs = next, runs+1
		}
		cells[current] = append(cells[current], sample([]sheet.Row{row}, col)...)
	}
	return slices.Collect(maps.Values(cells)), runs <= len(cells)
}

// findLot finds the column of work orders, each of which takes a part's route anew, or is -1. Order can head the steps too.
func (t *tally) findLot() int {
	for col, cells := range t.samples {
		if t.has(part) && t.headings[col].is(order) && len(cells) > 1 && cells[0] == cells[1] {
			parts, areRuns := t.partsBy(col, t.col(part))
			if areRuns && !slices.ContainsFunc(parts, areMixed) {
				maps.DeleteFunc(t.columns, func(r role, own int) bool { return own == col && r == step })
				t.barred = append(t.barred, col)
				t.Note(fmt.Sprintf("each order in column %s takes its own route", t.label(col)))
				return col
			}
		}
	}
	return -1
}

// findPart takes the column under which no step comes twice. If no step does, it takes the one whose rows are together.
func (t *tally) findPart() {
	var cols, counts []int
	startsAgain := !areDistinct(t.values(step))
	for _, col := range t.free(func(cell string) bool { return startsAgain || isText(cell) }) {
		steps, isSound := t.partsBy(col, t.col(step))
		if startsAgain {
			isSound = !slices.ContainsFunc(steps, func(cells []string) bool { return !areDistinct(cells) })
		}
		if n := len(steps); isSound && n > 1 && 2*n <= len(t.values(station)) && !slices.Contains(counts, n) {
			cols, counts = append(cols, col), append(counts, n)
		}
	}
	if texts := t.free(isText); cols == nil && len(texts) == 1 && !areDistinct(t.samples[texts[0]]) {
		cols = texts
	}
	t.inferOne(part, cols, "names the parts")
}

// countsSteps reports whether cells count 1, 2, 3 or 10, 20, 30, and start again.
func countsSteps(cells []string) bool {
	next := 1
	for _, cell := range cells {
		if cell == cells[0] {
			next = 1
		}
		if cell != strconv.Itoa(next)+strings.TrimPrefix(cells[0], "1") {
			return false
		}
		next++
	}
	return len(distinct(cells)) > 2 && !areDistinct(cells)
}

func isOffFives(step float64) bool { return math.Mod(step, 5) != 0 }

// findStep takes a column that counts each part's rows. Other numbers could be steps or times, so it asks.
func (t *tally) findStep() {
	var counting, unclear []int
	for _, col := range t.free(sheet.IsNumber) {
		parts, _ := t.partsBy(t.col(part), col)
		counts, rises, couldCount := !t.isSameForEachPart(col), true, true
		for _, cells := range parts {
			var steps []float64
			for _, cell := range cells {
				v, _ := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
				steps = append(steps, v)
			}
			rises, couldCount = rises && slices.IsSorted(steps), couldCount && areDistinct(cells)
			steps = slices.Compact(slices.Sorted(slices.Values(steps)))
			counts = counts && (len(steps) == 0 || steps[0] == 10 && !slices.ContainsFunc(steps, isOffFives) ||
				(steps[0] == 0 || steps[0] == 1) && (len(steps) == 1 || steps[1] == steps[0]+1))
		}
		if counts && couldCount {
			counting = append(counting, col)
		} else if counts || couldCount && !rises {
			unclear = append(unclear, col)
		}
	}
	if t.inferOne(step, counting, "numbers the steps"); counting == nil && unclear != nil {
		t.fail(t.fault(t.header, unclear[0], "it is not clear whether this column numbers the steps"),
			append([]Way{t.wayWithout(unclear[0])}, t.waysToTake(step, unclear[:1])...)...)
	} else if counting == nil {
		t.Note("no column numbers the steps, so each part's rows are taken in their order")
	}
}

func (t *tally) isSameForEachPart(col int) bool {
	parts, _ := t.partsBy(t.col(part), col)
	return !slices.ContainsFunc(parts, areMixed)
}
