package present

import (
	"fmt"
	"strings"

	"github.com/antfloor/antfloor/bench/internal/findings"
	"github.com/antfloor/antfloor/internal/render/report"
)

// Bisection shows the steps, and then what the commit did.
func Bisection(b findings.Bisection) *report.Document {
	d := &report.Document{Title: fmt.Sprintf("antbench bisect: %s to %s", short(b.Good), short(b.Bad))}
	if b.Commit == nil {
		addRows(d, b.Results, true)
		return finish(d, b.Header, fmt.Sprintf("Nothing is worse in %s than in %s, so there is no commit to find. %s",
			short(b.Bad), short(b.Good), tally(b.Results)))
	}
	followed := b.Steps[0].Row
	d.Heading(fmt.Sprintf("Following %s in %s, against %s", followed.Name, followed.Unit, short(b.Good)))
	table := d.Table("llrrl", "commit", "", "change", "interval", "subject")
	for _, step := range b.Steps {
		if step.Row == nil {
			table.Add(report.Neutral, short(step.Hash), "skipped", "", "", step.Subject)
		} else {
			word := "good"
			if step.Bad {
				word = "bad"
			}
			if step.Like != "" {
				word += ", as the same code as " + short(step.Like)
			}
			table.Add(report.Neutral, short(step.Hash), word, change(step.Row.Change), interval(step.Row.Low, step.Row.High), step.Subject)
		}
	}
	addRows(d, b.Results, true)
	var names []string
	for _, c := range b.Candidates {
		names = append(names, fmt.Sprintf("%s (%s)", c.Hash, c.Subject))
	}
	if len(names) > 1 {
		return finish(d, b.Header,
			"The first slower commit is one of these, of which only the last could be measured: "+strings.Join(names, ", "))
	}
	return finish(d, b.Header, "The first slower commit is "+names[0])
}
