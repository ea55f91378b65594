package judge

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/antfloor/antfloor/internal/stats"
)

// Luck has a row for each function and a column for each layout: +1 or −1 where the function's alignment differs
// between the two sides, one way or the other, and 0 where it does not. Over all layouts a row averages 0.
type Luck struct {
	Rows [][]float64
	// Own counts the first rows, which are outside the standard library. They are few, so less evidence will do.
	Own int
}

const (
	// LuckNeeds is the number of layouts below which some row of Luck would fit by chance.
	LuckNeeds = 12
	// mostLucky is how many hot functions are allowed for.
	mostLucky = 3
	// chanceFit is the chance that any row is taken for a hot function, though none is.
	chanceFit = 0.01
)

// meanWithoutLuck is the mean of one observation for each of layouts, by least squares with the rows of luck
// that explain them beyond doubt. As those average 0, they narrow the interval and leave the true mean as it is.
func meanWithoutLuck(observations []float64, layouts []int, luck Luck, alpha float64) stats.Estimate {
	n := len(observations)
	if n < LuckNeeds || len(luck.Rows) == 0 {
		return stats.Mean(observations, alpha)
	}
	// Each row that is taken is projected out of the observations, the other rows and the constant.
	y, constant, rows := slices.Clone(observations), slices.Repeat([]float64{1}, n), make([][]float64, len(luck.Rows))
	for i, row := range luck.Rows {
		for _, layout := range layouts {
			rows[i] = append(rows[i], row[layout])
		}
	}
	freedom := float64(n - 1)
	for range mostLucky {
		best := bestFit(y, constant, rows[:luck.Own], freedom-1)
		if best == nil {
			best = bestFit(y, constant, rows, freedom-1)
		}
		if best == nil {
			break
		}
		for _, vector := range append(rows, y, constant) {
			projectOut(vector, best)
		}
		freedom--
	}
	weight := floats.Dot(constant, constant)
	mean := floats.Dot(y, constant) / weight
	projectOut(y, constant)
	margin := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1-alpha/2) * math.Sqrt(floats.Dot(y, y)/freedom/weight)
	return stats.Estimate{Value: mean, Low: mean - margin, High: mean + margin}
}

// bestFit is a copy of the row that explains most of y beside the constant, or nil if chance could do as well.
func bestFit(y, constant []float64, rows [][]float64, freedom float64) []float64 {
	rest, centred := slices.Clone(y), make([]float64, len(y))
	projectOut(rest, constant)
	var best []float64
	explained := 0.0
	for _, row := range rows {
		copy(centred, row)
		projectOut(centred, constant)
		if size := floats.Dot(centred, centred); size > 1 {
			if share := math.Pow(floats.Dot(centred, rest), 2) / size; share > explained {
				best, explained = row, share
			}
		}
	}
	if best == nil {
		return nil
	}
	critical := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1 - chanceFit/2/float64(len(rows)))
	if explained*freedom <= critical*critical*(floats.Dot(rest, rest)-explained) {
		return nil
	}
	return slices.Clone(best)
}

func projectOut(vector, direction []float64) {
	floats.AddScaled(vector, -floats.Dot(vector, direction)/floats.Dot(direction, direction), direction)
}
