package slots

import (
	"math"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func TestDeltasEqualRecomputation(t *testing.T) {
	p := testproblem.Slots(4, 3, 4, 1)
	p.Floor.Width, p.Floor.Blocked = 6, []layout.Rect{{X: 2, Y: 1, Width: 1, Height: 1}}
	p.Machines[0].At, p.Machines[0].Fixed, p.Machines[1].At = &layout.Spot{X: 5}, true, &layout.Spot{X: 1, Y: 2}
	p = model.Canonicalize(p).Problem
	s := Recognise(p, moves.Plain{})
	w, random := s.NewWorker().(*Worker), portable.Stream(1)
	w.Begin(&anneal.Run{})
	cost := func() float64 {
		var periods [][]slot
		for _, table := range w.tables {
			periods = append(periods, table.at)
		}
		return p.Cost(w.layoutOf(periods)).Total() * s.costScale(1)
	}
	for range 2000 {
		a := random.Below(len(s.movable))
		b := a + 1 + random.Below(len(s.slots)-a-1)
		first, end := anneal.PeriodRun(&random, len(p.Periods))
		before := cost()
		delta, first, end := w.bestRun(a, b, first, end, random.Below(2) == 0)
		if w.swap(a, b, first, end, delta); math.Abs(cost()-before-float64(delta)) > 0.5 {
			t.Fatalf("swapping %d and %d in periods %d to %d adds %g, not %d", a, b, first, end, cost()-before, delta)
		}
	}
}
