package pieces

import (
	"testing"

	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func TestNoPieceAllocates(t *testing.T) {
	colony, err := NewColony(testproblem.Shop(4, 30, 1), 1, 2)
	if err != nil {
		t.Fatal(err)
	}
	defer colony.Close()
	check := func(set kernels.Set, piece int, op *Op) {
		if allocations := testing.AllocsPerRun(2, op.Run); allocations > 0 || op.Items() <= 0 {
			t.Errorf("%s, piece %d: %g allocations, %g items", set, piece, allocations, op.Items())
		}
	}
	for _, set := range kernels.All() {
		for i, piece := range []func(kernels.Set) *Op{colony.Order, colony.Position, colony.Selection, colony.Ant, colony.Update} {
			check(set, i, piece(set))
		}
		for i, p := range []*layout.Problem{
			testproblem.Mixed(1), testproblem.Slots(4, 4, 1, 1), testproblem.Slots(3, 3, 3, 1), testproblem.Row(9, 1),
		} {
			op, err := Moves(p, set)
			if err != nil {
				t.Fatal(err)
			}
			check(set, 10+i, op)
		}
	}
}
