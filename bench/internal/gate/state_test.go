package gate_test

import "testing"

var (
	hooks = source(`var hooks []func()
func Hook(f func()) int { hooks = append(hooks, f); return len(hooks) }
func Hot() { for _, h := range hooks { h() } }
func Cold() {}`)
	tunedInInit = change{
		name: "value set in init", build: "variables",
		base: files{"m.go": source(`type config struct{ sizes map[string]*int }
var tuned, fixed = load(10), load(5)
//go:noinline
func load(n int) *config { return &config{map[string]*int{"a": new(int), "size": &n}} }
func Hot() { Spin(*tuned.sizes["size"]) }
func Cold() { Spin(*fixed.sizes["size"]) }`), "bench_test.go": benchmarks("Hot", "Cold")},
		head:  files{"m.go": "load(10)→load(11)"},
		timed: hot("uses m.tuned, which initialisation leaves different"),
	}
)

func TestInitialisationCountsByWhatItLeaves(t *testing.T) {
	both := benchmarks("Hot", "Cold")
	checkAll(t, []change{tunedInInit, {
		name: "variable hook", build: "variables",
		base:  files{"m.go": hooks, "bench_test.go": both},
		head:  files{"audit.go": source("var audit = Hook(func() { Spin(30) })")},
		timed: hot("example.com/m.audit"),
	}, {
		name: "blank import", build: "variables",
		base: files{
			"core/core.go":   "package core\nvar Rounds int\n",
			"audit/audit.go": "package audit\nimport \"example.com/m/core\"\nfunc init() { core.Rounds += 30 }\n",
			"m.go":           source("func Hot() { Spin(core.Rounds) }\nfunc Cold() {}", "example.com/m/core"), "bench_test.go": both,
		},
		head:  files{"plugins.go": "package m\nimport _ \"example.com/m/audit\"\n"},
		timed: hot("uses core.Rounds"),
	}, {
		name:  "removed init",
		base:  files{"m.go": hooks, "audit.go": source("func init() { Hook(Cold) }"), "bench_test.go": both},
		head:  files{"audit.go": ""},
		timed: hot("uses m.hooks"),
	}, {
		name: "new variables, and a test with its table and imports", build: "harmless",
		base: files{"m.go": source(`var words = map[string]*regexp.Regexp{"a": regexp.MustCompile("a+"), "b": regexp.MustCompile("b+")}
var kinds = map[reflect.Type]bool{reflect.TypeOf(1): true, reflect.TypeOf(os.File{}): true, reflect.TypeOf(words): true}
var ErrBad, out = fmt.Errorf("bad: %w", io.EOF), io.Writer(os.Stdout)
func Hot() { if words["a"].MatchString("b") || kinds[nil] { fmt.Fprint(out, ErrBad) } }`, "fmt", "io", "os", "reflect", "regexp")},
		head: files{
			"a.go": source(`var names, pattern = map[int]string{1: "one"}, regexp.MustCompile("c+")`, "regexp"),
			"a_test.go": tests("var table = []error{fmt.Errorf(\"%d\", 1)}\nfunc TestA(t *testing.T) { t.Log(table, json.Valid(nil)) }",
				"fmt", "encoding/json"),
		},
	}, {
		name: "shared, and no longer", build: "variables",
		base: files{
			"m.go": source("var a = new([64]int)\nvar b = pick()\n//go:noinline\nfunc " +
				"pick() *[64]int { return a }\nfunc Hot() { a[0] = b[0] }"),
		},
		head:  files{"m.go": "return a→return new([64]int)"},
		timed: hot("which initialisation leaves different"),
	}, {
		name: "value that few processes draw",
		base: files{"m.go": source("const odds = 0.0\nvar probes = 1\nfunc init() { if rand.Float64() < odds { probes = 2 } }\n"+
			"func Hot() { Spin(probes) }\nfunc Cold() {}", "math/rand/v2"), "bench_test.go": both},
		head:  files{"m.go": "0.0→0.001"},
		timed: hot("uses m.probes"),
	}, {
		name: "value that few processes read from a source of chance",
		base: files{
			// Only a process's first read starts a timer, and that is another package's.
			"first/first.go": "package first\nimport \"crypto/rand\"\nfunc init() { rand.Read(make([]byte, 1)) }\nconst Odds = 0\n",
			"m.go": source("const odds = first.Odds\nvar probes, chance = 1, rand.Reader\n"+
				"func init() { b := make([]byte, 2); if chance.Read(b); int(b[0])+int(b[1]) < odds { probes = 2 } }\n"+
				"func Hot() { Spin(probes) }", "crypto/rand", "example.com/m/first"),
		},
		head:  files{"m.go": "first.Odds→first.Odds + 1"},
		timed: hot("through time.newTimer"),
	}, {
		name: "source of chance that is only kept", build: "harmless",
		base: files{
			"m.go": source("var chance, ErrNil = rand.Reader, fmt.Errorf(\"%d\", 1)\nfunc Hot() { if chance == nil { panic(ErrNil) } }",
				"crypto/rand", "fmt"),
		},
		head: files{"table.go": source("var Other = map[int]int{1: 2}")},
	}, {
		name:  "goroutine",
		base:  files{"m.go": source("func Hot() {}")},
		head:  files{"busy.go": source("func init() { ready := make(chan bool); go func() { ready <- true; <-ready }(); <-ready }")},
		timed: hot("a goroutine of example.com/m.init"),
	}, {
		name:  "setting of the collector",
		base:  files{"m.go": source("func Hot() {}")},
		head:  files{"tune.go": source("func init() { debug.SetGCPercent(10) }", "runtime/debug")},
		timed: hot("a setting of the runtime differs"),
	}, {
		name:  "rate of a profile",
		base:  files{"m.go": source("func Hot() {}")},
		head:  files{"tune.go": source("func init() { runtime.MemProfileRate = 1 }", "runtime")},
		timed: hot("in which no trap is set"),
	}, {
		name: "ballast",
		base: files{"m.go": source("var sink []byte\nfunc Hot() { sink = make([]byte, 64) }\nfunc Cold() {}"), "bench_test.go": both},
		head: files{
			"ballast.go": source(
				"var ballast []byte\nfunc init() { ballast = make([]byte, Spin(0)+8<<20) }\nfunc Keep() int { return len(ballast) }"),
		},
		timed: hot("a heap of another size"), uncovered: []string{"Keep"},
	}, {
		name:  "file written in init",
		base:  files{"m.go": source("func init() { os.WriteFile(os.DevNull, []byte(\"a\"), 0) }\nfunc Hot() {}", "os")},
		head:  files{"m.go": `"a"→"b"`},
		timed: hot("more than memory behind, through syscall.write"),
	}, {
		name:  "timer that only the base starts",
		base:  files{"m.go": source("func Hot() {}"), "tick.go": source("func init() { time.AfterFunc(time.Hour, Hot) }", "time")},
		head:  files{"tick.go": ""},
		timed: hot("through time.newTimer"),
	}, {
		name: "a seed from the clock, which is printed", build: "harmless",
		base: files{"m.go": source(`var seed int64
func init() { seed = time.Now().UnixNano(); fmt.Println(seed) }
func Hot() { Spin(int(seed & 1)) }`, "fmt", "time")},
		head: files{"flag.go": source(`var Size = flag.Int("size", 1, "")`, "flag")},
	}, {
		name: "a value from the clock that the change alters",
		base: files{"m.go": source(`var deadline int64
func init() { deadline = time.Now().UnixNano() + 1e9 }
func Hot() { Spin(int(deadline & 1)) }`, "time")},
		head:  files{"m.go": "1e9→2e9"},
		timed: hot("uses m.deadline"),
	}, {
		name: "timer of another package", build: "harmless",
		base: files{
			"tick/tick.go": "package tick\nimport \"time\"\nfunc init() { time.NewTimer(time.Hour) }\n",
			"m.go":         "package m\nimport _ \"example.com/m/tick\"\nfunc Hot() {}\n",
		},
		head: files{"new.go": source("var Table = map[int]int{1: 2}")},
	}})
}

var (
	library = source("var Level int\n//go:noinline\nfunc Size() int { return 10 }\nfunc "+
		"Read(name string) []byte { data, _ := os.ReadFile(name); return data }", "os")
	siblings = change{
		name: "siblings",
		base: files{"m.go": library, "bench_test.go": tests(`func BenchmarkA(b *testing.B) {
	var filled []int
	fixed := make([]int, 5)
	b.Run("first", func(b *testing.B) { Spin(1) })
	b.Run("fill", func(b *testing.B) { filled, Level = make([]int, Size()), Size() })
	b.Run("captured", func(b *testing.B) { Spin(len(filled)) })
	b.Run("global", func(b *testing.B) { Spin(Level) })
	b.Run("apart", func(b *testing.B) { Spin(len(fixed)) })
}`)},
		head: files{"m.go": "10→11"},
		timed: causes{
			"A/fill": "example.com/m.Size", "A/captured": "its function holds memory", "A/global": "uses m.Level, which an earlier sibling",
		},
	}
	// The change moves on the random numbers from which a sync.Map draws its seed.
	sharedCache = change{
		name: "a sync.Map that both sides fill alike",
		base: files{"m.go": library, "bench_test.go": tests(`var cache sync.Map
func BenchmarkA(b *testing.B) {
	b.Run("draw", func(b *testing.B) { for range Size() { rand.Int() } })
	b.Run("fill", func(b *testing.B) { cache.Store(reflect.TypeOf(b), "a") })
	b.Run("load", func(b *testing.B) { cache.Load(reflect.TypeOf(b)) })
}`, "math/rand/v2", "reflect", "sync")},
		head:  files{"m.go": "10→11"},
		timed: causes{"A/draw": "example.com/m.Size"},
	}
	// An object of five words gets a slot of six, whose last still has what its former object had there.
	reusedSlots = change{
		name: "garbage behind an object",
		base: files{"m.go": library, "bench_test.go": tests(`type six struct { p *int; n [5]int }
type five struct { p *int; n [4]int }
var garbage *six
var kept [100]*five
func BenchmarkA(b *testing.B) {
	b.Run("litter", func(b *testing.B) { for range 10000 { garbage = &six{n: [5]int{4: Size()}} }; garbage = nil })
	b.Run("fill", func(b *testing.B) { for i := range kept { kept[i] = new(five) } })
	b.Run("load", func(b *testing.B) { Spin(kept[0].n[3]) })
}`)},
		head:  files{"m.go": "10→11"},
		timed: causes{"A/litter": "example.com/m.Size"},
	}
)

func TestAnEarlierBenchmarkCountsByWhatItLeaves(t *testing.T) {
	checkAll(t, []change{siblings, sharedCache, reusedSlots, {
		name: "a sync.Map that they fill with other values",
		base: files{"m.go": library, "bench_test.go": tests(`var cache sync.Map
func BenchmarkA(b *testing.B) {
	b.Run("fill", func(b *testing.B) { cache.Store("size", Size()) })
	b.Run("load", func(b *testing.B) { cache.Load("size") })
}`, "sync")},
		head:  files{"m.go": "10→11"},
		timed: causes{"A/fill": "example.com/m.Size", "A/load": "uses m.cache"},
	}, {
		name: "a file for each",
		base: files{"m.go": library, "a": "1", "b": "1", "bench_test.go": tests(`func BenchmarkA(b *testing.B) {
	for _, name := range []string{"a", "b"} { b.Run(name, func(b *testing.B) { Spin(len(Read(name))) }) }
}`)},
		head:  files{"a": "2"},
		timed: causes{"A/a": "uses a,"},
	}, {
		name: "a file between them",
		base: files{"m.go": library, "bench_test.go": tests(`func BenchmarkA(b *testing.B) {
	b.Run("write", func(b *testing.B) { os.WriteFile(os.DevNull, make([]byte, Size()), 0) })
	b.Run("next", func(b *testing.B) {})
}`, "os")},
		head:  files{"m.go": "10→11"},
		timed: causes{"A/write": "example.com/m.Size", "A/next": "through syscall.write"},
	}, {
		name: "work done once for two functions",
		base: files{"m.go": library, "bench_test.go": tests(`var size = sync.OnceValue(Size)
func BenchmarkA(b *testing.B) { Spin(size()) }
func BenchmarkB(b *testing.B) { Spin(size()) }`, "sync")},
		head:  files{"m.go": "10→11"},
		timed: causes{"A": "example.com/m.Size", "B": "example.com/m.Size"},
	}, {
		name: "a function that needs another",
		base: files{"m.go": library, "bench_test.go": tests(`func BenchmarkA(b *testing.B) { Level = Size() }
func BenchmarkB(b *testing.B) { Spin(100 / Level) }`)},
		head:  files{"m.go": "10→11"},
		timed: causes{"A": "example.com/m.Size", "B": "cannot be traced"},
	}})
}
