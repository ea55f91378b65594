package impact

import (
	"context"

	"golang.org/x/sync/semaphore"
)

// cores shares the machine among builds and runs. Once its context has ended, work starts at once, and soon fails.
type cores struct {
	count int
	free  *semaphore.Weighted
}

func newCores(count int) *cores { return &cores{count, semaphore.NewWeighted(int64(count))} }

func (c *cores) onOne(ctx context.Context, work func()) { c.hold(ctx, 1, work) }

func (c *cores) alone(ctx context.Context, work func()) { c.hold(ctx, int64(c.count), work) }

func (c *cores) hold(ctx context.Context, count int64, work func()) {
	if c.free.Acquire(ctx, count) == nil {
		defer c.free.Release(count)
	}
	work()
}
