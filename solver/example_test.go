package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/antfloor/antfloor/solver"
	"github.com/antfloor/antfloor/solver/layout"
)

func ExampleSolve() {
	problem := &layout.Problem{
		Floor: layout.Floor{Width: 9, Height: 2, Cell: 1},
		Machines: []layout.Machine{
			{Name: "Dock", Width: 2, Height: 2, At: &layout.Spot{}, Fixed: true},
			{Name: "Mill", Width: 4, Height: 2},
			{Name: "Saw", Width: 3, Height: 2},
		},
		Periods: []layout.Period{{Flows: []layout.Flow{
			{From: 0, To: 2, Amount: 100, Cost: 1},
			{From: 2, To: 1, Amount: 60, Cost: 1},
		}}},
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{Seed: 1, Iterations: 20})
	if err != nil {
		log.Fatal(err)
	}
	for m, spot := range result.Layout.Periods[0] {
		fmt.Println(problem.Machines[m].Name, "at x =", spot.X)
	}
	fmt.Println("cost", result.Cost.Total())
	// Output:
	// Dock at x = 0
	// Mill at x = 5
	// Saw at x = 2
	// cost 460
}
