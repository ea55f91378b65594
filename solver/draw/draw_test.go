package draw

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/layout"
)

// hall has a flow that must go round the bottom of a wall, and a rating. The bench moves in the last period.
func hall() (*layout.Problem, *layout.Layout) {
	flows := []layout.Flow{{From: 0, To: 1, Amount: 10, Cost: 1}, {From: 1, To: 2, Amount: 64, Cost: 1, Rating: true}}
	p := &layout.Problem{
		Unit: "m", Floor: layout.Floor{
			Width: 20, Height: 10, Aisle: 2, Blocked: []layout.Rect{{X: 9, Y: 2, Width: 2, Height: 8}},
			Zones: []layout.Zone{{Name: "<Bay>", Rect: layout.Rect{Width: 8, Height: 10}}},
		},
		Machines: []layout.Machine{
			{Name: "Saw", Width: 4, Height: 2, At: &layout.Spot{Y: 8}, Sides: &layout.Sides{
				Output: &layout.Point{X: 2}, KeepFree: [4]float64{layout.Front: 1},
			}},
			{Name: "Mill", Width: 2, Height: 2, At: &layout.Spot{X: 18, Y: 8}},
			{Name: "Bench", Width: 2, Height: 2},
		},
		Periods: []layout.Period{{Name: "2027", Flows: flows}, {Name: "2028", Flows: flows}, {Name: "2029", Flows: flows}},
	}
	first := []layout.Spot{{X: 5, Y: 8}, {X: 11, Y: 8}, {X: 17}}
	return p, &layout.Layout{Periods: [][]layout.Spot{first, first, {first[0], first[1], {X: 16, Y: 8}}}}
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestAFlowIsDrawnAlongItsWay(t *testing.T) {
	p, l := hall()
	courses := coursesOf(p, l.Periods[0], volumes(p, p.Periods[0].Flows))
	points := courses[1].points
	if !courses[0].isRating || len(courses[0].points) != 2 || points[0] != (layout.Point{X: 7, Y: 8}) || points[len(points)-1].Y != 8 ||
		!slices.ContainsFunc(points, func(at layout.Point) bool { return at.Y == 1 }) {
		t.Errorf("%+v", courses)
	}
	for i, to := range points[1:] {
		if from := points[i]; from.X != to.X && from.Y != to.Y {
			t.Errorf("a leg goes aslant, from %v to %v", from, to)
		}
	}
}

func TestAPocketIsNamedAndNotDrivenThrough(t *testing.T) {
	// A post closes the gap between two machines at the top wall. The way through the gap is 6 long, and that below the post 14.
	flows := []layout.Flow{{From: 0, To: 1, Amount: 10, Cost: 1}}
	p := &layout.Problem{
		Unit: "m", Distance: layout.Driven, Periods: []layout.Period{{Flows: flows}},
		Floor: layout.Floor{
			Width: 10, Height: 10, Aisle: 2, Doors: []layout.Point{{}}, Blocked: []layout.Rect{{X: 4.5, Y: 6, Width: 1, Height: 2}},
		},
		Machines: []layout.Machine{{Name: "A", Width: 4, Height: 2}, {Name: "B", Width: 4, Height: 2}},
	}
	l := &layout.Layout{Periods: [][]layout.Spot{{{Y: 8}, {X: 6, Y: 8}}}}
	points := coursesOf(p, l.Periods[0], volumes(p, flows))[0].points
	if !slices.ContainsFunc(points, func(at layout.Point) bool { return at.Y == 5 }) {
		t.Errorf("the flow does not go below the post: %v", points)
	}
	if got := accessSentence(p, l, nil); !strings.Contains(got, "driven 60 m in all") || !strings.Contains(got, "going round adds 80 m") {
		t.Error(got)
	}
	p.Floor.Blocked = nil
	if got := accessSentence(p, l, nil); strings.Contains(got, "pocket") {
		t.Error(got)
	}
}

func TestThePictureShowsEachLayoutOnce(t *testing.T) {
	p, l := hall()
	picture := written(t, func(w io.Writer) error { return SVG(w, p, l) })
	for text, want := range map[string]int{
		"Periods 1 to 2 (2027 to 2028)": 1, "Period 3 (2029)": 1, "output of Saw": 2,
		"kept free for Saw": 2, "zone &lt;Bay&gt;": 2, "<polygon": 2,
	} {
		if got := strings.Count(picture, text); got != want {
			t.Errorf("%q is there %d times, want %d", text, got, want)
		}
	}
}

func TestTheSummaryLeavesRatingsOutAndShowsASaving(t *testing.T) {
	p, l := hall()
	unmoved := []layout.Spot{*p.Machines[0].At, *p.Machines[1].At, {X: 14}}
	for baseline, wants := range map[*layout.Layout][]string{
		// The way is 7 down, 5 across and 8 up, for 10 loads in each of three years.
		nil: {"are driven 600 m in all.", "Between the machines that have a place today"},
		{Periods: [][]layout.Spot{unmoved, unmoved, unmoved}}: {
			"against 960 m without moves", "left in place and the new ones around them, it would cost 2,844: this saves",
		},
	} {
		text := written(t, func(w io.Writer) error { return Summary(w, p, &solver.Result{Layout: l, Baseline: baseline}) })
		for _, want := range wants {
			if !strings.Contains(text, want) {
				t.Errorf("no %q in:\n%s", want, text)
			}
		}
	}
}

func TestTheAislesLeadToEachFlow(t *testing.T) {
	// The door is nearest to the machines' bottoms, but a post there makes their flow run along their tops.
	flows := []layout.Flow{{From: 0, To: 1, Amount: 1, Cost: 1}}
	p := &layout.Problem{
		Floor: layout.Floor{
			Width: 20, Height: 20, Aisle: 2, Doors: []layout.Point{{X: 10}}, Blocked: []layout.Rect{{X: 9.5, Y: 3, Width: 1, Height: 2}},
		},
		Periods:  []layout.Period{{Flows: flows}},
		Machines: []layout.Machine{{Name: "A", Width: 4, Height: 6}, {Name: "B", Width: 4, Height: 6}},
	}
	spots := []layout.Spot{{X: 6, Y: 5}, {X: 10, Y: 5}}
	legs := aislesOf(p, spots, coursesOf(p, spots, volumes(p, flows)))
	joined := legs[:1:1]
	for i := 0; i < len(joined); i++ {
		for _, leg := range legs {
			if leg.Gap(joined[i]) <= 0 && !slices.Contains(joined, leg) {
				joined = append(joined, leg)
			}
		}
	}
	if slices.ContainsFunc(legs, func(leg layout.Rect) bool { return !slices.Contains(joined, leg) }) {
		t.Errorf("of %v, only %v hang together", legs, joined)
	}
}
