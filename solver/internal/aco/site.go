package aco

import (
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/solver/layout"
)

// site is the problem on the grid. Nothing in it changes during a run.
type site struct {
	problem        *layout.Problem
	ruler          ruler
	grid           choice.Grid
	machines       []machine
	fixed, movable []int32
	blocked, posts []choice.Box // blocked areas, and fixed machines
}

type machine struct {
	shapes   []*choice.Shape
	rotated  []bool
	moveCost float64
	// halves leads from each shape's corner to its centre, in the problem's unit.
	halves [2]point
	home   *home
	apart  []apart
}

// apart is a gap that a machine keeps to one other.
type apart struct {
	other int
	gap   choice.Fine
}

type point struct{ x, y float64 }

// home is a machine's At, which need not lie on the grid.
type home struct {
	nearest choice.Position
	onGrid  bool
	// open says that walls, blocked areas and fixed machines let the machine stay.
	open   bool
	box    choice.Box
	centre point
}

func newSite(p *layout.Problem, cell float64) *site {
	s := &site{problem: p, ruler: newRuler(cell)}
	s.grid = choice.NewGrid(s.ruler.cells(p.Floor.Width), s.ruler.cells(p.Floor.Height))
	for _, area := range p.Floor.Blocked {
		s.blocked = append(s.blocked, s.ruler.box(area, 0))
	}
	for i, m := range p.Machines {
		if m.Fixed {
			s.fixed, s.posts = append(s.fixed, int32(i)), append(s.posts, s.ruler.box(m.Footprint(*m.At), m.Clearance))
		} else {
			s.movable = append(s.movable, int32(i))
		}
	}
	type kind struct {
		width, height, clearance float64
		zone                     string
	}
	shapes := map[kind]*choice.Shape{}
	for _, m := range p.Machines {
		entry := machine{rotated: m.Orientations(), moveCost: m.MoveCost}
		for i, rotated := range entry.rotated {
			size := m.Footprint(layout.Spot{Rotated: rotated})
			key := kind{size.Width, size.Height, m.Clearance, m.Zone}
			if shapes[key] == nil {
				shapes[key] = s.newShape(size, &m)
			}
			entry.shapes, entry.halves[i] = append(entry.shapes, shapes[key]), point{size.Width / 2, size.Height / 2}
		}
		if m.At != nil {
			entry.home = s.newHome(&m, &entry)
		}
		s.machines = append(s.machines, entry)
	}
	for _, rule := range p.Apart {
		a, b, gap := &s.machines[rule.A], &s.machines[rule.B], s.ruler.fine(rule.Gap)
		a.apart, b.apart = append(a.apart, apart{rule.B, gap}), append(b.apart, apart{rule.A, gap})
	}
	return s
}

func (s *site) newShape(size layout.Rect, m *layout.Machine) *choice.Shape {
	r, floor := s.ruler, &s.problem.Floor
	shape := &choice.Shape{
		Width: r.size(size.Width), Height: r.size(size.Height),
		Cols: r.corners(floor.Width, size.Width), Rows: r.corners(floor.Height, size.Height),
		HalfWidth: float32(size.Width / 2 / r.cell), HalfHeight: float32(size.Height / 2 / r.cell),
		Open: make([]uint64, s.grid.Slots()),
	}
	if shape.Cols == 0 || shape.Rows == 0 {
		shape.Cols, shape.Rows = 0, 0
	}
	for _, g := range floor.Grounds(m) {
		cols, rows := min(shape.Cols, r.corners(g.X+g.Width, size.Width)), min(shape.Rows, r.corners(g.Y+g.Height, size.Height))
		s.eachRun(r.firstCorner(g.X), r.firstCorner(g.Y), cols, rows, func(slot int, corners uint64) { shape.Open[slot] |= corners })
	}
	closeOff := func(boxes []choice.Box) {
		for i := range boxes {
			x0, y0, x1, y1 := shape.Shadow(&boxes[i])
			s.eachRun(x0, y0, x1, y1, func(slot int, corners uint64) { shape.Open[slot] &^= corners })
		}
	}
	// Clearance does not apply to blocked areas, so they go first.
	closeOff(s.blocked)
	shape.Clearance = r.fine(m.Clearance)
	closeOff(s.posts)
	return shape
}

// eachRun visits a range of corners, one row of one tile at a time.
func (s *site) eachRun(x0, y0, x1, y1 int, visit func(slot int, corners uint64)) {
	for y := y0; y < y1; y++ {
		for x := x0; x < x1; {
			run := min(x1-x, choice.TileSide-x%choice.TileSide)
			visit(s.grid.Slot(x, y), (1<<run-1)<<choice.Bit(x, y))
			x += run
		}
	}
}

func (s *site) newHome(m *layout.Machine, entry *machine) *home {
	rect, index := m.Footprint(*m.At), slices.Index(entry.rotated, m.At.Rotated)
	shape, cell := entry.shapes[index], s.ruler.cell
	x := max(0, min(math.Round(rect.X/cell), float64(shape.Cols-1)))
	y := max(0, min(math.Round(rect.Y/cell), float64(shape.Rows-1)))
	h := &home{
		nearest: choice.Position{X: int32(x), Y: int32(y), Shape: int32(index)},
		onGrid:  rect.Same(m.Footprint(layout.Spot{X: float64(x * cell), Y: float64(y * cell), Rotated: m.At.Rotated})),
		box:     s.ruler.box(rect, m.Clearance),
		centre:  point{rect.X + rect.Width/2, rect.Y + rect.Height/2},
	}
	r, bare := s.ruler, s.ruler.box(rect, 0)
	isOn := func(g layout.Rect) bool {
		return bare.X0 >= r.fine(g.X) && bare.Y0 >= r.fine(g.Y) && bare.X1 <= r.fine(g.X+g.Width) && bare.Y1 <= r.fine(g.Y+g.Height)
	}
	h.open = shape.Cols > 0 && slices.ContainsFunc(s.problem.Floor.Grounds(m), isOn) && !collides(&bare, s.blocked) && !collides(&h.box, s.posts)
	return h
}

func collides(box *choice.Box, others []choice.Box) bool {
	for i := range others {
		if box.Collides(&others[i]) {
			return true
		}
	}
	return false
}
