package suite

import (
	"testing"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/record"
)

// FuzzOutput lets a benchmark print anything between its announcement and its result.
func FuzzOutput(f *testing.F) {
	f.Add("", uint8(1))
	f.Add("half a line", uint8(7))
	f.Add("Unit x better=higher\npanic: no\r\nBenchmarkA-4 \t", uint8(200))
	f.Fuzz(func(t *testing.T, printed string, piece uint8) {
		out := &output{pkg: "p", units: benchfmt.UnitMetadataMap{}, onStart: func() {}}
		for text := []byte(marker + "=== RUN   BenchmarkA\n" + printed + "BenchmarkA-2 \t      10\t 2000000000 ns/op\n"); len(text) > 0; {
			n, _ := out.Write(text[:min(len(text), 1+int(piece))])
			text = text[n:]
		}
		if out.running != "A" {
			t.Skip("it printed an announcement of its own")
		}
		if n := len(out.samples); n == 0 || out.samples[n-1].ID != (record.ID{Package: "p", Name: "A"}) || out.samples[n-1].Seconds() != 2 {
			t.Errorf("got %+v", out.samples)
		}
	})
}
