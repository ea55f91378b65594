package tworows

import "github.com/antfloor/antfloor/internal/kernel/crew"

// state is two orders, with a gap before each machine.
type state struct {
	rows [2][]int32
	gaps []float64
	// offset is how much later the second row starts.
	offset  float64
	centres []float64
	// merged has all machines by their centres. lean is each one's flow with those before it there, less that with
	// those after it. The handling along the rows is then the sum of centre × lean.
	merged []int32
	lean   []float64
	// crossed is the flow between the rows, and extent their length together.
	crossed, extent float64
}

func newState(n int) *state {
	return &state{
		rows: [2][]int32{crew.Private[int32](n)[:0], crew.Private[int32](n)[:0]}, gaps: crew.Private[float64](n),
		centres: crew.Private[float64](n), merged: crew.Private[int32](n), lean: crew.Private[float64](n),
	}
}

func (s *state) copyFrom(o *state) {
	s.rows[0], s.rows[1] = append(s.rows[0][:0], o.rows[0]...), append(s.rows[1][:0], o.rows[1]...)
	s.offset, s.crossed, s.extent = o.offset, o.crossed, o.extent
	copy(s.gaps, o.gaps)
	copy(s.centres, o.centres)
	copy(s.merged, o.merged)
	copy(s.lean, o.lean)
}

// restart works out from nothing what handling keeps up to date.
func (r *TwoRows) restart(s *state) {
	clear(s.lean)
	for a := range s.merged {
		s.merged[a] = int32(a)
		for b := range a {
			s.lean[a], s.lean[b] = s.lean[a]+r.flows[a][b], s.lean[b]-r.flows[a][b]
		}
	}
	s.crossed = r.between(s.rows[0], s.rows[1])
}

func (r *TwoRows) between(some, others []int32) (sum float64) {
	for _, a := range some {
		flows := r.flows[a]
		for _, b := range others {
			sum += flows[b]
		}
	}
	return sum
}

// handling places the machines. A move changes the merged order little, so sorting it again is quick.
func (r *TwoRows) handling(s *state) float64 {
	centres, merged, lean := s.centres, s.merged, s.lean
	s.extent = 0
	for row, at := range [...]float64{max(0, -s.offset), max(0, s.offset)} {
		for _, m := range s.rows[row] {
			at += s.gaps[m] + r.lengths[m]
			centres[m] = at - r.lengths[m]/2
		}
		s.extent = max(s.extent, at)
	}
	for i := 1; i < len(merged); i++ {
		a := merged[i]
		if centres[merged[i-1]] <= centres[a] {
			continue
		}
		flows, j, passed := r.flows[a], i, 0.0
		for ; j > 0 && centres[merged[j-1]] > centres[a]; j-- {
			b := merged[j-1]
			merged[j], lean[b], passed = b, lean[b]+flows[b]+flows[b], passed+flows[b]
		}
		merged[j], lean[a] = a, lean[a]-passed-passed
	}
	sum := float64(s.crossed * r.crossing)
	for m, centre := range centres {
		sum += float64(centre * lean[m])
	}
	return sum
}

// genes spell the state as numbers, which restore reads.
func (s *state) genes() []float64 {
	genes := []float64{s.offset}
	for row, order := range s.rows {
		for _, m := range order {
			genes = append(genes, float64(row), float64(m), s.gaps[m])
		}
	}
	return genes
}

func (s *state) restore(genes []float64) {
	for s.offset, genes = genes[0], genes[1:]; len(genes) > 0; genes = genes[3:] {
		row, m := int(genes[0]), int32(genes[1])
		s.rows[row], s.gaps[m] = append(s.rows[row], m), genes[2]
	}
}
