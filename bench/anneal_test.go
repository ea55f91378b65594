package bench

import (
	"fmt"
	"testing"

	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/layout"
	"github.com/antfloor/antfloor/solver/pieces"
)

// BenchmarkMoves is one stage of annealing by each engine. Scalar and blocked share flat-go's plain kernels.
func BenchmarkMoves(b *testing.B) {
	for _, set := range kernels.All()[2:] {
		for _, c := range []struct {
			engine  string
			problem *layout.Problem
		}{
			{"rectangles", pieces.Shop(30, 90)}, {"rectangles", pieces.Shop(100, 160)},
			{"slots", pieces.Slots(10, 10, 1)}, {"periods", pieces.Slots(6, 5, 5)}, {"row", pieces.Row(100)},
			{"plant", pieces.Plant(16, 50, layout.Rectilinear)}, {"euclidean", pieces.Plant(16, 50, layout.Euclidean)},
			{"driven", pieces.Plant(16, 50, layout.Driven)}, {"driven", pieces.Plant(100, 160, layout.Driven)},
		} {
			b.Run(fmt.Sprintf("impl=%s/engine=%s/machines=%d", implName(set), c.engine, len(c.problem.Machines)), func(b *testing.B) {
				op, err := pieces.Moves(c.problem, set)
				if err != nil {
					b.Fatal(err)
				}
				measure(b, "moves", op)
			})
		}
	}
}

// BenchmarkCost is the exact price of a layout, which the search asks for once a run.
func BenchmarkCost(b *testing.B) {
	for _, distance := range []layout.Distance{layout.Rectilinear, layout.Euclidean, layout.Driven} {
		for _, p := range []*layout.Problem{pieces.Plant(16, 50, distance), pieces.Plant(100, 160, distance)} {
			var found *solver.Result
			b.Run(fmt.Sprintf("distance=%s/machines=%d", distance, len(p.Machines)), func(b *testing.B) {
				if found == nil {
					var err error
					if found, err = solver.Solve(b.Context(), p, solver.Options{Iterations: 2}); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportAllocs()
				for b.Loop() {
					p.Cost(found.Layout)
				}
			})
		}
	}
}
