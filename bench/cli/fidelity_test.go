package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// These tests hold that compare runs what go test runs, and finds what it prints.

// factored is a repository whose constant factor goes from 1 to 3.
func factored(t *testing.T, body string, imports ...string) *fixture.Repo {
	t.Helper()
	repo := newRepo(t, module(body+"\nconst factor = 1", imports...))
	repo.Commit("slower", module(body+"\nconst factor = 3", imports...))
	return repo
}

func (o outcome) comparison() (c findings.Comparison) {
	o.t.Helper()
	if err := json.Unmarshal([]byte(o.stdout), &c); err != nil {
		o.t.Fatalf("%v\n%s", err, o.stdout)
	}
	return c
}

// An operation sleeps for 10 µs, so 30,000 take 300 ms. A run of full length has 1 s. A round has at most 1.5/64 of
// --time, which must stay well under 300 ms.
const lateCosts = `
var kept []byte

func BenchmarkLate(b *testing.B) {
	kept = make([]byte, 1000*factor)
	time.Sleep(time.Duration(b.N) * 10 * time.Microsecond)
	if b.N > 30_000 {
		takes(b, 1e4*factor)
	} else {
		takes(b, 1e4)
	}
	b.ReportMetric(float64(min(b.N, 5000)), "filled")
}`

func TestTheRunOfFullLengthDecides(t *testing.T) {
	fixture.Long(t)
	t.Parallel()
	result := antbench(t, factored(t, lateCosts, "time").Dir, "compare", "HEAD~1", "--json", "--time", "5s").want(1, `"fullLength": true`)
	want := map[string][2]float64{"sec/op": {1e-5, 3e-5}, "B/op": {0, 0}, "allocs/op": {0, 0}, "filled": {5000, 5000}}
	for _, row := range result.comparison().Results {
		if values := want[row.Unit]; math.Abs(*row.Base-values[0])+math.Abs(*row.Head-values[1]) > 1e-12 {
			t.Errorf("%s goes from %g to %g, want %g", row.Unit, *row.Base, *row.Head, values)
		}
		delete(want, row.Unit)
	}
	if len(want) > 0 {
		t.Errorf("no row for %v", want)
	}
}

func TestAStallWhileCostsAreLearntDoesNotShortenTheRunOfFullLength(t *testing.T) {
	fixture.Long(t)
	t.Parallel()
	// Two processes of a side find the benchmark, and the third learns its costs. Its stall is over half of the time, so
	// no run would seem to fit in the rest.
	repo := factored(t, lateCosts+fmt.Sprintf(`

func TestMain(m *testing.M) {
	path := %q + strconv.Itoa(factor)
	earlier, _ := os.ReadFile(path)
	os.WriteFile(path, append(earlier, '.'), 0o600)
	if len(earlier) == 2 && factor == 3 {
		time.Sleep(6 * time.Second)
	}
	m.Run()
}`, filepath.Join(t.TempDir(), "processes")), "os", "strconv", "time")
	// What the stall leaves depends on the machine's load. A run that allows for another one has a few hundred operations.
	result := antbench(t, repo.Dir, "compare", "HEAD~1", "--json", "--all", "--time", "9s")
	isFilled := func(r findings.Row) bool { return r.Unit == "filled" && min(*r.Base, *r.Head) == 5000 }
	if !slices.ContainsFunc(result.comparison().Results, isFilled) {
		t.Errorf("a run of full length has under 5,000 operations:\n%s", result.stdout)
	}
}

const unusual = `
func BenchmarkProcs(b *testing.B) {
	b.Run("one", func(b *testing.B) { runtime.GOMAXPROCS(1); takes(b, 1e6) })
	b.Run("all", func(b *testing.B) { if runtime.GOMAXPROCS(0) == 3 { takes(b, 1e6*factor) } else { takes(b, 1e6) } })
}

func BenchmarkRoutes(b *testing.B) {
	b.Run("route:/a", func(b *testing.B) { takes(b, 1e6) })
	b.Run("route:/a/b", func(b *testing.B) {
		b.Run("/c", func(b *testing.B) { takes(b, 1e6*factor) })
	})
}

func BenchmarkPanics(b *testing.B) {
	if factor > 1 && b.N > 1 {
		panic("out of " + "room")
	}
	takes(b, 1e6)
}

// The worker must not greet through an agent.
func TestMain(m *testing.M) {
	if os.Getenv("WORKER") != "" {
		os.Stdout.WriteString("hello")
		return
	}
	worker := exec.Command(os.Args[0])
	worker.Env = append(os.Environ(), "WORKER=1")
	if said, err := worker.Output(); string(said) != "hello" {
		panic(err)
	}
	m.Run()
}`

func TestUnusualBenchmarksRun(t *testing.T) {
	t.Parallel()
	antbench(t, factored(t, unusual, "os", "os/exec", "runtime").Dir, "compare", "HEAD~1", "--json", "--", "-cpu=3").
		want(2, "panic: out of room").
		verdicts(map[string]string{
			"m Procs/all sec/op": "worse", "m Routes/route:/a/b//c sec/op": "worse", "m Routes/route:/a sec/op": "same",
		})
}

func TestProcessesThatExcludeEachOtherEndThroughTestMain(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("locks with flock")
	}
	for name, acquire := range map[string]string{
		"failing": `file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL, 0o600); _ = syscall.LOCK_EX`,
		"waiting": `dir, _ := os.Open(filepath.Dir(path)); defer dir.Close()
			syscall.Flock(int(dir.Fd()), syscall.LOCK_EX); file, err := os.Create(path)`,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), "lock")
			repo := factored(t, fmt.Sprintf(`func BenchmarkA(b *testing.B) { takes(b, 1e6*factor) }

func TestMain(m *testing.M) {
	path := filepath.Clean(%q)
	%s
	if err != nil {
		panic(err)
	}
	defer os.Remove(file.Name())
	m.Run()
}`, path, acquire), "os", "path/filepath", "syscall")
			antbench(t, repo.Dir, "compare", "HEAD~1", "--json").want(1, "one after the other").verdicts(slower)
			if disk.Exists(path) {
				t.Error("a process did not end through TestMain")
			}
		})
	}
}

func TestPlainRunsStandInForTheAgent(t *testing.T) {
	t.Parallel()
	repo := factored(t, `func BenchmarkA(b *testing.B) { b.Run("x/y", func(b *testing.B) { takes(b, 1e6*factor) }) }
func BenchmarkSkips(b *testing.B) { b.Skip("no database") }`)
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	// A name that the agent uses is taken, as it may be in a later Go.
	overlay, err := fixture.Overlay(t.TempDir(), strings.TrimSpace(string(root)), fixture.Files{
		"src/testing/added.go": "package testing\n\nvar antbench int\n",
	})
	if err != nil {
		t.Fatal(err)
	}
	antbench(t, repo.Dir, "compare", "HEAD~1", "--json", "--", overlay).want(1, "falls back on plain runs", "no database").
		verdicts(map[string]string{"m A/x/y sec/op": "worse"})
}

func TestAnOverrunIsAnnouncedBeforeMeasuring(t *testing.T) {
	t.Parallel()
	calls := filepath.Join(t.TempDir(), "calls")
	repo := factored(t, fmt.Sprintf(`func BenchmarkA(b *testing.B) {
	log, _ := os.OpenFile(%q, os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	defer log.Close()
	log.WriteString(strings.Repeat(".", b.N))
	time.Sleep(time.Duration(b.N) * 150 * time.Millisecond)
	takes(b, 1.5e8*factor)
}`, calls), "os", "strings", "time")
	antbench(t, repo.Dir, "compare", "HEAD~1", "--all").
		want(1, "--time 100ms is too short: measuring will take about", "One operation of A takes")
	// Each side is found once, and then has three runs of two calls.
	if made, err := os.ReadFile(calls); err != nil || len(made) > 2*(1+3*3)+2 {
		t.Errorf("%d operations, with %v", len(made), err)
	}
}

// This measures real times, in each way of sharing the cores. Noise does not hide a factor of 3.
const realWork = `
//go:noinline
func spin() (x int) {
	for i := range 500 * factor {
		x ^= x<<7 + i
	}
	return x
}

func BenchmarkSerial(b *testing.B) {
	for b.Loop() {
		spin()
	}
}

func BenchmarkParallel(b *testing.B) {
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			spin()
		}
	})
}

func BenchmarkElsewhere(b *testing.B) {
	var group sync.WaitGroup
	group.Go(func() {
		for range b.N {
			spin()
		}
	})
	group.Wait()
}

func BenchmarkSleeps(b *testing.B) { time.Sleep(time.Duration(b.N) * factor * 2 * time.Millisecond) }`

func TestRealSlowdownsAreFound(t *testing.T) {
	fixture.Long(t)
	repo := factored(t, realWork, "sync", "time")
	// So short a time on a busy machine may leave a row unsure, but it must not have the size wrong.
	result := antbench(t, repo.Dir, "compare", "HEAD~1", "--json", "--time", "4s").want(1).comparison()
	times := findings.Times(result.Results)
	for _, r := range times {
		if r.Change.Value < 0.5 || r.Change.Value > 5 {
			t.Errorf("got %+v", r)
		}
	}
	if len(times) != 4 || result.Overall.Change < 1 || result.Overall.Change > 3.5 {
		t.Errorf("%d times, and overall %+v", len(times), result.Overall)
	}
}
