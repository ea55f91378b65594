// Package crew runs short parallel phases on goroutines that stay alive between them.
package crew

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Waking a thread takes longer than most gaps between phases, so a worker polls for a hundred microseconds or so
// before it sleeps. It does not yield meanwhile: two workers that did would swap cores, and lose their caches.
// With more workers than cores, polling would only keep the others waiting.
const polls, crowdedPolls = 200_000, 200

// lane is one worker's even share of the tasks. It gets the same ones in each phase, and so finds their data in
// its own cache. A worker that is done helps in the other lanes.
type lane struct {
	_         Gap
	unclaimed atomic.Int64
}

// Crew is the calling goroutine, which is worker 0, and its helpers.
type Crew struct {
	lanes []lane
	do    func(worker, task int)
	tasks int
	polls int

	_          Gap
	phase      atomic.Int64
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
	c := &Crew{lanes: make([]lane, workers), wake: sync.Cond{L: new(sync.Mutex)}}
	if c.polls = polls; workers > min(runtime.GOMAXPROCS(0), runtime.NumCPU()) {
		c.polls = crowdedPolls
	}
	for worker := 1; worker < workers; worker++ {
		c.helpers.Go(func() {
			for !c.closed.Load() {
				phase := c.phase.Load()
				c.work(worker)
				c.await(func() bool { return c.phase.Load() != phase || c.closed.Load() })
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
	for i := range c.lanes {
		c.lanes[i].unclaimed.Store(int64(c.end(i) - c.end(i-1)))
	}
	c.phase.Add(1)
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

func (c *Crew) end(lane int) int { return (lane + 1) * c.tasks / len(c.lanes) }

// work claims shrinking batches: few claims, and all workers end together. A claim keeps the phase open, so
// do and tasks may be read only after one.
func (c *Crew) work(worker int) {
	var done int64
	for i := range c.lanes {
		lane := (worker + i) % len(c.lanes)
		unclaimed := &c.lanes[lane].unclaimed
		for left := unclaimed.Load(); left > 0; left = unclaimed.Load() {
			if batch := max(1, left/8); unclaimed.CompareAndSwap(left, left-batch) {
				for task := range int(batch) {
					c.do(worker, c.end(lane)-int(left)+task)
				}
				done += batch
			}
		}
	}
	if done > 0 && c.unfinished.Add(-done) == 0 && worker != 0 {
		c.rouse()
	}
}

func (c *Crew) await(ready func() bool) {
	for range c.polls {
		if ready() {
			return
		}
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
