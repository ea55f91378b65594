// Package model puts a problem into the form that every method starts from.
package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// Canonical is a problem with its machines in an order that follows from their numbers alone, so that no
// result depends on names or on the order of a file. Each pair of machines has at most one flow a period,
// with From < To, a positive Amount and a Cost of 1, sorted by From and To. Where machines have ports, a pair may
// have one each way.
type Canonical struct {
	*layout.Problem
	original []int
}

// Canonicalize leaves p as it is.
func Canonicalize(p *layout.Problem) Canonical {
	merged := renumber(p, identity(p))
	keys, original := signatures(merged), identity(p)
	slices.SortStableFunc(original, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	return Canonical{renumber(merged, original), original}
}

func identity(p *layout.Problem) []int {
	order := make([]int, len(p.Machines))
	for m := range order {
		order[m] = m
	}
	return order
}

// MergedPeriods has the flows in the canonical form, which changes when a problem loses its ports.
func MergedPeriods(p *layout.Problem) []layout.Period { return renumber(p, identity(p)).Periods }

// Summed is a canonical problem with the flows of all its periods in one.
func Summed(p *layout.Problem) *layout.Problem {
	var all []layout.Flow
	for _, period := range p.Periods {
		all = append(all, period.Flows...)
	}
	summed := *p
	summed.Periods = []layout.Period{{Flows: mergeFlows(all, identity(p), isDirected(p))}}
	return &summed
}

// Import turns a layout of the original problem into one of the canonical one. Nil stays nil.
func (c Canonical) Import(l *layout.Layout) *layout.Layout {
	if l == nil {
		return nil
	}
	imported := NewLayout(c.Problem)
	for t, spots := range l.Periods {
		for m, from := range c.original {
			imported.Periods[t][m] = spots[from]
		}
	}
	return imported
}

// Export undoes Import.
func (c Canonical) Export(l *layout.Layout) *layout.Layout {
	exported := NewLayout(c.Problem)
	for t, spots := range l.Periods {
		for m, to := range c.original {
			exported.Periods[t][to] = spots[m]
		}
	}
	return exported
}

// Original is a machine's index in the original problem.
func (c Canonical) Original(machine int) int { return c.original[machine] }

// NewLayout has every machine at the origin.
func NewLayout(p *layout.Problem) *layout.Layout {
	l := &layout.Layout{Periods: make([][]layout.Spot, len(p.Periods))}
	for t := range l.Periods {
		l.Periods[t] = make([]layout.Spot, len(p.Machines))
	}
	return l
}

func renumber(p *layout.Problem, original []int) *layout.Problem {
	result, number := &layout.Problem{Floor: p.Floor, Distance: p.Distance}, make([]int, len(original))
	for m, from := range original {
		result.Machines, number[from] = append(result.Machines, p.Machines[from]), m
	}
	for _, rule := range p.Apart {
		a, b := number[rule.A], number[rule.B]
		result.Apart = append(result.Apart, layout.Apart{A: min(a, b), B: max(a, b), Gap: rule.Gap})
	}
	slices.SortFunc(result.Apart, func(x, y layout.Apart) int { return cmp.Or(x.A-y.A, x.B-y.B, cmp.Compare(y.Gap, x.Gap)) })
	result.Apart = slices.CompactFunc(result.Apart, func(x, y layout.Apart) bool { return x.A == y.A && x.B == y.B })
	for _, period := range p.Periods {
		result.Periods = append(result.Periods, layout.Period{Flows: mergeFlows(period.Flows, number, isDirected(p))})
	}
	return result
}

// isDirected reports whether a flow can differ from its reverse.
func isDirected(p *layout.Problem) bool { return slices.ContainsFunc(p.Machines, HasPorts) }

// mergeFlows deals the flows out by their first machine, in one allocation.
func mergeFlows(flows []layout.Flow, number []int, directed bool) []layout.Flow {
	ordered := func(f layout.Flow) (first, second int) {
		if a, b := number[f.From], number[f.To]; directed || a < b {
			return a, b
		}
		return number[f.To], number[f.From]
	}
	counts, ends := func(f layout.Flow) bool { return f.From != f.To && f.Amount*f.Cost > 0 }, make([]int, len(number)+1)
	for _, f := range flows {
		if a, _ := ordered(f); counts(f) {
			ends[a+1]++
		}
	}
	for m := range number {
		ends[m+1] += ends[m]
	}
	dealt := make([]layout.Flow, ends[len(number)])
	for _, f := range flows {
		if a, b := ordered(f); counts(f) {
			dealt[ends[a]] = layout.Flow{From: a, To: b, Amount: f.Amount * f.Cost, Cost: 1}
			ends[a]++
		}
	}
	merged, start, amounts := dealt[:0], 0, make([][]float64, len(number))
	for from, end := range ends[:len(number)] {
		for _, f := range dealt[start:end] {
			amounts[f.To] = append(amounts[f.To], f.Amount)
		}
		for to := 0; to < len(number) && start < end; to++ {
			if len(amounts[to]) == 0 {
				continue
			}
			// Sorting makes the rounding of each sum independent of the file's order.
			slices.Sort(amounts[to])
			sum := 0.0
			for _, amount := range amounts[to] {
				sum += amount
			}
			if amounts[to] = amounts[to][:0]; sum > 0 {
				merged = append(merged, layout.Flow{From: from, To: to, Amount: sum, Cost: 1})
			}
		}
		start = end
	}
	return merged
}

// signatures hashes each machine's own numbers, then its neighbours' hashes until that tells no more apart.
// Where equals remain, it singles one out and goes on, within a bound on the work.
func signatures(p *layout.Problem) []portable.Stream {
	keys, work := make([]portable.Stream, len(p.Machines)), len(p.Machines)*16
	for m := range keys {
		keys[m] = ownSignature(&p.Floor, &p.Machines[m])
	}
	for _, period := range p.Periods {
		work += len(period.Flows)
	}
	for round, classes := 0, 0; round < max(2, 1<<21/work); round++ {
		keys = refine(p, keys)
		sorted := slices.Sorted(slices.Values(keys))
		distinct := len(slices.Compact(slices.Clone(sorted)))
		if distinct == len(keys) {
			break
		}
		for i := 1; distinct == classes; i++ {
			if sorted[i] == sorted[i-1] {
				keys[slices.Index(keys, sorted[i])]++
				break
			}
		}
		classes = distinct
	}
	return keys
}

func refine(p *layout.Problem, keys []portable.Stream) []portable.Stream {
	next, arriving := slices.Clone(keys), 0
	if isDirected(p) {
		arriving = 1
	}
	for t, period := range p.Periods {
		for _, f := range period.Flows {
			edge := hash(portable.Stream(t), f.Amount)
			next[f.From] += (edge + keys[f.To]).Fork(0)
			next[f.To] += (edge + keys[f.From]).Fork(arriving)
		}
	}
	for _, rule := range p.Apart {
		edge := hash(^portable.Stream(0), rule.Gap)
		next[rule.A] += (edge + keys[rule.B]).Fork(0)
		next[rule.B] += (edge + keys[rule.A]).Fork(0)
	}
	return next
}

func ownSignature(f *layout.Floor, m *layout.Machine) portable.Stream {
	key := hash(0, m.Width, m.Height, m.Clearance, m.MoveCost, float64(len(m.Orientations())))
	if m.At != nil {
		key = hash(key, m.At.X, m.At.Y, m.Footprint(*m.At).Width)
	}
	if m.Area > 0 {
		key = hash(key, m.Area, m.LeastSide())
	}
	if m.NoAccess {
		key = key.Fork(2)
	}
	if m.Fixed {
		key = key.Fork(1)
	}
	if m.Zone != "" {
		for _, r := range f.Grounds(m) {
			key = hash(key, r.X, r.Y, r.Width, r.Height)
		}
	}
	if m.Sides != nil {
		key = sidesSignature(key, m)
	}
	return key
}

func sidesSignature(key portable.Stream, m *layout.Machine) portable.Stream {
	input, output := m.Ports(*cmp.Or(m.At, &layout.Spot{}))
	key = hash(key, input.X, input.Y, output.X, output.Y)
	for side, open := range m.Sides.Access {
		if key = hash(key, m.Sides.KeepFree[side]); open {
			key = key.Fork(3)
		}
	}
	return key
}

func hash(key portable.Stream, values ...float64) portable.Stream {
	for _, v := range values {
		key = (key.Fork(0) + portable.Stream(math.Float64bits(v))).Fork(0)
	}
	return key
}
