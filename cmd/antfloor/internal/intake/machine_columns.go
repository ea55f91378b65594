package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
)

var placeWord = regexp.MustCompile(`cent|[ck]oord|pos|dist|\b[xy]\b`)

var sizeRoles = []role{width, length, depth, height}

func (g *grid) sizeColumns() []role {
	return slices.DeleteFunc(slices.Clone(sizeRoles), func(r role) bool { return !g.has(r) })
}

func (im *importer) machineGrid(t *sheet.Table) *grid {
	isName := func(cell string) bool { return !isMeasure(cell) }
	g := im.byHeader(t, machineRoles, func(g *grid) bool {
		return len(g.sizeColumns()) >= 2 || g.has(area) && mostly(g.values(g.col(area)), isMeasure) || g.has(size) && (g.has(name) || g.has(code))
	})
	if g == nil {
		g = im.byData(t, machineRoles, func(row sheet.Row) bool {
			return len(slices.DeleteFunc(slices.Clone(row.Cells), isName)) >= 2 && row.Filled() >= 3
		})
		if g == nil || len(g.sizeColumns()) < 2 && (len(g.sizeColumns()) == 1 || !g.infer(g.possibleSizes(), width, height)) {
			return nil
		}
	}
	// Area can also head the part of the plant that a machine is in, or the department's own name.
	if g.has(area) && !mostly(g.values(g.col(area)), isMeasure) && im.assigned[area] == "" {
		delete(g.columns, area)
	}
	if _, unit := plain(g.header.At(g.col(size))); g.has(size) && !g.has(area) && sideUnit(unit) != "" {
		g.columns[area] = g.col(size)
		delete(g.columns, size)
	}
	// So can Zone head the names.
	if g.has(zone) && !g.has(name) && len(g.free(isName)) == 0 && im.assigned[zone] == "" {
		delete(g.columns, zone)
	}
	if !g.has(name) && g.has(code) && (len(g.free(isName)) != 1 || !countsUp(g.values(g.col(code)))) {
		g.columns[name] = g.col(code)
		delete(g.columns, code)
	}
	if !g.infer(g.free(isName), name) && (g.guessed || len(g.free(isName)) > 0) {
		return nil
	}
	return g
}

// possibleSizes is the columns that show a unit of length, or two whose product is a third. Only where there is no
// header at all may two columns of numbers be sizes with no such sign.
func (g *grid) possibleSizes() []int {
	cols := slices.DeleteFunc(g.free(isLength), func(col int) bool { return placeWord.MatchString(fold(g.header.At(col))) })
	unitOf := func(col int) string {
		_, unit := plain(g.header.At(col))
		_, inCell := splitUnit(g.values(col)[0])
		return cmp.Or(unit, inCell)
	}
	if labelled := slices.DeleteFunc(slices.Clone(cols), func(col int) bool { return unitName(unitOf(col)) == "" }); len(labelled) > 0 {
		return labelled
	}
	cols = slices.DeleteFunc(cols, func(col int) bool { return unitOf(col) != "" })
	for i := 0; len(cols) == 3 && i < 3; i++ {
		sides := slices.Delete(slices.Clone(cols), i, i+1)
		if !slices.ContainsFunc(g.body, func(row sheet.Row) bool {
			var v [3]float64
			for k, col := range []int{cols[i], sides[0], sides[1]} {
				v[k], _ = g.Number(row, col, row.At(col))
			}
			return v[1]*v[2] > 0 && math.Abs(v[1]*v[2]-v[0]) > 0.02*v[0]
		}) {
			return sides
		}
	}
	if len(g.header.Cells) > 0 {
		return nil
	}
	return cols
}

// settleSizes leaves width along x and height along y. Beside a length or a depth, a height points up and is dropped.
func (l *machineList) settleSizes(assigned map[role]string) error {
	found := l.sizeColumns()
	if _, asked := assigned[area]; asked && assigned[width] == "" {
		found = nil
		delete(l.columns, size)
	}
	if len(found) < 2 {
		for _, r := range sizeRoles {
			delete(l.columns, r)
		}
		return nil
	}
	delete(l.columns, size)
	if _, asked := assigned[height]; asked && l.has(width, height) {
		found = []role{width, height}
	} else if l.has(width, length, depth) {
		return l.Fault(l.header, -1, errors.New("there is a width, a length and a depth; choose the footprint with --column width=… --column height=…"))
	}
	across, along := l.col(found[0]), l.col(found[1])
	for _, r := range sizeRoles {
		delete(l.columns, r)
	}
	l.columns[width], l.columns[height] = across, along
	return nil
}

func (l *machineList) headerUnit(r role) string {
	_, unit := plain(l.header.At(l.col(r)))
	return unit
}

func (l *machineList) settleUnits(floorUnit, asked string) error {
	for _, r := range slices.Concat([]role{width, height, size, x, y, clearance, minSide, inputX, inputY, outputX, outputY}, stripRoles[:]) {
		// A lone x or y says which way the length runs.
		if unit := l.headerUnit(r); checkUnit(unit) != nil && asked == "" && unit != "x" && unit != "y" && len(unit) <= 3 {
			return l.Fault(l.header, l.col(r), fmt.Errorf("%w, or give --unit", checkUnit(unit)))
		}
		l.unlabelled = cmp.Or(l.unlabelled, unitName(l.headerUnit(r)))
	}
	l.unlabelled = cmp.Or(l.unlabelled, sideUnit(l.headerUnit(area)))
	inCells := slices.ContainsFunc(slices.Concat(l.values(max(l.col(width), l.col(size))), l.values(l.col(area))), func(cell string) bool {
		_, unit := splitAreaUnit(cell)
		return unit != "" || endsInUnit.MatchString(cell) || feetAndInches.MatchString(cell)
	})
	if l.unlabelled, l.found.unit = cmp.Or(asked, l.unlabelled), floorUnit; floorUnit == "" && (l.unlabelled != "" || inCells) {
		l.found.unit = "m"
	}
	if !l.has(x, y) && (l.has(x) || l.has(y)) {
		return l.Fault(l.header, max(l.col(x), l.col(y)), errors.New("a position needs a column for x and one for y"))
	}
	return nil
}

// settleCentres lets x and y stand for centres, where only those are given.
func (l *machineList) settleCentres() error {
	if l.has(centreX) != l.has(centreY) && !l.has(x, y) {
		return l.Fault(l.header, max(l.col(centreX), l.col(centreY)), errors.New("a centre needs a column for x and one for y"))
	}
	if l.centred = l.has(centreX, centreY) && !l.has(x, y); l.centred {
		l.columns[x], l.columns[y] = l.col(centreX), l.col(centreY)
		l.Note("x and y are read as centres")
	}
	delete(l.columns, centreX)
	delete(l.columns, centreY)
	return nil
}

// settleRotation tells the two meanings of "Rotation": in degrees it is how a machine stands, and otherwise whether it may turn.
func (l *machineList) settleRotation() {
	if word, _ := plain(l.header.At(l.col(rotated))); word == "rotation" && !l.has(rotate) && !slices.ContainsFunc(l.values(l.col(rotated)), isAngle) &&
		slices.ContainsFunc(l.values(l.col(rotated)), func(cell string) bool { return cell != "0" }) {
		l.columns[rotate] = l.col(rotated)
		delete(l.columns, rotated)
	}
}

func isAngle(cell string) bool {
	_, found := angleIn(cell)
	return found
}

// angleIn does not take 0, which also means no.
func angleIn(cell string) (degrees int, found bool) {
	degrees, _ = strconv.Atoi(strings.TrimSpace(strings.TrimSuffix(cell, "°")))
	return degrees, slices.Contains([]int{90, 180, 270, -90, 360}, degrees)
}
