package draw

import (
	"cmp"
	"fmt"

	"github.com/antfloor/antfloor/solver/layout"
)

// stage is a run of periods, from first up to end, that have one layout. It is shown once.
type stage struct{ first, end int }

func stagesOf(p *layout.Problem, l *layout.Layout) (stages []stage) {
	for t := range l.Periods {
		stays := t > 0
		for m := 0; m < len(p.Machines) && stays; m++ {
			_, moved := p.Moved(l, t, m)
			stays = !moved
		}
		if stays {
			stages[len(stages)-1].end++
		} else {
			stages = append(stages, stage{t, t + 1})
		}
	}
	return stages
}

func (s stage) flows(p *layout.Problem) (flows []layout.Flow) {
	if s.end == s.first+1 {
		return p.Periods[s.first].Flows
	}
	for _, period := range p.Periods[s.first:s.end] {
		flows = append(flows, period.Flows...)
	}
	return flows
}

func (s stage) cost(p *layout.Problem, l *layout.Layout) (sum float64) {
	for t := s.first; t < s.end; t++ {
		sum += p.PeriodCost(l, t).Total()
	}
	return sum
}

func (s stage) title(p *layout.Problem) string {
	if s.end == s.first+1 {
		return periodTitle(p, s.first)
	}
	title := fmt.Sprintf("Periods %d to %d", s.first+1, s.end)
	if first, last := p.Periods[s.first].Name, p.Periods[s.end-1].Name; first != "" && last != "" {
		title += fmt.Sprintf(" (%s to %s)", first, last)
	}
	return title
}

// label is for a table.
func (s stage) label(p *layout.Problem) string {
	name := func(t int) string { return cmp.Or(p.Periods[t].Name, fmt.Sprint(t+1)) }
	if s.end == s.first+1 {
		return name(s.first)
	}
	return name(s.first) + " to " + name(s.end-1)
}

func periodTitle(p *layout.Problem, t int) string {
	if name := p.Periods[t].Name; name != "" {
		return fmt.Sprintf("Period %d (%s)", t+1, name)
	}
	return fmt.Sprintf("Period %d", t+1)
}
