package cli

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/paired"
	"github.com/antfloor/antfloor/bench/internal/profiles"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Explaining comes on top of --time, so it is kept short.
const (
	mostExplained = 5
	explainEach   = 3 * time.Second
	mostCauses    = 3
)

var explainable = []string{record.Seconds, "B/op", "allocs/op"}

// explain gives the worst rows their causes. The verdicts stand whatever happens here, so it only warns.
// The plan may be nil.
func (v *invocation) explain(ctx context.Context, plan *gate.Plan, contests []*paired.Contest, rows []findings.Row) (warnings []string) {
	worst := slices.DeleteFunc(slices.Clone(rows), func(r findings.Row) bool { return !r.Fails() || !slices.Contains(explainable, r.Unit) })
	slices.SortStableFunc(worst, func(a, b findings.Row) int { return cmp.Compare(b.Result.Harm(), a.Result.Harm()) })
	var ids []record.ID
	for _, row := range worst {
		if !slices.Contains(ids, row.ID) {
			ids = append(ids, row.ID)
		}
	}
	if len(ids) > mostExplained {
		ids, warnings = ids[:mostExplained], []string{`only the worst benchmarks were profiled for their causes; "antbench diff" does all`}
	}
	for _, id := range ids {
		// The CPU profile is always taken: it shows which functions exist, and so which were renamed.
		c := contests[slices.IndexFunc(contests, func(c *paired.Contest) bool { return c.ID() == id })]
		request := profiles.Request{
			Benchmarks: []profiles.Wanted{{IDs: c.IDs[:], Budget: explainEach}}, Kinds: []profiles.Kind{profiles.CPU},
		}
		if slices.ContainsFunc(worst, func(r findings.Row) bool { return r.ID == id && r.Unit != record.Seconds }) {
			request.Kinds = append(request.Kinds, profiles.Alloc)
		}
		sets, _, err := profiles.Capture(ctx, v.Session, request, c.Sides[:]...)
		if err != nil {
			return append(warnings, "the causes could not be profiled: "+err.Error())
		}
		for _, diff := range profiles.Compare(sets[0], sets[1], map[record.ID]profiles.Known{id: knownOf(c, plan)}) {
			if i := slices.IndexFunc(rows, func(r findings.Row) bool { return r.ID == id && r.Unit == diff.Unit && r.Fails() }); i >= 0 {
				rows[i].Causes = causes(diff, rows[i])
			}
		}
	}
	return warnings
}

// causes are the functions that are worse or, if none stands out from the noise, the one that gained the most. That must
// be half of the benchmark's gain: a cost that only runs of full length meet is not in a profile's short ones.
func causes(diff profiles.Diff, row findings.Row) []profiles.Change {
	gained := slices.DeleteFunc(diff.Functions, func(c profiles.Change) bool { return c.Delta <= 0 })
	count := 0
	for count < min(mostCauses, len(gained)) && gained[count].Verdict == judge.Worse {
		count++
	}
	if count > 0 {
		return gained[:count]
	}
	if len(gained) > 0 && gained[0].Delta > row.Result.Harm()*diff.Base/2 {
		return gained[:1]
	}
	return nil
}
