// Package crew runs short parallel phases on goroutines that stay alive between them.
package crew

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Waking a thread takes longer than most gaps between phases, so a worker polls for some tens of
// microseconds before it sleeps. It yields as it does so, which keeps more workers than cores from collapsing.
const (
	pollRounds    = 200
	pollsPerRound = 100
)

// Crew is the calling goroutine, which is worker 0, and its helpers.
type Crew struct {
	workers int
	do      func(worker, task int)
	tasks   int

	_          Gap
	unclaimed  atomic.Int64
	_          Gap
	unfinished atomic.Int64
	_          Gap

	closed   atomic.Bool
	sleepers atomic.Int32
	wake     sync.Cond
	helpers  sync.WaitGroup
}

// New starts workers-1 goroutines, which Close ends.
func New(workers int) *Crew {
	c := &Crew{workers: workers, wake: sync.Cond{L: new(sync.Mutex)}}
	for worker := 1; worker < workers; worker++ {
		c.helpers.Go(func() {
			for !c.closed.Load() {
				c.work(worker)
				c.await(func() bool { return c.unclaimed.Load() > 0 || c.closed.Load() })
			}
		})
	}
	return c
}

// Run calls do once for each task, and returns when all are done. It waits for tasks, not for workers,
// so a worker that gets no core holds nobody up.
func (c *Crew) Run(tasks int, do func(worker, task int)) {
	c.do, c.tasks = do, tasks
	c.unfinished.Store(int64(tasks))
	c.unclaimed.Store(int64(tasks))
	c.rouse()
	c.work(0)
	c.await(func() bool { return c.unfinished.Load() == 0 })
}

// Close ends the helpers.
func (c *Crew) Close() {
	c.closed.Store(true)
	c.rouse()
	c.helpers.Wait()
}

// work claims shrinking batches: few claims, and all workers end together.
func (c *Crew) work(worker int) {
	for left := c.unclaimed.Load(); left > 0; left = c.unclaimed.Load() {
		batch := max(1, left/int64(2*c.workers))
		if !c.unclaimed.CompareAndSwap(left, left-batch) {
			continue
		}
		for task := range int(batch) {
			c.do(worker, c.tasks-int(left)+task)
		}
		if c.unfinished.Add(-batch) == 0 && worker != 0 {
			c.rouse()
		}
	}
}

func (c *Crew) await(ready func() bool) {
	for range pollRounds {
		for range pollsPerRound {
			if ready() {
				return
			}
		}
		runtime.Gosched()
	}
	c.wake.L.Lock()
	c.sleepers.Add(1)
	for !ready() {
		c.wake.Wait()
	}
	c.sleepers.Add(-1)
	c.wake.L.Unlock()
}

func (c *Crew) rouse() {
	if c.sleepers.Load() > 0 {
		c.wake.L.Lock()
		c.wake.Broadcast()
		c.wake.L.Unlock()
	}
}
