package format

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/solver/layout"
)

const sidesSample = "testdata/sides-v1.json"

func TestSidesAreReadAndWrittenBack(t *testing.T) {
	p, err := ReadProblem(sidesSample)
	if err != nil {
		t.Fatal(err)
	}
	want := layout.Sides{
		Input: &layout.Point{Y: 1.25}, Output: &layout.Point{X: 8, Y: 1.25},
		KeepFree: [4]float64{layout.Front: 1.5, layout.Back: 0.8}, Access: [4]bool{layout.Left: true, layout.Right: true},
	}
	m := p.Machines
	if !reflect.DeepEqual(*m[1].Sides, want) || m[1].Zone != "Crane" || m[2].At.Angle() != 270 || m[3].Sides == nil || m[0].Sides != nil ||
		p.Distance != layout.Driven || !p.Periods[0].Flows[3].Rating {
		t.Errorf("%+v", p)
	}
	var text bytes.Buffer
	if err := WriteProblem(&text, p); err != nil {
		t.Fatal(err)
	}
	if again, err := parseProblemFile(text.Bytes()); err != nil || !reflect.DeepEqual(again, p) {
		t.Errorf("%v, from:\n%s", err, &text)
	}
}

func TestAnglesInALayout(t *testing.T) {
	p, _ := ReadProblem(sidesSample)
	spots := []layout.Spot{
		{Y: 13}, layout.Spot{X: 6, Y: 2}.WithAngle(180),
		layout.Spot{X: 20, Y: 10}.WithAngle(270), {X: 20}, {X: 8, Y: 11, Width: 6, Height: 5},
	}
	l := &layout.Layout{Periods: [][]layout.Spot{spots, spots}}
	var text bytes.Buffer
	if err := WriteLayout(&text, p, l, nil); err != nil {
		t.Fatal(err)
	}
	if again, _, err := parseLayout(text.Bytes(), p); err != nil ||
		!reflect.DeepEqual(again, l) || strings.Count(text.String(), `"angle"`) != 6 {
		t.Errorf("%v, from:\n%s", err, &text)
	}
	_, _, err := parseLayout(bytes.Replace(text.Bytes(), []byte(`"angle": 180`), []byte(`"angle": 90`), 1), p)
	if _, isMismatch := errors.AsType[*MismatchError](err); !isMismatch || !strings.Contains(err.Error(), "needs rotated to be true") {
		t.Errorf("an angle against rotated: %v", err)
	}
}

func TestBadSidesAreRefused(t *testing.T) {
	sample, _ := os.ReadFile(sidesSample)
	for _, c := range [][3]string{
		{`"driven"`, `"walked"`, `there is no "walked"`},
		{`"aisle": 2,`, ``, "driven needs the floor's aisle"},
		{`"zone": "Crane"`, `"zone": "crane"`, `machines[1] ("Oven"): the floor has no zone "crane"; it has "Crane"`},
		{`"name": "Crane", `, ``, "zones[0]: name is empty"},
		{`"x": 8, "y": 1.25`, `"x": 9, "y": 1.25`, "output is at 9, 1.25, outside the 8 × 2.5 machine"},
		{`"x": 8, "y": 1.25`, `"x": 8`, "output: x or y is missing"},
		{`"back": 0.8`, `"rear": 0.8`, `unknown field "rear"`},
		{`"back": 0.8`, `"back": -1`, "keep_free.back is -1"},
		{`"left"]`, `"lefr"]`, `"lefr" is none of`},
		{`["right", "left"]`, `[]`, "access_sides is empty"},
		{`"angle": 270`, `"angle": 45`, "at: angle is 45"},
		{`"angle": 270`, `"angle": 270, "rotated": false`, "needs rotated to be true"},
		{`"max_ratio": 2`, `"keep_free": {"front": 1}`, "need a width and a height"},
	} {
		path := t.TempDir() + "/p.json"
		if err := os.WriteFile(path, bytes.Replace(sample, []byte(c[0]), []byte(c[1]), 1), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := ReadProblem(path); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("want %q, got %v", c[2], err)
		}
	}
}
