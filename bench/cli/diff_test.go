package cli

import (
	"fmt"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
)

func TestDiffHasTheVerdictsOfCompareAndNamesALiteral(t *testing.T) {
	fixture.Long(t)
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
	files := module("func BenchmarkA(b *testing.B) { for range b.N { Run() " +
		"}; takes(b, 1e6) }\nfunc BenchmarkB(b *testing.B) { takes(b, 1e6) }")
	files["m.go"] = fmt.Sprintf(code, 10, 1)
	repo := newRepo(t, files)
	repo.Write(fixture.Files{"m.go": fmt.Sprintf(code, 0, 14)})
	// On a busy machine, less time leaves runs so short that stray allocations hide the change.
	antbench(t, repo.Dir, "diff", "--json", "--time", "2s").
		want(1, `"function": "example.com/m.Run",`, `"delta": 13,`, `"runs": [`, `"example.com/m.Run"`+"\n", `"reason": "unchanged"`)
	repo.Commit("meant\n\nAntbench-Accept: ^A$", nil)
	antbench(t, repo.Dir, "diff", "HEAD~1", "HEAD", "--bench", "A$", "--time", "2s").want(0, "accepted", "m.Run")
}

func TestOnlyASlowdownWithoutACauseGetsASecondLook(t *testing.T) {
	var first profiles.Request
	var diffs []profiles.Diff
	known := map[record.ID]profiles.Known{}
	for name, verdicts := range map[string][2]judge.Verdict{
		"explained": {judge.Worse, judge.Worse}, "unexplained": {judge.Worse, judge.Same}, "same": {judge.Same, judge.Same},
	} {
		id := record.ID{Name: name}
		first.Benchmarks = append(first.Benchmarks, profiles.Wanted{IDs: []record.ID{id, id}, Budget: time.Second})
		known[id] = profiles.Known{Results: []judge.Result{{Rule: judge.Rule{Unit: record.Seconds}, Verdict: verdicts[0]}}, OnRounds: true}
		diffs = append(diffs, profiles.Diff{ID: id, Kind: profiles.CPU, Functions: []profiles.Change{{Verdict: verdicts[1]}}})
	}
	again := secondLook(first, diffs, known).Benchmarks
	if len(again) != 1 || again[0].IDs[1].Name != "unexplained" || again[0].Budget != 2*time.Second {
		t.Errorf("got %+v", again)
	}
}
