package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
)

const (
	poolSize = 12
	// Until this share of the search all runs start from scratch, and afterwards few do.
	exploring, laterFresh = 0.3, 0.1
)

// pool keeps the best layout of each of several lines of descent, the cheapest first.
type pool []member

func (p *pool) add(m member, _ float64) {
	sameCost := func(other member) bool { return math.Abs(other.cost-m.cost) <= 1e-12*m.cost }
	switch i := slices.IndexFunc(*p, func(other member) bool { return other.line == m.line }); {
	case i >= 0 && m.cost <= (*p)[i].cost:
		(*p)[i] = m
	case i < 0 && !slices.ContainsFunc(*p, sameCost):
		*p = append(*p, m)
	}
	slices.SortStableFunc(*p, func(a, b member) int { return cmp.Compare(a.cost, b.cost) })
	*p = (*p)[:min(len(*p), poolSize)]
}

func (p pool) isDue(done, luck float64) bool {
	return len(p) > 0 && done > exploring && (luck > laterFresh || done > lastFresh)
}

// pick favours the best, and more so as the search nears its end.
func (p pool) pick(done float64, random *portable.Stream) (parent member, kin []Relative) {
	return p[int(random.Float()*random.Float()*max(0, 1-done)*float64(len(p)))], nil
}
