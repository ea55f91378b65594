package findings

import (
	"fmt"
	"maps"
	"slices"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Saved compares two files of results.
func Saved(base, head *record.File, policy *judge.Policy) (rows []Row, warnings []string) {
	warnings = append([]string{"the samples are unpaired: if the machine's speed drifted between the two files, that shows as a change"},
		record.Mismatches(base.Settings, head.Settings)...)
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
	few, counterparts := 0, record.Counterparts(baseIDs, headIDs)
	warnings = append(warnings, record.Renumbered(baseIDs, headIDs)...)
	for _, id := range headIDs {
		former, matched := counterparts[id]
		if !matched {
			rows = append(rows, loneRows(after[id], judge.Added, nil)...)
			continue
		}
		var own []Row
		for _, unit := range record.Units(after[id]...) {
			if sides := (judge.Sides{runs(before[former], unit), runs(after[id], unit)}); sides[0].Values != nil {
				result := judge.Unpaired(sides[0].Values, sides[1].Values, policy.Rule(unit, units), len(headIDs)).AllowingForStrays(sides)
				own = append(own, sampledRow(after[id][0].ID, result, before[former], after[id], policy))
			}
		}
		if slices.ContainsFunc(own, func(r Row) bool { return !r.Result.Change.Bounded() }) {
			few++
		}
		rows = append(rows, withLoneUnits(own, before[former], after[id])...)
		delete(before, former)
	}
	for _, id := range baseIDs {
		if before[id] != nil {
			rows = append(rows, loneRows(before[id], judge.Removed, nil)...)
		}
	}
	if few > 0 {
		warnings = append(warnings, fmt.Sprintf("too few samples to judge %d of the benchmarks; save more, as with -count 10", few))
	}
	return rows, warnings
}

func runs(samples []record.Sample, unit string) judge.Runs {
	found := judge.Runs{Values: values(samples, unit)}
	for _, s := range samples {
		found.Operations = max(found.Operations, s.Iterations)
	}
	return found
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
