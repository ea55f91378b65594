// Package intake makes a problem from the tables that planners keep: a machine list, and flows in any usual form.
// It lists the ways in which the files can be read, and takes the one under which they agree best.
package intake

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

// Request names the sources, each FILE or FILE:SHEET. One that ends in @CELL is the table around that cell.
type Request struct {
	Machines string
	// Periods has one source for each period.
	Periods []Source
	// Floor is WxH, and each of Blocked is X,Y,WxH. Both may end in a unit.
	Floor                 string
	Blocked               []string
	Cell, Aisle, MaxRatio float64
	// Each of Doors is X,Y, each of Apart is A,B,GAP, and each of Zones is NAME,X,Y,WxH.
	Doors, Apart, Zones []string
	Distance            string
	// Closeness lets a table hold ratings. It is like DefaultCloseness.
	Closeness string
	// ShareCopies makes as many machines of a row as its quantity says.
	ShareCopies bool
	// Unit is that of the lengths whose header names none.
	Unit string
	// Columns overrules the headers, each as ROLE=HEADER or ROLE=LETTER.
	Columns []string
	Sheet   sheet.Options
}

// Source is one period's flows. Flag is "flows" or "routes".
type Source struct{ Flag, Path string }

// importer is one attempt at a request.
type importer struct {
	Request
	files files
	floor layout.Floor
	// unit is the problem's, if the floor sets one.
	unit     string
	assigned map[role]string
	ignored  []string
	weights  map[byte]float64
	// flowTables has the tables of each of Periods.
	flowTables [][]block
}

// Import returns a valid problem, and notes that say how each file was read. An error names the cell to change, or
// is a *Refusal, whose commands have been tried.
func Import(request Request) (*layout.Problem, []string, error) {
	search := &waySearch{files: files{}}
	found := attempt(request, search.files)
	if refusal, hasWays := errors.AsType[*Refusal](found.err); hasWays {
		return nil, found.notes, &Refusal{Cause: found.err, Ways: worthTelling(search.follow(request, refusal.Ways))}
	} else if found.err != nil {
		return nil, found.notes, found.err
	}
	return &found.Problem, found.notes, nil
}

func attempt(request Request, opened files) *reading {
	im := &importer{Request: request, files: opened}
	var faults [2]error
	im.floor, im.unit, faults[0] = parseFloor(cmp.Or(im.Floor, "1x1"))
	im.weights, faults[1] = parseCloseness(im.Closeness)
	if err := cmp.Or(faults[0], faults[1], im.assignColumns(), checkUnit(im.Unit)); err != nil {
		return &reading{err: err}
	}
	tables, lists, err := im.findTables()
	if err != nil {
		return &reading{err: err}
	}
	var options []*option
	for _, list := range lists {
		options = append(options, im.withList(list))
	}
	found := onlyOne(im.Machines, contenders(options, true))
	if found.err == nil {
		found.err = im.complete(found, lists)
		found.noteUnread(slices.Concat(tables, slices.Concat(im.flowTables...)))
	}
	return found
}

// findTables cuts the flows' sheets last, as the machines' names tell a row of data from a header.
func (im *importer) findTables() (tables []block, lists []*machineList, err error) {
	if tables, err = im.blocksOf(im.Machines, nil); err != nil {
		return nil, nil, err
	}
	var labels []string
	for _, table := range tables {
		lists = append(lists, im.listsIn(table)...)
	}
	for _, list := range lists {
		if list.isSized() {
			labels = append(labels, list.labels()...)
		}
	}
	for _, source := range im.Periods {
		blocks, err := im.blocksOf(source.Path, newNames(labels))
		if err != nil {
			return nil, nil, err
		}
		im.flowTables = append(im.flowTables, blocks)
	}
	if len(lists) == 0 {
		return nil, nil, noFit(tables, "a machine list, with the names, and the width and the length or else the area")
	}
	return tables, lists, nil
}

// withList scores a machine list by its own signs, and by how well the best reading of each flow source agrees with it.
func (im *importer) withList(list *machineList) *option {
	list.readRows()
	o := &option{score: list.score, table: list.table, what: list.summary(), pin: list.pin()}
	sources := make([][]*option, len(im.Periods))
	for i := range sources {
		if sources[i] = im.flowOptions(list, i); len(sources[i]) > 0 {
			o.score += slices.MinFunc(sources[i], byScore).score / float64(len(sources))
		}
	}
	o.read = func() *reading {
		found := list.reading()
		var parts []*reading
		for i := 0; i < len(sources) && found.err == nil; i++ {
			parts = append(parts, im.chooseFlows(list, i, sources[i])...)
			found.err = parts[len(parts)-1].err
		}
		if found.err == nil {
			found.addPeriods(parts)
		}
		return found
	}
	return o
}

// complete adds what the flags say to the reading that won.
func (im *importer) complete(found *reading, lists []*machineList) error {
	if err := cmp.Or(im.checkColumns(found), im.addRules(found), found.shareCopies(), found.Validate()); err != nil {
		return err
	}
	if im.Floor == "" {
		return found.findFloor(lists)
	} else if usualSide(found.Machines) > max(im.floor.Width, im.floor.Height) && found.list.unlabelled == "" {
		const note = ": note: the machines are larger than the floor; if their sizes are in mm, add --unit mm"
		found.notes = append(found.notes, im.Machines+note)
	}
	return nil
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func noFit(tables []block, wanted string) error {
	t := slices.MaxFunc(tables, func(a, b block) int { return len(a.Rows)*a.Width() - len(b.Rows)*b.Width() })
	first := t.Rows[top(t.Rows)]
	cause := fmt.Errorf("%.40q does not start %s (read as %s)", first.Cells[:min(len(first.Cells), 8)], wanted, t.Format)
	if len(tables) > 1 {
		cause = fmt.Errorf("%w, and no other table does", cause)
	}
	return fmt.Errorf(`%w; change it to a form that "antfloor template FILE.xlsx" shows`, t.Fault(first, -1, cause))
}
