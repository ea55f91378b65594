package findings

import (
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/source"
)

// Commit is one commit of a history or a bisection.
type Commit struct {
	Hash    string `json:"commit"`
	Subject string `json:"subject"`
	// Skipped says why it could not be measured.
	Skipped string `json:"skipped,omitzero"`
}

// NewCommit describes c.
func NewCommit(c source.Commit) Commit { return Commit{Hash: c.Hash, Subject: c.Subject} }

// History is the result of "history".
type History struct {
	Header
	Commits []Commit `json:"commits"`
	Results []Series `json:"results"`
}

// Series is one benchmark in one unit, along the commits.
type Series struct {
	record.ID
	Unit   string `json:"unit"`
	Points []Step `json:"points"`
}

// Step is one commit, set against the last one before it that could be measured.
type Step struct {
	Commit string `json:"commit"`
	// Value follows from the first commit's by the changes, and so is free of the machine's drift.
	Value    float64       `json:"value"`
	Change   *float64      `json:"change"`
	Low      *float64      `json:"low"`
	High     *float64      `json:"high"`
	Verdict  judge.Verdict `json:"verdict,omitzero"`
	Accepted bool          `json:"accepted,omitzero"`
}

// Extend adds the rows that compare one commit with the next.
func (h *History) Extend(from, to string, rows []Row) {
	for _, row := range rows {
		series := h.series(row)
		if len(series.Points) == 0 && row.Base != nil {
			series.Points = append(series.Points, Step{Commit: from, Value: *row.Base})
		}
		if row.Head == nil {
			continue
		}
		step := Step{to, *row.Head, row.Change, row.Low, row.High, row.Verdict, row.Accepted}
		if row.Change != nil && !row.Result.Exact && *row.Base > 0 && len(series.Points) > 0 {
			// A benchmark that was just added has only had a rough run.
			if last := &series.Points[len(series.Points)-1]; last.Verdict == judge.Added {
				last.Value = *row.Base
			} else if last.Value > 0 {
				step.Value = last.Value * (1 + *row.Change)
			}
		}
		series.Points = append(series.Points, step)
	}
}

func (h *History) series(row Row) *Series {
	for i := range h.Results {
		if s := &h.Results[i]; s.ID == row.ID && s.Unit == row.Unit {
			return s
		}
	}
	h.Results = append(h.Results, Series{ID: row.ID, Unit: row.Unit})
	return &h.Results[len(h.Results)-1]
}

// Bisection is the result of "bisect".
type Bisection struct {
	Header
	Good string `json:"good"`
	Bad  string `json:"bad"`
	// Commit is the first slower one that could be measured, or nil if BAD is not worse than GOOD.
	Commit *string `json:"commit"`
	// Candidates is that commit, after those just before it that could not be measured.
	Candidates []Commit `json:"candidates"`
	Steps      []Probe  `json:"steps"`
	// Results compare the commit with the last good one or, if there is none, BAD with GOOD.
	Results []Row `json:"results"`
}

// Probe is one step of a bisection, set against GOOD.
type Probe struct {
	Commit
	Bad bool `json:"bad"`
	Row *Row `json:"result,omitzero"`
}
