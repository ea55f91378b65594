package profiles

import (
	"cmp"
	"maps"
	"slices"

	"github.com/google/pprof/profile"

	"github.com/antfloor/antfloor/bench/internal/symbol"
	"github.com/antfloor/antfloor/bench/internal/timeline"
)

// Background stands for what cannot be placed in anybody's code.
const Background = "(garbage collector, scheduler and test harness)"

// Cost is what a function takes in one operation: in its own lines, and in the standard library that they call.
// An inlined function keeps its own cost.
type Cost struct {
	Function string
	// Own leaves out, and Total includes, the calls to other functions that have a Cost.
	Own, Total float64

	// extent is the one in byFile that was met the most. The others are a few instructions: the padding in an inlined
	// call has the caller's name, and the callee's file and line.
	extent
	byFile  map[string]*extent
	callers map[string]bool
	// spentIn splits Own by the function that ran, where it has taken over the cost of others.
	spentIn map[string]float64
	byWhere map[timeline.Where]float64
	byRound []float64
	// The profiler's hits behind Own and Total. They are 0 where every event is recorded.
	samples, totalSamples float64
}

// extent is what one file has of a function.
type extent struct {
	file      string
	startLine int
	lines     map[int]float64
	met       float64
}

func (c *Cost) meet(f *profile.Function, value float64) {
	if c.byFile[f.Filename] == nil {
		c.byFile[f.Filename] = &extent{file: f.Filename, lines: map[int]float64{}}
	}
	e := c.byFile[f.Filename]
	// A closure starts further down than its function.
	if start := int(f.StartLine); start > 0 && (start < e.startLine || e.startLine == 0) {
		e.startLine = start
	}
	if e.met += value; e.met >= c.met {
		c.extent = *e
	}
}

// Line is one line's cost.
type Line struct {
	File   string  `json:"file"`
	Number int     `json:"line"`
	Text   string  `json:"text,omitempty"`
	Value  float64 `json:"value"`
}

// Costs is a profile in one metric, per operation.
type Costs struct {
	Total float64
	// ByWhere splits a time by what was being done.
	ByWhere    map[timeline.Where]float64
	byFunction map[string]*Cost
}

// frames lists a sample's stack from the leaf, inlined calls included.
func frames(sample *profile.Sample) []profile.Line {
	var stack []profile.Line
	for _, location := range sample.Location {
		for _, line := range location.Line {
			if line.Function != nil {
				stack = append(stack, line)
			}
		}
	}
	return stack
}

// each visits the samples, with their values per operation.
func (p *Profile) each(metric Metric, visit func(sample *profile.Sample, value float64)) {
	column := p.column(metric.sampleType)
	for i := 0; column >= 0 && i < len(p.Sample); i++ {
		value := float64(p.Sample[i].Value[column]) * metric.scale / float64(p.Rounds) / float64(p.Operations)
		if round := p.roundOf(p.Sample[i]); round >= 0 && p.weights != nil {
			value *= p.weights[round]
		}
		visit(p.Sample[i], value)
	}
}

// roundOf counts from 0, and is -1 for a sample that does not tell.
func (p *Profile) roundOf(sample *profile.Sample) int {
	if round := sample.NumLabel[roundLabel]; len(round) == 1 && round[0] >= 1 && round[0] <= int64(p.Rounds) {
		return int(round[0]) - 1
	}
	return -1
}

// Costs charges each sample to the innermost function outside the standard library.
func (p *Profile) Costs(metric Metric) Costs { return p.costsOf(metric, nil) }

// costsOf charges a sample to the innermost of some functions instead, if one is on its stack.
func (p *Profile) costsOf(metric Metric, takers map[string]bool) Costs {
	costs := Costs{byFunction: map[string]*Cost{}, ByWhere: map[timeline.Where]float64{}}
	names := map[*profile.Function]string{}
	for _, f := range p.Function {
		if !symbol.IsStandard(f.Name) {
			names[f] = p.nameOf(f)
		}
	}
	p.each(metric, func(sample *profile.Sample, value float64) {
		whole := slices.DeleteFunc(frames(sample), func(line profile.Line) bool { return names[line.Function] == "" })
		if len(whole) == 0 && p.Kind != CPU {
			return
		}
		stack := whole[max(0, slices.IndexFunc(whole, func(line profile.Line) bool { return takers[names[line.Function]] })):]
		path, hits := costs.along(stack, names, p.Rounds, value), 0.0
		if p.Kind == CPU {
			hits = float64(sample.Value[0])
		}
		for i, cost := range path {
			if !slices.Contains(path[:i], cost) {
				cost.Total, cost.totalSamples = cost.Total+value, cost.totalSamples+hits
			}
		}
		own := path[0]
		own.Own, costs.Total = own.Own+value, costs.Total+value
		if len(stack) > 0 {
			own.byFile[stack[0].Function.Filename].lines[int(stack[0].Line)] += value
			own.spentIn[names[whole[0].Function]] += value
		}
		if round := p.roundOf(sample); round >= 0 {
			own.byRound[round] += value * float64(p.Rounds)
		}
		own.samples += hits
		for _, label := range sample.Label[whereLabel] {
			where := timeline.Where(label)
			if len(stack) == 0 {
				where = timeline.Unplaced
			}
			own.byWhere[where] += value
			costs.ByWhere[where] += value
		}
	})
	return costs
}

// along returns the Cost of each frame, from the leaf, or that of the background.
func (c Costs) along(stack []profile.Line, names map[*profile.Function]string, rounds int, value float64) []*Cost {
	if len(stack) == 0 {
		return []*Cost{c.of(Background, rounds)}
	}
	var path []*Cost
	for i, line := range stack {
		cost := c.of(names[line.Function], rounds)
		cost.meet(line.Function, value)
		if i > 0 && path[i-1] != cost {
			path[i-1].callers[cost.Function] = true
		}
		path = append(path, cost)
	}
	return path
}

func (c Costs) of(function string, rounds int) *Cost {
	if c.byFunction[function] == nil {
		c.byFunction[function] = &Cost{
			Function: function, callers: map[string]bool{}, byFile: map[string]*extent{}, spentIn: map[string]float64{},
			byWhere: map[timeline.Where]float64{}, byRound: make([]float64, rounds),
		}
	}
	return c.byFunction[function]
}

// Top lists the functions with the most cost of their own.
func (c Costs) Top(most int) []*Cost {
	top := slices.SortedFunc(maps.Values(c.byFunction), func(a, b *Cost) int {
		return cmp.Or(cmp.Compare(b.Own, a.Own), cmp.Compare(a.Function, b.Function))
	})
	top = slices.DeleteFunc(top, func(cost *Cost) bool { return cost.Own <= 0 })
	return top[:min(most, len(top))]
}

// TopLines lists the costliest lines.
func (c Costs) TopLines(most int, sources *Sources) []Line {
	var lines []Line
	for _, cost := range c.byFunction {
		for _, e := range cost.byFile {
			for number, value := range e.lines {
				lines = append(lines, Line{File: e.file, Number: number, Value: value})
			}
		}
	}
	slices.SortFunc(lines, func(a, b Line) int {
		return cmp.Or(cmp.Compare(b.Value, a.Value), cmp.Compare(a.File, b.File), a.Number-b.Number)
	})
	lines = lines[:min(most, len(lines))]
	for i := range lines {
		lines[i].File, lines[i].Text = sources.Locate(lines[i].File, lines[i].Number)
	}
	return lines
}
