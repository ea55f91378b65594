package present

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/scale"
	"github.com/antfloor/antfloor/internal/browser"
	"github.com/antfloor/antfloor/internal/render/report"
)

// readsAtAGlance holds if the answer is on the first screen, nothing is wider than the window, and no label leaves its picture.
const readsAtAGlance = `document.querySelector(".lead").getBoundingClientRect().bottom < innerHeight &&
	document.documentElement.scrollWidth <= innerWidth &&
	[...document.querySelectorAll("svg text")].every(label => {
		const own = label.getBoundingClientRect(), picture = label.ownerSVGElement.getBoundingClientRect();
		return !label.textContent || own.left >= picture.left - 1 && own.right <= picture.right + 1;
	})`

func checkPage(t *testing.T, d *report.Document, expression string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	page, err := d.HTML()
	if err == nil {
		err = os.WriteFile(path, page, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	browser.Check(t, path, readsAtAGlance+" && "+expression)
}

func TestADiffOpensWithTheCause(t *testing.T) {
	t.Parallel()
	long := "example.com/m.(*" + strings.Repeat("Long", 30) + ").parse"
	var all findings.Diffs
	for name, change := range map[string]float64{"Fine": 0, "Slow<b>": 0.25} {
		id, verdict := record.ID{Package: "example.com/m", Name: name}, judge.Same
		if change > 0 {
			verdict = judge.Worse
		}
		all.Verdicts = append(all.Verdicts, findings.Row{
			ID: id, Unit: record.Seconds, Base: new(1.0), Head: new(1 + change), Change: &change, Verdict: verdict, Judged: true,
		})
		all.Results = append(all.Results, profiles.Diff{
			ID: id, Kind: profiles.CPU, Unit: record.Seconds, Base: 1, Head: 1 + change,
			Flame: &profiles.Frame{Function: "all", Value: 1, Calls: []*profiles.Frame{{Function: long, Value: 0.5, Base: 0.25}}},
			Functions: []profiles.Change{
				{Function: long, Delta: change, Noise: 0.05, Verdict: verdict, Line: &profiles.Line{File: "m.go", Number: 7}},
				{Function: "example.com/m.read", Delta: -0.01, Noise: 0.04, Verdict: judge.Same},
			},
		})
	}
	checkPage(t, Diffs(all, 10), `/^Slow<b> is worse.*\+25.0%.*parse, at m.go:7/.test(document.querySelector(".lead .bad").textContent) &&
		document.querySelectorAll("h2")[1].textContent.startsWith("Slow<b>") && document.querySelectorAll(".bar").length == 2`)
}

func TestScalingOpensWithWhatDoesNotScale(t *testing.T) {
	t.Parallel()
	result := func(name string, verdict scale.Verdict, speedup float64, cause scale.Cause) scale.Result {
		return scale.Result{
			ID: record.ID{Name: name}, Verdict: verdict, Cause: cause, Points: []scale.Point{{Threads: 4, Speedup: speedup, Ceiling: 3.9}},
			Waits: []scale.Wait{{Share: 2.5}}, Projection: []scale.Projected{{Threads: 8, Speedup: speedup}},
		}
	}
	all := findings.Scaling{
		Results: []scale.Result{result("Free", scale.Linear, 3.8, ""), result("Locked", scale.Sublinear, 1.1, scale.Lock)},
	}
	checkPage(t, Scaling(all, 0.85), `/^sublinearLocked.*lock$/.test(document.querySelector("tr.bad").textContent) &&
		document.querySelector("tr.bad").getBoundingClientRect().bottom < innerHeight && document.body.textContent.includes("10.00")`)
}
