package impact_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/fixture"
	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/display"
)

// In this module BenchmarkHot uses one of everything, and BenchmarkCold nothing.
var module = fixture.Files{
	"go.mod":    fixture.GoMod + "require example.com/lib v1.0.0\nreplace example.com/lib v1.0.0 => ./lib\nreplace example.com/lib v1.1.0 => ./lib2\n",
	"README.md": "first",
	"m.go": `package m

import (
	_ "embed"

	"example.com/lib"
	"example.com/m/asm"
)

const size = 10

var table = [...]int{1, 2, 3}

//go:embed text.txt
var text string

var tuned int

func init() { tuned = 100 }

type cell struct{ a, b int8 }

type shape interface{ area() int }

type square struct{}

func (square) area() int { return 40 }

var anyShape shape = square{}

func inlined() int { return 50 }

func generic[T int](v T) T { return v + 60 }

// Hot has a comment.
func Hot() int {
	return size + table[1] + len(text) + tuned + int(make([]cell, 9)[0].a) + anyShape.area() + inlined() + generic(1) + lib.N() + asm.N()
}

func Unused() int { return 70 }
`,
	"m_test.go":  "package m\n\nimport \"testing\"\n\nfunc BenchmarkHot(b *testing.B) { Hot() }\n\nfunc BenchmarkCold(b *testing.B) {}\n",
	"text.txt":   "embedded",
	"testdata/x": "data",
	"asm/asm.go": "package asm\n\nfunc N() int\n",
	"asm/asm.s":  "#include \"n.h\"\nTEXT ·N(SB),0,$0\n\tRET\n",
	"asm/n.h":    "#define N 1\n",
	"lib/go.mod": "module example.com/lib\n", "lib/lib.go": "package lib\n\nfunc N() int { return 1 }\n",
	"lib2/go.mod": "module example.com/lib\n", "lib2/lib.go": "package lib\n\nfunc N() int { return 2 }\n",
	"c/c.go":      "package c\n\n// #include \"../include/n.h\"\nimport \"C\"\n\nfunc N() int { return int(C.n()) }\n",
	"c/n.c":       "int n(void) { return 1; }\n",
	"c/c_test.go": "package c\n\nimport \"testing\"\n\nfunc BenchmarkC(b *testing.B) { N() }\n",
	"include/n.h": "int n(void);\n",
	"cmd/main.go": "package main\n\nfunc main() {}\n", "cmd/default.pgo": "profile",
	"cmd/main_test.go": "package main\n\nimport \"testing\"\n\nfunc BenchmarkMain(b *testing.B) { main() }\n",
}

func TestWhatAChangeCanTouchIsNeverSkipped(t *testing.T) {
	t.Setenv("CGO_ENABLED", "1")
	t.Setenv("GOFLAGS", "-pgo=auto")
	repo := fixture.New(t.TempDir())
	repo.Commit("base", module)
	session, err := suite.Open(t.Context(), repo.Dir, suite.Config{
		Patterns: []string{"./..."}, Bench: ".", Timeout: time.Minute, Cache: build.Cache{Dir: t.TempDir()}, Progress: display.NewLoggedProgress(io.Discard),
	})
	if err != nil {
		t.Fatal(err)
	}
	defer session.Close()
	parser := impact.NewParser()
	take := func() (*suite.Side, *impact.Snapshot) {
		side, err := session.List(t.Context(), "head", "")
		if err != nil {
			t.Fatal(err)
		}
		snapshot, err := parser.Take(side.Target)
		if err != nil {
			t.Fatal(err)
		}
		return side, snapshot
	}
	_, base := take()
	for _, c := range []struct {
		file, old, new string
		// timed gets the full budget if its code runs, and spared is not timed at all.
		timed, spared string
	}{
		{"README.md", "first", "second", "", "Hot Cold C Main"},
		{"m.go", "has a comment.", "has\n// two lines.", "", "Hot Cold"},
		{"m.go", "return 70", "return 71", "", "Hot Cold"},
		{"m.go", "size = 10", "size = 11", "Hot", "Cold"},
		{"m.go", "{1, 2, 3}", "{1, 9, 3}", "Hot", ""},
		{"m.go", "a, b int8", "a int8; b int64", "Hot", "Cold"},
		{"m.go", "tuned = 100", "tuned = 101", "Hot", ""},
		{"m.go", "return 40", "return 41", "Hot", ""},
		{"m.go", "return 50", "return 51", "Hot", "Cold"},
		{"m.go", "func inlined", "//go:noinline\nfunc inlined", "Hot", "Cold"},
		{"m.go", "v + 60", "v + 61", "Hot", "Cold"},
		{"go.mod", "require example.com/lib v1.0.0", "require example.com/lib v1.1.0", "Hot", ""},
		{"go.mod", "go 1.26", "go 1.21", "Hot Cold", ""},
		{"text.txt", "embedded", "other", "Hot", ""},
		{"testdata/x", "data", "other", "Hot Cold", ""},
		{"asm/asm.s", "\tRET", "\tNOP\n\tRET", "Hot", ""},
		{"asm/n.h", "1", "2", "Hot", ""},
		{"c/n.c", "1", "2", "C", "Hot"},
		{"include/n.h", "int n", "extern int n", "C", ""},
		{"cmd/default.pgo", "profile", "other", "Main", "Hot"},
	} {
		repo.Write(fixture.Files{c.file: strings.Replace(module[c.file], c.old, c.new, 1)})
		side, head := take()
		change, levels := impact.Between(base, head), map[string]impact.Level{}
		for _, pkg := range side.Packages {
			for _, function := range pkg.Functions {
				levels[strings.TrimPrefix(function, "Benchmark")] = change.On(pkg, function, nil).Level
			}
		}
		for name := range strings.FieldsSeq(c.timed) {
			if levels[name] < impact.IfRun {
				t.Errorf("%s, %q: %s would not be timed in full: %v", c.file, c.new, name, levels)
			}
		}
		for name := range strings.FieldsSeq(c.spared) {
			if level, found := levels[name]; !found || level != impact.Unchanged {
				t.Errorf("%s, %q: %s would be timed: %v", c.file, c.new, name, levels)
			}
		}
		session.Discard(side)
		repo.Write(fixture.Files{c.file: module[c.file]})
	}
}
