package tension

import (
	"math"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
)

func TestSolveEqualsExhaustiveSearch(t *testing.T) {
	const points, most = 4, 5
	type term struct {
		a, b           int
		offset, weight int64
	}
	var p Program
	for seed := range 500 {
		random := portable.Stream(seed)
		var terms []term
		p.Reset()
		for range points {
			p.AddPoint(0, most)
		}
		for i := range 10 {
			next := term{random.Below(points + 1), random.Below(points + 1), int64(random.Below(6) - 2), int64(1 + random.Below(9))}
			if i < 3 {
				next.weight = 0
				p.Separate(next.a, next.b, next.offset)
			}
			p.Pull(next.a, next.b, next.offset, next.weight)
			terms = append(terms, next)
		}
		cost := func(x []int64) (sum int64) {
			for _, t := range terms {
				excess := x[t.b] - x[t.a] - t.offset
				if t.weight == 0 && excess < 0 {
					return math.MaxInt64
				}
				sum += t.weight * max(excess, -excess)
			}
			return sum
		}
		var want, got int64 = math.MaxInt64, math.MaxInt64
		for i := range int64(6 * 6 * 6 * 6) {
			want = min(want, cost([]int64{0, i % 6, i / 6 % 6, i / 36 % 6, i / 216}))
		}
		if p.Solve(func() bool { return false }) {
			got = cost(p.X)
		}
		if got != want {
			t.Fatalf("seed %d: got %d, want %d", seed, got, want)
		}
	}
}
