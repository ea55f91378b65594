package record

import (
	"slices"
	"strings"
	"testing"
)

func TestNamesLoseOnlyTheirGOMAXPROCS(t *testing.T) {
	for given, want := range map[string]string{
		"A-8 B/size-10-8": "A B/size-10", "A B/size-10": "A B/size-10", "B/size-10": "B/size-10",
		"B/size-10 B/size-20": "B/size-10 B/size-20", "B/n=10-10": "B/n=10", "A A-2": "A A-2",
	} {
		text := ""
		for name := range strings.FieldsSeq(given) {
			text += "Benchmark" + name + " 1 2 ns/op\n"
		}
		file, _, err := Parse([]byte(text), "f")
		if err != nil {
			t.Fatal(err)
		}
		if !slices.EqualFunc(file.Samples, strings.Fields(want), func(s Sample, name string) bool { return s.Name == name }) {
			t.Errorf("%s: got %+v", given, file.Samples)
		}
	}
}

const goTestJSON = `{"Action":"output","Output":"pkg: p\n"}
{"Action":"output","Output":"BenchmarkA-2 \t"}
{"Action":"output","Output":"  10\t 250 ns/op\n"}
`

func TestGoTestJSON(t *testing.T) {
	file, _, err := Parse([]byte(goTestJSON), "f")
	if err != nil || file.Samples[0].ID != (ID{"p", "A"}) || file.Samples[0].Iterations != 10 {
		t.Errorf("got %+v, %v", file, err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(goTestJSON))
	f.Add([]byte("Unit x better=higher\npkg: p\nBenchmarkA-2 \tprinted\n 10\t 2 ns/op\t 3 x\n"))
	f.Fuzz(func(t *testing.T, text []byte) {
		if file, _, err := Parse(text, "f"); err == nil && len(file.Bytes()) == 0 {
			t.Error("a file with samples was written empty")
		}
	})
}

func TestLogsWithTimestampsAndFailures(t *testing.T) {
	const log = "2026-01-02T03:04:05.1234567Z pkg: p\n2026-01-02T03:04:06.1234567Z BenchmarkA-2 \t 10\t 250 ns/op\n"
	for ending, failed := range map[string]bool{
		"PASS\n": false, "--- FAIL: BenchmarkB\nFAIL\n": true, "panic: boom\nexit status 2\nFAIL\tp\t1s\n": true,
	} {
		file, _, err := Parse([]byte(log+ending), "f")
		if err != nil || file.Samples[0].ID != (ID{"p", "A"}) || (file.Failure != "") != failed {
			t.Errorf("%q: got %+v, %v", ending, file, err)
		}
	}
}

func TestNarrow(t *testing.T) {
	for pattern, want := range map[string]string{
		".": "^BenchmarkGet$", "Get/a|Put/b|G/c": "^BenchmarkGet$/a|^BenchmarkGet$/c", "(Get|Put)/[a/]": "^BenchmarkGet$/[a/]",
	} {
		if got := Narrow(pattern, "BenchmarkGet"); got != want {
			t.Errorf("%s gives %s, want %s", pattern, got, want)
		}
	}
}
