package present

import (
	"fmt"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/internal/render/report"
)

// mostListed is the length of a list of causes or functions. The JSON has all.
const mostListed = 15

// addEffects has a line for each cause, with the benchmarks that share it.
func addEffects(d *report.Document, rows []findings.Row) {
	var causes []string
	timed := map[string][]record.ID{}
	for _, row := range rows {
		cause := causeOfTiming(row)
		if cause != "" && timed[cause] == nil {
			causes = append(causes, cause)
		}
		if cause != "" && !slices.Contains(timed[cause], row.ID) {
			timed[cause] = append(timed[cause], row.ID)
		}
	}
	if len(causes) == 0 {
		return
	}
	d.Heading("Why these were timed")
	table := d.Table("ll", "benchmark", "cause")
	for _, cause := range causes[:min(len(causes), mostListed)] {
		table.Add(report.Neutral, firstFew(timed[cause], func(id record.ID) string { return id.Name }), cause)
	}
	addRest(d, len(causes))
}

func causeOfTiming(row findings.Row) string {
	if len(row.Runs) == 0 {
		return row.Why
	}
	return strings.TrimSuffix("runs "+firstFew(row.Runs, symbol.Short)+"; "+row.Why, "; ")
}

// firstFew names what fits a cell, and counts the rest.
func firstFew[T any](items []T, name func(T) string) string {
	const width = 56
	text := name(items[0])
	for i, item := range items[1:] {
		if len(text)+len(name(item)) > width {
			return fmt.Sprintf("%s and %d more", text, len(items)-1-i)
		}
		text += ", " + name(item)
	}
	return text
}

func addUncovered(d *report.Document, functions []edits.Function) {
	if len(functions) == 0 {
		return
	}
	d.Heading("Changed, and run by none of these benchmarks")
	table := d.Table("ll", "function", "place")
	for _, f := range functions[:min(len(functions), mostListed)] {
		table.Add(report.Neutral, f.Name, place(f.File, f.Line, ""))
	}
	addRest(d, len(functions))
}

func addRest(d *report.Document, count int) {
	if count > mostListed {
		d.Paragraph(fmt.Sprintf("And %d more, which --json lists.", count-mostListed))
	}
}
