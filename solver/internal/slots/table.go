package slots

import (
	"github.com/antfloor/antfloor/internal/kernel/crew"
	"github.com/antfloor/antfloor/internal/moves"
)

// table is one period's permutation, with what each machine would cost in each column and in each row.
// Rectilinear distance separates, so that prices any swap from eight entries, and a swap that is made
// changes only (columns + rows) × machines of them.
type table struct {
	kernels moves.Kernels
	// at has the slot of each machine, and then of each vacancy.
	at                    []slot
	costs, flows, weights []int32
	apart                 [][]int32
	factors               []int32
	stride, cols, vacancy int
}

func (s *Slots) newTable(period int) table {
	return table{
		kernels: s.kernels, at: crew.Private[slot](len(s.slots)), costs: crew.Private[int32](len(s.offsets) * s.stride),
		flows: s.flows[period], apart: s.apart, weights: s.weights, factors: crew.Private[int32](len(s.offsets)),
		stride: s.stride, cols: s.cols, vacancy: len(s.movable),
	}
}

func (t *table) flowsOf(m int) []int32 { return t.flows[min(m, t.vacancy)*t.stride:][:t.stride] }

// refill starts the costs over, from those that the fixed machines cause.
func (t *table) refill(anchored []int32) {
	copy(t.costs, anchored)
	for m, s := range t.at[:t.vacancy] {
		copy(t.factors[:t.cols], t.apart[s.col])
		copy(t.factors[t.cols:], t.apart[s.row][t.cols:])
		t.kernels.Shift(t.costs, t.flowsOf(m), t.flowsOf(t.vacancy), t.factors)
	}
}

// delta is what swapping machine a with b, which may be a vacancy, adds to the handling.
func (t *table) delta(a, b int) int {
	from, to, costs, other := t.at[a], t.at[b], t.costs, min(b, t.vacancy)
	fromCol, fromRow, toCol, toRow := int(from.col)*t.stride, int(from.row)*t.stride, int(to.col)*t.stride, int(to.row)*t.stride
	apart := t.apart[from.col][to.col] + t.apart[from.row][to.row]
	return int(costs[toCol+a] + costs[toRow+a] - costs[fromCol+a] - costs[fromRow+a] +
		costs[fromCol+other] + costs[fromRow+other] - costs[toCol+other] - costs[toRow+other] + 2*t.flows[a*t.stride+other]*apart)
}

// nextSwap finds the first b from first on whose delta is under its tolerance, or returns a b of 0. It is a loop over
// delta, with all that depends only on a taken out.
func (t *table) nextSwap(a, first int, tolerances *tolerances, draw uint64) (b, delta int) {
	from, costs, stride, vacancy := t.at[a], t.costs, t.stride, t.vacancy
	own, flows := costs[a:], t.flows[a*stride:][:vacancy+1]
	inCol, inRow := costs[int(from.col)*stride:][:len(flows)], costs[int(from.row)*stride:][:len(flows)]
	acrossCols, acrossRows, here := t.apart[from.col], t.apart[from.row], inCol[a]+inRow[a]
	for b, at := first, t.at; b < len(at); b++ {
		to, other := at[b], min(b, vacancy)
		toCol, toRow := int(to.col)*stride, int(to.row)*stride
		delta := own[toCol] + own[toRow] - here + inCol[other] + inRow[other] - costs[toCol+other] - costs[toRow+other] +
			2*flows[other]*(acrossCols[to.col]+acrossRows[to.row])
		if int(delta) < tolerances.at(draw, b) {
			return b, int(delta)
		}
	}
	return 0, 0
}

func (t *table) swap(a, b int) {
	from, to := t.at[a], t.at[b]
	t.at[a], t.at[b] = to, from
	if t.weights != nil {
		t.shiftTwoLines(a, b, from.col, to.col)
		t.shiftTwoLines(a, b, from.row, to.row)
		return
	}
	first, end := 0, len(t.apart)
	if from.col == to.col {
		first = t.cols
	} else {
		t.setFactors(0, t.cols, from.col, to.col)
	}
	if from.row == to.row {
		end = t.cols
	} else {
		t.setFactors(t.cols, end, from.row, to.row)
	}
	if first < end {
		t.kernels.Shift(t.costs[first*t.stride:], t.flowsOf(a), t.flowsOf(b), t.factors[first:end])
	}
}

func (t *table) setFactors(first, end int, from, to int32) {
	before, after, factors := t.apart[from][first:end], t.apart[to][first:end], t.factors[first:end]
	for i := range factors {
		factors[i] = after[i] - before[i]
	}
}

// shiftTwoLines leaves out what changes alike on all lines of an axis, as no delta depends on that.
func (t *table) shiftTwoLines(a, b int, from, to int32) {
	if from == to {
		return
	}
	t.factors[0], t.factors[1] = 2*t.weights[from], -2*t.weights[to]
	for i, line := range [2]int32{from, to} {
		t.kernels.Shift(t.costs[int(line)*t.stride:], t.flowsOf(a), t.flowsOf(b), t.factors[i:i+1])
	}
}
