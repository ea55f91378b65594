package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// twoBenchmarks has A, which takes what a library function says, and B, which never changes.
func twoBenchmarks(ns string) fixture.Files {
	files := module("func BenchmarkA(b *testing.B) { takes(b, Cost()) }\nfunc BenchmarkB(b *testing.B) { takes(b, 1e6) }")
	files["m.go"] = "package m\n\nfunc Cost() float64 { return " + ns + " }\n\nfunc Unused() float64 { return " + ns + " }\n"
	return files
}

func TestShardsMakeOneReportOfWhatChanged(t *testing.T) {
	t.Parallel()
	repo, parts := newRepo(t, twoBenchmarks("1e6")), []string{t.TempDir(), t.TempDir(), t.TempDir()}
	repo.Commit("slower", twoBenchmarks("2e6"))
	antbench(t, repo.Dir, "compare", "HEAD~1", "--shard", "1/2", "--out", parts[0]).want(1)
	antbench(t, repo.Dir, "compare", "HEAD~1", "--shard", "2/2", "--out", parts[1]).want(0)
	whole := antbench(t, "", "report", parts[0], parts[1], "--json").want(1, `"reason": "unchanged"`, `"function": "Unused"`)
	whole.verdicts(map[string]string{"m A sec/op": "worse", "m B sec/op": "same"})
	if strings.Contains(whole.stdout, `"function": "Cost"`) {
		t.Error("a function that one shard runs is called uncovered")
	}
	whole.want(1, `"runs": [`, `"example.com/m.Cost"`)
	antbench(t, "", "report", parts[0], parts[1]).
		want(1, "Why these were timed", "runs m.Cost", "overall: +41.4% in sec/op, the geometric mean of 2")
	antbench(t, "", "report", parts[0]).want(2, "shard 2/2 is missing")
	antbench(t, repo.Dir, "compare", "HEAD", "--shard", "2/2", "--out", parts[2]).want(0)
	antbench(t, "", "report", parts[0], parts[2]).want(2, "but")
	antbench(t, "", "report", parts[0], parts[1], "--threshold", "200%").want(0, "2 same")
	antbench(t, repo.Dir, "compare", "--misspelt", "HEAD~1", "--shard", "1/2", "--out", parts[0]).want(2)
	antbench(t, "", "report", parts[0], parts[1]).want(2, "its last run could not measure")
}

func TestAnOptimisationThatBringsItsOwnBenchmark(t *testing.T) {
	t.Parallel()
	repo := newRepo(t, fixture.Files{"go.mod": fixture.GoMod, "m.go": twoBenchmarks("2e6")["m.go"]})
	repo.Commit("faster", twoBenchmarks("1e6"))
	antbench(t, repo.Dir, "compare", "HEAD~1", "--bench", "A$", "--json").want(0, `"change": -0.5`).
		verdicts(map[string]string{"m A sec/op": "added"})
	antbench(t, repo.Dir, "compare", "HEAD~1", "--bench", "A$", "--json", "--benchmarks-from", "HEAD").want(0).
		verdicts(map[string]string{"m A sec/op": "better"})
}

func TestRenamedAndNestedModulesAgainstTheFork(t *testing.T) {
	t.Parallel()
	nested := func(ns string) fixture.Files {
		return fixture.Files{"in/go.mod": "module example.com/in\n\ngo 1.26\n", "in/m_test.go": taking(ns)["m_test.go"]}
	}
	repo := newRepo(t, taking("1e6"))
	repo.Commit("nested", nested("1e6"))
	repo.Git("branch", "topic")
	repo.Commit("main goes on", taking("9e6"))
	repo.Git("checkout", "--quiet", "topic")
	repo.Write(taking("2e6"))
	repo.Write(nested("2e6"))
	repo.Commit("v2", fixture.Files{"go.mod": "module example.com/m/v2\n\ngo 1.26\n"})
	antbench(t, repo.Dir, "compare", "main...topic", "--json").want(1, "own source differs").
		verdicts(map[string]string{"m/v2 A sec/op": "worse", "in A sec/op": "worse"})
}

func TestFlagsAndTheRepositoryReachBenchmarks(t *testing.T) {
	const body = `var size, linked = flag.Int("size", 0, ""), ""

func BenchmarkA(b *testing.B) {
	if _, err := os.Stat(".git"); err != nil || *size != 7 || !testing.Short() || linked != "yes" {
		b.Fatal(err, *size, linked)
	}
	takes(b, %s)
}`
	repo := newRepo(t, module(fmt.Sprintf(body, "1e6"), "flag", "os"))
	repo.Write(module(fmt.Sprintf(body, "2e6"), "flag", "os"))
	t.Setenv("GOFLAGS", "-ldflags=-X=example.com/m.linked=yes")
	// As in a hook.
	t.Setenv("GIT_DIR", filepath.Join(repo.Dir, ".git"))
	t.Setenv("GIT_INDEX_FILE", ".git/index")
	antbench(t, repo.Dir, "compare", "--json", "--", "-short", "-size=7").want(1).verdicts(slower)
}

func TestAFailureCostsNoOtherVerdict(t *testing.T) {
	t.Parallel()
	const others = `
func BenchmarkSkips(b *testing.B) { b.Skip("no database") }
func BenchmarkFine(b *testing.B) { takes(b, 1e6) }`
	repo := newRepo(t, module(`func BenchmarkA(b *testing.B) { panic("boom") }`+others))
	repo.Write(module(`func BenchmarkA(b *testing.B) { takes(b, 1e6) }` + others))
	antbench(t, repo.Dir, "compare", "--json").want(2, `"side": "base"`, "no database").verdicts(map[string]string{"m Fine sec/op": "same"})
	antbench(t, repo.Dir, "compare", "--keep-going").want(0)
	antbench(t, repo.Dir, "compare", "--bench", "Skips").want(2, "no database")
}

func TestStrictFailsOnUnsure(t *testing.T) {
	t.Parallel()
	antbench(t, ".", "compare", "testdata/v1/base.txt", "testdata/v1/head.txt", "--strict").want(3, "1 unsure")
}

func TestInterruptPrintsWhatIsKnown(t *testing.T) {
	t.Parallel()
	// B is never decided, and counts its processes in a file.
	signal := filepath.Join(t.TempDir(), "signal")
	const body = `func BenchmarkA(b *testing.B) { takes(b, %s) }
func BenchmarkB(b *testing.B) {
	if f, err := os.OpenFile(%q, os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600); err == nil && b.N == 1 {
		f.WriteString(".")
		f.Close()
	}
	takes(b, 1e6*float64(1+os.Getpid()*7919%%1009))
}`
	repo := newRepo(t, module(fmt.Sprintf(body, "1e6", signal), "os"))
	repo.Write(module(fmt.Sprintf(body, "2e6", signal), "os"))
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		for ctx.Err() == nil && (!disk.Exists(signal) || len(readFile(t, signal)) < 50) {
			time.Sleep(20 * time.Millisecond)
		}
		interrupt()
	}()
	out := t.TempDir()
	antbenchUntil(ctx, t, repo.Dir, "compare", "--all", "--time", "10m", "--json", "--out", out).want(2, `"interrupted": true`).
		verdicts(slower)
	antbench(t, "", "report", out, "--json").want(2, `"notReached": [`).verdicts(slower)
}
