package judge

import (
	"math"

	"github.com/antfloor/antfloor/internal/stats"
)

// Overall is the change of the geometric mean. The results' errors add in squares, but for the part that they have
// in common: a layout that is lucky for one benchmark tends to be so for the others. It needs at least one result.
func Overall(results []Result) stats.Estimate {
	var sum, squares, apart float64
	together := map[int]float64{}
	for _, r := range results {
		change := r.Change.Map(func(v float64) float64 { return math.Log1p(max(v, -1)) })
		margin := (change.High - change.Low) / 2
		sum, squares = sum+change.Value, squares+margin*margin
		for layout, part := range r.byLayout {
			together[layout], apart = together[layout]+part, apart+part*part
		}
	}
	common := -apart
	for _, part := range together {
		common += part * part
	}
	if layouts := float64(len(together)); layouts > 1 && common > 0 {
		squares += math.Pow(spread{noise: common * layouts / (layouts - 1), freedom: layouts - 1}.margin(shownAlpha), 2)
	}
	count := float64(len(results))
	mean, margin := sum/count, math.Sqrt(squares)/count
	if math.IsInf(margin, 0) {
		return stats.Unbounded(math.Expm1(mean))
	}
	return stats.Estimate{Value: mean, Low: mean - margin, High: mean + margin}.Map(math.Expm1)
}
