package aisles

import (
	"slices"
	"testing"

	"github.com/antfloor/antfloor/solver/layout"
)

func hall() *layout.Problem {
	return &layout.Problem{
		Distance: layout.Driven, Periods: make([]layout.Period, 1),
		Floor: layout.Floor{Width: 30, Height: 20, Aisle: 2, Doors: []layout.Point{{Y: 10}, {X: 30, Y: 4}}},
		Machines: []layout.Machine{
			{Name: "Dock", Width: 4, Height: 4, At: &layout.Spot{X: 12, Y: 16},
				Fixed: true, Sides: &layout.Sides{KeepFree: [4]float64{layout.Left: 3}}},
			{Name: "Saw", Width: 3, Height: 2, At: &layout.Spot{X: 1, Y: 1, Flipped: true},
				NoRotate: true, Sides: &layout.Sides{KeepFree: [4]float64{layout.Back: 2.5}}},
			{Name: "Mill", Width: 2, Height: 2, Clearance: 0.5},
		},
	}
}

func TestNoPlaceOfBareCutsOffADoorOrAFixedMachine(t *testing.T) {
	p := hall()
	p.Machines = slices.Delete(p.Machines, 1, 2)
	p.Machines[1].Width, p.Machines[1].Height, p.Machines[1].NoAccess = 7, 7, true
	bare, allowed, refused := Bare(p), 0, 0
	for x := range 24 {
		for y := range 14 {
			l := &layout.Layout{Periods: [][]layout.Spot{{*p.Machines[0].At, {X: float64(x), Y: float64(y)}}}}
			if len(bare.Faults(l)) == 0 {
				if allowed++; len(p.Faults(l)) > 0 {
					t.Errorf("at %d, %d: %q", x, y, p.Faults(l))
				}
			} else if len(p.Faults(l)) > 0 {
				refused++
			}
		}
	}
	if allowed < 20 || refused < 20 {
		t.Errorf("%d places are allowed, and %d rightly refused", allowed, refused)
	}
}

func TestSpacedKeepsRoomForTheAisleAndTheStrips(t *testing.T) {
	p := hall()
	spaced := Spaced(p)
	for i, want := range []float64{2, 2.5, 2} {
		if m := spaced.Machines[i]; m.Clearance != want || m.Sides != nil {
			t.Errorf("%s keeps %g, want %g", m.Name, m.Clearance, want)
		}
	}
	if spaced.Validate() != nil || p.Machines[2].Clearance != 0.5 || len(p.Floor.Blocked) > 0 || IsFaithful(p) {
		t.Error("the problem was changed, or its stand-in is not valid or is called faithful")
	}
}

func TestFaceKeepsTodaysAngle(t *testing.T) {
	p := hall()
	l := Face(p, &layout.Layout{Periods: [][]layout.Spot{{*p.Machines[0].At, {X: 20, Y: 14}, {X: 26, Y: 14}}}})
	if faults := p.Faults(l); len(faults) > 0 || Face(p, nil) != nil {
		t.Error(faults)
	}
}
