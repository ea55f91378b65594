// Package intake makes a problem from the tables that planners keep: a machine list, and flows as a list,
// a from-to chart or routings.
package intake

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// Request names the sources, each FILE or FILE:SHEET.
type Request struct {
	Machines string
	// Periods has one source for each period.
	Periods []Source
	// Floor is WxH, and each of Blocked is X,Y,WxH. Both may end in a unit.
	Floor   string
	Blocked []string
	Cell    float64
	// Unit is that of the lengths whose header names none.
	Unit string
	// Columns overrules the headers, each as ROLE=HEADER or ROLE=LETTER.
	Columns []string
	Sheet   sheet.Options
}

// Source is one period's flows.
type Source struct {
	Path     string
	IsRoutes bool
}

// reading is what one table turned out to be. Its err may be set, if the table is of that kind but has a fault.
type reading struct {
	table *sheet.Table
	// how tells the user how it was read, and guessed says that the headers did not say so.
	how     string
	guessed bool
	err     error

	machines []layout.Machine
	codes    []string
	blocked  []layout.Rect
	unit     string
	periods  []layout.Period
}

type importer struct {
	Request
	// unit is the problem's, if the floor sets one.
	unit     string
	assigned map[role]string
	used     map[role]bool
	names    *names
	notes    []string
}

// Import returns a valid problem, and notes that say how each file was read.
func Import(request Request) (*layout.Problem, []string, error) {
	im := &importer{Request: request}
	p, err := im.problem()
	return p, im.notes, err
}

func (im *importer) problem() (*layout.Problem, error) {
	floor, unit, err := parseFloor(im.Floor)
	im.unit = unit
	if err = cmp.Or(err, im.assignColumns(), checkUnit(im.Unit)); err != nil {
		return nil, err
	}
	list, err := im.find(im.Machines, "a machine list, with columns for the name, the width and the height (or length, or depth)", im.readMachines)
	if err != nil {
		return nil, err
	}
	floor.Cell, floor.Blocked, im.names = im.Cell, list.blocked, newNames(list.machines, list.codes)
	for _, text := range im.Blocked {
		area, err := parseBlocked(text, list.unit)
		if err != nil {
			return nil, err
		}
		floor.Blocked = append(floor.Blocked, area)
	}
	p := &layout.Problem{Name: stem(list.table.File), Unit: list.unit, Floor: floor, Machines: list.machines}
	for _, source := range im.Periods {
		periods, err := im.readPeriods(source)
		if err != nil {
			return nil, err
		}
		p.Periods = append(p.Periods, periods...)
	}
	if len(p.Periods) == 1 {
		p.Periods[0].Name = ""
	}
	for role, column := range im.assigned {
		if !im.used[role] {
			return nil, fmt.Errorf("--column %s=%s: no table that was read has that column and a use for it", role, column)
		}
	}
	return p, p.Validate()
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (im *importer) readPeriods(source Source) ([]layout.Period, error) {
	wanted, readers := "routings, with a quantity and the machines that each part visits", []reader{im.readRoutes}
	if !source.IsRoutes {
		wanted = fmt.Sprintf("flows: a list with from, to and amount, a from-to chart with the machines' names, or a bare chart of %[1]d × %[1]d numbers", len(im.names.all))
		readers = []reader{im.readFlows, im.readRoutes}
	}
	found, err := im.find(source.Path, wanted, readers...)
	if err != nil {
		return nil, err
	}
	for i := range found.periods {
		found.periods[i].Name = cmp.Or(found.periods[i].Name, found.table.Sheet, stem(found.table.File))
	}
	return found.periods, nil
}

// reader returns nil for a table that is not of its kind.
type reader func(*sheet.Table) *reading

// find reads the one table of a source that fits. A later reader counts only where the earlier ones are not sure.
func (im *importer) find(source, wanted string, readers ...reader) (*reading, error) {
	tables, err := sheet.Read(source, im.Sheet)
	if err != nil {
		return nil, err
	}
	var fitting []*reading
	isSure := func(r *reading) bool { return !r.guessed }
	for i := 0; i < len(readers) && !slices.ContainsFunc(fitting, isSure); i++ {
		guesses := len(fitting)
		for _, table := range tables {
			if len(table.Rows) == 0 {
				continue
			}
			if found := readers[i](table); found != nil && (guesses == 0 || isSure(found) && found.err == nil || isSure(found) && len(tables) == 1) {
				found.table, fitting = table, append(fitting, found)
			}
		}
	}
	if slices.ContainsFunc(fitting, isSure) {
		fitting = slices.DeleteFunc(fitting, func(r *reading) bool { return r.guessed })
	}
	switch {
	case len(fitting) == 0:
		return nil, noFit(source, wanted, tables)
	case len(fitting) > 1:
		var choices []string
		for _, r := range fitting {
			choices = append(choices, r.table.Name())
		}
		return nil, fmt.Errorf("%s: several sheets fit; name one of %q", source, choices)
	}
	found := fitting[0]
	if found.err != nil {
		return nil, found.err
	}
	im.notes = append(im.notes, fmt.Sprintf("%s: %s; %s", found.table.Name(), found.table.Format, found.how))
	for _, note := range found.table.Notes {
		im.notes = append(im.notes, fmt.Sprintf("%s: note: %s", found.table.Name(), note))
	}
	return found, nil
}

func noFit(source, wanted string, tables []*sheet.Table) error {
	if len(tables) != 1 {
		return fmt.Errorf("%s: no sheet holds %s; name the columns with --column", source, wanted)
	}
	t := tables[0]
	if len(t.Rows) == 0 {
		return fmt.Errorf("%s: it is empty", t.Name())
	}
	first := t.Rows[max(0, slices.IndexFunc(t.Rows, func(row sheet.Row) bool { return row.Filled() > 1 }))]
	return t.Fault(first, -1, fmt.Errorf("%.40q does not start %s; name the columns with --column (read as %s)", first.Cells[:min(len(first.Cells), 8)], wanted, t.Format))
}
