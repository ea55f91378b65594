package gate_test

import (
	"testing"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

type files = fixture.Files

var lateFunction = change{
	name: "late function", build: "late functions",
	base: files{"m.go": source(`var pending int
func Hot() { Spin(100); if pending++; pending == 200_000 { compact() } }
//go:noinline
func compact() { Spin(pending * 10); pending = 0 }
func Cold() { if pending < 0 { compact() } }`), "bench_test.go": benchmarks("Cold", "Hot")},
	head:  files{"m.go": "* 10→* 20"},
	timed: hot("example.com/m.compact"),
}

func TestCodeThatDiffersIsTimedWhereItRuns(t *testing.T) {
	checkAll(t, []change{lateFunction, {
		name: "added marshaler", build: "functions",
		base: files{
			"model/user.go": "package model\ntype User struct{ ID int }\n",
			"m.go":          source("func Hot() { json.Marshal(model.User{}) }", "encoding/json", "example.com/m/model"),
		},
		head:  files{"model/json.go": "package model\nfunc (User) MarshalJSON() ([]byte, error) { return []byte(\"1\"), nil }\n"},
		timed: hot("example.com/m/model.User.MarshalJSON"),
	}, {
		name: "removed WriterTo", build: "functions",
		base: files{
			"m.go": source(`type empty struct{}
func (empty) Read([]byte) (int, error) { return 0, io.EOF }
func Hot() { io.Copy(io.Discard, empty{}) }`, "io"),
			"writer.go": source("func (empty) WriteTo(io.Writer) (int64, error) { return 0, nil }", "io"),
		},
		head:  files{"writer.go": ""},
		timed: hot("Hot"),
	}, {
		name: "build tag flip", build: "functions",
		base: files{
			"fast.go": "//go:build !purego\n\n" + source("func Hot() { Spin(5) }"),
			"pure.go": "//go:build purego\n\n" + source("func Hot() { Spin(30) }"),
		},
		head:  files{"fast.go": "!purego→fast", "pure.go": "purego→!fast"},
		timed: hot("Hot"),
	}, {
		name: "dependency bump", build: "functions",
		base: files{
			"go.mod": "module example.com/m\ngo 1.23\nrequire example.com/high v1.0.0\nrequire example.com/low v1.0.0\n" +
				"replace example.com/high => ../high\nreplace example.com/low => ../low1\n",
			"../high/go.mod":  "module example.com/high\n",
			"../high/high.go": "package high\nimport \"example.com/low\"\nfunc Work() { low.Work() }\n",
			"../low1/go.mod":  "module example.com/low\n", "../low1/low.go": "package low\n//go:noinline\nfunc Work() int { return 1 }\n",
			"../low2/go.mod": "module example.com/low\n", "../low2/low.go": "package low\n//go:noinline\nfunc Work() int { return 2 }\n",
			"m.go": source("func Hot() { high.Work() }\nfunc Cold() {}", "example.com/high"), "bench_test.go": benchmarks("Hot", "Cold"),
		},
		head:  files{"go.mod": "low1→low2"},
		timed: hot("example.com/low.Work"),
	}, {
		name: "escape on error path", build: "functions",
		base: files{"m.go": source(`var broken bool
func complain(buffer *[4096]byte) { fmt.Println("broken") }
func Hot() { var buffer [4096]byte; if broken { complain(&buffer) } }`, "fmt")},
		head: files{
			"m.go": `func complain(buffer *[4096]byte) { fmt.Println("broken")→` +
				"//go:noinline\nfunc complain(buffer *[4096]byte) { fmt.Println(buffer)",
		},
		timed:     hot("Hot"),
		uncovered: []string{"complain"},
	}, {
		name: "inlined function whose new branch is folded away", build: "functions",
		base: files{"m.go": source(`func work(v any) { Spin(5) }
func rest(n int) { count := n; Spin(count) }
func Hot() { work(1) }
func Cold() { rest(1) }`), "bench_test.go": benchmarks("Hot", "Cold")},
		head: files{"m.go": source(`func work(v any) { if v == nil { panic(0) }; Spin(5) }
func rest(n int) { renamed := n; Spin(renamed) }
func Hot() { work(1) }
func Cold() { rest(1) }`)},
		timed: hot("example.com/m.work"),
	}, {
		name: "generic alias", build: "functions",
		base: files{"m.go": source(`type cell = [8]int
type Grid[T any] struct{ a, b [64]T }
func (g *Grid[T]) Flip() { g.a, g.b = g.b, g.a }
var grid = new(Grid[cell])
func Hot() { grid.Flip() }`)},
		head:  files{"m.go": "[8]int→[80]int"},
		timed: hot("example.com/m."),
	}, {
		name: "generic method", build: "functions",
		base: files{"m.go": source(`type Box[T any] struct{ n int }
//go:noinline
func (b *Box[T]) Open() { Spin(b.n + 1) }
func Hot() { new(Box[string]).Open() }`)},
		head:  files{"m.go": "+ 1→+ 2"},
		timed: hot("example.com/m.(*Box).Open"),
	}, {
		name: "linkname", build: "functions",
		base: files{
			"inner/spin.go":  spin("inner"),
			"inner/inner.go": "package inner\nimport _ \"unsafe\"\n//go:linkname work\nfunc work() { Spin(5) }\n",
			"m.go": "package m\nimport (_ \"unsafe\"; _ " +
				"\"example.com/m/inner\")\n//go:linkname Hot example.com/m/inner.work\nfunc Hot()\n",
		},
		head:  files{"inner/inner.go": "5→30"},
		timed: hot("example.com/m/inner.work"),
	}, {
		name: "noinline", build: "functions",
		base: files{
			"m.go": source("func Fresh() *[512]byte { return new([512]byte) }\nvar sink byte\nfunc Hot() { sink = Fresh()[sink] }"),
		},
		head:  files{"m.go": "func Fresh→//go:noinline\nfunc Fresh"},
		timed: hot("example.com/m.Fresh"),
	}, {
		name: "registered by variable", build: "methods",
		base: files{"m.go": source(`var services = map[string]any{}
func provide(name string, service any) string { services[name] = service; return name }
func Hot() { services["pricer"].(interface{ Quote() }).Quote() }
var PricerName = provide("pricer", flat{})
type flat struct{}
func (flat) Quote() { Spin(5) }`)},
		head:  files{"m.go": "Spin(5)→Spin(25)"},
		timed: hot("example.com/m.flat.Quote"),
	}, {
		name: "called by reflection", build: "methods",
		base: files{"m.go": source(`type job struct{}
var task = "Do"
func (job) Do() { Spin(5) }
func Hot() { reflect.ValueOf(job{}).MethodByName(task).Call(nil) }`, "reflect")},
		head:  files{"m.go": "Spin(5)→Spin(25)"},
		timed: hot("example.com/m.job.Do"),
	}, {
		name: "a method that only reflection sees",
		base: files{"m.go": source(`type T struct{ n int }
func Hot() { for t, i := reflect.TypeOf(&T{}), 0; i < t.NumMethod(); i++ { t.Method(i) } }
func Cold() { reflect.TypeOf(time.Second).Method(0) }`, "reflect", "time"), "bench_test.go": benchmarks("Hot", "Cold"),
			"old.go": source("func (t *T) Old() int { return t.n }")},
		head:  files{"old.go": ""},
		timed: hot("Hot"),
	}, {
		name: "reflection that comes late",
		base: files{"m.go": source(`type T struct{ n int }
var calls int
var value any = &T{}
func Hot() { Spin(100); if calls++; calls == 200_000 { look() } }
//go:noinline
func look() { reflect.ValueOf(value).MethodByName("Old") }`, "reflect"), "old.go": source("func (t *T) Old() int { return t.n }")},
		head:  files{"old.go": ""},
		timed: hot("example.com/m.look"),
	}, {
		name: "methods that are first called late, in each indirect way", build: "methods",
		base: files{"m.go": source(`type A struct{}
type B struct{}
type C struct{}
func (A) Run() { Spin(11) }
func (B) Walk() { Spin(21) }
func (C) Step() { Spin(31) }
var a, b, verb = any(A{}), any(B{}), "Walk"
func isDue(calls *int) bool { Spin(100); *calls++; return *calls == 200_000 }
//go:noinline
func step[T interface{ Step() }](t T) { t.Step() }
var calls [3]int
func Asserted() { if isDue(&calls[0]) { a.(interface{ Run() }).Run() } }
func Reflected() { if isDue(&calls[1]) { reflect.ValueOf(b).MethodByName(verb).Call(nil) } }
func Generic() { if isDue(&calls[2]) { step(C{}) } }`, "reflect"), "bench_test.go": benchmarks("Asserted", "Reflected", "Generic")},
		head: files{
			"m.go": "1) }\nfunc (B) Walk() { Spin(21) }\nfunc (C) Step() { " +
				"Spin(31→2) }\nfunc (B) Walk() { Spin(22) }\nfunc (C) Step() { Spin(32",
		},
		timed: causes{"Asserted": "m.A.Run", "Reflected": "m.B.Walk", "Generic": "m.C.Step"},
	}, {
		name: "function that leaves no instruction of its own", build: "functions",
		base: files{"m.go": source(`type T struct{}
func (T) size() int { return 50 }
func twice() int { return 2 * T{}.size() }
func spare() int { return 50 }
func Hot() { Spin(twice()) }`)},
		head:  files{"m.go": "50→60"},
		timed: hot("example.com/m.T.size"), uncovered: []string{"spare"},
	}, {
		name: "code that the user's overlay switches on", build: "functions",
		base:    files{"mode.go": source("const checked = false"), "m.go": source("func Hot() { if Spin(500); checked { Spin(100) } }")},
		overlay: files{"mode.go": source("const checked = true")},
		head:    files{"m.go": "100→1300"},
		timed:   hot("example.com/m.Hot"),
	}, {
		name: "struct tag", build: "functions",
		base: files{
			"m.go": source("type User struct { ID int; Trace [30]int `json:\"-\"` }\nfunc Hot() { json.Marshal(&User{}) }",
				"encoding/json"),
		},
		head:  files{"m.go": `"-"→"trace"`},
		timed: hot("Hot"),
	}, {
		name: "constants, tables, literals and embedded files", build: "functions",
		base: files{"m.go": "package m\nimport _ \"embed\"\n" + `const rounds = 10
var table = [...]int{1, 2, 3}
var steps = []func(){func() { Spin(70) }, func() { Spin(80) }}
//go:embed text.txt
var text string
func Constant() { Spin(rounds) }
func Table() { Spin(table[1]) }
func Embedded() { Spin(int(text[0])) }
func First() { steps[0]() }
func Second() { steps[1]() }
func Cold() { Spin(1) }
`, "text.txt": "one", "bench_test.go": benchmarks("Constant", "Table", "Embedded", "First", "Second", "Cold")},
		head: files{"text.txt": "two", "m.go": "10\nvar table = [...]int{1, 2, 3}\nvar steps = []func(){func() { Spin(70)→" +
			"11\nvar table = [...]int{1, 9, 3}\nvar steps = []func(){func() { Spin(71)"},
		timed: causes{"Constant": "Constant", "Table": "Table", "Embedded": "Embedded", "First": "example.com/m.steps@m.go:5"},
	}, {
		name: "assembly through a header", build: "functions",
		base: files{
			"m.go": source("func Hot()\nfunc Cold() {}"), "m.s": "#include \"include/body.h\"\nTEXT ·Hot(SB),0,$0\n\tBODY\n\tRET\n",
			"include/body.h": "#define BODY RET\n", "bench_test.go": benchmarks("Hot", "Cold"),
		},
		head:  files{"include/body.h": "RET→RET; WORD $1"},
		timed: hot("example.com/m.Hot"),
	}, {
		name: "a child that is the binary itself",
		base: files{"m.go": source("//go:noinline\nfunc Serve() { Spin(5) }"),
			"bench_test.go": tests(`func TestChild(*testing.T) { Serve() }
func BenchmarkHot(b *testing.B) { if err := exec.Command(os.Args[0], "-test.run=Child").Run(); err != nil { b.Fatal(err) } }`,
				"os", "os/exec")},
		head:  files{"m.go": "5→6"},
		timed: hot("example.com/m.Serve"),
	}, {
		name: "its own source",
		base: files{
			"bench_test.go": tests("const size = 5\nfunc BenchmarkHot(*testing.B) { Spin(size) }\nfunc BenchmarkCold(*testing.B) {}"),
		},
		head:    files{"bench_test.go": "= 5→= 6"},
		timed:   hot("example.com/m.BenchmarkHot"),
		warning: "own source differs between the sides, so they may not do the same work: BenchmarkHot;",
	}, {
		name: "a late function beside an early one", build: "late functions",
		base: files{"m.go": source(`var calls int
func Hot() { Spin(101); if calls++; calls == 200_000 { late() } else if calls < 0 { never() } }
//go:noinline
func late() { Spin(201) }
//go:noinline
func never() { Spin(301) }`)},
		head:      files{"m.go": "01)→02)"},
		timed:     hot("example.com/m.Hot example.com/m.late"),
		uncovered: []string{"never"},
	}})
}

func TestNothingNeedlessIsTimed(t *testing.T) {
	plain := files{"m.go": source("func Hot() { Spin(5) }")}
	checkAll(t, []change{{
		name: "CI file beside a program that never starts", build: "harmless",
		base: files{
			"m.go": source(`var Pager string; func Hot() { if Spin(5); Pager != "" { exec.Command(Pager).Run() } }`,
				"os/exec"),
			".github/workflows/test.yml": "name: test",
		},
		head: files{".github/workflows/test.yml": "name: tests"},
	}, {
		name: "fuzz seed", build: "harmless",
		base: plain,
		head: files{"testdata/fuzz/FuzzSpin/crash1": "go test fuzz v1\nint(3)\n"},
	}, {
		name: "interface check", build: "harmless",
		base: files{"m.go": source("type Name int\nfunc (n *Name) String() string { return fmt.Sprint(int(*n)) }\nfunc Hot() {}", "fmt")},
		head: files{"check.go": source("var _ fmt.Stringer = (*Name)(nil)", "fmt")},
	}, {
		name: "other constant", build: "harmless",
		base: files{"m.go": source("const (\nsize = 5\nVersion = \"1.4.0\"\n)\nfunc Hot() { Spin(size) }")},
		head: files{"m.go": "1.4.0→1.4.1"},
	}, {
		name: "unit test, comment and unused function", build: "harmless",
		base: plain,
		head: files{
			"spin_test.go": tests("func TestSpin(t *testing.T) { if Spin(1) == 0 { t.Fail() } }"),
			"m.go":         "func Hot→// Twice is new.\nfunc Twice() { Spin(2) }\n\n// Hot is old.\nfunc Hot",
		},
		uncovered: []string{"Twice"},
	}, {
		name: "renamed local variable", build: "harmless",
		base: files{"m.go": source("func Hot() { n := 5; Spin(n) }")},
		head: files{"m.go": "n := 5; Spin(n)→count := 5; Spin(count)"},
	}, {
		name: "method that nothing asks for",
		base: files{"m.go": source(`type T struct{ n int }
var sink any
func Hot() { if sink = new(T); sink == nil { new(template.Template).Execute(nil, sink) } }`, "text/template")},
		head:      files{"new.go": source("func (t *T) String() int { return t.n }")},
		uncovered: []string{"T.String"},
	}})
}

func TestWhatCannotBeSeenIsTimed(t *testing.T) {
	withC := files{
		"c.go":        "package m\n// #include \"include/n.h\"\nimport \"C\"\nfunc Hot() { C.n() }\n",
		"include/n.h": "static int n(void) { return 1; }\n", "other.go": source("func Other() int { return 1 }"),
	}
	checkAll(t, []change{{
		name:  "go line",
		base:  files{"m.go": source("func Hot() {}")},
		head:  files{"go.mod": "1.23→1.22"},
		timed: hot("go or godebug"),
	}, {
		name:  "first use of cgo",
		base:  files{"m.go": source("func Hot() {}")},
		head:  files{"net_test.go": "package m\nimport _ \"net\"\n"},
		timed: hot("only one side links runtime/cgo"),
	}, {
		name: "C", base: withC, head: files{"include/n.h": "1→2"}, timed: hot("its C differs"),
	}, {
		name: "Go beside C", base: withC, head: files{"other.go": "1→2"}, uncovered: []string{"Other"},
	}, {
		name: "a binary without traps",
		base: files{
			"m.go":          source("var rare bool\nfunc Hot() { if rare { Spin(5) } }\nfunc Cold() {}"),
			"bench_test.go": benchmarks("Hot", "Cold"),
		},
		head:  files{"spin.go": "<<7→<<8"},
		flags: []string{"-ldflags=-buildmode=pie"},
		timed: hot("cannot be traced: the binary is position-independent"),
	}})
}
