package history

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// track is one benchmark in one unit. Each link is the row that leads to a commit from the one before it in the track.
type track struct {
	id    record.ID
	unit  string
	links []link
	gone  bool
}

type link struct {
	commit string
	row    findings.Row
	// change is the logarithm of head/base, as far as all comparisons know it.
	change, variance float64
}

func newLink(commit string, row findings.Row) link {
	l := link{commit: commit, row: row}
	if row.Change != nil && *row.Change > -1 {
		const unknown = 100.0
		l.change, l.variance = math.Log1p(*row.Change), unknown
		if e := row.Estimate(); e.Bounded() && e.Low > -1 {
			l.variance = math.Pow((math.Log1p(e.High)-math.Log1p(e.Low))/4, 2)
		}
	}
	return l
}

func isStep(r findings.Row) bool { return r.Verdict == judge.Worse || r.Verdict == judge.Better }

// assembly joins edges into tracks, and notes the direct comparisons that it would like to have.
type assembly struct {
	policy *judge.Policy
	// direct has those that were made. One that could not be made has no rows.
	direct map[span]*edge
	wanted []span
	tracks []*track
	steps  []findings.Step
}

func assemble(edges []*edge, direct map[span]*edge, policy *judge.Policy) *assembly {
	a := &assembly{policy: policy, direct: direct}
	type key struct {
		record.ID
		unit string
	}
	byKey := map[key]*track{}
	for _, e := range edges {
		for _, row := range e.Rows {
			former, now := key{record.ID{Package: cmp.Or(row.Was, row.Package), Name: row.Name}, row.Unit}, key{row.ID, row.Unit}
			t := byKey[former]
			if t == nil {
				t = &track{unit: row.Unit}
				a.tracks = append(a.tracks, t)
			}
			t.id, byKey[now] = row.ID, t
			a.extend(t, e.span, a.judged(row))
		}
		for _, t := range a.tracks {
			if last := len(t.links) - 1; !t.gone && t.links[last].commit != e.To {
				t.links = append(t.links, link{commit: e.To, row: findings.Row{Verdict: judge.Same, Reason: findings.Unchanged, Change: new(0.0), Low: new(0.0), High: new(0.0)}})
			}
		}
	}
	for _, t := range a.tracks {
		from := 0
		for i := 1; i <= len(t.links); i++ {
			if i < len(t.links) && isStep(t.links[i].row) {
				a.addStep(t, i-1, i, t.links[i].row)
			}
			if i == len(t.links) || isStep(t.links[i].row) || t.links[i].row.Change == nil {
				a.findCreep(t, from, i-1)
				from = i
			}
		}
	}
	return a
}

// judged applies today's policy to a row that may have been stored under another.
func (a *assembly) judged(row findings.Row) findings.Row {
	if row.Base == nil || row.Head == nil || row.Reason != "" || row.Verdict == judge.Added {
		return row
	}
	result := judge.Result{Rule: a.policy.Rule(row.Unit, nil), Base: *row.Base, Head: *row.Head}
	if row.Change != nil && !row.Exact && result.Rule.Threshold != row.Threshold && result.Rule.Direction != judge.Unknown {
		head := row.Estimate().Map(func(change float64) float64 { return result.Base + change*math.Abs(result.Base) })
		row.Verdict, row.Threshold = result.Given(head, head, result.Rule.Threshold).Verdict, result.Rule.Threshold
	}
	row.Accepted = row.Verdict == judge.Worse && a.policy.Accepts(row.Name, result)
	return row
}

func (a *assembly) extend(t *track, at span, row findings.Row) {
	if row.Head == nil {
		t.gone = true
		return
	}
	if len(t.links) == 0 && row.Base != nil && row.Verdict != judge.Added {
		t.links = append(t.links, link{commit: at.From, row: findings.Row{Head: row.Base}})
	}
	if t.gone && len(t.links) > 0 {
		// It is back after commits in which it failed, so it is set against the last one in which it ran.
		if bridge := a.compared(t, t.links[len(t.links)-1].commit, at.To); bridge != nil {
			row = *bridge
		}
	}
	if at.From == "" {
		row.Verdict = ""
	}
	t.links, t.gone = append(t.links, newLink(at.To, row)), false
}

// compared returns nil, and asks for the comparison, if it has not been made.
func (a *assembly) compared(t *track, from, to string) *findings.Row {
	s := span{from, to, t.id}
	if a.direct[s] == nil {
		if !slices.Contains(a.wanted, s) {
			a.wanted = append(a.wanted, s)
		}
		return nil
	}
	for _, row := range a.direct[s].Rows {
		if row.Unit == t.unit && row.Change != nil {
			return new(a.judged(row))
		}
	}
	return nil
}

// findCreep looks between two steps for the range in which small changes add up to the most. That may be noise,
// so its ends are compared directly, and the links in it are corrected by what that finds.
func (a *assembly) findCreep(t *track, first, last int) {
	levels := []float64{0}
	lowest, highest := 0, 0
	for i := first + 1; i <= last; i++ {
		levels = append(levels, levels[i-first-1]+t.links[i].change)
		if levels[i-first] < levels[lowest] {
			lowest = i - first
		} else if levels[i-first] > levels[highest] {
			highest = i - first
		}
	}
	from, to := first+min(lowest, highest), first+max(lowest, highest)
	sum, rule := levels[to-first]-levels[from-first], a.policy.Rule(t.unit, nil)
	for from < to && math.Abs(t.links[from+1].change) <= math.Min(math.Sqrt(t.links[from+1].variance), math.Abs(sum)/20) {
		from, sum = from+1, sum-t.links[from+1].change
	}
	measured, variance := 0, 0.0
	for _, l := range t.links[from+1 : to+1] {
		if variance += l.variance; l.change != 0 {
			measured++
		}
	}
	if measured < 2 || math.Abs(sum) < math.Log1p(rule.Threshold) || rule.Direction == judge.Unknown || t.unit == "B/s" {
		return
	}
	if row := a.compared(t, t.links[from].commit, t.links[to].commit); row != nil {
		whole := newLink("", *row)
		for i := from + 1; i <= to && variance > 0; i++ {
			t.links[i].change += (whole.change - sum) * t.links[i].variance / (variance + whole.variance)
		}
		if isStep(*row) {
			a.addStep(t, from, to, *row)
		}
	}
	a.findCreep(t, first, from)
	a.findCreep(t, to, last)
}

func (a *assembly) addStep(t *track, from, to int, row findings.Row) {
	step := findings.Step{Row: row, From: t.links[from].commit, To: t.links[to].commit}
	for _, l := range t.links[from+1 : to+1] {
		if l.row.Reason != findings.Unchanged {
			step.Behind = append(step.Behind, findings.Commit{Hash: l.commit})
		}
	}
	a.steps = append(a.steps, step)
}

// series chains ratios only. Each unbroken chain takes its level from the first value in it that was measured well.
func (t *track) series() findings.Series {
	s := findings.Series{ID: t.id, Unit: t.unit}
	start, isRough := 0, true
	for i, l := range t.links {
		r := l.row
		point := findings.Point{Commit: l.commit, Change: r.Change, Low: r.Low, High: r.High, Verdict: r.Verdict, Accepted: r.Accepted, Reason: r.Reason}
		switch {
		case i > 0 && r.Reason == findings.Unchanged:
			point.Value = s.Points[i-1].Value
		case i == 0 || r.Base == nil || r.Verdict == judge.Added:
			point.Value, start, isRough = *r.Head, i, r.Base == nil
		default:
			for j := start; isRough && j < i; j++ {
				s.Points[j].Value = *r.Base
			}
			point.Value, isRough = *r.Head, false
			// Times are chained, as the machine's speed differs from step to step. A count is as go test printed it.
			if r.Change != nil && !r.Exact && *r.Base > 0 && (judge.Rule{Unit: t.unit}).IsTimed() {
				point.Value = s.Points[i-1].Value * math.Exp(l.change)
			}
		}
		s.Points = append(s.Points, point)
	}
	return s
}
