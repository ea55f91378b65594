package gate_test

import (
	"slices"
	"testing"
)

func TestCommentsThatMatterAreTimed(t *testing.T) {
	noted := files{"note.go": "old→new"}
	note := source("// old")
	checkAll(t, []change{{
		name: "directive", build: "compiled",
		base:  files{"m.go": source("// plain\nfunc one() int { return 1 }\nfunc Hot() { Spin(one()) }")},
		head:  files{"m.go": "// plain→//go:noinline"},
		timed: hot("Hot"),
	}, {
		name:  "C",
		base:  files{"c.go": "package m\n// static int n(void) { return 1; }\nimport \"C\"\nfunc Hot() { C.n() }\n"},
		head:  files{"c.go": "1→2"},
		timed: hot("its C differs"),
	}, {
		name: "embedded by a test", build: "compiled",
		base: files{
			"note.go":   note,
			"m_test.go": source("import _ \"embed\"\n//go:embed note.go\nvar text string\nfunc Hot() { Spin(int(text[len(text)-2])) }"),
		},
		head:  noted,
		timed: hot("Hot"),
	}, {
		name: "read as data", build: "read",
		base:  files{"note.go": note, "m.go": reading("note.go")},
		head:  noted,
		timed: hot("uses note.go, which differs"),
	}, {
		name: "beside data", build: "read",
		base:  files{"note.go": note, "m.go": reading("a"), "a": "1"},
		head:  files{"note.go": "old→new", "a": "2"},
		timed: hot("uses a, which differs"),
	}})
}

func TestCommentsAreNotCompiled(t *testing.T) {
	t.Parallel()
	// The benchmark's name tells which text was built.
	const byLine = `func BenchmarkAt(b *testing.B) {
	_, _, line, _ := runtime.Caller(0)
	b.Run(fmt.Sprint(line), func(b *testing.B) { Spin(b.N) })
}`
	g, base, head := change{
		base: files{"bench_test.go": tests(byLine, "fmt", "runtime")},
		head: files{"bench_test.go": "package m→// A line more.\npackage m"},
	}.open(t)
	own := slices.Clone(head.Packages)
	plan, err := g.Plan(t.Context(), base, head)
	if err != nil {
		t.Fatal(err)
	}
	if ids := head.IDs(); len(ids) != 1 || ids[0].Name != "At/6" || len(plan.Unchanged) != 1 {
		t.Errorf("the head has %v, of which %v are unchanged; want At/6, as on the base", ids, plan.Unchanged)
	}
	if !slices.Equal(head.Packages, own) {
		t.Error("the head has not got its own text back")
	}
}
