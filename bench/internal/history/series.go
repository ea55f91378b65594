package history

import (
	"cmp"
	"math"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// track is one benchmark in one unit. Each link is the row that leads to a commit from the one before it in the track.
type track struct {
	id    record.ID
	unit  string
	links []link
	state state
}

// state is a track's at the last commit so far.
type state int

const (
	running state = iota
	absent
	failing
)

// notCompared is the reason of a point whose commit runs the benchmark, while none before it could be set against it.
const notCompared = "not compared"

// step has as its parts the links that went its way.
type step struct {
	findings.Step
	track *track
	parts []span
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
	edges  map[span]*edge
	wanted []span
	tracks []*track
	byID   map[record.ID][]*track
	steps  []step
}

func assemble(line []span, edges map[span]*edge, policy *judge.Policy) *assembly {
	a := &assembly{policy: policy, edges: edges, byID: map[record.ID][]*track{}}
	for _, at := range line {
		a.follow(at, edges[at])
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

// follow takes all tracks to the next commit. One of which the edge says nothing has a gap there.
func (a *assembly) follow(at span, e *edge) {
	for _, entry := range e.Entries {
		if former := (record.ID{Package: entry.Was, Name: entry.Name}); entry.Was != "" {
			for _, t := range a.byID[former] {
				t.id, a.byID[entry.ID] = entry.ID, append(a.byID[entry.ID], t)
			}
			delete(a.byID, former)
		}
		for _, t := range a.byID[entry.ID] {
			// What is unchanged since a commit in which it failed has not run.
			if entry.Outcome == measurement.Unchanged && t.state == running {
				row := findings.Row{Verdict: judge.Same, Reason: findings.Unchanged, Change: new(0.0), Low: new(0.0), High: new(0.0)}
				t.links = append(t.links, link{commit: at.To, row: row})
			}
		}
	}
	for _, row := range e.rows {
		if row.Reason != findings.Unchanged {
			a.extend(a.trackOf(row), at, row)
		}
	}
	for _, t := range a.tracks {
		switch {
		case len(t.links) == 0 || t.links[len(t.links)-1].commit == at.To:
		case e.stopped(t.id, measurement.Head, measurement.Failed):
			t.state = failing
		case e.stopped(t.id, measurement.Base, measurement.Failed, measurement.Skipped) &&
			!e.stopped(t.id, measurement.Head, measurement.Skipped):
			a.resume(t, at, findings.Row{Reason: notCompared})
		default:
			t.state = max(t.state, absent)
		}
	}
}

func (a *assembly) trackOf(row findings.Row) *track {
	if i := slices.IndexFunc(a.byID[row.ID], func(t *track) bool { return t.unit == row.Unit }); i >= 0 {
		return a.byID[row.ID][i]
	}
	t := &track{id: row.ID, unit: row.Unit, state: absent}
	a.tracks, a.byID[row.ID] = append(a.tracks, t), append(a.byID[row.ID], t)
	return t
}

func (a *assembly) extend(t *track, at span, row findings.Row) {
	if row.Head == nil {
		t.state = absent
		return
	}
	if len(t.links) == 0 && row.Base != nil && row.Verdict != judge.Added {
		t.links = append(t.links, link{commit: at.From, row: findings.Row{Head: row.Base}})
	}
	if at.From == "" {
		row.Verdict = ""
	}
	a.resume(t, at, row)
}

// resume adds a link. After a gap, the commit is set against the last one in which the benchmark ran, if that can be done.
func (a *assembly) resume(t *track, at span, row findings.Row) {
	if last := len(t.links) - 1; last >= 0 && t.links[last].commit != at.From {
		row = *cmp.Or(a.compared(t, t.links[last].commit, at.To), &row)
	}
	t.links, t.state = append(t.links, newLink(at.To, row)), running
}

// compared returns nil, and asks for the comparison, if it has not been made.
func (a *assembly) compared(t *track, from, to string) *findings.Row {
	at := span{from, to, t.id}
	if a.edges[at] == nil {
		if !slices.Contains(a.wanted, at) {
			a.wanted = append(a.wanted, at)
		}
		return nil
	}
	rows := a.edges[at].rows
	i := slices.IndexFunc(rows, func(row findings.Row) bool { return row.Unit == t.unit && row.Base != nil && row.Head != nil })
	if i >= 0 {
		return &rows[i]
	}
	return nil
}

func (a *assembly) addStep(t *track, from, to int, row findings.Row) {
	s := step{Step: findings.Step{Row: row, From: t.links[from].commit, To: t.links[to].commit}, track: t}
	for i := from + 1; i <= to; i++ {
		l := t.links[i]
		if l.row.Reason != findings.Unchanged {
			s.Behind = append(s.Behind, findings.Commit{Hash: l.commit})
		}
		if l.row.Reason == "" && l.row.Result.Harm()*row.Result.Harm() > 0 {
			s.parts = append(s.parts, span{From: t.links[i-1].commit, To: l.commit})
		}
	}
	if s.parts == nil {
		s.parts = []span{{From: s.From, To: s.To}}
	}
	a.steps = append(a.steps, s)
}

// series chains ratios only. Each unbroken chain takes its level from the first value in it that was measured well.
func (t *track) series() findings.Series {
	s := findings.Series{ID: t.id, Unit: t.unit}
	start, isRough := 0, true
	for i, l := range t.links {
		r := l.row
		point := findings.Point{
			Commit: l.commit, Change: r.Change, Low: r.Low, High: r.High, Verdict: r.Verdict, Accepted: r.Accepted, Reason: r.Reason,
		}
		switch {
		case i > 0 && r.Reason != "":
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
