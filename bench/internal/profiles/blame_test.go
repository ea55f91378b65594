package profiles

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/internal/stats"
)

const pkg = "example.com/m."

// calling takes its stack from the leaf, as in "hash parse".
func calling(stack string, samples float64) work {
	w := work{samples: samples}
	for name := range strings.FieldsSeq(stack) {
		w.stack = append(w.stack, pkg+name)
	}
	return w
}

// timed is a comparison that has found a change, give or take 1.5%, in a benchmark of 100 samples a round.
func timed(change float64, differing string) map[record.ID]Known {
	const base = 0.1
	head := stats.Estimate{Value: change, Low: change - 0.015, High: change + 0.015}.Map(func(v float64) float64 { return base * (1 + v) })
	result := judge.Result{Rule: judge.NewPolicy().Rule(record.Seconds, nil), Base: base}.Given(head, head, judge.DefaultThreshold)
	known := Known{Results: []judge.Result{result}, OnRounds: true, Differing: symbol.Set{}}
	for name := range strings.FieldsSeq(differing) {
		known.Differing[pkg+name] = true
	}
	return map[record.ID]Known{{}: known}
}

func TestACauseIsToldFromABystander(t *testing.T) {
	read, parse, hash := calling("read", 40), calling("parse", 30), calling("hash parse", 30)
	for name, c := range map[string]struct {
		head  []work
		known map[record.ID]Known
		// first is "" for no blame at all. innocent must never be blamed.
		first, innocent string
	}{
		"no change":              {[]work{read, parse, hash}, timed(0, "read parse"), "", ""},
		"a tenth in its lines":   {[]work{read, calling("parse", 40), hash}, timed(0.1, "read parse"), "parse", "hash"},
		"it calls a helper more": {[]work{read, parse, calling("hash parse", 40)}, timed(0.1, "parse"), "parse", "read"},
		"the helper differs too": {[]work{read, parse, calling("hash parse", 40)}, timed(0.1, "parse hash"), "hash", "read"},
		"a bystander moves":      {[]work{calling("read", 25), parse, calling("hash parse", 45)}, timed(0, "Other"), "", ""},
		"only the data differs":  {[]work{calling("read", 70), parse, hash}, timed(0.3, ""), "read", "parse"},
		"the profile lacks it":   {[]work{read, parse, hash}, timed(1, "parse"), "", ""},
	} {
		random, right := rand.New(rand.NewPCG(1, 2)), 0
		for range 20 {
			blamed := Compare(invent(random, 1, read, parse, hash), invent(random, 1, c.head...), c.known)[0].Blamed()
			if slices.ContainsFunc(blamed, func(change Change) bool { return change.Function == pkg+c.innocent }) {
				t.Errorf("%s: blamed %+v", name, blamed)
			} else if len(blamed) == 0 && c.first == "" ||
				len(blamed) > 0 && blamed[0].Function == pkg+c.first && blamed[0].Verdict == judge.Worse {
				right++
			}
		}
		if right < 19 {
			t.Errorf("%s: right in %d of 20", name, right)
		}
	}
}

func TestACallerSaysThroughWhichFunctionItGained(t *testing.T) {
	random, parse := rand.New(rand.NewPCG(1, 2)), calling("parse", 50)
	diff := Compare(invent(random, 1, parse, calling("hash parse", 50)),
		invent(random, 1, parse, calling("hash parse", 100)), timed(0.5, "parse"))[0]
	if c := diff.Functions[0]; c.Function != pkg+"parse" || !c.WithCalls || c.Through != pkg+"hash" || c.Code != Differs {
		t.Errorf("got %+v", c)
	}
}

func TestLiteralsAreFollowedToOtherLines(t *testing.T) {
	at := func(line, digest string, ordinal int) edits.Literal {
		return edits.Literal{Name: "m.table@m.go:" + line, Digest: digest, Ordinal: ordinal}
	}
	base := literals{"moved": at("1", "a", 0), "edited": at("2", "b", 2), "gone": at("3", "c", 5)}
	head := literals{"new": at("1", "x", 0), "moved": at("2", "a", 1), "edited": at("3", "y", 2)}
	renamed := base.renamedAfter(head)
	if renamed["moved"].Name != head["moved"].Name ||
		renamed["edited"].Name != head["edited"].Name || renamed["gone"].Name == head["edited"].Name {
		t.Errorf("got %+v", renamed)
	}
	read := literals{}
	for _, comment := range append(base.comments(), "go: go1.26") {
		read.read(comment)
	}
	if !slices.Equal(read.sorted(), base.sorted()) {
		t.Errorf("read %+v", read)
	}
}

func TestSavedAllocationsAreWorseThoughOthersMoved(t *testing.T) {
	moved := Diff{Kind: Alloc, Base: 11, Head: 14, Functions: []Change{{Delta: 13, Verdict: judge.Worse}}}
	if !moved.IsWorse(0.03) {
		t.Error("three more allocations pass")
	}
	if moved.Head = 11; moved.IsWorse(0.03) {
		t.Error("allocations that only moved fail")
	}
}
