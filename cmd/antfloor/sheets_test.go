package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/browser"
	"github.com/antfloor/antfloor/solver/format"
)

// meaning is what sheets say, whatever the order of two sides or the direction of a flow.
type meaning map[string]float64

func (m meaning) addSize(name string, sizes ...float64) {
	for i, v := range slices.Sorted(slices.Values(sizes)) {
		m[fmt.Sprint("size ", i, " of ", name)] = v
	}
}

func (m meaning) addFlow(a, b string, amount float64) { m[min(a, b)+" - "+max(a, b)] += amount }

func meaningOf(t *testing.T, path string) meaning {
	t.Helper()
	p, err := format.ReadProblem(path)
	if err != nil {
		t.Fatal(err)
	}
	m := meaning{"periods": float64(len(p.Periods))}
	for _, machine := range p.Machines {
		m.addSize(machine.Name, slices.DeleteFunc([]float64{machine.Width, machine.Height, machine.Area}, func(v float64) bool {
			return v == 0
		})...)
		if machine.At != nil {
			m["x of "+machine.Name], m["y of "+machine.Name] = machine.At.X, machine.At.Y
		}
	}
	for _, period := range p.Periods {
		for _, f := range period.Flows {
			m.addFlow(p.Machines[f.From].Name, p.Machines[f.To].Name, f.Amount*f.Cost)
		}
	}
	return m
}

// rightReading is one of testdata/sheets/cases.json. Same stands for expected.json, and Note and Refused are patterns.
type rightReading struct {
	Same          bool
	Machines      map[string]json.RawMessage
	Flows         [][3]json.RawMessage
	At            map[string][2]float64
	Periods       float64
	Note, Refused string
}

func decoded[T string | float64 | []float64](raw json.RawMessage) (v T) {
	_ = json.Unmarshal(raw, &v) // what is of another type stays zero
	return v
}

func (r rightReading) meaning(t *testing.T) meaning {
	if r.Same {
		return meaningOf(t, "expected.json")
	}
	m := meaning{"periods": cmp.Or(r.Periods, 1)}
	for name, size := range r.Machines {
		if m.addSize(name, decoded[[]float64](size)...); decoded[float64](size) > 0 {
			m.addSize(name, decoded[float64](size))
		}
	}
	for name, at := range r.At {
		m["x of "+name], m["y of "+name] = at[0], at[1]
	}
	for _, f := range r.Flows {
		m.addFlow(decoded[string](f[0]), decoded[string](f[1]), decoded[float64](f[2]))
	}
	return m
}

func TestSheetsAsPlannersKeepThem(t *testing.T) {
	t.Chdir("testdata/sheets")
	var cases []struct {
		Name  string
		Flags []string
		Right rightReading
	}
	text, err := os.ReadFile("cases.json")
	if err = cmp.Or(err, json.Unmarshal(text, &cases)); err != nil || len(cases) == 0 {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			got := antfloor(t, append([]string{"import"}, c.Flags...)...)
			said := regexp.MustCompile(`\S+\.(csv|xlsx)`).ReplaceAllString(got.stderr, "")
			if !regexp.MustCompile("(?i)" + c.Right.Note + c.Right.Refused).MatchString(said) {
				t.Errorf("it said %s", got.stderr)
			}
			if c.Right.Refused != "" {
				got.want(t, 2)
				return
			}
			got.want(t, 0)
			read, want := meaningOf(t, saved(t, "p.json", got.stdout)), c.Right.meaning(t)
			if !maps.EqualFunc(read, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
				t.Errorf("got %v\nwant %v", read, want)
			}
		})
	}
}

func saved(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

const readDXF = `import sys, ezdxf
d = ezdxf.readfile(sys.argv[1])
audit = d.audit()
print(d.dxfversion, d.units, len(audit.errors) + len(audit.fixes), sorted({e.dxf.layer for e in d.modelspace()}))`

func TestAreasAislesAndClosenessFromSheets(t *testing.T) {
	t.Parallel()
	flags := []string{
		"solve", "--machines",
		saved(t, "m.csv", "Department,Area (m²)\nStores,40\n\"Paint, wet\",24\nWelding,30\nA "+
			"name that is far too long for so small a room as this one is,1\n"),
		"--flows", saved(t, "f.csv", ",Stores,\"Paint, wet\",Welding\nStores,,A,E\n\"Paint, wet\",,,X\n"), "--iterations", "5",
		"--aisle", "2", "--door", "0,4", "--apart", "Paint, wet,Stores,1", "--max-ratio", "2",
	}
	antfloor(t, flags...).want(t, 2, "--closeness")
	suggestion := regexp.MustCompile(`fit --floor (\S+)`).FindStringSubmatch(antfloor(t, append(flags, "--closeness")...).stderr)
	if suggestion == nil {
		t.Fatal("no floor is suggested")
	}
	page, drawing := filepath.Join(t.TempDir(), "plan.html"), filepath.Join(t.TempDir(), "plan.dxf")
	antfloor(t, append(flags, "--closeness", "--floor", suggestion[1], "--out", page, "--out", drawing)...).want(t, 0, "A=64")
	browser.Check(t, page, `["svg .aisles rect", "svg .link polyline"].every(s => document.querySelector(s)) &&
		!document.querySelector("svg .link polygon") &&
		![...document.querySelectorAll("p")].some(p => p.textContent.includes("are driven")) &&
		[...document.querySelectorAll("svg text")].some(label => label.textContent.endsWith("as this one is"))`)
	checkLayers(t, drawing, "'AISLES', 'CLOSENESS', 'DOORS', 'FLOOR', 'LABELS', 'MACHINES'")
}

func TestTheExampleHallIsDrivenLess(t *testing.T) {
	t.Parallel()
	const hall = "../../docs/examples/hall.xlsx"
	page, drawing := filepath.Join(t.TempDir(), "plan.html"), filepath.Join(t.TempDir(), "plan.dxf")
	antfloor(t, "solve", "--machines", hall, "--flows", hall, "--floor", "30x18",
		"--aisle", "2.5", "--door", "0,9", "--door", "30,9", "--distance", "driven",
		"--iterations", "10", "--out", page, "--out", drawing).want(t, 0, "1 zone", "are driven", "m today", "this saves ")
	browser.Check(t, page, `document.querySelectorAll("svg .link polygon").length == 24 &&
		[...document.querySelectorAll("svg title")].some(title => title.textContent == "input of Saw")`)
	checkLayers(t, drawing,
		"'ACCESS', 'AISLES', 'BLOCKED', 'DOORS', 'FIXED', 'FLOOR', 'FLOWS', "+
			"'INPUTS', 'KEEP_FREE', 'LABELS', 'MACHINES', 'MOVED', 'OUTPUTS', 'ZONES'")
}

func checkLayers(t *testing.T, drawing, layers string) {
	t.Helper()
	browser.NeedTool(t, "ezdxf")
	// Debian's package is for its own Python, which need not be the first on the PATH.
	out, err := exec.Command("sh", "-c", `/usr/bin/python3 -c "$0" "$1" || python3 -c "$0" "$1"`, readDXF, drawing).Output()
	if want := "AC1015 6 0 [" + layers + "]\n"; err != nil || string(out) != want {
		t.Errorf("ezdxf says %s (%v)", out, err)
	}
}

func TestAMachineThatIsWalledInIsNamed(t *testing.T) {
	t.Parallel()
	const problem = `{"version": 1, "floor": {"width": 9, "height": 2%s}, "flows": [], "machines": [
		{"name": "Inner", "width": 2, "height": 2, "at": {"x": 0, "y": 0}, "fixed": true},
		{"name": "Outer", "width": 2, "height": 2, "at": {"x": 2, "y": 0}, "fixed": true}]}`
	antfloor(t, "solve", saved(t, "p.json", fmt.Sprintf(problem, "")), "--iterations", "1").
		want(t, 0, "Walled in, with no way from the others: Inner.")
	antfloor(t, "check", saved(t, "p.json", fmt.Sprintf(problem, `, "aisle": 1`))).want(t, 1, `no aisle of 1 reaches "Inner"`)
}
