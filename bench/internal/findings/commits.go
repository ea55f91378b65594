package findings

import (
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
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
	// Steps are the changes that were found, in the order of the commits.
	Steps   []Step   `json:"steps"`
	Results []Series `json:"results"`
	// Gaps say why a series lacks a commit that was not passed over as a whole.
	Gaps        []Gap `json:"gaps"`
	Interrupted bool  `json:"interrupted,omitzero"`
}

// Gap is a benchmark, a function or a package that failed, was skipped or was not reached in a commit.
type Gap struct {
	record.ID
	Commit  string              `json:"commit"`
	Outcome measurement.Outcome `json:"outcome"`
	Message string              `json:"message,omitzero"`
}

// Step is a change between two commits, which need not be neighbours.
type Step struct {
	Row
	From string `json:"from"`
	To   string `json:"to"`
	// Behind are the commits in that range that touched the benchmark.
	Behind []Commit `json:"commits"`
}

// Series is one benchmark in one unit, along the commits.
type Series struct {
	record.ID
	Unit   string  `json:"unit"`
	Points []Point `json:"points"`
}

// Point is one commit, set against the last one before it that could be measured.
type Point struct {
	Commit string `json:"commit"`
	// Value follows from one measured value by the changes, and so is free of the machine's drift.
	Value    float64       `json:"value"`
	Change   *float64      `json:"change"`
	Low      *float64      `json:"low"`
	High     *float64      `json:"high"`
	Verdict  judge.Verdict `json:"verdict,omitzero"`
	Accepted bool          `json:"accepted,omitzero"`
	Reason   string        `json:"reason,omitzero"`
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
	// Like names a commit with the same code for this benchmark, whose result stands for this one's.
	Like string `json:"like,omitzero"`
}
