package gate

import (
	"slices"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/build"
	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

func sideWith(packages ...[]string) *Side {
	target := &build.Target{}
	for _, functions := range packages {
		target.Packages = append(target.Packages, &build.Package{Functions: functions})
	}
	return &Side{Subject: &impact.Subject{Side: &suite.Side{Target: target}}}
}

func functionsOf(side *Side) (functions []string) {
	for _, p := range side.Packages {
		functions = append(functions, p.Functions...)
	}
	return slices.Sorted(slices.Values(functions))
}

func TestShardsAreDisjointAndKeepAMovedFunctionTogether(t *testing.T) {
	for index, want := range [][2][]string{{{"A", "C"}, {"A", "C"}}, {{"B"}, {"B", "D"}}} {
		base, head := sideWith([]string{"C", "A", "B"}), sideWith([]string{"A", "D"}, []string{"B", "C"})
		shard := Shard{Index: index + 1, Count: 2}
		if !shard.Narrow(".", base, head) || !slices.Equal(functionsOf(base), want[0]) || !slices.Equal(functionsOf(head), want[1]) {
			t.Errorf("shard %d has %v and %v", index+1, functionsOf(base), functionsOf(head))
		}
	}
}

func TestASplitIsKnownByAllThatItDealsOut(t *testing.T) {
	whole := func(index int, pattern string, functions ...string) string {
		shard := Shard{Index: index, Count: 2}
		shard.Narrow(pattern, sideWith(functions))
		return shard.Whole
	}
	if own := whole(1, ".", "A", "B"); own != whole(2, ".", "B", "A") || own == whole(1, ".", "A") || own == whole(1, "/small", "A", "B") {
		t.Error("the parts of a split must agree, and those of others must not")
	}
}

func TestParseShard(t *testing.T) {
	for text, isValid := range map[string]bool{
		"1/1": true, "2/5": true, "0/2": false, "3/2": false, "2": false, "a/b": false, "1/10001": false,
	} {
		if _, err := ParseShard(text); (err == nil) != isValid {
			t.Errorf("%q: %v", text, err)
		}
	}
}
