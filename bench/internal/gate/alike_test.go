package gate_test

import "testing"

// history and bisect ask this of two commits, and trace the base in place of the head.
func TestAlikeKeepsToTheRuleOfAPlan(t *testing.T) {
	t.Parallel()
	base := files{"m.go": source(`var calls int
func Hot() { Spin(100); if calls++; calls == 200_000 { late() } }
func Reads() { os.ReadFile("sizes.txt") }
//go:noinline
func late() { Spin(11) }
func Spare() { Spin(21) }`, "os"), "sizes.txt": "1", "bench_test.go": benchmarks("Hot", "Reads")}
	for _, c := range []struct {
		name, only string
		head       files
		alike      bool
	}{
		{name: "function that nothing runs", head: files{"m.go": "21→22"}, alike: true},
		{name: "function that runs late", head: files{"m.go": "11→12"}},
		{name: "function that another benchmark runs", head: files{"m.go": "11→12"}, only: "BenchmarkReads", alike: true},
		{name: "file that is read", head: files{"sizes.txt": "2"}},
		{name: "added benchmark", head: files{"bench_test.go": benchmarks("Hot", "Reads", "Spare")}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			g, base, head := change{base: base, head: c.head}.open(t)
			if alike, err := g.Alike(t.Context(), base, head, c.only); alike != c.alike || err != nil {
				t.Errorf("alike is %v, want %v; error: %v", alike, c.alike, err)
			}
		})
	}
}
