package anneal

import (
	"slices"
	"testing"

	"github.com/antfloor/antfloor/internal/kernel/portable"
	"github.com/antfloor/antfloor/solver/layout"
)

// breeding is a script whose layouts are the more alike, the nearer their costs are.
type breeding struct{ script }

func (breeding) Traits(l *layout.Layout) []float32 { return []float32{float32(xOf(l))} }

func breed(t *testing.T, workers int, engine script) *layout.Layout {
	return Search(t.Context(), track, breeding{engine}, Config{Iterations: 10, Workers: workers, Report: func(float64, float64) {}})
}

func costsOf(p population) (costs []float64) {
	for _, n := range p {
		costs = append(costs, n.cost)
	}
	return costs
}

func TestANicheKeepsItsBest(t *testing.T) {
	var p population
	for _, m := range []member{
		{cost: 5, traits: []float32{100}}, {cost: 4, traits: []float32{103}},
		{cost: 4.5, traits: []float32{99}}, {cost: 9, traits: []float32{150}},
		{cost: 3, traits: []float32{100}, isDraft: true}, {cost: 10, traits: []float32{150}, isDraft: true},
		{cost: 8, traits: []float32{200}, isDraft: true}, {cost: 7, traits: []float32{200}},
	} {
		p.add(m, 0)
	}
	if want := []float64{3, 4, 7, 9}; !slices.Equal(costsOf(p), want) {
		t.Errorf("%v, want %v", costsOf(p), want)
	}
	for i := range 2 * populationSize {
		p.add(member{cost: float64(20 + i), traits: []float32{float32(300 * portable.Pow(1.2, float64(i)))}}, 0)
	}
	if len(p) != populationSize || p[0].cost != 3 {
		t.Errorf("%v", costsOf(p))
	}
}

func TestRunsLeaveAWornLayoutAndComeBackAtTheEnd(t *testing.T) {
	var p population
	p.add(member{cost: 100, traits: []float32{100}}, 0)
	p.add(member{cost: 105, traits: []float32{200}}, 0)
	picks, random := map[float64]int{}, new(portable.Stream)
	for range 100 {
		parent, _ := p.pick(0.6, random)
		picks[parent.cost]++
	}
	if last, _ := p.pick(1, random); picks[105] < 20 || picks[100] <= picks[105] || last.cost != 100 {
		t.Errorf("picked %v, and at the end %g", picks, last.cost)
	}
	// A slight gain leaves the wear, and a real one clears it.
	p.add(member{cost: 99.99, traits: []float32{100}}, 0)
	worn := p[0].wear
	if p.add(member{cost: 97, traits: []float32{100}}, 0); worn < 40 || p[0].wear != 0 {
		t.Errorf("the wear is %g, and then %g", worn, p[0].wear)
	}
}

func TestTheBestIsReachedThroughDrafts(t *testing.T) {
	// Each run from a draft takes a step, and the third is valid. A dead end looks better at first.
	got := breed(t, 1, func(run *Run) *layout.Layout {
		switch luck := run.Random.Below(3); {
		case run.Genes == nil && luck == 0, run.Genes != nil && run.Genes[0] < 0:
			run.Genes, run.Draft = []float64{-1}, &Draft{Layout: at(0.1), Cost: 18, Penalty: 0.25}
		case run.Genes == nil && luck == 1:
			run.Genes, run.Draft = []float64{2}, &Draft{Layout: at(0.2), Cost: 18.5, Penalty: 0.3}
		case run.Genes == nil:
			return at(30)
		case run.Genes[0] == 2:
			run.Genes, run.Draft = []float64{1}, &Draft{Layout: at(0.4), Cost: 19.5, Penalty: 0.1}
		default:
			return at(20)
		}
		return nil
	})
	if xOf(got) != 20 {
		t.Errorf("%g, want 20", xOf(got))
	}
}

func TestKinAreOtherLayoutsOnAnyNumberOfWorkers(t *testing.T) {
	cross := func(run *Run) *layout.Layout {
		if run.Genes = []float64{0}; len(run.Kin) == 0 {
			return at(100 + 90*run.Random.Float())
		}
		if slices.ContainsFunc(run.Kin, func(r Relative) bool { return r.Layout == run.Start || r.Genes == nil }) {
			t.Error("a relative is the start itself, or has no genes")
		}
		return at(min(xOf(run.Start), xOf(run.Kin[run.Random.Below(len(run.Kin))].Layout)) * 0.99)
	}
	if one, two := breed(t, 1, cross), breed(t, 2, cross); xOf(one) != xOf(two) || xOf(one) > 90 {
		t.Errorf("%g on one worker, and %g on two", xOf(one), xOf(two))
	}
}

func TestRunsLearnHowManyFindNoRoom(t *testing.T) {
	// The floor is tight until a run is told so, and roomy from then on.
	var told []float64
	breed(t, 1, func(run *Run) *layout.Layout {
		if told = append(told, run.Failing); slices.Max(told) < 0.9 {
			run.Draft = &Draft{Layout: at(0.1), Cost: 18, Penalty: 1}
			return nil
		}
		return at(20)
	})
	if told[0] != 0 || slices.Max(told) != 1 || told[len(told)-1] > 0.1 {
		t.Errorf("runs were told %v", told)
	}
}

func TestRunsMayLeaveADraftOnlyAfterTheFirstFewAndOnceOneIsValid(t *testing.T) {
	for _, firstValid := range []int{0, 3 * fewFounders} {
		var allowed []bool
		breed(t, 1, func(run *Run) *layout.Layout {
			if allowed = append(allowed, run.MayDraft); len(allowed) != firstValid+1 {
				run.Draft = &Draft{Layout: at(0.1), Cost: 18, Penalty: 1}
				return nil
			}
			return at(20)
		})
		if first := slices.Index(allowed, true); first < max(fewFounders, firstValid+1) || slices.Contains(allowed[first:], false) {
			t.Errorf("with run %d valid, runs were allowed %v", firstValid, allowed)
		}
	}
}
