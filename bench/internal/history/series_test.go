package history

import (
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/stats"
)

var policy = judge.NewPolicy()

// measured is an edge with one row, whose interval is ±0.8%.
func measured(s span, base, change float64) *edge {
	rule, head := policy.Rule(record.Seconds, nil), base*(1+change)
	estimate := stats.Estimate{Value: head, Low: head * 0.992, High: head * 1.008}
	result := judge.Result{Rule: rule, Base: base}.Given(estimate, estimate, rule.Threshold)
	return &edge{span: s, Rows: []findings.Row{findings.NewRow(record.ID{Package: "p", Name: "A"}, result, policy)}}
}

// follow assembles commits whose neighbours seem to differ as given, and whose ranges truly differ by truth a commit.
func follow(seen []float64, truth float64) *assembly {
	var edges []*edge
	for i, change := range seen {
		// Each edge is from a machine of another speed.
		edges = append(edges, measured(span{From: fmt.Sprint(i), To: fmt.Sprint(i + 1)}, float64(1+i), change))
	}
	direct := map[span]*edge{}
	for {
		a := assemble(edges, direct, policy)
		if len(a.wanted) == 0 {
			return a
		}
		for _, s := range a.wanted {
			from, _ := strconv.Atoi(s.From)
			to, _ := strconv.Atoi(s.To)
			direct[s] = measured(s, 7, math.Pow(1+truth, float64(to-from))-1)
		}
	}
}

func lastValue(a *assembly) float64 {
	points := a.tracks[0].series().Points
	return points[len(points)-1].Value
}

func TestSmallStepsAreFoundTogether(t *testing.T) {
	a := follow([]float64{0.02, 0.02, 0.02, 0.02, 0.02}, 0.02)
	if len(a.steps) != 1 || a.steps[0].Verdict != judge.Worse || len(a.steps[0].Behind) != 5 || math.Abs(lastValue(a)-1.104) > 0.002 {
		t.Errorf("steps %+v, ending at %g", a.steps, lastValue(a))
	}
}

func TestNoiseDoesNotAddUp(t *testing.T) {
	if a := follow([]float64{0.01, 0.015, 0.01, 0.02, 0.01, 0.015, 0.01, 0.01}, 0); len(a.steps) > 0 || math.Abs(lastValue(a)-1) > 0.015 {
		t.Errorf("steps %+v, ending at %g", a.steps, lastValue(a))
	}
}

func TestStoreBearsTwoWritersAndNamesDamage(t *testing.T) {
	store, at := Store{Dir: t.TempDir(), Selection: "all"}, span{From: "a", To: "b"}
	var writers sync.WaitGroup
	for range 2 {
		writers.Go(func() {
			for range 20 {
				if err := store.save(measured(at, 1, 0.1)); err != nil {
					t.Error(err)
				}
				if e, err := store.load(at); err != nil || e.Rows[0].Verdict != judge.Worse {
					t.Errorf("got %+v, %v", e, err)
				}
			}
		})
	}
	writers.Wait()
	if e, err := (Store{store.Dir, "others"}).load(at); e != nil || err != nil {
		t.Errorf("another selection got %+v, %v", e, err)
	}
	for text, want := range map[string]string{`{"version":1,"fr`: "is damaged", `{"version":2}`: "install a newer one", `{"version":1}`: "does not hold"} {
		if err := os.WriteFile(store.path(at), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := store.load(at); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

// The file is as users stored it, and is never written again.
func TestVersion1StoreOpens(t *testing.T) {
	store := Store{Dir: "testdata/v1", Selection: `dir="" pkg=[] bench="." tags="" flags=[] tests="" all=false`}
	e, err := store.load(span{From: "29fc17f8efb9ec750152aafa7292121d20b5ec08", To: "a9c6ec8b97803b0286977983ed685a91a9c5c4e9"})
	if err != nil || e == nil || e.Rows[0].Verdict != judge.Worse || *e.Rows[0].Change != 1 {
		t.Errorf("got %+v, %v", e, err)
	}
}
