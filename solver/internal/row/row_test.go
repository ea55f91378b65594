package row

import (
	"math"
	"testing"

	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
)

func TestDeltasEqualRecomputation(t *testing.T) {
	p := model.Canonicalize(testproblem.Row(15, 1)).Problem
	w := Recognise(p).NewWorker().(*Worker)
	w.Begin(&anneal.Run{})
	start := p.Cost(w.layoutOf(w.order)).Total()
	for i := range 2000 {
		w.reinsert(i%len(w.order), 30*w.unit)
		if got := p.Cost(w.layoutOf(w.order)).Total() - start; math.Abs(got-w.cost) > 1e-6 {
			t.Fatalf("after %d moves the cost is up by %g, not %g", i+1, got, w.cost)
		}
	}
}
