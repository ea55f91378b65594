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
	_ Gap
	// claimed is a stamp whose count is the tasks that are taken. That of an earlier phase counts as 0, so a new phase
	// need not fetch each lane from another core.
	claimed atomic.Uint64
}

// stamp has the number of a phase, which wraps around, above its batch and a count of tasks.
type stamp uint64

const countBits, batchBits = 28, 6

func (s stamp) count() int { return int(s & (1<<countBits - 1)) }
func (s stamp) batch() int { return int(s >> countBits & (1<<batchBits - 1)) }

func (s stamp) with(count int) stamp { return s>>countBits<<countBits | stamp(count) }

func (s stamp) number() uint64 { return uint64(s) >> (countBits + batchBits) }

// Crew is the calling goroutine, which is worker 0, and its helpers.
type Crew struct {
	lanes []lane
	polls int

	_ Gap
	// phase is a stamp whose count is its tasks. They go one by one to each, or else in batches to all.
	phase   atomic.Uint64
	started atomic.Int64
	each    func(worker, task int)
	all     func(worker, first, end int)
	_       Gap
	// finished counts the tasks of all phases, as started does.
	finished atomic.Int64
	_        Gap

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
				c.work(worker, stamp(phase))
				c.await(func() bool { return c.phase.Load() != phase || c.closed.Load() })
			}
		})
	}
	return c
}

// Run calls do once for each task, and returns when all are done. It waits for tasks, not for workers,
// so a worker that gets no core holds nobody up.
func (c *Crew) Run(tasks int, do func(worker, task int)) {
	c.each = do
	c.run(tasks, 0)
}

// RunBatches is Run for tasks that are best done batch at a time, which is under 64. Batches may be smaller.
func (c *Crew) RunBatches(tasks, batch int, do func(worker, first, end int)) {
	c.all = do
	c.run(tasks, batch)
}

func (c *Crew) run(tasks, batch int) {
	phase := stamp((stamp(c.phase.Load()).number()+1)<<batchBits|uint64(batch))<<countBits | stamp(tasks)
	started := c.started.Add(int64(tasks))
	c.phase.Store(uint64(phase))
	c.rouse()
	c.work(0, phase)
	c.await(func() bool { return c.finished.Load() == started })
}

// Close ends the helpers.
func (c *Crew) Close() {
	c.closed.Store(true)
	c.rouse()
	c.helpers.Wait()
}

// Share is the tasks that a worker does, unless it helps or is helped.
func Share(tasks, worker, workers int) (first, end int) {
	return worker * tasks / workers, (worker + 1) * tasks / workers
}

// work claims batches, or shrinking runs of tasks: few claims, and all workers end together. A claim keeps the phase open, so
// each and all may be read only after one.
func (c *Crew) work(worker int, phase stamp) {
	done := 0
	for i := range c.lanes {
		lane := (worker + i) % len(c.lanes)
		first, end := Share(phase.count(), lane, len(c.lanes))
		for claimed := &c.lanes[lane].claimed; ; {
			seen, taken := stamp(claimed.Load()), 0
			if seen.number() == phase.number() {
				taken = seen.count()
			}
			// A worker that comes late may have seen the stamp of a later phase.
			if first+taken == end || stamp(c.phase.Load()) != phase {
				break
			}
			claim := c.claim(end-first-taken, end-first, phase.batch())
			if claimed.CompareAndSwap(uint64(seen), uint64(phase.with(taken+claim))) {
				c.do(worker, first+taken, first+taken+claim, phase.batch())
				done += claim
			}
		}
	}
	// Only worker 0 waits for the end.
	if done > 0 && c.finished.Add(int64(done)) == c.started.Load() && worker != 0 {
		c.rouse()
	}
}

func (c *Crew) claim(left, share, batch int) int {
	switch {
	case batch == 0:
		return max(1, left/8)
	case len(c.lanes) == 1:
		return left
	}
	// Even batches: small ones at the end would lose more than the wait that they save. But a share is a few
	// batches, so that a slow worker can be helped.
	const leastBatch, fewest = 4, 3
	batch = min(batch, max(leastBatch, (share+fewest-1)/fewest))
	batches := (left + batch - 1) / batch
	return (left + batches - 1) / batches
}

func (c *Crew) do(worker, first, end, batch int) {
	for ; batch == 0 && first < end; first++ {
		c.each(worker, first)
	}
	for ; first < end; first += batch {
		c.all(worker, first, min(first+batch, end))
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
