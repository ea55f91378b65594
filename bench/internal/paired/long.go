package paired

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/antfloor/antfloor/bench/internal/judge"
	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/suite"
	"github.com/antfloor/antfloor/internal/stats"
)

// standing is what runs of full length have said of the short turns.
type standing int

const (
	unchecked standing = iota
	// doubted is worth another run if there is time, and contradicted whatever it costs.
	doubted
	contradicted
	checked
)

const (
	// One run of full length is noisy. Within agreement it confirms the turns, and beyond contradiction it must be heard.
	agreement, contradiction = 0.06, 0.15
	// farOff is the factor by which the turns' own figure may be off, whatever their ratio.
	farOff = 3.0
	// hearings is how many runs of full length it takes to overrule the turns.
	hearings   = 3
	strayBytes = 8
)

// gap is how far runs of full length are from the turns in one unit, beyond what the size of the change explains.
// It is their median, so that one disturbed run says nothing.
func gap(short, long []judge.Pair, rule judge.Rule) float64 {
	if len(short) == 0 || len(long) == 0 || rule.Direction == judge.Unknown {
		return 0
	}
	// Memory comes in whole numbers, and is often 0.
	floor := map[string]float64{"B/op": 16 * strayBytes, "allocs/op": 1}[rule.Unit]
	var base, head float64
	for _, p := range short {
		base, head = base+(p.Base+floor)/float64(len(short)), head+(p.Head+floor)/float64(len(short))
	}
	var ratios, levels []float64
	for _, p := range long {
		ratios, levels = append(ratios, math.Log((p.Head+floor)/(p.Base+floor))), append(levels, math.Abs(math.Log((p.Base+floor)/base)))
	}
	change := math.Log(head / base)
	found := math.Abs(stats.Median(ratios)-change) - math.Abs(change)/3
	if len(long) >= hearings {
		// Runs that disagree among themselves overrule nothing.
		found = min(found, max(slices.Min(ratios)-change, change-slices.Max(ratios))*1.5)
	}
	if slices.Min(levels) > math.Log(farOff) {
		return math.Inf(1)
	} else if math.IsNaN(found) {
		return 0
	}
	return found
}

// weigh sets the runs of full length against the turns.
func (c *Contest) weigh(rules []judge.Rule) {
	long, widest := c.long, 0.0
	if len(long) == 0 {
		long = c.screening
	}
	for _, rule := range rules {
		found := gap(pairsOf(undisturbed(c.short), rule.Unit), pairsOf(long, rule.Unit), rule)
		if widest = max(widest, found); found > agreement && len(c.long) >= hearings {
			c.misleading = append(c.misleading, rule.Unit)
		}
	}
	switch {
	case widest <= agreement || len(c.long) >= hearings:
		c.standing = checked
	case widest <= contradiction:
		c.standing = doubted
	default:
		c.standing = contradicted
	}
}

// fullRound runs each side as go test would: after its siblings, from a collected heap, in one long call.
func (c *Contest) fullRound(ctx context.Context, length time.Duration) error {
	layout, isScreening := len(c.long)%c.layouts, false
	oneByOne := func() (round, error) {
		r, turns := round{layout: layout}, c.fullTurns
		isScreening = false
		err := inTurn(func(side int) error {
			runner, err := c.approach(ctx, side, layout, length)
			if err != nil {
				return err
			}
			defer runner.Close()
			if turns[side].Operations == 0 {
				turns[side] = c.fullTurns[side]
			}
			return c.runFully(runner, side, alike(turns)[side], length, &r)
		})
		return r, err
	}
	run := oneByOne
	if c.standing == unchecked && len(proc.Cores()) > 1 {
		isScreening, run = true, func() (round, error) { return c.screen(ctx, length) }
	}
	r, err := c.together(run, oneByOne)
	if err == nil && isScreening {
		c.screening = []round{r}
	} else if err == nil {
		c.long = append(c.long, r)
	}
	return err
}

// approach brings a process to where go test would start its last run, and learns that run's size if it is not known.
func (c *Contest) approach(ctx context.Context, side, layout int, length time.Duration) (*suite.Runner, error) {
	lead, id, counts := length/6, c.IDs[side], map[string]int{}
	all := c.Sides[side].Benchmarks
	siblings := slices.DeleteFunc(slices.Clone(all[:slices.Index(all, c.Sides[side].Find(id))]), func(b *suite.Benchmark) bool {
		return b.Package != id.Package || b.Function() != id.Function()
	})
	var setUp time.Duration
	for _, b := range siblings {
		counts[b.Name], setUp = b.Rough.Filling(lead/time.Duration(len(siblings))), setUp+b.Rough.Wall
	}
	job := suite.Job{ID: id, Layout: layout, Counts: counts}
	if setUp < length {
		job.Company = suite.Siblings
	}
	r, err := c.Sides[side].Start(ctx, job)
	if err != nil {
		return nil, err
	}
	turn := c.plan.turns[side]
	turn.Operations = max(1, int(min(float64(turn.Operations)*float64(lead)/float64(c.plan.turn), 1e9)))
	last, err := r.Run(turn)
	if err != nil {
		r.Close()
		return nil, err
	}
	if c.fullTurns[side].Operations == 0 {
		c.fullTurns[side] = suite.Turn{Operations: last.Filling(length), Pace: last.Pace(), Core: suite.AnyCore, Collects: true}
	}
	r.Forget()
	return r, nil
}

func (c *Contest) runFully(runner *suite.Runner, side int, turn suite.Turn, length time.Duration, into *round) error {
	timing, err := runner.Run(turn)
	if err != nil {
		return err
	}
	if timing.Wall > 2*length || timing.Wall < length/2 {
		c.fullTurns[side].Operations = timing.Filling(length)
	}
	into.samples[side], err = runner.Finish()
	return err
}

// screen runs both sides at once, in half the time. They swap cores all along, as cores differ.
func (c *Contest) screen(ctx context.Context, length time.Duration) (round, error) {
	r, d := round{}, duo{}
	defer d.close()
	if err := both(func(side int) (err error) {
		d[side], err = c.approach(ctx, side, 0, length)
		return err
	}); err != nil {
		return r, err
	}
	turns, ended := alike(c.fullTurns), make(chan error)
	go func() {
		ended <- both(func(side int) error { return c.runFully(d[side], side, turns[side], length, &r) })
	}()
	cores := proc.Cores()
	halves := [2][]int{cores[:len(cores)/2], cores[len(cores)/2:]}
	const swapPeriod = 20 * time.Millisecond
	for swaps := 0; ; swaps++ {
		d[0].Confine(halves[swaps%2])
		d[1].Confine(halves[1-swaps%2])
		select {
		case err := <-ended:
			return r, err
		case <-time.After(swapPeriod):
		}
	}
}
