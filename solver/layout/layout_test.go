package layout

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func hall() *Problem {
	flows := []Flow{{From: 0, To: 1, Amount: 10, Cost: 0.5}, {From: 1, To: 0, Amount: 1, Cost: 1}}
	return &Problem{
		Floor: Floor{Width: 20, Height: 10, Cell: 1, Blocked: []Rect{{15, 0, 5, 2}}},
		Machines: []Machine{
			{Name: "Dock", Width: 2, Height: 2, At: &Spot{}, Fixed: true},
			{Name: "Saw", Width: 4, Height: 2, Clearance: 1, MoveCost: 100, NoRotate: true, At: &Spot{X: 5.5}},
		},
		Periods: []Period{{Flows: flows}, {Flows: flows}},
	}
}

func TestCostCountsEachFlowAndEachMove(t *testing.T) {
	p := hall()
	got := p.Cost(&Layout{[][]Spot{{{}, {X: 5.5}}, {{}, {X: 3, Y: 1}}}})
	if want := (Cost{Handling: 6*6.5 + 6*5, Rearrangement: 100}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestFaults(t *testing.T) {
	for want, spots := range map[string][]Spot{
		"":                 {{}, {X: 5.5}},
		"leaves the floor": {{}, {X: 17, Y: 5}},
		"fixed but moved":  {{Y: 1}, {X: 5}},
		"off the grid":     {{}, {X: 4.5}},
		"not be rotated":   {{}, {X: 5, Rotated: true}},
		"blocked area":     {{}, {X: 12}},
		"overlap":          {{}, {X: 1}},
		"clearance of 1":   {{}, {X: 2}},
	} {
		p := hall()
		p.Periods = p.Periods[:1]
		faults := p.Faults(&Layout{[][]Spot{spots}})
		if len(faults) != min(1, len(want)) || !strings.Contains(strings.Join(faults, ""), want) {
			t.Errorf("want %q, got %q", want, faults)
		}
	}
}

func TestValidate(t *testing.T) {
	for want, spoil := range map[string]func(*Problem){
		"duplicate name":        func(p *Problem) { p.Machines[1].Name = "Dock" },
		"not a finite number":   func(p *Problem) { p.Machines[1].Width = math.NaN() },
		"must not be negative":  func(p *Problem) { p.Periods[1].Flows[0].Amount = -1 },
		"needs a position":      func(p *Problem) { p.Machines[0].At = nil },
		"names no machine":      func(p *Problem) { p.Periods[0].Flows[0].To = 2 },
		"over the limit of 100": func(p *Problem) { p.Periods = make([]Period, 101) },
	} {
		p := hall()
		spoil(p)
		if err := p.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestCheckRoom(t *testing.T) {
	add := func(m Machine) func(*Problem) { return func(p *Problem) { p.Machines = append(p.Machines, m) } }
	for _, c := range []struct {
		want  string
		spoil func(*Problem)
	}{
		{"", add(Machine{Name: "rotated", Width: 8, Height: 20})},
		{"fits nowhere", add(Machine{Name: "long", Width: 21, Height: 1})},
		{"fits nowhere", add(Machine{Name: "between the dock and the blocked area", Width: 14, Height: 9})},
		{"overlap", add(Machine{Name: "post", Width: 1, Height: 1, At: &Spot{X: 1}, Fixed: true})},
		{"more than the 185 ", func(p *Problem) {
			p.Floor.Blocked = append(p.Floor.Blocked, Rect{15, 1, 50, 2})
			add(Machine{Name: "a", Width: 10, Height: 9})(p)
			add(Machine{Name: "b", Width: 10, Height: 9})(p)
		}},
	} {
		p := hall()
		c.spoil(p)
		err := p.CheckRoom()
		if c.want == "" && err != nil || c.want != "" && (!errors.Is(err, ErrNoLayout) || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}
