package profiles

import (
	"cmp"
	"slices"
	"strings"

	"github.com/google/pprof/profile"
)

// Frame is a node of a flame graph: a function, as called along one path.
type Frame struct {
	Function string
	// Value is per operation, calls included. Base is the same in the base of a diff.
	Value, Base float64
	Calls       []*Frame
}

// Flame is the profile as a tree of calls.
func (p *Profile) Flame(metric Metric) *Frame {
	root := &Frame{Function: "all"}
	p.each(metric, func(sample *profile.Sample, value float64) {
		root.descend(p, sample, nil, func(f *Frame) { f.Value += value })
	})
	return root
}

func (f *Frame) addBase(base *Profile, metric Metric, formerNames map[string]string) {
	currentNames := map[string]string{}
	for current, former := range formerNames {
		currentNames[former] = current
	}
	base.each(metric, func(sample *profile.Sample, value float64) {
		f.descend(base, sample, currentNames, func(f *Frame) { f.Base += value })
	})
}

// descend visits the frames along a sample's stack, without the test harness that starts it.
func (f *Frame) descend(p *Profile, sample *profile.Sample, renamed map[string]string, visit func(*Frame)) {
	visit(f)
	root := f
	for _, line := range slices.Backward(frames(sample)) {
		name := p.nameOf(line.Function)
		if name = cmp.Or(renamed[name], name); name == f.Function || f == root && strings.HasPrefix(name, "testing.") {
			continue
		}
		i, found := slices.BinarySearchFunc(f.Calls, name, func(call *Frame, name string) int { return cmp.Compare(call.Function, name) })
		if !found {
			f.Calls = slices.Insert(f.Calls, i, &Frame{Function: name})
		}
		f = f.Calls[i]
		visit(f)
	}
}
