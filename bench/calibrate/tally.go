package main

import (
	"fmt"
	"time"

	"github.com/antfloor/antfloor/internal/stats"
)

// outcome is one trial's. One that is neither right nor wrong was unsure.
type outcome struct {
	answer       string
	right, wrong bool
	// interval is nil where the command gives none, and truth is the planted change.
	interval *stats.Estimate
	truth    float64
	took     time.Duration
}

func (o outcome) String() string {
	text := fmt.Sprintf("%s in %.1f s", o.answer, o.took.Seconds())
	if o.interval != nil {
		text += fmt.Sprintf(", %+.1f%% [%+.1f, %+.1f]", 100*o.interval.Value, 100*o.interval.Low, 100*o.interval.High)
	}
	return text + map[bool]string{true: ", WRONG"}[o.wrong]
}

type tally []outcome

func (t tally) cells() []string {
	var right, wrong, inside int
	var margins, seconds []float64
	for _, o := range t {
		count := map[bool]int{true: 1}
		right, wrong, seconds = right+count[o.right], wrong+count[o.wrong], append(seconds, o.took.Seconds())
		if o.interval != nil {
			margins = append(margins, (o.interval.High-o.interval.Low)/2)
			inside += count[o.interval.Low <= o.truth && o.truth <= o.interval.High]
		}
	}
	cells := []string{fmt.Sprintf("%d of %d", right, len(t)), fmt.Sprint(wrong), "", "", fmt.Sprintf("%.1f", stats.Median(seconds))}
	if len(margins) > 0 {
		cells[2], cells[3] = fmt.Sprintf("±%.1f%%", 100*stats.Median(margins)), fmt.Sprintf("%d of %d", inside, len(margins))
	}
	return cells
}
