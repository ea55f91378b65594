package history

import (
	"fmt"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/measurement"
)

// version1 is a file of such a store. It has rows for what was timed, and is silent both on what was unchanged and on
// what failed while it was timed.
type version1 struct {
	Version int `json:"version"`
	span
	Machine measurement.Machine `json:"machine"`
	Rows    []findings.Row      `json:"results"`
}

// loadVersion1 keeps the timed results. The record keeps its version too, which has the walk find out about the rest.
// The file does not tell its environment, so it answers only a question that has the default one.
func (s Store) loadVersion1(of span) (*measurement.Record, error) {
	q := s.Question
	const selection = "dir=%q pkg=%q bench=%q tags=%q flags=%q tests=%q all=%t"
	path := s.path(of, fmt.Sprintf(selection, q.Dir, q.Packages, q.Bench, q.Tags, q.Flags, q.BenchmarksFrom, q.All))
	if !disk.Exists(path) || len(q.Environment) > 0 {
		return nil, nil
	}
	var old version1
	if err := readJSON(path, &old, &old.Version); err != nil {
		return nil, err
	}
	isBroken := func(r findings.Row) bool { return r.Change != nil && (r.Base == nil || r.Head == nil) }
	if old.Version != 1 || old.span != of || slices.ContainsFunc(old.Rows, isBroken) {
		return nil, misnamed(path)
	}
	if old.Machine.Go != q.Go {
		return nil, nil
	}
	r := &measurement.Record{Version: old.Version, Base: of.From, Head: of.To, Only: of.Only, Question: q, Machine: old.Machine}
	for _, row := range old.Rows {
		summary, isTimed := row.Summary()
		if !isTimed {
			continue
		}
		if last := len(r.Entries) - 1; last < 0 || r.Entries[last].ID != row.ID {
			r.Entries = append(r.Entries, measurement.Entry{ID: row.ID, Outcome: measurement.Timed, Was: row.Was})
		}
		e := &r.Entries[len(r.Entries)-1]
		e.Summaries = append(e.Summaries, summary)
	}
	return r, nil
}
