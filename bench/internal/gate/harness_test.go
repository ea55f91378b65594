package gate_test

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/display"
)

// These tests check which benchmarks a plan would time, and time none.

var cache build.Cache

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "antbench-cache")
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	cache.Dir = dir
	// What comes late in these benchmarks does so within a tenth of this, but not under an emulator.
	if os.Getenv("LONG") == "" {
		suite.FullLength = 300 * time.Millisecond
	}
	m.Run()
}

// change is a step in a module that also has go.mod, Spin and, unless base has a bench_test.go, a benchmark of Hot().
// In a file, "-> target" makes a link, and "old→new" in the head edits the base's text. An empty one is removed.
type change struct {
	name       string
	base, head fixture.Files
	// timed has each benchmark that must be, with a part of its cause. All others must be unchanged.
	timed     causes
	uncovered []string
	// warning is a part of one that must be given.
	warning string
	flags   []string
	// overlay has files of the module, as the user's -overlay replaces them.
	overlay fixture.Files
	// Changes with the same build are made in one package, at once. None may then affect another's benchmarks.
	build string
}

type causes map[string]string

func hot(cause string) causes { return causes{"Hot": cause} }

func spin(pkg string) string {
	return "package " + pkg + "\n//go:noinline\nfunc Spin(n int) (x int) { for i := range n { x ^= x<<7 + i }; return x }\n"
}

// source is a file of package m.
func source(body string, imports ...string) string {
	header := "package m\n"
	for _, path := range imports {
		header += "import \"" + path + "\"\n"
	}
	return header + body + "\n"
}

func tests(body string, imports ...string) string { return source(body, append(imports, "testing")...) }

// benchmarks has one for each function that is named.
func benchmarks(functions ...string) string {
	body := ""
	for _, f := range functions {
		body += "func Benchmark" + f + "(b *testing.B) { for range b.N { " + f + "() } }\n"
	}
	return tests(body)
}

func write(t *testing.T, repo *fixture.Repo, files fixture.Files) {
	t.Helper()
	for name, content := range files {
		path := filepath.Join(repo.Dir, name)
		former, _ := os.ReadFile(path)
		_ = os.Remove(path) // it need not be there
		if old, edited, isEdit := strings.Cut(content, "→"); isEdit {
			if !strings.Contains(string(former), old) {
				t.Fatalf("%s lacks %q", name, old)
			}
			content = strings.ReplaceAll(string(former), old, edited)
		}
		if target, isLink := strings.CutPrefix(content, "-> "); isLink {
			repo.Err = cmp.Or(repo.Err, os.MkdirAll(filepath.Dir(path), 0o755), os.Symlink(target, path))
		} else if content != "" {
			repo.Write(fixture.Files{name: content})
		}
	}
}

func overlayFlags(t *testing.T, repo *fixture.Repo, files fixture.Files) []string {
	t.Helper()
	if len(files) == 0 {
		return nil
	}
	flag, err := fixture.Overlay(t.TempDir(), repo.Dir, files)
	if err != nil {
		t.Fatal(err)
	}
	return []string{flag}
}

// open returns a gate, the base and the head.
func (c change) open(t *testing.T) (g *gate.Gate, base, head *gate.Side) {
	t.Helper()
	if testing.Short() {
		t.Skip("builds test binaries")
	}
	if runtime.GOOS != "linux" {
		t.Skip("traps and watches are written only for Linux")
	}
	repo := fixture.New(filepath.Join(t.TempDir(), "repo"))
	files := fixture.Files{"go.mod": "module example.com/m\n\ngo 1.23\n", "spin.go": spin("m"), "bench_test.go": benchmarks("Hot")}
	maps.Copy(files, c.base)
	write(t, repo, files)
	repo.Commit("base", nil)
	if write(t, repo, c.head); repo.Err != nil {
		t.Fatal(repo.Err)
	}
	session, err := suite.Open(t.Context(), repo.Dir, suite.Config{
		Bench: ".", Timeout: time.Minute, Cache: cache, Progress: display.NewProgress(io.Discard),
		Flags: build.Flags{Build: slices.Concat(c.flags, overlayFlags(t, repo, c.overlay))},
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	g = gate.New(session, false)
	g.Coverage = true
	base, baseErr := g.Open(t.Context(), "base", "HEAD")
	head, headErr := g.Open(t.Context(), "head", "")
	if err := cmp.Or(baseErr, headErr); err != nil {
		t.Fatal(err)
	}
	return g, base, head
}

func (c change) check(t *testing.T) {
	t.Helper()
	g, base, head := c.open(t)
	plan, err := g.Plan(t.Context(), base, head)
	if err != nil || len(head.Benchmarks) == 0 || len(base.Failures)+len(head.Failures) > 0 {
		t.Fatalf("%v; %d benchmarks; failures: %v %v", err, len(head.Benchmarks), base.Failures, head.Failures)
	}
	timed := causes{}
	for _, contest := range plan.Contests {
		effect := plan.Effects[contest.ID()]
		timed[contest.ID().Name] = strings.Join(append(effect.Runs, effect.Why), " ")
	}
	if !maps.EqualFunc(timed, c.timed, strings.Contains) || len(timed)+len(plan.Unchanged) != len(head.Benchmarks) {
		t.Errorf("timed are %q, want %q; unchanged are %v", timed, c.timed, plan.Unchanged)
	}
	var uncovered []string
	for _, f := range plan.Uncovered {
		uncovered = append(uncovered, f.Name)
	}
	if !slices.Equal(slices.Sorted(slices.Values(uncovered)), slices.Sorted(slices.Values(c.uncovered))) {
		t.Errorf("uncovered are %q, want %q", uncovered, c.uncovered)
	}
	if warnings := strings.Join(plan.Warnings, "\n"); !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
		t.Errorf("the warnings are %q, want %q", warnings, c.warning)
	}
}

// ownNames are those that every change uses, and that get a number where several share a build.
var ownNames = regexp.MustCompile(`(Hot|Cold)\b|\b(m|bench_test)\.(go|s)\b`)

// together makes one change of several.
func together(changes ...change) change {
	all := change{base: files{"bench_test.go": source("")}, head: files{}, overlay: files{}, timed: causes{}}
	for i, c := range changes {
		own := func(text string) string {
			return ownNames.ReplaceAllStringFunc(text, func(name string) string {
				if strings.Contains(name, ".") {
					return fmt.Sprintf("n%d_%s", i, name)
				}
				return fmt.Sprintf("%s%c", name, 'A'+i)
			})
		}
		add := func(to, from map[string]string) {
			for key, text := range from {
				to[own(key)] = own(text)
			}
		}
		add(all.base, files{"bench_test.go": benchmarks("Hot")})
		add(all.base, c.base)
		add(all.head, c.head)
		add(all.overlay, c.overlay)
		add(all.timed, c.timed)
		all.warning += own(c.warning)
		all.uncovered = append(all.uncovered, c.uncovered...)
	}
	return all
}

func checkAll(t *testing.T, changes []change) {
	t.Helper()
	t.Parallel()
	builds := map[string][]change{}
	for _, c := range changes {
		builds[cmp.Or(c.build, c.name)] = append(builds[cmp.Or(c.build, c.name)], c)
	}
	for name, shared := range builds {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if len(shared) == 1 {
				shared[0].check(t)
			} else {
				together(shared...).check(t)
			}
		})
	}
}
