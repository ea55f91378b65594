package measurement

import (
	"cmp"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// OfPlan is what a plan has found so far.
func OfPlan(p *gate.Plan, question Question) *Record {
	r := between(p.Base.Side, p.Head.Side, p.Contests, p.Unchanged)
	for i := range r.Entries {
		if e := &r.Entries[i]; !e.IsObstacle() {
			e.Effect = p.Effects[e.ID]
		}
	}
	r.Question, r.Uncovered = question, p.Uncovered
	r.Warnings = slices.Concat(record.Mismatches(p.Base.Facts(), p.Head.Facts()), p.Warnings, r.Warnings)
	return r
}

// Between takes those of the contests that have this head.
func Between(base, head *suite.Side, contests []*paired.Contest) *Record {
	return between(base, head, contests, nil)
}

// Alike is the record of a head that is known to do all that a side does, so it also fails and skips where that does.
func Alike(side *suite.Side) *Record {
	unchanged := map[record.ID]record.ID{}
	for _, id := range side.IDs() {
		unchanged[id] = id
	}
	return between(side.With(), side, nil, unchanged)
}

func between(base, head *suite.Side, contests []*paired.Contest, unchanged map[record.ID]record.ID) *Record {
	r := &Record{
		Version: Version, Base: base.Tree.Commit.ID(), Head: head.Tree.Commit.ID(), Machine: NewMachine(head.Facts()),
		Warnings: slices.Compact(append(base.PlainWarnings(), head.PlainWarnings()...)), UnitLines: unitLines(base, head),
	}
	counterparts, matched := record.Counterparts(base.IDs(), head.IDs()), map[record.ID]bool{}
	byID := map[record.ID]*paired.Contest{}
	for _, c := range contests {
		if c.Sides[1] == head {
			byID[c.ID()] = c
		}
	}
	var late []Entry
	for _, b := range head.Benchmarks {
		former, isOld := counterparts[b.ID]
		e, c := Entry{ID: b.ID, Outcome: NotReached}, byID[b.ID]
		switch name, isUnchanged := unchanged[b.ID]; {
		case isUnchanged:
			former, e.Outcome, e.Rough = name, Unchanged, rough(b)
		case !isOld:
			e.Outcome, e.Rough = Added, rough(b)
		case c != nil && c.Ended():
			e.Outcome = Timed
		}
		if matched[former] = true; former.Package != b.Package {
			e.Was = former.Package
		}
		switch {
		case c == nil || c.Failure == nil && c.IsEmpty():
		case c.Failure == nil:
			e.Samples = new(c.Evidence)
		case c.Failure.IsOn(head):
			late = append(late, failure(c.Failure, Head))
		case isOld: // an added benchmark is free to fail on the base's code
			late = append(late, failure(c.Failure, Base))
		}
		if !isOld || c == nil || c.Failure == nil {
			r.Entries = append(r.Entries, e)
		}
	}
	for _, b := range base.Benchmarks {
		if !matched[b.ID] && !head.Explains(b.ID) {
			r.Entries = append(r.Entries, Entry{ID: b.ID, Outcome: Removed, Rough: rough(b)})
		}
	}
	r.Entries = slices.Concat(r.Entries, obstacles(base, Base), obstacles(head, Head), late)
	return r
}

func rough(b *suite.Benchmark) (values []Value) {
	for _, v := range b.Values {
		values = append(values, Value{v.Unit, v.Value})
	}
	return values
}

func failure(f *suite.Failure, side string) Entry {
	return Entry{ID: f.ID, Outcome: Failed, Side: side, Message: f.Message}
}

func obstacles(s *suite.Side, side string) (entries []Entry) {
	for _, f := range s.Failures {
		entries = append(entries, failure(f, side))
	}
	for _, skip := range s.Skips {
		entries = append(entries, Entry{ID: skip.ID, Outcome: Skipped, Side: side, Message: skip.Reason})
	}
	return entries
}

func unitLines(base, head *suite.Side) (lines []UnitLine) {
	for key, line := range base.UnitsWith(head) {
		lines = append(lines, UnitLine{key.Unit, key.Key, line.Value})
	}
	slices.SortFunc(lines, func(a, b UnitLine) int { return cmp.Or(cmp.Compare(a.Unit, b.Unit), cmp.Compare(a.Key, b.Key)) })
	return lines
}
