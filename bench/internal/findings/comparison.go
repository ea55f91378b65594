package findings

import (
	"fmt"
	"maps"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/record"
	"github.com/antfloor/antfloor/bench/internal/suite"
)

// Comparison is the result of "compare".
type Comparison struct {
	Header
	Base    string `json:"base"`
	Head    string `json:"head"`
	Paired  bool   `json:"paired"`
	Results []Row  `json:"results"`
}

// Rows covers the contests between two sides, and the benchmarks that only one of them has.
func Rows(base, head *suite.Side, contests []*paired.Contest, policy *judge.Policy) (rows []Row, warnings []string) {
	for _, b := range head.Benchmarks {
		i := slices.IndexFunc(contests, func(c *paired.Contest) bool { return c.ID == b.ID && c.Sides == [2]*suite.Side{base, head} })
		if i < 0 {
			if base.Find(b.ID) == nil {
				rows = append(rows, loneRows([]record.Sample{b}, judge.Added, nil)...)
			}
			continue
		}
		c := contests[i]
		rows = append(rows, benchmarkRows(c.Results, c.Samples[0], c.Samples[1], policy)...)
		if c.TooFew() {
			warnings = append(warnings, fmt.Sprintf("%s: too few samples (%d pairs) for any but a large change to show; raise --time", c.ID.Name, c.Pairs()))
		}
	}
	for _, b := range base.Benchmarks {
		if head.Find(b.ID) == nil {
			rows = append(rows, loneRows([]record.Sample{b}, judge.Removed, nil)...)
		}
	}
	return rows, warnings
}

func benchmarkRows(results []judge.Result, base, head []record.Sample, policy *judge.Policy) []Row {
	var rows []Row
	for _, result := range results {
		rows = append(rows, newRow(head[0].ID, result, base, head, policy))
	}
	return slices.Concat(rows, loneRows(head, judge.Added, rows), loneRows(base, judge.Removed, rows))
}

// Saved compares two files of results.
func Saved(base, head *record.File, policy *judge.Policy) (rows []Row, warnings []string) {
	warnings = append([]string{"the samples are unpaired: if the machine's speed drifted between the two files, that shows as a change"},
		Mismatches(base.Settings, head.Settings)...)
	if a, b := base.Samples[0].Procs, head.Samples[0].Procs; a != b {
		warnings = append(warnings, fmt.Sprintf("the two sides ran with different GOMAXPROCS: %d and %d", a, b))
	}
	units := maps.Clone(base.Units)
	if units == nil {
		units = head.Units
	}
	maps.Copy(units, head.Units)
	// A file that was cut down to its result lines names no package, and then packages cannot be matched.
	byPackage := base.Samples[0].Package != "" && head.Samples[0].Package != ""
	baseIDs, before := group(base.Samples, byPackage)
	headIDs, after := group(head.Samples, byPackage)
	few := 0
	for _, id := range headIDs {
		if before[id] == nil {
			rows = append(rows, loneRows(after[id], judge.Added, nil)...)
			continue
		}
		var results []judge.Result
		for _, v := range after[id][0].Values {
			if earlier := values(before[id], v.Unit); earlier != nil {
				results = append(results, judge.Unpaired(earlier, values(after[id], v.Unit), policy.Rule(v.Unit, units), len(headIDs)))
			}
		}
		if slices.ContainsFunc(results, func(r judge.Result) bool { return !r.Change.Bounded() }) {
			few++
		}
		rows = append(rows, benchmarkRows(results, before[id], after[id], policy)...)
	}
	for _, id := range baseIDs {
		if after[id] == nil {
			rows = append(rows, loneRows(before[id], judge.Removed, nil)...)
		}
	}
	if few > 0 {
		warnings = append(warnings, fmt.Sprintf("too few samples to judge %d of the benchmarks; save more, as with -count 10", few))
	}
	return rows, warnings
}

func group(samples []record.Sample, byPackage bool) (order []record.ID, groups map[record.ID][]record.Sample) {
	groups = map[record.ID][]record.Sample{}
	for _, s := range samples {
		id := s.ID
		if !byPackage {
			id.Package = ""
		}
		if groups[id] == nil {
			order = append(order, id)
		}
		groups[id] = append(groups[id], s)
	}
	return order, groups
}

// Mismatches warns of what differs between two records, other than the code.
func Mismatches(base, head []record.Setting) (warnings []string) {
	for _, setting := range [][2]string{{"cpu", "CPUs"}, {"goos", "operating systems"}, {"goarch", "architectures"}, {"go", "Go versions"}} {
		a, b := (&record.File{Settings: base}).Setting(setting[0]), (&record.File{Settings: head}).Setting(setting[0])
		if a != b && a != "" && b != "" {
			warnings = append(warnings, fmt.Sprintf("the two sides come from different %s: %s and %s", setting[1], a, b))
		}
	}
	return warnings
}
