package profiles

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/pprof/profile"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// work is a stack from the leaf, and the samples that it gets in a round on average.
type work struct {
	stack   []string
	samples float64
	inlined bool
}

func invent(random *rand.Rand, operations int, all ...work) *Set {
	p := &Profile{
		Kind: CPU, Rounds: mostRounds, Operations: operations,
		Profile: &profile.Profile{SampleType: []*profile.ValueType{{Type: "samples"}, {Type: "cpu"}}},
	}
	for round := range mostRounds {
		for _, w := range all {
			hits := int64(distuv.Poisson{Lambda: w.samples * float64(operations), Src: random}.Rand())
			sample := &profile.Sample{Value: []int64{hits, hits * 1e6}, NumLabel: map[string][]int64{roundLabel: {int64(round + 1)}}}
			for i, name := range append(slices.Clone(w.stack), "example.com/m.Run", "testing.(*B).runN") {
				function := &profile.Function{Name: name, Filename: name + ".go"}
				if p.Function = append(p.Function, function); i != 1 || !w.inlined {
					sample.Location = append(sample.Location, &profile.Location{})
				}
				location := sample.Location[len(sample.Location)-1]
				location.Line = append(location.Line, profile.Line{Function: function, Line: 7})
			}
			p.Sample = append(p.Sample, sample)
		}
	}
	return &Set{Profiles: []*Profile{p}}
}

// inTurns says no more than that the rounds alternated.
var inTurns = map[record.ID]Known{{}: {}}

func in(name string, samples float64) work { return work{stack: []string{name}, samples: samples} }

func TestOnlyWhatChangedIsBlamed(t *testing.T) {
	read, parse, write := in("example.com/m.read", 60), in("example.com/m.parse", 30), in("example.com/m.write", 40)
	for name, c := range map[string]struct {
		head []work
		want []string
	}{
		"identical":  {[]work{read, parse, write}, nil},
		"inlined":    {[]work{read, {stack: parse.stack, samples: 30, inlined: true}, write}, nil},
		"renamed":    {[]work{read, in("example.com/m.decode", 30), write}, nil},
		"moved":      {[]work{read, in("example.com/m/sub.(*T).parse", 30), write}, nil},
		"in closure": {[]work{read, in("example.com/m.parse.func2", 30), write}, nil},
		"slower":     {[]work{read, in("example.com/m.parse", 60), write}, parse.stack},
		"calls more of the standard library": {
			[]work{read, parse, write, {stack: []string{"runtime.memmove", "strings.Repeat", "example.com/m.write"}, samples: 40}},
			write.stack,
		},
		"new": {[]work{read, parse, write, in("example.com/m.log", 20)}, []string{"example.com/m.log"}},
	} {
		// Each case has its own source, as a map's order varies.
		random := rand.New(rand.NewPCG(1, 2))
		for range 20 {
			// The head runs twice the operations, so only costs per operation agree.
			var got []string
			for _, change := range Compare(invent(random, 1, read, parse, write), invent(random, 2, c.head...), inTurns)[0].Blamed() {
				if got = append(got, change.Function); change.Verdict != judge.Worse {
					t.Errorf("%s: %+v", name, change)
				}
			}
			if !slices.Equal(got, c.want) {
				t.Fatalf("%s: blamed %v, want %v", name, got, c.want)
			}
		}
	}
}

func TestRenameIsFoundFromFewSamples(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	read := in("example.com/m.read", 100)
	for range 40 {
		base, head := invent(random, 1, read, in("example.com/m.parse", 8)), invent(random, 1, read, in("example.com/m.decode", 8))
		if blamed := Compare(base, head, inTurns)[0].Blamed(); len(blamed) > 0 {
			t.Fatalf("blamed %+v", blamed)
		}
	}
}
