package intake

import (
	"fmt"
	"math"
	"slices"

	"github.com/antfloor/antfloor/cmd/antfloor/internal/sheet"
	"github.com/antfloor/antfloor/solver/layout"
)

func (l *machineList) readCopies(row sheet.Row, machine string) int {
	if !l.gives(row, copies) {
		return 1
	}
	n, _ := l.valueAt(row, l.col(copies))
	says := l.fault(row, l.col(copies), "%q says %s of %q", l.header.At(l.col(copies)), l.cell(row, copies), machine)
	if n < 1 || n > layout.MaxMachines || n != math.Trunc(n) {
		l.failIn(copies, fmt.Errorf("%w, which is no whole number from 1 to %d", says, layout.MaxMachines))
	} else if n > 1 && !l.im.ShareCopies {
		l.fail(fmt.Errorf("%w, and the flows do not say which copy they use; --share-copies shares them evenly", says),
			wayTo("make a machine of each copy", setFlag("share-copies", "")),
			wayTo("take each row's size for all of its copies", l.flagFor(ignore, l.col(copies))))
	}
	return int(n)
}

// shareCopies splits each flow evenly over the pairs of its ends' copies. A position is that of the first copy.
func (r *reading) shareCopies() error {
	const mostFlows = layout.MaxMachines * layout.MaxMachines
	copies, first := r.list.copies, []int{0}
	for i, n := range copies {
		if first = append(first, first[i]+n); first[i+1] > layout.MaxMachines {
			return r.list.Fault(r.list.rows[i], -1, fmt.Errorf("the copies are over the limit of %d machines", layout.MaxMachines))
		}
	}
	if first[len(copies)] == len(copies) {
		return nil
	}
	var machines []layout.Machine
	for i, m := range r.Machines {
		for k := range copies[i] {
			if copies[i] > 1 {
				m.Name = fmt.Sprintf("%s #%d", r.Machines[i].Name, k+1)
			}
			machines = append(machines, m)
			m.At, m.Fixed = nil, false
		}
	}
	made := 0
	eachPair := func(a, b int, visit func(a, b int)) {
		for k := 0; k < copies[a]*copies[b] && made <= mostFlows; k, made = k+1, made+1 {
			visit(first[a]+k/copies[b], first[b]+k%copies[b])
		}
	}
	rules, periods := r.Apart, slices.Clone(r.Periods)
	r.Machines, r.Apart = machines, nil
	for _, rule := range rules {
		eachPair(rule.A, rule.B, func(a, b int) { r.Apart = append(r.Apart, layout.Apart{A: a, B: b, Gap: rule.Gap}) })
	}
	for i, p := range periods {
		r.Periods[i].Flows = nil
		for _, f := range p.Flows {
			f.Amount /= float64(copies[f.From] * copies[f.To])
			eachPair(f.From, f.To, func(a, b int) {
				f.From, f.To = a, b
				r.Periods[i].Flows = append(r.Periods[i].Flows, f)
			})
		}
	}
	if made > mostFlows {
		return fmt.Errorf("%s: the copies make over %d flows; group them into departments", r.list.Name(), mostFlows)
	}
	r.notes = append(r.notes, fmt.Sprintf("%s: note: the copies make %d machines, which share their rows' flows evenly; "+
		"a position is the first copy's", r.list.Name(), len(machines)))
	return nil
}
