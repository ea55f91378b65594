package profiles

import (
	"slices"
	"testing"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/bench/internal/timeline"
)

func TestPaddingDoesNotMoveAFunctionToAnotherFile(t *testing.T) {
	const find = "example.com/m.items[...].find"
	traced := func(inOwnLine float64) *Set {
		piece := func(file string, line int, time float64) timeline.Piece {
			stack := &timeline.Stack{Frames: []timeline.Frame{{Function: find, File: file, Line: line}}}
			return timeline.Piece{Place: timeline.Place{Stack: stack}, Hits: int(time), Time: time}
		}
		line := &timeline.Timeline{
			Pieces: []timeline.Piece{piece("sort/search.go", 65, 100), piece("items.go", 188, inOwnLine), piece("sort/search.go", 66, 100)},
		}
		sampled := &profile.Profile{
			SampleType: []*profile.ValueType{{Type: "samples"}, {Type: "cpu"}},
			Function:   []*profile.Function{{Name: "example.com/m.items[go.shape.int].find", Filename: "sort/search.go", StartLine: 187}},
		}
		return &Set{Profiles: []*Profile{{Kind: CPU, Rounds: 1, Operations: 1, Profile: toProfile(line, sampled)}}}
	}
	base, head := traced(1000), traced(5000)
	if line := Compare(base, head, inTurns)[0].Functions[0].Line; line.File != "items.go" || line.Number != 188 {
		t.Errorf("it blames %+v", line)
	}
	costs := base.Profiles[0].Costs(CPU.Metrics()[0])
	if start := costs.Top(1)[0].startLine; start != 187 {
		t.Errorf("it starts in line %d", start)
	}
	lines := costs.TopLines(3, nil)
	if !slices.ContainsFunc(lines, func(l Line) bool { return l.File == "sort/search.go" && l.Number == 65 }) {
		t.Errorf("lines %+v", lines)
	}
}
