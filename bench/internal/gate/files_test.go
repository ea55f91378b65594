package gate_test

import (
	"os"
	"path/filepath"
	"testing"
)

// reading is a package whose Hot opens all that matches a pattern.
func reading(pattern string) string {
	return source(`func Hot() { paths, _ := filepath.Glob("`+pattern+`"); for _, path := range paths { os.ReadFile(path) } }`,
		"os", "path/filepath")
}

var fileReadLate = change{
	name: "file read late", build: "late",
	base: files{
		"m.go":     source(`var calls int; func Hot() { Spin(100); if calls++; calls == 200_000 { os.ReadFile("late.job") } }`, "os"),
		"late.job": "1",
	},
	head:  files{"late.job": "2"},
	timed: hot("uses late.job, which differs"),
}

func TestFilesThatDifferAreTimedWhereTheyAreOpened(t *testing.T) {
	checkAll(t, []change{fileReadLate, {
		name: "glob at init",
		base: files{
			"m.go": source("var pages = template.Must(template.ParseGlob(\"templates/*.tmpl\"))\nfunc Hot() {}",
				"text/template"),
			"templates/home.tmpl": "one",
		},
		head:  files{"templates/home.tmpl": "two"},
		timed: hot("templates/home.tmpl"),
	}, {
		name: "helper by dependency",
		base: files{
			"go.mod":          "module example.com/m\ngo 1.23\nrequire example.com/shell v1.0.0\nreplace example.com/shell => ../shell\n",
			"../shell/go.mod": "module example.com/shell\n",
			"../shell/shell.go": "package shell\nimport \"os/exec\"\n" +
				"func Must(args ...string) { if out, err := exec.Command(args[0], " +
				"args[1:]...).CombinedOutput(); err != nil { panic(string(out)) } }\n",
			"cmd/tool/main.go": "package main\nfunc main() { println(1) }\n",
			"bench_test.go": tests(
				`func TestMain(m *testing.M) { shell.Must("go", "build", "-buildvcs=false", "-o", "tool", "./cmd/tool"); m.Run() }
func BenchmarkHot(b *testing.B) { for range b.N { shell.Must("./tool") } }`, "example.com/shell"),
		},
		head:      files{"cmd/tool/main.go": "1→2"},
		timed:     hot("cmd/tool/main.go"),
		uncovered: []string{"main"},
	}, {
		name: "linked testdata", build: "paths",
		base:  files{"m.go": reading("testdata/*.rule"), "shared/default.rule": "1", "testdata": "-> shared"},
		head:  files{"shared/default.rule": "2"},
		timed: hot("shared/default.rule"),
	}, {
		name: "link that leads elsewhere", build: "paths",
		base:  files{"m.go": reading("current/*.rule"), "a/x.rule": "1", "b/x.rule": "2", "current": "-> a"},
		head:  files{"current": "-> b"},
		timed: hot("which differs"),
	}, {
		name: "file that is gone from a folder", build: "paths",
		base:  files{"m.go": reading("rules/*"), "rules/a": "1", "rules/b": "2"},
		head:  files{"rules/b": ""},
		timed: hot("uses rules, which differs"),
	}, {
		name: "file that is sought in vain", build: "paths",
		base:  files{"m.go": source(`func Hot() { os.Stat("cache/index") }`, "os"), "cache/index": "1"},
		head:  files{"cache/index": ""},
		timed: hot("cache/index"),
	}, {
		name: "file that an earlier run made",
		base: files{"m.go": source(`//go:noinline
func size() int { return 10 }
func Hot() { if _, err := os.ReadFile("made"); err != nil { os.WriteFile("made", make([]byte, size()), 0o600) } }`, "os")},
		head:      files{"m.go": "10→20"},
		timed:     hot("each side has made for itself"),
		uncovered: []string{"size"},
	}, {
		name: "two functions at once, of which one opens it", build: "late",
		base: files{
			"m.go": source(`var turns int
func Hot() { Spin(100); if turns++; turns%200_000 == 0 { os.ReadFile("a") } }
func Cold() { os.ReadFile("b") }`, "os"),
			"a": "1", "b": "1", "bench_test.go": benchmarks("Hot", "Cold"),
		},
		head:  files{"a": "2"},
		timed: hot("uses a,"),
	}, {
		name:    "ignored data",
		base:    files{"m.go": reading("rules.bin"), ".gitignore": "/rules.bin", "rules.src": "1"},
		head:    files{"rules.src": "2", "rules.bin": "2"},
		warning: "benchmarks use rules.bin, which git ignores",
	}})
}

func TestScratchBehindALink(t *testing.T) {
	dir := t.TempDir()
	if err := os.Symlink(t.TempDir(), filepath.Join(dir, "link")); err != nil {
		t.Skip(err)
	}
	t.Setenv("TMPDIR", filepath.Join(dir, "link"))
	change{
		base: files{
			"m.go":               reading("rules/*.rule") + `func Absent() { os.Stat("gone") }`,
			"rules/default.rule": "1", "gone": "1", "bench_test.go": benchmarks("Hot", "Absent"),
		},
		head:  files{"rules/default.rule": "2", "gone": ""},
		timed: causes{"Hot": "rules/default.rule", "Absent": "gone"},
	}.check(t)
}
