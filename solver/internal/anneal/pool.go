package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

const (
	poolSize = 12
	// Until this share of the search all runs start from scratch, and afterwards few do.
	exploring, laterFresh = 0.3, 0.1
	// A run from a member of the pool joins the schedule between these heats.
	leastReheat, mostReheat = 0.3, 0.8
	// reheatLength is such a run's share of a full one.
	reheatLength = 0.3
)

// member is a valid layout. Its descendants replace it, and so share its line.
type member struct {
	layout *layout.Layout
	cost   float64
	line   int
	genes  []float64
}

// pool keeps the best layout of each of several lines of descent, the cheapest first.
type pool []member

func (p *pool) add(m member) {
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

// pick favours the best, and more so as the search nears its end.
func (p pool) pick(done float64, random *portable.Stream) member {
	return p[int(random.Float()*random.Float()*max(0, 1-done)*float64(len(p)))]
}
