package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/antfloor/antfloor/solver/internal/aco"
)

// Trail is one machine's trail over the floor, after some iterations of the colony.
type Trail struct {
	Iteration, Period, Machine int
	// Rows go up from y = 0, and hold shares of τ0. A fine grid is averaged down to 150 cells a side.
	Rows [][]float32
}

const trailSide = 150

func (s *search) snapshot(colony *aco.Colony) {
	for t := range s.problem.Periods {
		for m := range s.problem.Machines {
			if rows := colony.Trail(t, m); rows != nil {
				s.result.Trails = append(s.result.Trails, Trail{colony.Iterations(), t, s.problem.Original(m), shrink(rows)})
			}
		}
	}
}

func shrink(rows [][]float32) [][]float32 {
	height, width := min(len(rows), trailSide), min(len(rows[0]), trailSide)
	small := make([][]float32, height)
	for y := range small {
		small[y] = make([]float32, width)
		band := rows[y*len(rows)/height : (y+1)*len(rows)/height]
		for x := range small[y] {
			first, end := x*len(rows[0])/width, (x+1)*len(rows[0])/width
			var sum float64
			for _, row := range band {
				for _, share := range row[first:end] {
					sum += float64(share)
				}
			}
			small[y][x] = float32(sum / float64(len(band)*(end-first)))
		}
	}
	return small
}

// diagnose says what the last snapshots suggest about U and α. Good trails fade slowly, and keep a few dark spots.
func diagnose(trails []Trail, params aco.Params, colony *aco.Colony) (warnings []string) {
	last := trails[len(trails)-1].Iteration
	var peak, capped, count float64
	for _, trail := range trails {
		if trail.Iteration == last {
			cells := slices.Concat(trail.Rows...)
			peak, count = peak+float64(slices.Max(cells)), count+1
			capped += float64(len(slices.DeleteFunc(slices.Clone(cells), func(v float32) bool { return v < 0.95 }))) / float64(len(cells))
		}
	}
	// left is the trail where no ant has been.
	left := func(iterations int) float64 { return math.Pow(1-params.Alpha, float64(iterations)) }
	switch {
	case left(max(last, 90)) > 0.6:
		warnings = append(warnings,
			fmt.Sprintf("α (%g) looks too low: the trails stay nearly even, so the ants learn little; raise --alpha", params.Alpha))
	case left(10) < 0.1:
		warnings = append(warnings,
			fmt.Sprintf("α (%g) looks too high: the trails fade within ten iterations, "+
				"so the ants settle on their first finds; lower --alpha", params.Alpha))
	}
	// At sharpU, it takes a quarter of all deposits to keep a cell at τ0.
	sharpU := 4 * params.Tau0 * colony.BestCost() / (float64(params.Ants) + float64(params.Elite))
	// steady is the trail, in τ0, that one ant in each iteration would keep up.
	switch steady := colony.U() / colony.BestCost() / params.Tau0; {
	case capped/count > 0.6 && left(last) < 0.5 || steady > 20 && capped > 0:
		warnings = append(warnings,
			fmt.Sprintf("U (%.6g) looks too high: the trails reach τ0 wherever an ant "+
				"has been, so good places do not stand out; try --u %.4g", colony.U(), sharpU))
	case peak/count < 0.5 || peak/count < 0.9 && peak/count < 1.2*left(last):
		warnings = append(warnings,
			fmt.Sprintf("U (%.6g) looks too low: the trails fade even on the best places; try --u %.4g", colony.U(), sharpU))
	}
	return warnings
}
