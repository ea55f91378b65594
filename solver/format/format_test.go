package format

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

const small = `{"version": 1, "floor": {"width": 9, "height": 4},
 "machines": [{"name": "Saw", "width": 2, "height": 1}, {"name": "Mill", "width": 3, "height": 2}],
 "flows": [{"from": "Saw", "to": "Mill", "amount": 5}]}`

func TestBadProblemsSayWhereAndWhy(t *testing.T) {
	for _, c := range []struct{ old, with, want string }{
		{`"width": 2,`, `"width": 2,,`, "line 2, column 42: broken JSON"},
		{`"width": 2`, `"clearence": 1, "width": 2`, `machines[0].clearence: unknown field "clearence"; did you mean "clearance"?`},
		{`"width": 2`, `"Width": 2`, `did you mean "width"?`},
		{`"width": 2`, `"width": 2, "width": 3`, `"width" is given twice`},
		{`"width": 2`, `"width": "2"`, "machines[0].width: expected a number"},
		{`"width": 2`, `"width": -2`, `machines[0] ("Saw"): width is -2`},
		{`"width": 2`, `"width": 1e999`, "not a finite number"},
		{`"width": 2`, `"width": NaN`, "not finite"},
		{`"width": 2`, `"width": 2, "at": {"x": 1}`, "at.y is missing"},
		{`"to": "Mill"`, `"to": "Mil"`, `flows[0].to: unknown machine "Mil"; did you mean "Mill"?`},
		{`"name": "Mill"`, `"name": "Saw"`, "duplicate name"},
		{`"name": "Mill"`, "\"name\": \"Fr\xe4se\"", "not UTF-8"},
		{`, "amount": 5`, ``, `"amount" is missing`},
		{`"version": 1`, `"version": 2, "novel": true`, "install a newer one"},
		{`"version": 1,`, ``, `"version" is missing`},
		{`"flows"`, `"periods": [], "flows"`, "both"},
		{`"machines": [`, `"machines": [` + strings.Repeat("{},", 2000), "over the limit of 2000 machines"},
		{`5}]}`, `5}]`, "ends too early"},
		{small, "3 1 2", "a QAPLIB instance has 18"},
		{small, "2\n0 5 5 0\n0 x 3 0", `line 3, column 3: "x"`},
		{small, "2 0 5 5 0 0 3 3 0", "not a floor"},
		{small, "2 1 1 0 3 4 0", "mirror"},
		{small, "5000 1", "over the limit"},
		{small, " ", "empty"},
	} {
		_, err := parseProblem([]byte(strings.Replace(small, c.old, c.with, 1)), "")
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %.40q: want %q, got %v", c.with, c.want, err)
		}
	}
}

func TestInstances(t *testing.T) {
	const distances, amounts = " 0 1 1  1 0 2  1 2 0 ", " 0 4 0  4 0 7  0 7 0 "
	for _, c := range []struct {
		text    string
		spots   []layout.Spot
		blocked int
		cost    float64
	}{
		{"3" + distances + amounts, []layout.Spot{{}, {X: 1}, {Y: 1}}, 1, 2*4 + 2*7*2},
		{"3" + amounts + distances, []layout.Spot{{}, {X: 1}, {Y: 1}}, 1, 2*4 + 2*7*2},
		{"3\n2,4,1\n" + amounts, []layout.Spot{{}, {X: 2}, {X: 6}}, 0, 4*3 + 7*2.5},
	} {
		p, err := parseProblem([]byte(c.text), "")
		if err != nil {
			t.Fatal(err)
		}
		l := &layout.Layout{Periods: [][]layout.Spot{c.spots}}
		if got := p.Cost(l).Total(); got != c.cost || len(p.Faults(l)) > 0 || len(p.Floor.Blocked) != c.blocked {
			t.Errorf("%q: cost %g, want %g; faults %v; floor %+v", c.text, got, c.cost, p.Faults(l), p.Floor)
		}
	}
}

func TestProblemsRoundTrip(t *testing.T) {
	for seed := range uint64(30) {
		want := testproblem.Mixed(seed)
		var file bytes.Buffer
		if err := WriteProblem(&file, want); err != nil {
			t.Fatal(err)
		}
		got, err := parseProblem(file.Bytes(), "")
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Errorf("seed %d: %v\n%s", seed, err, diff)
		}
	}
}

func TestLayoutsRoundTripAndMustFitTheProblem(t *testing.T) {
	p, err := parseProblem([]byte(small), "")
	if err != nil {
		t.Fatal(err)
	}
	want := &layout.Layout{Periods: [][]layout.Spot{{{X: 1, Rotated: true}, {X: 2}}}}
	var file bytes.Buffer
	if err := WriteLayout(&file, p, want, &Run{Method: "aco"}); err != nil {
		t.Fatal(err)
	}
	got, cost, err := parseLayout(file.Bytes(), p)
	if diff := cmp.Diff(want, got); err != nil || diff != "" || cost != 10 {
		t.Errorf("%v, cost %g\n%s", err, cost, diff)
	}
	if _, _, err := parseLayout(bytes.Replace(file.Bytes(), []byte("Mill"), []byte("Saw"), 1), p); err == nil ||
		!strings.Contains(err.Error(), "twice") {
		t.Errorf("got %v", err)
	}
}

func FuzzProblem(f *testing.F) {
	for _, seed := range []string{small, "2 0 1 1 0 0 3 3 0", "2\n1,2\n0,3\n3,0"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		p, err := parseProblem(text, "")
		if err != nil {
			return
		}
		_ = p.CheckRoom()
		var file bytes.Buffer
		if err := WriteProblem(&file, p); err != nil {
			t.Fatal(err)
		}
		if _, err := parseProblem(file.Bytes(), ""); err != nil {
			t.Fatalf("what was read cannot be read again: %v", err)
		}
	})
}

func FuzzLayout(f *testing.F) {
	p, err := parseProblem([]byte(small), "")
	if err != nil {
		f.Fatal(err)
	}
	f.Add([]byte(`{"version": 1, "cost": 1, "run": {},
		"periods": [{"machines": [{"name": "Saw", "x": 0, "y": 0}, {"name": "Mill", "x": 2e0, "y": 1, "rotated": true}]}]}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		l, _, err := parseLayout(text, p)
		if err != nil || len(p.Faults(l)) > 0 {
			return
		}
		var file bytes.Buffer
		if err := WriteLayout(&file, p, l, nil); err != nil {
			t.Fatal(err)
		}
		if again, _, err := parseLayout(file.Bytes(), p); err != nil || !cmp.Equal(l, again) {
			t.Errorf("%v came back as %v, %v", l, again, err)
		}
	})
}
