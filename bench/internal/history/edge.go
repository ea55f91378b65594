package history

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// edge is a record with today's verdicts.
type edge struct {
	*measurement.Record
	rows     []findings.Row
	warnings []string
}

// newEdge judges no samples that were cut short: a step must not rest on where an interrupt happened to fall.
func newEdge(r *measurement.Record, policy *judge.Policy) *edge {
	e, ended := &edge{Record: r}, *r
	ended.Entries = slices.DeleteFunc(slices.Clone(r.Entries), func(entry measurement.Entry) bool {
		return entry.Outcome == measurement.NotReached
	})
	e.rows, e.warnings = findings.Rows(&ended, policy)
	return e
}

// find returns nil if the benchmark has another outcome, or there is no edge.
func (e *edge) find(id record.ID, outcome measurement.Outcome) *measurement.Entry {
	for i := 0; e != nil && i < len(e.Entries); i++ {
		if e.Entries[i].ID == id && e.Entries[i].Outcome == outcome {
			return &e.Entries[i]
		}
	}
	return nil
}

func (e *edge) isUnsure(id record.ID) bool {
	return slices.ContainsFunc(e.rows, func(row findings.Row) bool {
		return row.ID == id && row.Verdict == judge.Unsure && paired.WantsTime(row.Result)
	})
}

// stands reports whether measuring an entry again, with today's time, could tell no more.
func (e *edge) stands(entry measurement.Entry, given time.Duration) bool {
	switch entry.Outcome {
	case measurement.Timed:
		return entry.RanOutOf >= given.Seconds() || !e.isUnsure(entry.ID)
	case measurement.Unchanged, measurement.Added, measurement.Removed:
		return true
	default:
		return false
	}
}

// isComplete lets failures and skips stand that this run has met itself, in the commit before. So a benchmark that
// never runs is tried once, and not in every commit of the store.
func (e *edge) isComplete(given time.Duration, met []obstacle) bool {
	return e.Version == measurement.Version && !slices.ContainsFunc(e.Entries, func(entry measurement.Entry) bool {
		return !e.stands(entry, given) && (!entry.IsObstacle() || !slices.Contains(met, obstacleOf(entry)))
	})
}

// obstacle is a failure or a skip, without what varies from one commit to the next.
type obstacle struct {
	record.ID
	outcome measurement.Outcome
	cause   string
}

var figures = regexp.MustCompile(`0x[0-9a-f]+|[0-9]+`)

func obstacleOf(e measurement.Entry) obstacle {
	cause := e.Message
	if e.Outcome == measurement.Failed {
		_, cause, _ = strings.Cut(cause, ")") // the end of the side's name
	}
	return obstacle{e.ID, e.Outcome, figures.ReplaceAllString(cause, "")}
}

func obstaclesOf(r *measurement.Record) (obstacles []obstacle) {
	for _, e := range r.Entries {
		if e.IsObstacle() {
			obstacles = append(obstacles, obstacleOf(e))
		}
	}
	return obstacles
}

// stopped reports whether a benchmark had an outcome on a side.
func (e *edge) stopped(id record.ID, side string, outcomes ...measurement.Outcome) bool {
	return slices.ContainsFunc(e.Entries, func(entry measurement.Entry) bool {
		return entry.Side == side && slices.Contains(outcomes, entry.Outcome) && entry.Covers(id)
	})
}
