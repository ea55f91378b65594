package engines

import (
	"fmt"
	"testing"

	"github.com/antfloor/antfloor/internal/moves"
	"github.com/antfloor/antfloor/solver/internal/anneal"
	"github.com/antfloor/antfloor/solver/internal/model"
	"github.com/antfloor/antfloor/solver/internal/testproblem"
	"github.com/antfloor/antfloor/solver/layout"
)

func TestAreasGetTheEngineThatSuitsThem(t *testing.T) {
	spaced, mixed := testproblem.Areas(9, 0.6, 1), testproblem.Shop(30, 90, 1)
	spaced.Machines[0].Clearance = 0.1
	mixed.Floor.Cell, mixed.Machines[0] = 0, layout.Machine{Name: "Stores", Area: 50}
	for want, p := range map[string]*layout.Problem{
		"*slicing.Slicing": testproblem.Areas(9, 1, 1),
		"engines.shaping":  testproblem.Areas(9, 0.95, 1), "*plant.Plant": spaced, "*rects.Rects": mixed,
	} {
		if engine, _ := For(model.Canonicalize(p).Problem, moves.Plain{}); fmt.Sprintf("%T", engine) != want {
			t.Errorf("%T, want %s", engine, want)
		}
	}
}

// Three areas in a line of flows are cheapest as the thinnest strips, side by side. No list of shapes has that width.
func TestShapesAreSolvedOnAFloorWithRoom(t *testing.T) {
	const side = 1.37
	p := &layout.Problem{
		Floor: layout.Floor{Width: 9, Height: 9}, Periods: []layout.Period{
			{Flows: []layout.Flow{{From: 0, To: 1, Amount: 1, Cost: 1}, {From: 1, To: 2, Amount: 1, Cost: 1}}},
		},
	}
	for i, area := range []float64{7, 11, 5} {
		p.Machines = append(p.Machines, layout.Machine{Name: fmt.Sprint(i), Area: area, MinSide: side})
	}
	p = model.Canonicalize(p).Problem
	engine, _ := For(p, moves.Plain{})
	found := anneal.Search(t.Context(), p, engine, anneal.Config{Seed: 1, Workers: 1, Iterations: 100, Report: func(_, _ float64) {}})
	if cost := p.Cost(found).Total(); len(p.Faults(found)) > 0 || cost > 2*side*1.001 {
		t.Errorf("the cost is %g, want %g", cost, 2*side)
	}
}
