package plant

import (
	"math"

	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/simplex"
	"github.com/antfloor/antfloor/solver/internal/tension"
)

// none is variable 0, which is always 0.
const none = 0

// term is a coordinate: one variable, plus a share of another that is a size, plus an offset.
type term struct {
	point, size   int32
	share, offset float64
}

func (t term) plus(length float64) term {
	t.offset += length
	return t
}

// row costs weight for each unit by which a exceeds b and, if it pulls, for each by which it falls short.
type row struct {
	a, b   term
	weight float64
	pulls  bool
}

// The weights of rows, where a usual flow's is 1. A row that must hold has a price too, so that a program that cannot
// be met still says how near it can come.
const (
	faint = 1e-6
	firm  = 1e3
	rigid = 1e4
	// fence keeps a round within its reach, as pairs that are further apart have no row.
	fence = 1e6
)

// program is a linear one, over lengths.
type program struct {
	values []float64
	isSize []bool
	rows   []row
	// step divides every point's value, unless sizes change. usual is the usual length.
	step, usual float64
	// grain is the round length to which a point goes that could be anywhere.
	grain   float64
	simplex simplex.Program
	tension tension.Program
}

func (p *program) reset() {
	p.values, p.isSize, p.rows = append(p.values[:0], 0), append(p.isSize[:0], true), p.rows[:0]
}

// addPoint keeps what lies between two steps as an offset.
func (p *program) addPoint(value float64) term {
	onStep := float64(math.Round(value/p.step) * p.step)
	p.values, p.isSize = append(p.values, onStep), append(p.isSize, false)
	t := term{point: int32(len(p.values) - 1)}
	if math.Abs(value-onStep) > model.Slack {
		t.offset = value - onStep
	}
	return t
}

func (p *program) addSize(value float64) int32 {
	p.values, p.isSize = append(p.values, value), append(p.isSize, true)
	return int32(len(p.values) - 1)
}

func (p *program) value(t term) float64 { return p.values[t.point] + p.rest(t) }

// rest is all of a term but its point.
func (p *program) rest(t term) float64 { return float64(t.share*p.values[t.size]) + t.offset }

// order requires a ≤ b.
func (p *program) order(a, b term) { p.rows = append(p.rows, row{a, b, rigid, false}) }

func (p *program) pull(a, b term, weight float64) {
	if a != b {
		p.rows = append(p.rows, row{a, b, weight, true})
	}
}

// breach is the most by which an order is broken, and the sum.
func (p *program) breach() (worst, sum float64) {
	for _, r := range p.rows {
		if excess := p.value(r.a) - p.value(r.b); r.weight == rigid && excess > 0 {
			worst, sum = max(worst, excess), sum+excess
		}
	}
	return worst, sum
}

// solvePoints keeps the sizes, and moves each point by whole steps, about as far as reach at most. That is exact.
func (p *program) solvePoints(reach float64, stopped func() bool) bool {
	// A faint pull is 1. The flow in any arc stays within an int64.
	const scale = 1 / faint
	t := &p.tension
	round := func(value float64) int64 { return int64(math.Round(math.Round(value/p.grain) * p.grain / p.step)) }
	t.Reset()
	for v, value := range p.values[1:] {
		if point := t.AddPoint(round(value-reach), round(value+reach)); !p.isSize[v+1] {
			t.Pull(tension.Origin, point, round(value), 1)
		}
	}
	forgiven := min(model.Slack/2, 0.1*p.step)
	for _, r := range p.rows {
		a, b, gap := int(r.a.point), int(r.b.point), p.rest(r.a)-p.rest(r.b)
		whole := math.Ceil((gap - forgiven) / p.step)
		switch {
		case a == b || p.isSize[a] && a != none || p.isSize[b] && b != none:
		case !r.pulls:
			t.Press(a, b, int64(whole), int64(r.weight*scale))
		default:
			// Where the two line up between two steps, the pull is shared between them.
			share := max(0, whole-(gap+forgiven)/p.step)
			t.Pull(a, b, int64(whole), int64(r.weight*scale*(1-share)))
			t.Pull(a, b, int64(whole)-1, int64(r.weight*scale*share))
		}
	}
	if !t.Solve(stopped) {
		return false
	}
	for v := range p.values {
		if !p.isSize[v] {
			p.values[v] = float64(t.X[v]) * p.step
		}
	}
	return true
}

// solveAll changes the sizes too. After each solution, refine may add rows.
func (p *program) solveAll(reach float64, refine func(), stopped func() bool) bool {
	const mostRefinements = 12
	s := &p.simplex
	s.Reset()
	for v, value := range p.values[1:] {
		// Unequal weights spare the method its ties.
		s.AddVariable(value/p.usual, faint*(1+float64(v*37%64)/64))
		if !p.isSize[v+1] {
			point := term{point: int32(v + 1)}
			p.hand(row{point, term{offset: value + reach}, fence, false})
			p.hand(row{term{offset: value - reach}, point, fence, false})
		}
	}
	for handed, turn := 0, 0; handed < len(p.rows) && turn < mostRefinements; turn++ {
		for _, r := range p.rows[handed:] {
			p.hand(r)
		}
		if handed = len(p.rows); !s.Solve(stopped) {
			return false
		}
		for v, x := range s.X {
			p.values[v+1] = x * p.usual
		}
		refine()
	}
	return true
}

func (p *program) hand(r row) {
	var room [4]simplex.Entry
	form := room[:0]
	add := func(a int32, factorA float64, b int32, factorB float64) {
		if a == b {
			factorA, b = factorA-factorB, none
		}
		if a != none && factorA != 0 {
			form = append(form, simplex.Entry{Variable: a - 1, Factor: factorA})
		}
		if b != none && factorB != 0 {
			form = append(form, simplex.Entry{Variable: b - 1, Factor: -factorB})
		}
	}
	add(r.a.point, 1, r.b.point, 1)
	add(r.a.size, r.a.share, r.b.size, r.b.share)
	low := 0.0
	if r.pulls {
		low = -r.weight
	}
	if len(form) > 0 {
		p.simplex.Add(form, (r.b.offset-r.a.offset)/p.usual, low, r.weight)
	}
}
