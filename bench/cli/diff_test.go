package cli

import (
	"fmt"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

func TestDiffHasTheVerdictsOfCompareAndNamesALiteral(t *testing.T) {
	t.Parallel()
	// Ten allocations move from a helper into its caller, which adds three.
	const code = `package m

var kept *[64]byte

//go:noinline
func helper() { for range %d { kept = new([64]byte) } }

var Run = func() {
	for range %d { kept = new([64]byte) }
	helper()
}
`
	files := module("func BenchmarkA(b *testing.B) { for range b.N { Run() }; takes(b, 1e6) }\nfunc BenchmarkB(b *testing.B) { takes(b, 1e6) }")
	files["m.go"] = fmt.Sprintf(code, 10, 1)
	repo := newRepo(t, files)
	repo.Write(fixture.Files{"m.go": fmt.Sprintf(code, 0, 14)})
	antbench(t, repo.Dir, "diff", "--json").want(1, `"function": "example.com/m.Run",`, `"delta": 13,`, `"runs": [`, `"example.com/m.Run"`+"\n", `"reason": "unchanged"`)
	repo.Commit("meant\n\nAntbench-Accept: ^A$", nil)
	antbench(t, repo.Dir, "diff", "HEAD~1", "HEAD", "--bench", "A$").want(0, "accepted", "m.Run")
}
