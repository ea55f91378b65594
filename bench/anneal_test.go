package bench

import (
	"fmt"
	"testing"

	"github.com/antfloor/antfloor/internal/testproblem"
	"github.com/antfloor/antfloor/internal/workload"
	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/layout"
)

// BenchmarkMoves is one stage of annealing by each engine. Scalar and blocked share flat-go's plain kernels.
func BenchmarkMoves(b *testing.B) {
	for _, set := range kernels.All()[2:] {
		for _, c := range []struct {
			engine  string
			problem *layout.Problem
		}{
			{"rectangles", testproblem.Shop(30, 90, 1)}, {"rectangles", testproblem.Shop(100, 160, 1)},
			{"slots", testproblem.Slots(10, 10, 1, 1)}, {"periods", testproblem.Slots(6, 5, 5, 1)}, {"row", testproblem.Row(100, 1)},
		} {
			b.Run(fmt.Sprintf("impl=%s/engine=%s/machines=%d", implName(set), c.engine, len(c.problem.Machines)), func(b *testing.B) {
				op, err := workload.Moves(c.problem, set)
				if err != nil {
					b.Fatal(err)
				}
				measure(b, "moves", op)
			})
		}
	}
}
