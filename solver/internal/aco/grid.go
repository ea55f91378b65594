package aco

import (
	"fmt"
	"math"

	"github.com/dustin/go-humanize"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/layout"
)

// A grid of the colony's own has at most this many cells, and this many on all trails together.
const (
	ownGridCells  = 1 << 17
	ownTrailCells = 1 << 23
)

// chooseCell is the floor's cell or, without one, the sizes' common divisor if that is coarse enough,
// or else the finest round length that is.
func chooseCell(p *layout.Problem, fits func(cell float64) bool) float64 {
	if p.Floor.Cell > 0 {
		return p.Floor.Cell
	}
	budget := float64(max(1<<12, 64*len(p.Machines), min(ownGridCells, ownTrailCells/len(p.Machines)/len(p.Periods))))
	cells := func(cell float64) float64 { return math.Ceil(p.Floor.Width/cell) * math.Ceil(p.Floor.Height/cell) }
	var sizes, edges []float64
	for _, m := range p.Machines {
		sizes, edges = append(sizes, m.Width, m.Height), append(edges, m.Clearance)
		if m.Fixed {
			edges = append(edges, m.At.X, m.At.Y)
		}
	}
	for _, r := range p.Floor.Blocked {
		edges = append(edges, r.X, r.Y, r.Width, r.Height)
	}
	for _, cell := range []float64{model.CommonDivisor(append(edges, sizes...)), model.CommonDivisor(sizes)} {
		if cell > 0 && cells(cell) <= budget && fits(cell) {
			return cell
		}
	}
	for exponent := -4; ; exponent++ {
		for _, digits := range []float64{1, 2, 2.5, 5} {
			// A quarter of the budget is as coarse as memory may push it: past that, refusing is more honest.
			if cell := digits * math.Pow10(exponent); cells(cell) <= budget && (fits(cell) || cells(cell) <= budget/4) {
				return cell
			}
		}
	}
}

// memoryNeeded estimates the bytes of a colony, in floats so that an absurd grid cannot overflow it.
func memoryNeeded(p *layout.Problem, cell float64, ants, workers int) float64 {
	cols, rows := math.Ceil(p.Floor.Width/cell), math.Ceil(p.Floor.Height/cell)
	trail, table := 4*(cols+14)*rows, 4.25*(cols+31)*(rows+7)
	n, periods, perPeriod := float64(len(p.Machines)), float64(len(p.Periods)), 0.0
	for _, m := range p.Machines {
		if !m.Fixed {
			perPeriod += trail + table
		}
	}
	const stepBytes, edgeBytes = 8, 12
	perPeriod += n*n*edgeBytes + n*float64(ants)*stepBytes
	perLane := table/2 + n*(150+stepBytes*2*periods)
	return periods*perPeriod + float64(workers)*(4*table+float64(ants)*16+float64(lanesFor(cols*rows, 1))*perLane)
}

func checkSize(p *layout.Problem, cell float64, ants, workers int, limit int64) error {
	cols, rows := math.Ceil(p.Floor.Width/cell), math.Ceil(p.Floor.Height/cell)
	if needed := memoryNeeded(p, cell, ants, workers); needed > float64(limit) {
		return fmt.Errorf("the colony's trails on a grid of %.0f × %.0f cells need %s, over the limit of %s; "+
			"make the floor's cell (%g) larger, raise --max-memory, or use --method anneal",
			cols, rows, humanize.SIWithDigits(needed, 1, "B"), humanize.SIWithDigits(float64(limit), 1, "B"), cell)
	}
	if max(cols, rows) > choice.MaxSide || cols*rows > 1<<28 {
		return fmt.Errorf("a grid of %.0f × %.0f cells is too large for the colony; "+
			"make the floor's cell (%g) larger, or use --method anneal", cols, rows, cell)
	}
	return nil
}

// ruler converts the problem's lengths to the grid's.
type ruler struct {
	cell float64
	// tolerance shrinks every box, so that rounding never makes neighbours that touch collide.
	tolerance choice.Fine
}

func newRuler(cell float64) ruler {
	return ruler{cell, max(8, choice.Fine(min(1e-9, 1e-7/cell)*float64(choice.OneCell)))}
}

func (r ruler) fine(length float64) choice.Fine {
	return choice.Fine(math.Round(min(length/r.cell, 2*choice.MaxSide) * float64(choice.OneCell)))
}

func (r ruler) size(length float64) choice.Fine { return max(1, r.fine(length)-r.tolerance) }

func (r ruler) cells(length float64) int {
	return int((r.size(length) + choice.OneCell - 1) >> choice.FineBits)
}

func (r ruler) box(rect layout.Rect, clearance float64) choice.Box {
	x, y := r.fine(rect.X), r.fine(rect.Y)
	return choice.Box{X0: x, Y0: y, X1: x + r.size(rect.Width), Y1: y + r.size(rect.Height), Clearance: r.fine(clearance)}
}

// firstCorner is the first cell that starts at or after a coordinate.
func (r ruler) firstCorner(at float64) int {
	return int((r.fine(at) - r.tolerance + choice.OneCell - 1) >> choice.FineBits)
}

// corners counts the cells from which a size stays inside a length.
func (r ruler) corners(length, size float64) int {
	return max(0, min(int((r.fine(length)-r.size(size))>>choice.FineBits)+1, r.cells(length)+1-r.cells(size)))
}
