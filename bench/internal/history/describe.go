package history

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/bench/internal/gate"
	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/measurement"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/render/display"
)

func (w *Walk) describe(a *assembly, interrupted bool) {
	places := map[string]int{}
	for i, c := range w.found.Commits {
		places[c.Hash] = i
	}
	for _, t := range a.tracks {
		if len(t.links) > 0 {
			w.found.Results = append(w.found.Results, t.series())
		}
	}
	for _, s := range a.steps {
		for i, c := range s.Behind {
			s.Behind[i] = w.found.Commits[places[c.Hash]]
		}
		if s.Fails() && w.isAccepted(s) {
			s.Accepted = true
			w.markAccepted(s)
		}
		w.found.Steps = append(w.found.Steps, s.Step)
	}
	slices.SortStableFunc(w.found.Steps, func(x, y findings.Step) int { return cmp.Compare(places[x.To], places[y.To]) })
	w.noteGaps()
	w.noteMachines()
	w.noteStale()
	for _, e := range w.edges {
		w.warn(e.warnings...)
	}
	if w.found.Interrupted = interrupted; interrupted {
		w.warn("interrupted: this is what was decided so far, and the same command with a --store goes on from here")
	}
	slices.Sort(w.found.Warnings)
	w.found.Version, w.found.Warnings = findings.Version, slices.Compact(w.found.Warnings)
}

func (w *Walk) warn(warnings ...string) { w.found.Warnings = append(w.found.Warnings, warnings...) }

// isAccepted asks each part of a step for a trailer of its own. One that cannot be read accepts nothing, and is no
// error, as nobody can mend an old commit.
func (w *Walk) isAccepted(s step) bool {
	return !slices.ContainsFunc(s.parts, func(part span) bool {
		trailers, err := w.Trailers(part.From, part.To)
		policy := judge.NewPolicy()
		for _, trailer := range trailers {
			err = cmp.Or(err, policy.Accept(trailer))
		}
		if err != nil {
			w.warn(fmt.Sprintf("a trailer of commit %.10s cannot be read: %v", part.To, err))
		}
		return !policy.Accepts(s.Name, s.Result)
	})
}

func (w *Walk) markAccepted(s step) {
	for _, series := range w.found.Results {
		for i := 0; series.ID == s.track.id && series.Unit == s.Unit && i < len(series.Points); i++ {
			if p := &series.Points[i]; p.Commit == s.To && p.Verdict == judge.Worse {
				p.Accepted = true
			}
		}
	}
}

// noteGaps warns once of a failure that goes on over many commits.
func (w *Walk) noteGaps() {
	type place struct {
		obstacle
		commit string
	}
	seen, failing := map[place]bool{}, map[obstacle][]findings.Gap{}
	var skips []suite.Skip
	for _, at := range w.line {
		for _, e := range w.edges[at].Entries {
			gap, o := findings.Gap{ID: e.ID, Commit: at.To, Outcome: e.Outcome, Message: e.Message}, obstacleOf(e)
			if e.Side == measurement.Base {
				gap.Commit = at.From
			}
			if !e.IsObstacle() && e.Outcome != measurement.NotReached || seen[place{o, gap.Commit}] {
				continue
			}
			seen[place{o, gap.Commit}], w.found.Gaps = true, append(w.found.Gaps, gap)
			switch e.Outcome {
			case measurement.Failed:
				failing[o] = append(failing[o], gap)
			case measurement.Skipped:
				skips = append(skips, suite.Skip{ID: e.ID, Reason: e.Message})
			default:
			}
		}
	}
	for _, gaps := range failing {
		const mostText = 300
		text := fmt.Sprintf("%.*s", mostText, strings.Join(strings.Fields(gaps[0].Message), " "))
		if len(gaps) > 1 {
			text += fmt.Sprintf(" (and in %s)", display.Count(len(gaps)-1, "later commit"))
		}
		w.warn(text)
	}
	w.warn(findings.SkipWarnings(skips)...)
}

func (w *Walk) noteMachines() {
	var machines []string
	for _, at := range w.line {
		w.found.Machine = w.edges[at].Machine
		if name := w.found.Machine.Go + " on " + w.found.Machine.CPU; !slices.Contains(machines, name) {
			machines = append(machines, name)
		}
	}
	if len(machines) > 1 {
		w.warn("the steps were measured with " + strings.Join(machines, ", and ") + "; only their ratios are chained")
	}
}

func (w *Walk) noteStale() {
	var names []string
	most := 0.0
	for _, e := range w.stale {
		if most = max(most, e.RanOutOf); !slices.Contains(names, e.Name) {
			names = append(names, e.Name)
		}
	}
	if names != nil {
		const warning = "%s: what is unsure comes from the store; a --time over %s measures it again"
		w.warn(fmt.Sprintf(warning, gate.Some(names), time.Duration(most*float64(time.Second))))
	}
}

// unchecked names what ran earlier in the line and fails at its end. No later commit can show what became of it.
func (w *Walk) unchecked(a *assembly) (names []string) {
	if commits := w.found.Commits; len(commits) > 0 && commits[len(commits)-1].Skipped != "" {
		return []string{commits[len(commits)-1].Skipped}
	}
	for _, t := range a.tracks {
		if name := "Benchmark" + t.id.Name + " fails"; t.state == failing && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
