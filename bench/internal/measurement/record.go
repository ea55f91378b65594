// Package measurement has the one record of a comparison, which compare, history, its store and shards share.
// It holds samples and outcomes, and no verdict: those are made when it is read, under that day's policy.
package measurement

import (
	"fmt"
	"slices"

	"golang.org/x/perf/benchfmt"

	"github.com/antfloor/antfloor/bench/internal/edits"
	"github.com/antfloor/antfloor/bench/internal/impact"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Version is that of a record. In version 1, stores and shards held only verdicts.
const Version = 2

// Record is one comparison, as far as it has come. Of a benchmark that it has no entry for, nothing is known.
type Record struct {
	Version int `json:"version"`
	// Base is empty where the head stands alone.
	Base string `json:"base"`
	Head string `json:"head"`
	// Sources tells apart work trees on one commit. Only a shard needs it.
	Sources string `json:"sources,omitzero"`
	// Only is the one benchmark that was asked for, if it was not all of the question's.
	Only      record.ID        `json:"only,omitzero"`
	Question  Question         `json:"question"`
	Machine   Machine          `json:"machine"`
	Warnings  []string         `json:"warnings,omitempty"`
	UnitLines []UnitLine       `json:"units,omitempty"`
	Uncovered []edits.Function `json:"uncovered,omitempty"`
	Entries   []Entry          `json:"benchmarks"`
}

// Machine says where, and with what, the measurements were made.
type Machine struct {
	Go       string `json:"go"`
	CPU      string `json:"cpu"`
	Features string `json:"features"`
	Caches   string `json:"caches"`
}

// NewMachine reads it off the settings of a file of samples.
func NewMachine(settings []record.Setting) Machine {
	file := record.File{Settings: settings}
	return Machine{file.Setting("go"), file.Setting("cpu"), file.Setting("cpu-features"), file.Setting("cpu-caches")}
}

// UnitLine is what a benchmark printed about a unit, such as better=lower.
type UnitLine struct {
	Unit  string `json:"unit"`
	Key   string `json:"key"`
	Value string `json:"value"`
}

// Units has the lines as a policy takes them.
func (r *Record) Units() benchfmt.UnitMetadataMap {
	units := benchfmt.UnitMetadataMap{}
	for _, line := range r.UnitLines {
		key := benchfmt.UnitMetadataKey{Unit: line.Unit, Key: line.Key}
		units[key] = &benchfmt.UnitMetadata{UnitMetadataKey: key, Value: line.Value}
	}
	return units
}

// Outcome is what became of a benchmark.
type Outcome string

// The outcomes.
const (
	Timed     Outcome = "timed"
	Unchanged Outcome = "unchanged"
	// Added and Removed ran on one side only.
	Added   Outcome = "added"
	Removed Outcome = "removed"
	Skipped Outcome = "skipped"
	Failed  Outcome = "failed"
	// NotReached was to be timed, and the measurement stopped before its end.
	NotReached Outcome = "not reached"
)

// The values of Entry.Side.
const (
	Base = "base"
	Head = "head"
)

// Entry is one benchmark's outcome. A failure or a skip is an entry of its own for each side, and may stand for a
// function with all its sub-benchmarks or, without a name, for a package.
type Entry struct {
	record.ID
	Outcome Outcome `json:"outcome"`
	// Was is its package in the base, if that is another.
	Was string `json:"was,omitzero"`
	// Side and Message are those of a failure or a skip.
	Side    string `json:"side,omitzero"`
	Message string `json:"message,omitzero"`
	impact.Effect
	// Rough has one short run of a benchmark that was not timed.
	Rough []Value `json:"rough,omitempty"`
	// Samples of an added benchmark are against the base's code.
	Samples *paired.Evidence `json:"samples,omitzero"`
	// Summaries stand in for samples that version 1 did not keep.
	Summaries []Summary `json:"summaries,omitempty"`
	// RanOutOf is the seconds that a history was given, if they were not enough to decide this.
	RanOutOf float64 `json:"ranOutOf,omitzero"`
}

// Value is a figure in one unit.
type Value struct {
	Unit  string  `json:"unit"`
	Value float64 `json:"value"`
}

// IsObstacle reports whether it failed or was skipped.
func (e Entry) IsObstacle() bool { return e.Outcome == Failed || e.Outcome == Skipped }

// IsPartial reports whether anything was not reached.
func (r *Record) IsPartial() bool {
	return slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Outcome == NotReached })
}

// Check is for a record that was read from a file.
func (r *Record) Check() error {
	for _, e := range r.Entries {
		switch {
		case !slices.Contains([]Outcome{Timed, Unchanged, Added, Removed, Skipped, Failed, NotReached}, e.Outcome):
			return fmt.Errorf("%s has the outcome %q", e.ID, e.Outcome)
		case e.Outcome == Timed && (e.Samples == nil || e.Samples.IsEmpty()) && len(e.Summaries) == 0:
			return fmt.Errorf("%s was timed, but has no samples", e.ID)
		case e.IsObstacle() && e.Side != Base && e.Side != Head:
			return fmt.Errorf("%s has the side %q", e.ID, e.Side)
		}
	}
	return nil
}
