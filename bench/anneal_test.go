package bench

import (
	"fmt"
	"testing"

	"github.com/antfloor/antfloor/kernels"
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
