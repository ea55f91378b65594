// Package intake makes a problem from the tables that planners keep: a machine list, and flows as a list,
// a from-to chart or routings.
package intake

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/internal/render/display"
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
	// Closeness lets a chart hold ratings. It is like DefaultCloseness.
	Closeness string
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
	block
	// turned is the table that was read, if that is the transposed one.
	turned *sheet.Table
	// isMetric says that a chart could be one of distances.
	isChart, isMetric bool
	// how tells the user how it was read, and guessed says that the headers did not say so.
	how     string
	guessed bool
	err     error

	machines     []layout.Machine
	codes        []string
	blocked      []layout.Rect
	blockedNames []string
	zones        []layout.Zone
	unit         string
	periods      []layout.Period
	apart        []layout.Apart
}

type importer struct {
	Request
	// unit is the problem's, if the floor sets one.
	unit      string
	assigned  map[role]string
	used      map[role]bool
	names     *names
	notes     []string
	ignored   []string
	closeness map[byte]float64
	apart     []layout.Apart
	// files has each source's sheets, once they are read.
	files map[string][]*sheet.Table
}

// Import returns a valid problem, and notes that say how each file was read.
func Import(request Request) (*layout.Problem, []string, error) {
	im := &importer{Request: request, files: map[string][]*sheet.Table{}}
	p, err := im.problem()
	return p, im.notes, err
}

func (im *importer) problem() (*layout.Problem, error) {
	floor, unit, err := parseFloor(cmp.Or(im.Floor, "1x1"))
	im.unit = unit
	if err = cmp.Or(err, im.assignColumns(), checkUnit(im.Unit)); err != nil {
		return nil, err
	}
	p, err := im.withBestList(floor)
	if err != nil {
		return nil, err
	}
	for role, column := range im.assigned {
		if !im.used[role] {
			return nil, fmt.Errorf("--column %s=%s: no table that was read has that column and a use for it", role, column)
		}
	}
	if err := cmp.Or(im.addRules(p), p.Validate()); err != nil || im.Floor != "" {
		return p, err
	}
	width, height := suggestFloor(p)
	return nil, fmt.Errorf("--floor is missing: give the floor's size; these machines would fit --floor %sx%s%s", display.Plain(width), display.Plain(height), p.Unit)
}

// withBestList takes the one machine list that has the names which the flows use.
func (im *importer) withBestList(floor layout.Floor) (*layout.Problem, error) {
	blocks, err := im.blocksOf(im.Machines)
	if err != nil {
		return nil, err
	}
	lists := fitting(blocks, im.readMachines, sideways(im.readMachines))
	if len(lists) == 0 {
		return nil, noFit(im.Machines, "a machine list, with columns for the name, and the width and the height (or length, or depth) or else the area", blocks)
	}
	var matching []*reading
	var chosen *layout.Problem
	var chosenBy importer
	for _, list := range lists {
		trial := *im
		trial.tell(blocks, list)
		p, err := trial.withList(floor, list)
		if len(lists) == 1 && err != nil {
			im.notes = map[bool][]string{true: trial.notes}[list.err == nil]
			return nil, err
		} else if err == nil {
			matching, chosen, chosenBy = append(matching, list), p, trial
		}
	}
	if len(matching) != 1 {
		return nil, severalFit(im.Machines, "--machines", map[bool][]*reading{true: lists, false: matching}[len(matching) == 0])
	}
	if *im = chosenBy; len(lists) > 1 {
		im.notes = append(im.notes, fmt.Sprintf("%s: note: of %d machine lists, only this one has the names that the flows use", matching[0].Source(), len(lists)))
	}
	return chosen, nil
}

func (im *importer) withList(floor layout.Floor, list *reading) (_ *layout.Problem, err error) {
	if im.closeness, err = parseCloseness(im.Closeness); err != nil || list.err != nil {
		return nil, cmp.Or(err, list.err)
	}
	if _, given := im.closeness['X']; im.closeness != nil && !given {
		im.closeness['X'] = usualSide(list.machines)
	}
	floor.Cell, floor.Aisle, floor.Blocked, floor.BlockedNames, im.names = im.Cell, im.Aisle, list.blocked, list.blockedNames, newNames(list.machines, list.codes)
	floor.Zones = list.zones
	p := &layout.Problem{Name: stem(list.File), Unit: list.unit, Distance: layout.Distance(strings.ToLower(im.Distance)), Floor: floor, Machines: list.machines}
	for _, source := range im.Periods {
		periods, err := im.readPeriods(source)
		if err != nil {
			return nil, err
		}
		p.Periods = append(p.Periods, periods...)
	}
	if p.Apart = im.apart; len(p.Periods) == 1 {
		p.Periods[0].Name = ""
	}
	return p, nil
}

func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }
