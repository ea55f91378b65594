package bench

import (
	"fmt"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/kernels"
	"github.com/antfloor/antfloor/solver/format"
	"github.com/antfloor/antfloor/solver/layout"
	"github.com/antfloor/antfloor/solver/pieces"
)

// warmIterations makes the trails uneven, as they are for most of a run.
const warmIterations = 20

var shopSizes = []int{6, 12, 30, 100}

func shop(b *testing.B, machines int) *layout.Problem {
	b.Helper()
	p, err := format.ReadProblem(fmt.Sprintf("testdata/shop%d.json", machines))
	if err != nil {
		b.Fatal(err)
	}
	return p
}

func newColony(b *testing.B, p *layout.Problem, workers, iterations int) *pieces.Colony {
	b.Helper()
	colony, err := pieces.NewColony(p, workers, iterations)
	if err != nil {
		b.Fatal(err)
	}
	// A colony of one worker has no goroutine to end, and stays usable.
	b.Cleanup(colony.Close)
	return colony
}

// bound is the set that the build tags picked.
func bound(b *testing.B) kernels.Set {
	b.Helper()
	set, err := kernels.Default()
	if err != nil {
		b.Fatal(err)
	}
	return set
}

// eachSet measures one piece of a colony's work for each set of kernels and each shop.
func eachSet(b *testing.B, items string, piece func(*pieces.Colony, kernels.Set) *pieces.Op) {
	b.Helper()
	for _, set := range kernels.All() {
		for _, machines := range shopSizes {
			// A benchmark is called once for each try of b.N, and the warm-up would dwarf the shorter ones.
			var op *pieces.Op
			b.Run(fmt.Sprintf("impl=%s/machines=%d", implName(set), machines), func(inner *testing.B) {
				if op == nil {
					op = piece(newColony(inner, shop(inner, machines), 1, warmIterations), set)
				}
				measure(inner, items, op)
			})
		}
	}
}

func implName(set kernels.Set) string {
	if sets := kernels.All(); set == sets[len(sets)-1] {
		return "flat"
	}
	return strings.ReplaceAll(set.String(), "/", "-")
}

// measure counts to b.N. With b.Loop, the first entry of -cpu 1,2 would be timed at the wrong GOMAXPROCS.
func measure(b *testing.B, items string, op *pieces.Op) {
	b.Helper()
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		op.Run()
	}
	b.ReportMetric(op.Items()*float64(b.N)/b.Elapsed().Seconds(), items+"/s")
}
