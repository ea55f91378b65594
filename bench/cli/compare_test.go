package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/antfloor/antfloor/bench/internal/fixture"
)

// This measures real times. The gate may raise a false alarm in one run of a hundred, but not in two in a row.
func TestAnUnrelatedFunctionPassesWhileTheCPUIsTaken(t *testing.T) {
	fixture.Long(t)
	t.Parallel()
	repo := newRepo(t, fixture.Micro([4]int{}))
	repo.Write(fixture.Unrelated(5))
	antbench(t, repo.Dir, "compare", "--all", "--bench", "Hash", "--time", "250ms", "--threshold", "900%").want(0) // links in peace
	defer fixture.Bursts()()
	result := antbench(t, repo.Dir, "compare", "--all", "--time", "900ms")
	if result.code == 1 {
		result = antbench(t, repo.Dir, "compare", "--all", "--time", "3s")
	}
	result.want(0, "4 benchmarks")
}

const awkward = `
func BenchmarkNames(b *testing.B) {
	for _, name := range []string{
		"size=10,k=v", "a", "a/b", "with space", "(.*[x|+", "size-10", "size", "<b>*bold*|x</b>", "twice", "twice",
	} {
		b.Run(name, func(b *testing.B) { takes(b, 1e6/factor) })
	}
}

func BenchmarkChatty(b *testing.B) {
	fmt.Print("pkg: wrong\nBenchmarkGhost 1 2 ns/op\nno line end 12")
	b.Log("logged")
	takes(b, 1e6*factor)
}

func BenchmarkRate(b *testing.B) {
	takes(b, 1e6)
	b.ReportMetric(100*factor, "MB/s")
	b.ReportMetric(100/factor, "rows/s")
}

func BenchmarkCustom(b *testing.B) {
	fmt.Println("Unit score better=higher")
	takes(b, 1e6)
	for _, unit := range []string{"widgets", "score", "misses"} {
		b.ReportMetric(100*factor, unit)
	}
}

var kept []byte

func BenchmarkAllocates(b *testing.B) {
	for i := 0; factor > 1 && i < b.N; i++ {
		kept = make([]byte, 64)
	}
	takes(b, 1e4)
}

func BenchmarkSkips(b *testing.B) { b.Skip() }
`

func TestAwkwardBenchmarks(t *testing.T) {
	t.Parallel()
	repo := newRepo(t, module(awkward+"const factor = 1.0\nfunc BenchmarkOld(b *testing.B) { takes(b, 1e6) }", "fmt"))
	repo.Write(module(awkward+"const factor = 2.0\nfunc BenchmarkNew(b *testing.B) { takes(b, 1e6) }", "fmt"))
	repo.Write(fixture.Files{"sub/m_test.go": testFile("func BenchmarkChatty(b *testing.B) { takes(b, 1e6) }")})
	out := t.TempDir()
	want := map[string]string{
		"m Names/size=10,k=v sec/op": "better", "m Names/a/b sec/op": "better", "m Names/with_space sec/op": "better",
		"m Names/(.*[x|+ sec/op": "better", "m Names/size-10 sec/op": "better",
		"m Names/size sec/op": "better", "m Names/twice#01 sec/op": "better",
		"m Chatty sec/op": "worse", "m/sub Chatty sec/op": "added", "m Ghost sec/op": "", "m Skips sec/op": "",
		"m Rate B/s": "better", "m Rate rows/s": "worse",
		"m Custom widgets": "unsure", "m Custom score": "better", "m Custom misses": "worse",
		"m Allocates allocs/op": "worse", "m Old sec/op": "removed", "m New sec/op": "added",
	}
	antbench(t, repo.Dir, "compare", "--json", "--better", "misses=lower", "--out", out,
		"--out", filepath.Join(out, "r.md"), "--out", filepath.Join(out, "r.html"), "--", "-cpu=1").
		want(1, `"change": null`, `"judged": false`).verdicts(want)

	if page := readFile(t, out, "r.html"); strings.Contains(page, "<b>") || !strings.Contains(page, "&lt;b&gt;*bold*|x") {
		t.Error("a name is not text in the HTML")
	}
	if page := readFile(t, out, "r.md"); !strings.Contains(page, `&lt;b&gt;\*bold\*\|x`) || !strings.Contains(page, "not judged") {
		t.Errorf("a name is not text in the Markdown, or a unit is not shown:\n%s", page)
	}

	base, head := filepath.Join(out, "base.txt"), filepath.Join(out, "head.txt")
	// Without pairs it takes more samples than so short a time gives.
	(&fixture.Repo{}).Write(fixture.Files{base: strings.Repeat(readFile(t, base), 3), head: strings.Repeat(readFile(t, head), 3)})
	antbench(t, repo.Dir, "compare", "--json", "--better", "misses=lower", base, head).want(1, "unpaired", `"cpu": "`).verdicts(want)
	table, err := exec.Command("go", "tool", "benchstat", "-ignore", "commit", base, head).CombinedOutput()
	if err != nil || !strings.Contains(string(table), "+100.00%") {
		t.Errorf("benchstat: %v\n%s", err, table)
	}
}

func TestSlowAndModernBenchmarks(t *testing.T) {
	t.Parallel()
	files := module(`
func BenchmarkData(b *testing.B) {
	_, self, _, _ := runtime.`+`Caller(0)
	for _, path := range []string{"testdata/input", filepath.Join(filepath.Dir(self), "testdata/input")} {
		if _, err := os.ReadFile(path); err != nil {
			b.Fatal(err)
		}
	}
	takes(b, 1e6)
}

func BenchmarkSetUp(b *testing.B) {
	time.Sleep(50 * time.Millisecond)
	for b.Loop() {
		time.Sleep(time.Millisecond)
	}
	takes(b, 1e6)
}

func BenchmarkLong(b *testing.B) { time.Sleep(time.Duration(b.N) * 120 * time.Millisecond); takes(b, 120e6) }
`, "os", "time", "runtime", "path/filepath")
	files["testdata/input"], files[".gitattributes"] = "data", "testdata export-ignore\n"
	antbench(t, newRepo(t, files).Dir, "compare", "--all", "--json").want(0, "Long: too few samples").
		verdicts(map[string]string{"m Data sec/op": "same", "m SetUp sec/op": "same", "m Long sec/op": "same"})
}

func TestThresholdsAndAcceptedSlowdowns(t *testing.T) {
	t.Parallel()
	repo := newRepo(t, taking("1e6"))
	repo.Commit("slower", taking("1.1e6"))
	out := t.TempDir()
	antbench(t, repo.Dir, "compare", "HEAD~1", "--out", out).want(1, "worse", "+10.0%")
	compare := func(args ...string) outcome {
		return antbench(t, repo.Dir,
			append([]string{"compare", filepath.Join(out, "base.txt"), filepath.Join(out, "head.txt")}, args...)...)
	}
	compare("--threshold", "ns/op=15%").want(0, "1 same")
	compare("--threshold", "15%,sec/op=5%").want(1)
	compare("--accept", "^A$:15%").want(0, "accepted")
	compare("--accept", "^A$:5%").want(1)
	compare("--threshold", "0.5").want(2, "not a percentage")
	repo.Git("commit", "--amend", "--quiet", "--message", "slower\n\nAntbench-Accept: A:15%")
	antbench(t, repo.Dir, "compare", "HEAD~1").want(0, "accepted")
}

func TestSavedFiles(t *testing.T) {
	t.Parallel()
	save := func(cpu string, ns int) string {
		text := "\uFEFFgoos: windows\r\npkg: example.com/m\r\ncpu: " + cpu + "\r\n"
		for i := range 10 {
			text += fmt.Sprintf("BenchmarkA/size-10-8   \t    1000\t %d ns/op\r\nBenchmarkB-8 \tprinted\r\n  1000\t 5%d ns/op\r\n", ns+i, i)
		}
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		path := filepath.Join(t.TempDir(), "results.txt")
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	old := save("Alpha", 1000)
	antbench(t, t.TempDir(), "compare", "--json", old, save("Beta", 1200)).want(1, "different CPUs: Alpha and Beta", "unpaired").
		verdicts(map[string]string{"m A/size-10 sec/op": "worse", "m B sec/op": "unsure"})
	antbench(t, t.TempDir(), "compare", old, save("Alpha", 1200), "--bench", "B$").want(0, "1 benchmark:")
	antbench(t, t.TempDir(), "compare", old, "absent.txt").want(2, "absent.txt")
	antbench(t, t.TempDir(), "compare", old, "compare_test.go").want(2, "no line holds a result")
}
