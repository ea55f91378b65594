package profiles

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/timeline"
)

// A change is told from noise if it exceeds this many standard errors, which allows for hundreds of functions,
// and this share of the benchmark.
const (
	standardErrors = 4
	leastShare     = 0.02
	// drift is the standard error of a time that was not measured side by side with the other.
	drift = 0.04
)

// Change is what became of one function, per operation.
type Change struct {
	Function string `json:"function"`
	// Was is the function's name in the base, if it was renamed or moved.
	Was   string  `json:"was,omitempty"`
	Base  float64 `json:"base"`
	Head  float64 `json:"head"`
	Delta float64 `json:"delta"`
	// Noise is the largest Delta that chance would explain.
	Noise   float64       `json:"noise"`
	Verdict judge.Verdict `json:"verdict"`
	// Line changed the most. It is in the head, unless the function is gone.
	Line *Line `json:"line,omitempty"`
	// Where is what most of the change in time went to.
	Where timeline.Where `json:"where,omitempty"`
}

// Part is the time that went to one thing.
type Part struct {
	Where timeline.Where `json:"where"`
	Base  float64        `json:"base"`
	Head  float64        `json:"head"`
}

// Diff is one benchmark in one metric. Its functions are ranked: those that are worse, by their gain; those
// that are better; then those within the noise.
type Diff struct {
	record.ID
	Kind      Kind     `json:"kind"`
	Unit      string   `json:"unit"`
	Base      float64  `json:"base"`
	Head      float64  `json:"head"`
	Functions []Change `json:"functions"`
	// Parts add up to Base and to Head.
	Parts []Part `json:"parts,omitempty"`
	Flame *Frame `json:"-"`
}

// Blamed lists the functions that are worse or better.
func (d Diff) Blamed() []Change {
	return slices.DeleteFunc(slices.Clone(d.Functions), func(c Change) bool { return c.Verdict == judge.Same })
}

// Compare covers the profiles that both sets have. Paired says that their rounds alternated.
func Compare(base, head *Set, paired bool) []Diff {
	var diffs []Diff
	counterparts := record.Counterparts(base.ids(), head.ids())
	for _, after := range head.Profiles {
		before := base.Find(counterparts[after.ID], after.Kind)
		if before == nil {
			continue
		}
		for _, metric := range after.Kind.Metrics() {
			c := comparison{base: before.Costs(metric), head: after.Costs(metric), sets: [2]*Set{base, head}, paired: paired, kind: after.Kind}
			c.formerNames = matchRenamed(c.base, c.head, base.functions(before.ID), head.functions(after.ID))
			diff := Diff{ID: after.ID, Kind: after.Kind, Unit: metric.Unit, Base: c.base.Total, Head: c.head.Total, Functions: c.changes()}
			if len(before.Printed) > 0 && len(after.Printed) > 0 {
				diff.Base, diff.Head = before.Printed[metric.Unit], after.Printed[metric.Unit]
			}
			for _, where := range timeline.Wheres {
				if len(c.base.ByWhere) > 0 && len(c.head.ByWhere) > 0 {
					diff.Parts = append(diff.Parts, Part{where, c.base.ByWhere[where], c.head.ByWhere[where]})
				}
			}
			diff.Flame = after.Flame(metric)
			diff.Flame.addBase(before, metric, c.formerNames)
			diffs = append(diffs, diff)
		}
	}
	return diffs
}

type comparison struct {
	base, head Costs
	sets       [2]*Set
	kind       Kind
	paired     bool
	// formerNames maps a function of the head to its name in the base.
	formerNames map[string]string
}

func (c comparison) changes() []Change {
	gone := maps.Clone(c.base.byFunction)
	var changes []Change
	for name, after := range c.head.byFunction {
		before := cmp.Or(gone[cmp.Or(c.formerNames[name], name)], &Cost{})
		delete(gone, before.Function)
		changes = append(changes, c.change(before, after))
	}
	for _, before := range gone {
		changes = append(changes, c.change(before, &Cost{}))
	}
	changes = slices.DeleteFunc(changes, func(c Change) bool { return c.Base == 0 && c.Head == 0 })
	rank := func(c Change) int {
		// The background is an effect, not a cause, so it comes after the functions.
		return 2*slices.Index([]judge.Verdict{judge.Worse, judge.Better, judge.Same}, c.Verdict) + map[string]int{Background: 1}[c.Function]
	}
	slices.SortFunc(changes, func(a, b Change) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(math.Abs(b.Delta), math.Abs(a.Delta)), cmp.Compare(a.Function, b.Function))
	})
	return changes
}

func (c comparison) change(before, after *Cost) Change {
	change := Change{
		Function: cmp.Or(after.Function, before.Function), Was: c.formerNames[after.Function],
		Base: before.Own, Head: after.Own, Delta: after.Own - before.Own, Verdict: judge.Same,
		Noise: max(standardErrors*math.Sqrt(c.variance(before, after)), c.least()),
	}
	most := 0.0
	for _, where := range timeline.Wheres {
		if gain := (after.byWhere[where] - before.byWhere[where]) * change.Delta; gain > most {
			change.Where, most = where, gain
		}
	}
	if change.Delta > change.Noise {
		change.Verdict = judge.Worse
	} else if -change.Delta > change.Noise {
		change.Verdict = judge.Better
	}
	if change.Verdict == judge.Better {
		change.Line = gainedMost(after, before, c.sets[1].Sources, c.sets[0].Sources)
	} else {
		change.Line = gainedMost(before, after, c.sets[0].Sources, c.sets[1].Sources)
	}
	return change
}

func (c comparison) least() float64 {
	// Allocations are counted, so a small share is real. A twentieth of one per operation is a pool refilling.
	if c.kind == Alloc {
		return max(max(c.base.Total, c.head.Total)*leastShare/10, 0.05)
	}
	return max(c.base.Total, c.head.Total) * leastShare
}

// variance of the difference is the larger of what the rounds show and what sampling alone would cause.
func (c comparison) variance(before, after *Cost) float64 {
	ofMean := func(values []float64) float64 {
		if len(values) < 2 {
			return 0
		}
		// With few rounds the spread is itself uncertain, as Student's distribution has it.
		return stat.Variance(values, nil) / float64(len(values)) * (1 + 4/float64(len(values)-1))
	}
	observed := ofMean(before.byRound) + ofMean(after.byRound)
	if c.paired && len(before.byRound) == len(after.byRound) {
		differences := slices.Clone(after.byRound)
		for i, v := range before.byRound {
			differences[i] -= v
		}
		observed = ofMean(differences)
	}
	sampling := 0.0
	if hits := before.samples + after.samples; hits > 0 {
		// Waits and system calls are timed and not sampled. And the more of the whole a function takes, the less its share can vary.
		sampled := before.Own + after.Own
		for _, where := range []timeline.Where{timeline.Waiting, timeline.System} {
			sampled -= before.byWhere[where] + after.byWhere[where]
		}
		sampling = sampled * sampled / hits * (1 - sampled/(c.base.Total+c.head.Total))
	}
	if !c.paired && c.kind != Alloc {
		return max(observed, sampling) + math.Pow(drift*min(before.Own, after.Own), 2)
	}
	return max(observed, sampling)
}

// gainedMost finds the line of after that gained the most. Lines are matched by their text where both sources
// are at hand, and otherwise by their place in the function.
func gainedMost(before, after *Cost, sourcesBefore, sourcesAfter *Sources) *Line {
	key := func(cost *Cost, number int, sources *Sources) string {
		if _, text := sources.Locate(cost.file, number); text != "" {
			return text
		}
		return strconv.Itoa(number - cost.startLine)
	}
	earlier := map[string]float64{}
	for number, value := range before.lines {
		earlier[key(before, number, sourcesBefore)] += value
	}
	var best *Line
	for _, number := range slices.Sorted(maps.Keys(after.lines)) {
		line, value := key(after, number, sourcesAfter), after.lines[number]
		if gain := value - earlier[line]; best == nil || gain > best.Value {
			best = &Line{Number: number, Value: gain}
		}
		earlier[line] = max(0, earlier[line]-value)
	}
	if best != nil {
		best.File, best.Text = sourcesAfter.Locate(after.file, best.Number)
	}
	return best
}

func (s *Set) ids() (ids []record.ID) {
	for _, p := range s.Profiles {
		ids = append(ids, p.ID)
	}
	return slices.Compact(ids)
}
