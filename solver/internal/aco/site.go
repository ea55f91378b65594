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
	slots          int
}

type machine struct {
	kind     *choice.Kind
	rotated  []bool
	moveCost float64
	// halves leads from each shape's corner to its centre, in the problem's unit.
	halves [2]point
	home   *home
	apart  []apart
}

func (m *machine) box(at step) (box choice.Box) {
	if at.atHome {
		return m.home.box
	}
	box.Put(&m.kind.Shapes[at.at.Shape], at.at)
	return box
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
	// pull is the centre in cells.
	pull choice.Pull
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
	type likeness struct {
		halves    [2]point
		clearance float64
		zone      string
	}
	kinds := map[likeness]*choice.Kind{}
	var inOrder []*choice.Kind
	for _, m := range p.Machines {
		entry := machine{rotated: m.Orientations(), moveCost: m.MoveCost}
		for i, rotated := range entry.rotated {
			size := m.Footprint(layout.Spot{Rotated: rotated})
			entry.halves[i] = point{size.Width / 2, size.Height / 2}
		}
		key := likeness{entry.halves, m.Clearance, m.Zone}
		if kinds[key] == nil {
			kind, open := new(choice.Kind), make([]uint64, s.grid.Tiles())
			for _, rotated := range entry.rotated {
				s.addShape(kind, open, m.Footprint(layout.Spot{Rotated: rotated}), &m)
			}
			kind.SetOpen(&s.grid, open)
			kinds[key], inOrder = kind, append(inOrder, kind)
		}
		entry.kind = kinds[key]
		if m.At != nil {
			entry.home = s.newHome(&m, &entry)
		}
		s.machines = append(s.machines, entry)
	}
	for _, rule := range p.Apart {
		a, b, gap := &s.machines[rule.A], &s.machines[rule.B], s.ruler.fine(rule.Gap)
		a.apart, b.apart = append(a.apart, apart{rule.B, gap}), append(b.apart, apart{rule.A, gap})
	}
	s.slots = s.shareCores(inOrder)
	return s
}

func (s *site) addShape(kind *choice.Kind, open []uint64, size layout.Rect, m *layout.Machine) {
	r, floor, index := s.ruler, &s.problem.Floor, len(kind.Shapes)
	shape := choice.Shape{
		Width: r.size(size.Width), Height: r.size(size.Height),
		Cols: r.corners(floor.Width, size.Width), Rows: r.corners(floor.Height, size.Height),
		HalfWidth: float32(size.Width / 2 / r.cell), HalfHeight: float32(size.Height / 2 / r.cell),
	}
	if shape.Cols == 0 || shape.Rows == 0 {
		shape.Cols, shape.Rows = 0, 0
	}
	for _, g := range floor.Grounds(m) {
		cols, rows := min(shape.Cols, r.corners(g.X+g.Width, size.Width)), min(shape.Rows, r.corners(g.Y+g.Height, size.Height))
		s.eachRun(index, r.firstCorner(g.X), r.firstCorner(g.Y), cols, rows, func(word int, corners uint64) { open[word] |= corners })
	}
	closeOff := func(boxes []choice.Box) {
		for i := range boxes {
			x0, y0, x1, y1 := shape.Shadow(&boxes[i])
			s.eachRun(index, x0, y0, x1, y1, func(word int, corners uint64) { open[word] &^= corners })
		}
	}
	// Clearance does not apply to blocked areas, so they go first.
	closeOff(s.blocked)
	shape.Clearance = r.fine(m.Clearance)
	closeOff(s.posts)
	kind.Shapes = append(kind.Shapes, shape)
}

// eachRun visits a range of a shape's corners, one column of one tile at a time.
func (s *site) eachRun(shape, x0, y0, x1, y1 int, visit func(word int, corners uint64)) {
	for x := x0; x < x1; x++ {
		for y := y0; y < y1; {
			run := min(y1-y, choice.TileSide-y%choice.TileSide)
			word, bit := s.grid.Bit(choice.Position{X: int32(x), Y: int32(y), Shape: int32(shape)})
			visit(word, (1<<run-1)*bit)
			y += run
		}
	}
}

func (s *site) newHome(m *layout.Machine, entry *machine) *home {
	rect, index := m.Footprint(*m.At), slices.Index(entry.rotated, m.At.Rotated)
	shape, cell := &entry.kind.Shapes[index], s.ruler.cell
	x := max(0, min(math.Round(rect.X/cell), float64(shape.Cols-1)))
	y := max(0, min(math.Round(rect.Y/cell), float64(shape.Rows-1)))
	h := &home{
		nearest: choice.Position{X: int32(x), Y: int32(y), Shape: int32(index)},
		onGrid:  rect.Same(m.Footprint(layout.Spot{X: float64(x * cell), Y: float64(y * cell), Rotated: m.At.Rotated})),
		box:     s.ruler.box(rect, m.Clearance),
		centre:  point{rect.X + rect.Width/2, rect.Y + rect.Height/2},
	}
	h.pull = choice.Pull{X: float32(h.centre.x / cell), Y: float32(h.centre.y / cell)}
	r, bare := s.ruler, s.ruler.box(rect, 0)
	isOn := func(g layout.Rect) bool {
		return bare.X0 >= r.fine(g.X) && bare.Y0 >= r.fine(g.Y) && bare.X1 <= r.fine(g.X+g.Width) && bare.Y1 <= r.fine(g.Y+g.Height)
	}
	h.open = shape.Cols > 0 && slices.ContainsFunc(s.problem.Floor.Grounds(m), isOn) &&
		!collides(&bare, s.blocked) && !collides(&h.box, s.posts)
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
