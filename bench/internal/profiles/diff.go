package profiles

import (
	"maps"
	"slices"
	"strconv"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/timeline"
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
	// Code is whether its machine code differs, where that is known.
	Code Code `json:"code,omitempty"`
	// WithCalls says that the figures include the unchanged functions that it calls, as its own do not show the change.
	// Through is the one of those that changed the most.
	WithCalls bool   `json:"withCalls,omitzero"`
	Through   string `json:"through,omitempty"`
}

// Code is what became of a function's machine code.
type Code string

// The values of Code.
const (
	Differs Code = "differs"
	Stays   Code = "same"
)

// Part is the time that went to one thing.
type Part struct {
	Where timeline.Where `json:"where"`
	Base  float64        `json:"base"`
	Head  float64        `json:"head"`
}

// Diff is one benchmark in one metric. Its functions are ranked: those that are worse, those that are better, and then
// the rest. Among the first two, causes come before bystanders, and large changes before small ones.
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

// HasCause reports whether a function is worse.
func (d Diff) HasCause() bool { return len(d.Functions) > 0 && d.Functions[0].Verdict == judge.Worse }

// Known is what a comparison has found out about a benchmark.
type Known struct {
	// Results has none for a benchmark that is unchanged.
	Results []judge.Result
	// OnRounds says that short runs, as a profile's are, decided its time.
	OnRounds bool
	// Differing has the functions whose code differs, and is nil where that is not known.
	Differing symbol.Set
}

// Compare covers the profiles that both sets have. known is by the head's names, and nil for saved profiles, whose
// rounds did not alternate.
func Compare(base, head *Set, known map[record.ID]Known) []Diff {
	var diffs []Diff
	counterparts := record.Counterparts(base.ids(), head.ids())
	for _, after := range head.Profiles {
		before := base.Find(counterparts[after.ID], after.Kind)
		if before == nil {
			continue
		}
		for _, metric := range after.Kind.Metrics() {
			c := &comparison{sets: [2]*Set{base, head}, sides: [2]*Profile{new(*before), new(*after)}, metric: metric}
			if k, isKnown := known[after.ID]; isKnown {
				c.known = &k
			}
			diffs = append(diffs, c.diff())
		}
	}
	return diffs
}

// comparison is of two profiles in one metric. Each pair in it has the base, then the head.
type comparison struct {
	sets [2]*Set
	// sides are copies, which it may scale and rename.
	sides  [2]*Profile
	metric Metric
	// known is nil for saved profiles, and result if the benchmark has none in this unit.
	known  *Known
	result *judge.Result
	// ratioError is the standard error of the totals' ratio, where the rounds were scaled to that.
	ratioError float64
	// own has each function's own cost. withCalls gives those that differ the cost of the unchanged ones that they call.
	own, withCalls [2]Costs
	// formerNames maps a function of the head to its name in the base.
	formerNames map[string]string
	// differing has the names, on either side, of the functions whose code differs.
	differing map[string]bool
}

func (c *comparison) diff() Diff {
	before, after := c.sides[0], c.sides[1]
	before.literals = before.literals.renamedAfter(after.literals)
	if c.known != nil {
		c.result = paired.Judgement{Results: c.known.Results}.Result(c.metric.Unit)
	}
	if c.result != nil && c.known.OnRounds && after.Kind == CPU {
		c.ratioError = anchor(before, after, c.metric, *c.result)
	}
	c.own = [2]Costs{before.Costs(c.metric), after.Costs(c.metric)}
	inBase := c.sets[0].functions(before.ID)
	for _, f := range before.Function {
		inBase[before.nameOf(f)] = true
	}
	c.formerNames = matchRenamed(c.own[0], c.own[1], inBase, c.sets[1].functions(after.ID))
	c.findDiffering()
	if len(c.differing) > 0 {
		c.withCalls = [2]Costs{before.costsOf(c.metric, c.differing), after.costsOf(c.metric, c.differing)}
	}
	diff := Diff{ID: after.ID, Kind: after.Kind, Unit: c.metric.Unit, Base: c.own[0].Total, Head: c.own[1].Total, Functions: c.changes()}
	if len(before.Printed) > 0 && len(after.Printed) > 0 {
		diff.Base, diff.Head = before.Printed[c.metric.Unit], after.Printed[c.metric.Unit]
	}
	for _, where := range timeline.Wheres {
		if len(c.own[0].ByWhere) > 0 && len(c.own[1].ByWhere) > 0 {
			diff.Parts = append(diff.Parts, Part{where, c.own[0].ByWhere[where], c.own[1].ByWhere[where]})
		}
	}
	diff.Flame = after.Flame(c.metric)
	diff.Flame.addBase(before, c.metric, c.formerNames)
	return diff
}

func (c *comparison) findDiffering() {
	if c.known == nil || c.known.Differing == nil {
		return
	}
	c.differing = map[string]bool{}
	for side, p := range c.sides {
		for _, f := range p.Function {
			// The list has the head's numbers for literals.
			if c.known.Differing.Has(f.Name) && (side == 1 || !symbol.IsInInit(f.Name)) {
				c.differing[p.nameOf(f)] = true
			}
		}
	}
	for name, former := range c.formerNames {
		c.differing[name], c.differing[former] = true, true
	}
}

// IsWorse is for saved profiles, which have no verdict but this. Work that only moved between functions is not worse.
func (d Diff) IsWorse(threshold float64) bool {
	gain := d.Head - d.Base
	if !d.HasCause() || gain <= threshold*d.Base {
		return false
	}
	// The machine's drift can add as much to all times.
	return d.Kind == Alloc || gain > standardErrors*drift*d.Base || gain > d.Functions[0].Delta/2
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
