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
	costs, flows, offsets []int32
	factors               []int32
	stride, cols, vacancy int
}

func (s *Slots) newTable(period int) table {
	return table{
		kernels: s.kernels, at: crew.Private[slot](len(s.slots)), costs: crew.Private[int32](len(s.offsets) * s.stride),
		flows: s.flows[period], offsets: s.offsets, factors: crew.Private[int32](len(s.offsets)),
		stride: s.stride, cols: s.cols, vacancy: len(s.movable),
	}
}

func distance(a, b int32) int32 { return max(a-b, b-a) }

func (t *table) flowsOf(m int) []int32 { return t.flows[min(m, t.vacancy)*t.stride:][:t.stride] }

// refill starts the costs over, from those that the fixed machines cause.
func (t *table) refill(anchored []int32) {
	copy(t.costs, anchored)
	for m, s := range t.at[:t.vacancy] {
		for line, offset := range t.offsets {
			own := s.col
			if line >= t.cols {
				own = s.row
			}
			t.factors[line] = distance(offset, t.offsets[own])
		}
		t.kernels.Shift(t.costs, t.flowsOf(m), t.flowsOf(t.vacancy), t.factors)
	}
}

// delta is what swapping machine a with b, which may be a vacancy, adds to the handling.
func (t *table) delta(a, b int) int {
	from, to, costs, other := t.at[a], t.at[b], t.costs, min(b, t.vacancy)
	fromCol, fromRow, toCol, toRow := int(from.col)*t.stride, int(from.row)*t.stride, int(to.col)*t.stride, int(to.row)*t.stride
	apart := distance(t.offsets[from.col], t.offsets[to.col]) + distance(t.offsets[from.row], t.offsets[to.row])
	return int(costs[toCol+a] + costs[toRow+a] - costs[fromCol+a] - costs[fromRow+a] +
		costs[fromCol+other] + costs[fromRow+other] - costs[toCol+other] - costs[toRow+other] + 2*t.flows[a*t.stride+other]*apart)
}

func (t *table) swap(a, b int) {
	from, to := t.at[a], t.at[b]
	t.at[a], t.at[b] = to, from
	first, end := 0, len(t.offsets)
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
	before, after, factors := t.offsets[from], t.offsets[to], t.factors[first:end]
	for i, offset := range t.offsets[first:end] {
		factors[i] = distance(offset, after) - distance(offset, before)
	}
}
