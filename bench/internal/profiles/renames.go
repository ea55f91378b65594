package profiles

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/symbol"
)

// functions has every function that shows in any profile of a benchmark.
func (s *Set) functions(id record.ID) map[string]bool {
	seen := map[string]bool{}
	for _, p := range s.Profiles {
		for i := 0; p.ID == id && i < len(p.Function); i++ {
			seen[p.nameOf(p.Function[i])] = true
		}
	}
	return seen
}

// matchRenamed pairs functions that only the head has with those that only the base has, where enough speaks for
// their being the same. It returns each one's former name.
func matchRenamed(base, head Costs, inBase, inHead map[string]bool) map[string]string {
	const enough = 3
	gone, fresh, former := base.missingFrom(inHead), head.missingFrom(inBase), map[string]string{}
	for {
		// The likeliest pair goes first, as it may be the caller that identifies another.
		var from, to int
		best := 0.0
		for i, before := range gone {
			for j, after := range fresh {
				if score := likeness(before, after, former); score > best {
					best, from, to = score, i, j
				}
			}
		}
		if best < enough {
			return former
		}
		former[fresh[to].Function] = gone[from].Function
		gone, fresh = slices.Delete(gone, from, from+1), slices.Delete(fresh, to, to+1)
	}
}

// missingFrom leaves out functions so small that the other side's samples may just have missed them.
func (c Costs) missingFrom(other map[string]bool) []*Cost {
	var missing []*Cost
	for name, cost := range c.byFunction {
		if !other[name] && name != Background && cost.Total >= leastShare*c.Total {
			missing = append(missing, cost)
		}
	}
	slices.SortFunc(missing, func(a, b *Cost) int { return cmp.Compare(a.Function, b.Function) })
	return missing
}

func likeness(before, after *Cost, former map[string]string) float64 {
	score := 0.0
	add := func(points float64, holds bool) {
		if holds {
			score += points
		}
	}
	sharesCaller := false
	for caller := range after.callers {
		sharesCaller = sharesCaller || before.callers[cmp.Or(former[caller], caller)]
	}
	add(3, symbol.Bare(before.Function) == symbol.Bare(after.Function))
	add(2, sharesCaller)
	add(1, before.file == after.file)
	// Edits above a function push it down a little.
	add(1.5/(1+math.Abs(float64(before.startLine-after.startLine))/3), before.file == after.file)
	// Equal costs give 1.5, and a factor of two nothing.
	return score + 1.5*max(0, 1-doublingsApart(before, after))
}

// doublingsApart is the log₂ ratio of two costs, less the two standard errors that sampling explains.
func doublingsApart(before, after *Cost) float64 {
	apart := math.Abs(math.Log(after.Total / before.Total))
	if before.totalSamples > 0 && after.totalSamples > 0 {
		apart -= 2 * math.Sqrt(1/before.totalSamples+1/after.totalSamples)
	}
	return max(0, apart) / math.Ln2
}
