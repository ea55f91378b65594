package suite

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/antfloor/antfloor/bench/internal/agent"
	"github.com/antfloor/antfloor/bench/internal/disk"
	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Slicing is how a benchmark can share cores with another process, in slices of a call. The zero value cannot.
type Slicing struct {
	Cores int
	// Parallel says that the workers of RunParallel have a core each. Otherwise one goroutine does all the work.
	Parallel bool
}

// trySlices runs a turn in slices, with no other side, and leaves the benchmark. Slices would hide the work of other
// goroutines, and spoil a metric for which it reads a clock itself. One that fails may not bear their signals.
func (r *Runner) trySlices(c Costs) Slicing {
	slicing := Slicing{Cores: 1}
	if r.First.workers > 0 {
		slicing = Slicing{Cores: r.First.procs, Parallel: true}
	}
	// A timer that is mostly stopped runs for less than an interruption takes, and those would hit it by chance.
	if r.First.used == 0 || slicing.Cores > len(proc.Cores()) || c.Pace < c.wall/10 {
		return Slicing{}
	}
	// One late wake-up spoils a try, and no luck hides a goroutine that works.
	const tries = 4
	r.Forget()
	for range tries {
		r.share(slicing, time.Millisecond, 0, "", proc.Cores()[:slicing.Cores])
		t, err := r.Run(c.Filling(max(Telling, c.SetUp)))
		if err != nil {
			break
		}
		if t.fits(slicing) && r.depart() == nil && (len(r.Kept.metrics) == 0 || r.Kept.askedForTime) {
			return slicing
		} else if t.fits(slicing) || t.Wall > tries*Telling {
			break
		}
	}
	return Slicing{}
}

func (t Timing) fits(slicing Slicing) bool {
	if slicing.Parallel {
		return t.workers == slicing.Cores
	}
	// The runtime's own threads, and waking them, take up to a tenth.
	slack := t.Wall / 8
	return t.own > t.Wall-slack && t.used < t.own+slack
}

func (r *Runner) share(slicing Slicing, slice time.Duration, side int, pipes string, cores []int) {
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(cores), "[]"), " ", ",")
	r.send(fmt.Sprintf("share %d %t %d %q %s", slice, slicing.Parallel, side, pipes, list))
}

// ErrStalled says that a side had the cores and did not go on, as when the other holds a lock that it needs.
var ErrStalled = errors.New("its two processes wait for each other")

// RunInSlices runs a number of turns of each side, on cores that they pass back and forth. The side that is done first
// goes on for nothing, as the other would be faster with the cores to itself, and its slowdown would look smaller.
func (p Pair) RunInSlices(slicing Slicing, slice time.Duration, turns [2]Turn, count int) error {
	var done atomic.Int32
	return p.inSlices(slicing, slice, func(side int) (err error) {
		r, filler := p[side], turns[side]
		for i := 0; i < count && err == nil; i++ {
			_, err = r.Run(turns[side])
		}
		filler.Operations = max(1, min(filler.Operations, filler.Operations*count/8))
		for done.Add(1); done.Load() < 2 && err == nil; {
			r.Begin(filler)
			_, err = r.answer()
		}
		return err
	})
}

// RunAsUsualInSlices is the RunAsUsual of Side, for both, on cores that they pass back and forth.
func (p Pair) RunAsUsualInSlices(slicing Slicing, slice time.Duration) (samples [2]record.Sample, err error) {
	err = p.inSlices(slicing, slice, func(side int) (err error) {
		samples[side], err = p[side].runAsUsual()
		return err
	})
	return samples, err
}

func (p Pair) inSlices(slicing Slicing, slice time.Duration, run func(side int) error) error {
	dir, err := os.MkdirTemp(p[0].side.session.Scratch.Dir, "pipes")
	if err != nil {
		return err
	}
	defer disk.Remove(dir)
	cores := slices.Clone(proc.Cores())
	rand.Shuffle(len(cores), func(i, j int) { cores[i], cores[j] = cores[j], cores[i] })
	shared, others := cores[:slicing.Cores], cores[slicing.Cores:]
	// pipes are by the place in the order, as the agent's are.
	var pipes [2][]*os.File
	for place := range pipes {
		for _, core := range shared {
			pipe, err := proc.NamedPipe(filepath.Join(dir, fmt.Sprint(place, "-", core)))
			if err != nil {
				return err
			}
			defer pipe.Close()
			pipes[place] = append(pipes[place], pipe)
		}
	}
	first := rand.N(2)
	return Both(func(side int) error {
		place := side ^ first
		if !slicing.Parallel && len(others) > 0 {
			// Some systems would wake the collector on the benchmark's core, beside one that is idle.
			proc.Confine(p[side].cmd.Process.Pid, others)
		}
		p[side].share(slicing, slice, place, dir, shared)
		err := run(side)
		if err == nil && p[side].Kept.stalled {
			err = ErrStalled
		}
		for _, pipe := range pipes[1-place] {
			_, _ = io.WriteString(pipe, agent.Ended) // without it, the other stops waiting by itself
		}
		return err
	})
}
