package timeline

import (
	"os"
	"path/filepath"
	"runtime/trace"
	"strings"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/agent"
)

const nap = 5 * time.Millisecond

//go:noinline
func timedNap() { time.Sleep(nap) }

//go:noinline
func untimedNap() { time.Sleep(nap) }

//go:noinline
func discardedNap() { time.Sleep(nap) }

// traced gives work the timer's events, as package testing has them under the agent.
func traced(t *testing.T, work func(timer func(event string))) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "trace"))
	if err == nil {
		err = trace.Start(file)
	}
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	defer trace.Stop()
	work(func(event string) { trace.Log(t.Context(), agent.TraceCategory, event) })
	return file.Name()
}

func TestOnlyWhatTheTimerKeepsHasAPlace(t *testing.T) {
	line, err := Read(traced(t, func(timer func(string)) {
		timer("on")
		discardedNap()
		timer("reset")
		timedNap()
		timer("off")
		untimedNap()
	}), 2)
	if err != nil {
		t.Fatal(err)
	}
	var sum, waited float64
	for _, piece := range line.Pieces {
		if sum += piece.Time; piece.Own == nil {
			continue
		}
		switch name := piece.Own.Function; {
		case strings.HasSuffix(name, ".timedNap") && piece.Where == Waiting:
			waited += piece.Time
		case strings.HasSuffix(name, "Nap") && !strings.HasSuffix(name, ".timedNap"):
			t.Errorf("%s has %g ns", name, piece.Time)
		}
	}
	if waited == 0 || sum != line.Timed {
		t.Errorf("the nap has %g ns, and the pieces %g of %g", waited, sum, line.Timed)
	}
}

func TestATraceWithoutTheTimerIsRefused(t *testing.T) {
	if _, err := Read(traced(t, func(func(string)) { untimedNap() }), 2); err == nil || !strings.Contains(err.Error(), "timer") {
		t.Errorf("got %v", err)
	}
	if _, err := Read("timeline.go", 2); err == nil {
		t.Error("a file that is no trace was read")
	}
}

func TestTheCollectorsTimeGoesToWhatAllocates(t *testing.T) {
	computes := newStack([]Frame{{Function: "example.com/m.sum"}})
	allocates := newStack([]Frame{{Function: "runtime.mallocgc"}, {Function: "strings.Repeat"}, {Function: "example.com/m.grow"}})
	tracer := newStack([]Frame{{Function: "runtime.traceAcquire"}, {Function: "example.com/m.sum"}})
	l := newLedger()
	l.running, l.collected = 100, 30
	l.hits[computes], l.hits[allocates], l.hits[tracer] = hits{6, 6}, hits{3, 3}, hits{1, 1}
	want, line := map[Place]float64{{computes, Computing}: 60, {allocates, Collector}: 30 + 30}, l.conclude()
	for _, piece := range line.Pieces {
		if piece.Time != want[piece.Place] {
			t.Errorf("%s, %s: %g", piece.Own.Function, piece.Where, piece.Time)
		}
	}
	if line.Timed != 120 || allocates.Callee != "strings.Repeat" {
		t.Errorf("timed %g, and grow calls %q", line.Timed, allocates.Callee)
	}
}
