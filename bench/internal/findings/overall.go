package findings

import (
	"cmp"
	"math"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/internal/stats"
)

// Overall is the change in the geometric mean of the times that both sides have. It has no interval if one of them has none.
type Overall struct {
	Change float64  `json:"change"`
	Low    *float64 `json:"low"`
	High   *float64 `json:"high"`
}

func newOverall(e stats.Estimate) *Overall {
	return &Overall{Change: e.Value, Low: stats.Finite(e.Low), High: stats.Finite(e.High)}
}

// Times are the results that count for the overall change, with an unchanged benchmark as 0.
func Times(rows []Row) (results []judge.Result) {
	for _, row := range rows {
		if row.Unit == record.Seconds && row.Change != nil && *row.Change > -1 && row.Verdict != judge.Added {
			row.Result.Change = row.Estimate()
			results = append(results, row.Result)
		}
	}
	return results
}

// OverallOf is nil if no row has a time on both sides.
func OverallOf(rows []Row) *Overall {
	times := Times(rows)
	if len(times) == 0 {
		return nil
	}
	return newOverall(judge.Overall(times))
}

// mergedOverall is for shards without samples. It adds their margins in full, as their luck with the same binaries may be common.
func mergedOverall(parts []Comparison) *Overall {
	var sum, margins, count float64
	for _, part := range parts {
		o, weight := cmp.Or(part.Overall, OverallOf(part.Results)), float64(len(Times(part.Results)))
		if weight == 0 {
			continue
		}
		margin := math.Inf(1)
		if o.Low != nil && o.High != nil {
			margin = (math.Log1p(*o.High) - math.Log1p(*o.Low)) / 2
		}
		sum, margins, count = sum+weight*math.Log1p(o.Change), margins+weight*margin, count+weight
	}
	if count == 0 {
		return nil
	} else if math.IsInf(margins, 0) {
		return &Overall{Change: math.Expm1(sum / count)}
	}
	return newOverall(stats.Estimate{Value: sum / count, Low: (sum - margins) / count, High: (sum + margins) / count}.Map(math.Expm1))
}
