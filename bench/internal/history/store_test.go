package history

import (
	"math"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
)

func TestStoreBearsTwoWritersAndNamesDamage(t *testing.T) {
	store, at := Store{Dir: t.TempDir()}, span{From: "a", To: "b"}
	var writers sync.WaitGroup
	for range 2 {
		writers.Go(func() {
			for range 20 {
				if err := store.save(measured(at, 1, 0.1)); err != nil {
					t.Error(err)
				}
				if r, err := store.load(at); err != nil || newEdge(r, policy).rows[0].Verdict != judge.Worse {
					t.Errorf("got %+v, %v", r, err)
				}
			}
		})
	}
	writers.Wait()
	for _, other := range []measurement.Question{{Bench: "A"}, {Go: "go1.23.0"}, {Environment: []string{"GOFLAGS=-tags=purego"}}} {
		if r, err := (Store{store.Dir, other}).load(at); r != nil || err != nil {
			t.Errorf("%+v got %+v, %v", other, r, err)
		}
	}
	const start = `{"version":2,"base":"a","head":"b","benchmarks":`
	for text, want := range map[string]string{
		`{"version":2,"ba`:               "is damaged",
		`{"version":3}`:                  "install a newer one",
		`{"version":2}`:                  "does not hold",
		start + `[{}]}`:                  `has the outcome ""`,
		start + `[{"outcome":"timed"}]}`: "has no samples",
		start + `[{"samples":{"among":1,"rounds":{"layouts":[0]}}}]}`: "not whole",
	} {
		if err := os.WriteFile(store.path(at, store.key()), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := store.load(at); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestWhatIsMeasuredAgain(t *testing.T) {
	at := between(0, 1)
	unsure := func(ranOutOf float64) *measurement.Record {
		r := measured(at, 1, 0.029)
		r.Entries[0].RanOutOf = ranOutOf
		return r
	}
	failure := func(message string) measurement.Entry {
		return measurement.Entry{ID: benchmarkA, Outcome: measurement.Failed, Side: measurement.Head, Message: message}
	}
	met := []obstacle{obstacleOf(failure("commit (abc): it panics at 0xc01, line 7"))}
	for name, c := range map[string]struct {
		record   *measurement.Record
		complete bool
	}{
		"decided":                            {measured(at, 1, 0.5), true},
		"unsure in as much time":             {unsure(10), true},
		"unsure in less":                     {unsure(9), false},
		"decided under another threshold":    {unsure(0), false},
		"not reached":                        {having(at, measurement.Entry{Outcome: measurement.NotReached}), false},
		"skipped":                            {having(at, measurement.Entry{Outcome: measurement.Skipped}), false},
		"failed":                             {having(at, failure("commit (def): no database")), false},
		"failed as the commit before it did": {having(at, failure("commit (def): it panics at 0xf2, line 9")), true},
	} {
		if got := newEdge(c.record, policy).isComplete(10*time.Second, met); got != c.complete {
			t.Errorf("%s: complete is %t", name, got)
		}
	}
}

// The files in testdata are as users stored them, and are never written again.

func TestVersion1StoreOpens(t *testing.T) {
	store := Store{Dir: "testdata/v1", Question: measurement.Question{Bench: ".", Go: "go1.26.8"}}
	at := span{From: "29fc17f8efb9ec750152aafa7292121d20b5ec08", To: "a9c6ec8b97803b0286977983ed685a91a9c5c4e9"}
	r, err := store.load(at)
	if err != nil || r == nil {
		t.Fatalf("got %+v, %v", r, err)
	}
	e := newEdge(r, policy)
	if len(e.rows) != 3 || e.rows[0].Verdict != judge.Worse || *e.rows[0].Change != 1 || e.rows[2].Verdict != judge.Same {
		t.Errorf("got %+v", e.rows)
	}
	if !e.stands(r.Entries[0], time.Hour) || e.isComplete(0, nil) {
		t.Error("what it timed must stand, and what it is silent on must be asked")
	}
	lenient, _ := judge.Settings{Thresholds: []string{"200%"}}.Policy()
	if row := newEdge(r, lenient).rows[0]; row.Verdict != judge.Same {
		t.Errorf("under another threshold: %+v", row)
	}
	store.Question.Environment = []string{"GOFLAGS=-tags=purego"}
	if r, err := store.load(at); r != nil || err != nil {
		t.Errorf("another environment got %+v, %v", r, err)
	}
}

func TestVersion2StoreOpens(t *testing.T) {
	store := Store{Dir: "testdata/v2", Question: measurement.Question{Bench: ".", Go: "go1.26.8", Platform: "linux/amd64 CGO_ENABLED=1"}}
	r, err := store.load(span{From: "7d9411bba95f23d95808158e2d0a8521716a0c8d", To: "f494f423aeb0f98f2795e48ab5b4154bb4da7671"})
	if err != nil || r == nil {
		t.Fatalf("got %+v, %v", r, err)
	}
	var outcomes []measurement.Outcome
	for _, entry := range r.Entries {
		outcomes = append(outcomes, entry.Outcome)
	}
	want := []measurement.Outcome{measurement.Timed, measurement.Unchanged, measurement.Skipped, measurement.Skipped}
	if row := newEdge(r, policy).rows[0]; row.Verdict != judge.Worse || math.Abs(*row.Change-1) > 1e-9 || !slices.Equal(outcomes, want) {
		t.Errorf("got %+v, with the outcomes %v", row, outcomes)
	}
}
