package aco

import (
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/choice"
	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

// oddShop has sizes, clearances, gaps and present places that are no whole cells.
func oddShop(seed uint64) *layout.Problem {
	p, random := testproblem.Shop(16, 100, seed), portable.Stream(seed)
	fraction := func(of int) float64 { return float64(random.Below(of)) / float64(of) }
	for i := range p.Machines {
		m := &p.Machines[i]
		m.Width, m.Height = 0.5+float64(random.Below(16))+fraction(4), 0.5+float64(random.Below(16))+fraction(2)
		if seed%2 == 1 {
			m.Clearance = 2 * fraction(3)
		}
		if seed%4 > 1 && i < 3 {
			m.At, m.MoveCost = &layout.Spot{X: float64(25*i) + fraction(10), Y: 30 + fraction(10)}, 1e4
		}
	}
	if seed%3 == 0 {
		p.Apart = []layout.Apart{{A: 1, B: 5, Gap: 7.3}}
	}
	return p
}

func TestAShadowIsFourCopiesOfItsCores(t *testing.T) {
	shared := 0
	for seed := range uint64(24) {
		s := newSite(oddShop(seed), 1)
		var boxes []choice.Box
		for _, m := range s.machines {
			own := []choice.Box{m.box(step{at: choice.Position{X: 40, Y: 40}})}
			if m.home != nil {
				own = append(own, m.home.box)
			}
			for _, box := range own {
				boxes = append(boxes, box)
				for _, rule := range m.apart {
					box.Clearance = rule.gap
					boxes = append(boxes, box)
				}
			}
		}
		for _, m := range s.machines {
			if shapes := m.kind.Shapes; len(shapes) == 2 && shapes[0].Slot == shapes[1].Slot && shapes[0].Core != shapes[1].Core {
				t.Fatalf("seed %d: two cores of a machine share a slot", seed)
			}
			for _, shape := range m.kind.Shapes {
				shape.Cols, shape.Rows, shared = 1000, 1000, shared+min(1, shape.Spread[0])
				core := choice.Shape{
					Width: shape.Core.Width, Height: shape.Core.Height, Clearance: shape.Core.Clearance, Cols: 1000, Rows: 1000,
				}
				for _, box := range boxes {
					// Away from the walls, which would cut the shadows.
					box.X0, box.X1 = box.X0+50*choice.OneCell, box.X1+50*choice.OneCell
					x0, y0, x1, y1 := core.Shadow(&box)
					wantX0, wantY0, wantX1, wantY1 := shape.Shadow(&box)
					if x0-shape.Spread[0] != wantX0 || y0-shape.Spread[1] != wantY0 || x1 != wantX1 || y1 != wantY1 ||
						shape.Spread[0] > x1-x0 || shape.Spread[1] > min(y1-y0, choice.MostTaller) || shape.Slot >= s.slots {
						t.Fatalf("seed %d: %+v with core %+v, for %+v", seed, shape, core, box)
					}
				}
			}
		}
	}
	if shared == 0 {
		t.Error("no shape is wider than its core")
	}
}

func TestMoreCoresThanSlotsWalkTheSame(t *testing.T) {
	for seed := range uint64(4) {
		p := canonical(oddShop(seed))
		blocked, flat := start(t, p, withAnts(18), kernelSet("blocked"), 1), start(t, p, withAnts(18), fastest(), 1)
		if seed%2 == 1 && flat.slots <= ownSlots {
			t.Errorf("seed %d has only %d slots", seed, flat.slots)
		}
		if !slices.Equal(everyPlan(t, blocked, 2), everyPlan(t, flat, 2)) {
			t.Errorf("seed %d: flat differs from blocked", seed)
		}
	}
}
