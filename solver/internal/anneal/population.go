package anneal

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// Breeder is an Engine whose runs can join parts of two layouts. Its search keeps a population instead of a pool.
type Breeder interface {
	Engine
	// Traits are lengths, of the same number for all layouts, which are near each other where the layouts are alike.
	Traits(l *layout.Layout) []float32
}

// Relative is a layout that a run may take a part of.
type Relative struct {
	Layout *layout.Layout
	Genes  []float64
}

// Draft is a layout that a run could not make valid. On a tight floor the best layouts are often reached through such.
type Draft struct {
	Layout *layout.Layout
	// Penalty grows with its faults, and is in the unit of Cost.
	Cost, Penalty float64
}

const (
	populationSize = 96
	// Until this share of the search all runs start from scratch, and afterwards few do.
	founding, laterFounders = 0.2, 0.04
	// Where runs are long, the first few have been cut short, and a whole one from scratch beats any from them.
	fewFounders = 8
	// Layouts that are less unlike than nicheWidth compete for one place. It halves as the search goes on.
	nicheWidth = 0.08
	// A run wears the layouts that are less unlike its start than wearWidth. Each then counts as dearer, by the share
	// wearPrice times the square root of its wear.
	wearWidth, wearPrice = 0.14, 0.03
	// A draft counts as its cost and this many times its penalty, and as a share of tiring more for each try.
	penaltyWeight, tiring = 5, 0.01
)

// niche has the best of some layouts that are alike. A draft takes no valid layout's place.
type niche struct {
	member
	wear, tries float64
}

func (n *niche) worth() float64 {
	if n.isDraft {
		return float64(n.cost * (1 + float64(tiring*n.tries)))
	}
	return n.cost
}

// population keeps layouts that are unlike each other. Most gains come from the first few runs from a layout, so its
// runs go to those that are cheap and little worn, and leave a dead end however cheap that is.
type population []*niche

// unlikeness is 0 for equal traits, and at most 2.
func unlikeness(a, b []float32) float64 {
	var apart, total float32
	for i := range a {
		apart, total = apart+max(a[i]-b[i], b[i]-a[i]), total+a[i]+b[i]
	}
	return 2 * float64(apart) / max(float64(total), math.SmallestNonzeroFloat32)
}

func kinship(a, b *niche) float64 { return max(0, 1-unlikeness(a.traits, b.traits)/wearWidth) }

// inherited is the share of an old layout's past that a new one takes on: none, if it is cheaper by the share fresh.
func inherited(old, young *niche, fresh float64) float64 {
	if young.cost >= old.cost {
		return 1
	}
	return max(0, 1-(old.cost-young.cost)/old.cost/fresh)
}

func (p *population) add(m member, done float64) {
	young, width := &niche{member: m}, nicheWidth*(1-min(1, done)/2)
	displaces := func(a, b *niche) bool {
		return a.cost <= b.cost*(1+1e-9) && (b.isDraft || !a.isDraft) && unlikeness(a.traits, b.traits) <= width
	}
	if slices.ContainsFunc(*p, func(old *niche) bool { return displaces(old, young) }) {
		return
	}
	*p = slices.DeleteFunc(*p, func(old *niche) bool {
		young.wear = max(young.wear, old.wear*kinship(old, young)*inherited(old, young, 0.015))
		if !displaces(young, old) {
			return false
		}
		young.tries = max(young.tries, old.tries*inherited(old, young, 0.005))
		return true
	})
	*p = append(*p, young)
	slices.SortStableFunc(*p, func(a, b *niche) int { return cmp.Compare(a.worth(), b.worth()) })
	*p = (*p)[:min(len(*p), populationSize)]
}

func (p population) isDue(done, luck float64) bool {
	isFounded := len(p) >= fewFounders && done > founding || len(p) > 0 && done > exploring
	return isFounded && (luck > laterFounders || done > lastFresh)
}

// pick takes one of the few that promise most. In the last quarter of the search, wear counts less and less.
func (p population) pick(done float64, random *portable.Stream) (parent member, kin []Relative) {
	const few = 4
	left := max(0, 1-done)
	promise := func(n *niche) float64 { return n.worth() * (1 + float64(wearPrice*min(1, 4*left)*math.Sqrt(n.wear))) }
	order := slices.SortedStableFunc(slices.Values(p), func(a, b *niche) int { return cmp.Compare(promise(a), promise(b)) })
	picked := order[int(random.Float()*random.Float()*left*float64(min(few, len(p))))]
	picked.tries++
	for _, n := range p {
		if n.isDraft || !picked.isDraft {
			n.wear += kinship(n, picked)
		}
		if n != picked && n.genes != nil {
			kin = append(kin, Relative{n.layout, n.genes})
		}
	}
	return picked.member, kin
}
