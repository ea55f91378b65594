package suite

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/antfloor/antfloor/bench/internal/proc"
	"github.com/antfloor/antfloor/bench/internal/record"
)

// Pair is a process of each side, alive at once. Close ends both.
type Pair [2]*Runner

// Both does something for each side, at once.
func Both(do func(side int) error) error {
	var failures [2]error
	var group sync.WaitGroup
	for _, side := range rand.Perm(2) {
		group.Go(func() { failures[side] = do(side) })
	}
	group.Wait()
	return cmp.Or(failures[0], failures[1])
}

// ErrExclusive says that a process waits for the other to end, as it does for a lock.
var ErrExclusive = errors.New("two of its processes cannot run at once")

// StartPair gives up on a process that is far later than the other one, and than the start-up that is usual.
func StartPair(ctx context.Context, sides [2]*Side, jobs [2]Job, usual time.Duration) (p Pair, err error) {
	started, arrivals := time.Now(), make(chan int, 2)
	var failures [2]error
	for _, side := range rand.Perm(2) {
		go func() {
			p[side], failures[side] = sides[side].Start(ctx, jobs[side])
			arrivals <- side
		}()
	}
	first := <-arrivals
	// A busy machine can delay a process by a good part of a second, and slow it several times.
	select {
	case <-arrivals:
	case <-time.After(time.Second + 4*max(usual, time.Since(started))):
		p[first].Close()
		p[<-arrivals].Close()
		return Pair{}, cmp.Or(failures[0], failures[1], ErrExclusive)
	}
	if err = cmp.Or(failures[0], failures[1]); err != nil {
		p.Close()
		return Pair{}, err
	}
	return p, nil
}

// Close ends the processes.
func (p Pair) Close() {
	_ = Both(func(side int) error { p[side].Close(); return nil })
}

// halves divides the cores between the sides by lot. One core can be the slower for minutes, and threads stay where they were.
func halves() [2][]int {
	cores := proc.Cores()
	drawn := [2][]int{cores[:len(cores)/2], cores[len(cores)/2:]}
	first := rand.N(2)
	return [2][]int{drawn[first], drawn[1-first]}
}

// Warm has each side pay for its caches, and perhaps for the pages of its heap, on a core of its own.
func (p Pair) Warm(costs [2]Costs, heap bool) error {
	const length = time.Millisecond
	cores := halves()
	return Both(func(side int) (err error) {
		r, turn := p[side], costs[side].Filling(length)
		if len(proc.Cores()) > 1 {
			turn.Core = cores[side][0]
		}
		if heap {
			err = r.warmOn(turn.Core)
		}
		// The first call has done as much for a benchmark whose calls are longer.
		if err == nil && max(costs[0].SetUp+costs[0].TimedOnce(), costs[1].SetUp+costs[1].TimedOnce()) < length {
			_, err = r.Run(turn)
		}
		r.Forget()
		return err
	})
}

// RunInTurns alternates a number of turns of each side. A side is stopped during the other's, so that its collector
// and its timers do not run off the clock. Cores differ from moment to moment, so both can start on one.
func (p Pair) RunInTurns(turns [2]Turn, count int, onOneCore bool) error {
	if cores := proc.Cores(); onOneCore && len(cores) > 1 {
		turns[0].Core = cores[rand.N(len(cores))]
		turns[1].Core = turns[0].Core
	}
	first := rand.N(2)
	p[1-first].Pause()
	for i := range 2 * count {
		side := (first + i) % 2
		if _, err := p[side].Run(turns[side]); err != nil {
			return err
		}
		p[side].Pause()
	}
	return nil
}

// Finish returns the turns that each side has kept.
func (p Pair) Finish() (samples [2]record.Sample, err error) {
	err = Both(func(side int) (err error) {
		samples[side], err = p[side].Finish()
		return err
	})
	return samples, err
}

// RunAsUsual is that of Side, for both at once. Each has half of the cores, and they swap all along, as cores differ.
func (p Pair) RunAsUsual() (samples [2]record.Sample, err error) {
	// Moving costs a process its caches, which take about a hundredth of this to fill again.
	const swapPeriod = 20 * time.Millisecond
	ended := make(chan error)
	go func() {
		ended <- Both(func(side int) (err error) {
			samples[side], err = p[side].runAsUsual()
			return err
		})
	}()
	cores := halves()
	for swaps := 0; ; swaps++ {
		for side, r := range p {
			proc.Confine(r.cmd.Process.Pid, cores[(swaps+side)%2])
		}
		select {
		case err = <-ended:
			return samples, err
		case <-time.After(swapPeriod):
		}
	}
}
