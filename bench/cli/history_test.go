package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// A states its time and a unit of its own. While a file exists, it fails from its second call on, so only when it is timed.
const fallible = `func BenchmarkA(b *testing.B) {
	if _, err := os.Stat(%q); err == nil && Cost() > 1e6 && b.N > 1 {
		b.Fatal("no database")
	}
	takes(b, Cost())
	b.ReportMetric(Cost()/1e6, "queries")
}`

func TestAStoreIsJudgedAnewAndItsFailuresAreTriedAgain(t *testing.T) {
	t.Parallel()
	down, store := filepath.Join(t.TempDir(), "down"), t.TempDir()
	costing := func(ns string) fixture.Files {
		files := module(fmt.Sprintf(fallible, down)+"\nfunc BenchmarkB(b *testing.B) { takes(b, 1e6) }", "os")
		files["m.go"] = twoBenchmarks(ns)["m.go"]
		return files
	}
	repo := newRepo(t, costing("1e6"))
	repo.Commit("slower", costing("2e6"))
	history := func(args ...string) outcome {
		return antbench(t, repo.Dir, append([]string{"history", "HEAD~1..", "--store", store}, args...)...)
	}
	(&fixture.Repo{}).Write(fixture.Files{down: ""})
	history().want(2, "no database", "1 gap", "could not be checked: BenchmarkA fails")
	if err := os.Remove(down); err != nil {
		t.Fatal(err)
	}
	history().want(1, "+100.0%", "unchanged")
	// Any measurement would fail now.
	(&fixture.Repo{}).Write(fixture.Files{down: ""})
	history("--threshold", "200%").want(0, "1 measured as the same")
	history("--threshold", "200%", "--better", "queries=lower").want(1, "queries")
	history("--accept", "^A$").want(0, "accepted")
}

func TestAnInterruptedHistoryKeepsWhatItHasDecided(t *testing.T) {
	fixture.Long(t)
	t.Parallel()
	// B is never decided.
	const body = `func BenchmarkA(b *testing.B) { takes(b, %[1]s) }
func BenchmarkB(b *testing.B) { takes(b, %[1]s/%[1]s*1e6*float64(1+os.Getpid()*7919%%1009)) }`
	repo, store := newRepo(t, module(fmt.Sprintf(body, "1e6"), "os")), t.TempDir()
	slower := repo.Commit("slower", module(fmt.Sprintf(body, "2e6")+"\nfunc BenchmarkNew(b *testing.B) { takes(b, 1e6) }", "os"))
	stored := func() []storedEntry { return storedEntries(t, store, slower) }
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		defer interrupt()
		for ; ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
			if entries := stored(); len(entries) == 3 && entries[0].Outcome == "timed" && entries[1].Samples.Rounds.Layouts != nil {
				return
			}
		}
	}()
	antbenchUntil(ctx, t, repo.Dir, "history", "HEAD~1..", "--all", "--time", "10m", "--threshold", "0.001%", "--store", store).
		want(2, "Interrupted after 2 commits: 1 step for the worse", "not reached")
	before := stored()
	antbench(t, repo.Dir, "history", "HEAD~1..", "--all", "--time", "2s", "--threshold", "0.001%", "--store", store).want(1, "+100.0%")
	after := stored()
	if begun := before[1].Samples.Rounds; !reflect.DeepEqual(after[0], before[0]) || after[1].Outcome != "timed" ||
		!slices.Equal(after[1].Samples.Rounds.Head.Operations[:len(begun.Layouts)], begun.Head.Operations) {
		t.Errorf("the store had %+v, and now has %+v", before, after)
	}
}

type storedEntry struct {
	Outcome string
	Samples struct {
		Rounds struct {
			Layouts []int
			Head    struct{ Operations []int }
		}
	}
}

// storedEntries is empty while the store lacks the commit. It passes over a second look at one benchmark, which has
// a file of its own.
func storedEntries(t *testing.T, store, commit string) []storedEntry {
	files, _ := filepath.Glob(filepath.Join(store, commit[:12]+"*"))
	for _, file := range files {
		var stored struct {
			Only       *struct{}
			Benchmarks []storedEntry
		}
		if err := json.Unmarshal([]byte(readFile(t, file)), &stored); err != nil {
			t.Error(err)
		} else if stored.Only == nil {
			return stored.Benchmarks
		}
	}
	return nil
}
