package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// These tests are about everything but timing. Most of their benchmarks report a time that the code states, so
// that the verdicts hold on any machine. "make calibrate" tries real times.

func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "antbench" {
		os.Exit(Run(context.Background(), os.Args[1:], os.Stdout, os.Stderr))
	}
	cache, err := os.MkdirTemp("", "antbench-cache")
	if err == nil {
		// The go command and the compiler would spend much of their time collecting garbage.
		err = errors.Join(os.Setenv("ANTBENCH_CACHE", cache), os.Setenv("GOGC", "400"))
	}
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(cache) }()
	m.Run()
}

// testFile is a test file of package m, in which takes(b, ns) states a benchmark's time.
func testFile(body string, imports ...string) string {
	header := "package m\n\nimport \"testing\"\n"
	for _, path := range imports {
		header += "import \"" + path + "\"\n"
	}
	return header + `
var sink int

func takes(b *testing.B, ns float64) {
	b.ReportMetric(ns, "ns/op")
}

` + body + "\n"
}

func module(body string, imports ...string) fixture.Files {
	return fixture.Files{"go.mod": fixture.GoMod, "m_test.go": testFile(body, imports...)}
}

// taking is a module with one benchmark, A.
func taking(ns string) fixture.Files {
	return module("func BenchmarkA(b *testing.B) { takes(b, " + ns + ") }")
}

func newRepo(t *testing.T, files fixture.Files) *fixture.Repo {
	t.Helper()
	if testing.Short() {
		t.Skip("builds test binaries")
	}
	repo := fixture.New(filepath.Join(t.TempDir(), "a repo"))
	repo.Commit("base", files)
	t.Cleanup(func() {
		if repo.Err != nil {
			t.Error(repo.Err)
		}
	})
	return repo
}

type outcome struct {
	t              *testing.T
	code           int
	stdout, stderr string
}

func antbenchUntil(ctx context.Context, t *testing.T, dir string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	common := []string{args[0], "--dir", dir, "--time", "100ms"}
	switch args[0] {
	case "compare":
		common = append(common, "--explain=false")
	case "report":
		common = common[:1]
	}
	code := Run(ctx, append(common, args[1:]...), &stdout, &stderr)
	return outcome{t, code, stdout.String(), stderr.String()}
}

func antbench(t *testing.T, dir string, args ...string) outcome {
	t.Helper()
	return antbenchUntil(t.Context(), t, dir, args...)
}

// want checks the exit code, and that the output holds each phrase.
func (o outcome) want(code int, phrases ...string) outcome {
	o.t.Helper()
	if o.code != code {
		o.t.Fatalf("exit %d, want %d\n%s%s", o.code, code, o.stdout, o.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(o.stdout+o.stderr, phrase) {
			o.t.Errorf("no %q in:\n%s%s", phrase, o.stdout, o.stderr)
		}
	}
	return o
}

// verdicts checks the JSON's verdicts. Each key is "package benchmark unit", without example.com/.
func (o outcome) verdicts(want map[string]string) {
	o.t.Helper()
	var found struct {
		Results []struct{ Package, Benchmark, Unit, Verdict string }
	}
	if err := json.Unmarshal([]byte(o.stdout), &found); err != nil {
		o.t.Fatalf("%v\n%s", err, o.stdout)
	}
	got := map[string]string{}
	for _, r := range found.Results {
		got[strings.TrimPrefix(r.Package, "example.com/")+" "+r.Benchmark+" "+r.Unit] = r.Verdict
	}
	for key, verdict := range want {
		if got[key] != verdict {
			o.t.Errorf("%s is %q, want %q; all: %v", key, got[key], verdict, got)
		}
	}
}

func readFile(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
